// What the three servers share: they listen on loopback, and speak in lines.

// Prints the port, since with 0 the system picks one.
fn listen_on (port: string): tcp_listener = let
  val listener = tcp_listen("127.0.0.1", g0string2int(port))
in
  println!("listening on ", tcp_listener_port(listener)); fileref_flush(stdout_ref); listener
end

fn say (s: !tcp_stream, line: string): void = tcp_send(s, string2bytes(line + "\n"))
