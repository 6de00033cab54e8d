// Stops jobs that wait for the standard input and for sockets.

fun prompt (n: int): void =
  if n > 0 then (
    case+ race_timeout{Strptr1}(0.001, llam () => fileref_get_line_string(stdin_ref)) of
    | ~Some_vt(line) => (println!("too early: ", line); free(line))
    | ~None_vt() => prompt(n - 1))

implement main0 () = let
  val () = prompt(100) // more often than there are system threads, of which listening needs one
  val listener = tcp_listen("localhost", 0)
  val port = tcp_listener_port(listener)
  val near = tcp_connect("localhost", port)
  val far = tcp_accept(listener)
  val r = race_make{void}()
  val () = race_add(r, llam () => (tcp_close(tcp_accept(listener)); tcp_listener_close(listener)))
  val () = race_add(r, llam () => (ignoret(tcp_receive(far, 10)); tcp_close(far)))
  val () = (thread_sleep(0.002); race_cancel(r))
  val last = tcp_receive(near, 10)
  val () = (tcp_close(near); thread_sleep(0.002); println!("closed after ", length(last)))
  val () = try tcp_close(tcp_connect("localhost", port))
    with ~PythonError(_, _) => println!("refused")
  val line = fileref_get_line_string(stdin_ref)
in
  println!(line); free(line)
end
