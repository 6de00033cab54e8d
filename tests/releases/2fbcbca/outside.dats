// A wire, JSON, and a call to Python.
extern fun sqrt (x: double): double = "py#math.sqrt"
typedef item = @{name = string, count = intGte(1)}

datasession greet among host, guest =
  guest -> host: hello(string) :: host -> guest: welcome(string) as "+OK" :: nil

fn host (s: tcp_stream): void = let
  val ch = wire_lines{greet_host}(s, "-ERR")
  val name = ch.recv_hello()
in
  ch.send_welcome(name); channel_close(ch)
end

implement main0 () = let
  val listener = tcp_listen("127.0.0.1", 0)
  val ch = wire_lines{greet_guest}(tcp_connect("127.0.0.1", tcp_listener_port(listener)), "")
  val served = tcp_accept(listener)
in
  tcp_listener_close(listener);
  thread_create(llam () => host(served));
  ch.send_hello("ann"); println!(ch.recv_welcome()); channel_close(ch);
  println!(json_encode(json_decode<item>("{\"name\": \"tea\", \"count\": 2}")), " ", sqrt(2.0))
end
