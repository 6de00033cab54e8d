fun _echo (s: tcp_stream): void = let val data = tcp_receive(s, 100) in
  if length(data) = 0 then tcp_close(s) else (tcp_send(s, data); _echo(s))
end

fn talk (text: string): string = let
  val listener = tcp_listen("127.0.0.1", 0)
  val t = timer_start(0.01)
  val () = case+ tcp_accept_before(listener, t) of
    | ~None_vt() => println!("nobody") | ~Some_vt(s) => tcp_close(s)
  val s = tcp_connect("127.0.0.1", tcp_listener_port(listener))
  val served = tcp_accept(listener)
  val () = thread_create(llam () => (thread_sleep(0.01); _echo(served)))
  val () = case+ tcp_receive_before(s, 1, t) of None() => println!("silence") | Some(_) => ()
  val () = (println!(timer_remaining(t)); timer_wait(t))
  val () = (tcp_send(s, string2bytes(text)); tcp_send_end(s))
  val answer = tcp_receive(s, 100)
in
  tcp_close(s); tcp_listener_close(listener); bytes2string(answer)
end
