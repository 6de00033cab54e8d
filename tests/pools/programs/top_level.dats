typedef job = rcv(int) :: snd(int) :: nil
extern fun serve (ch: chpos(job)): void

val () = println!("once")
val count = (println!("once too"); ref<int>(0))
val () = !count := 100
val inner = service_pool{job}(1, serve)
val line = strptr2string(fileref_get_line_string(stdin_ref))
val () = assertloc(line = "only the program has input")

fun ask (n: int): int = let val ch = service_request(inner) in
  channel_send(ch, n); channel_recv_close(ch)
end

implement serve (ch) = let val n = channel_recv(ch) in
  !count := !count + 1;
  channel_send_close(ch, if n > 0 then ask(n - 1) else !count)
end

val () = println!(ask(2), " ", !count)
implement main0 () = (!count := 0; println!(ask(0), " ", !count))
