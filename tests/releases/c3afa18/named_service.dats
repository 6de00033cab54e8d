// A named service whose thread calls Python and computes a big integer, and one that nobody serves.
// exit: 1
extern fun factorial (n: int): int = "py#math.factorial"
extern fun sorted {n: nat} (xs: list(int, n)): list(int, n) = "py#sorted"
extern fun sleep (seconds: double): void = "pyasync#trio.sleep"

typedef question = rcv(int) :: snd(int) :: nil

fun ask (name: string, n: int): int = let
  val ch = service_request(service_lookup{question}(name))
  val () = channel_send(ch, n)
  val answer = channel_recv(ch)
in
  channel_close(ch); answer
end

implement main0 () = begin
  service_publish("factorial", service_create{question}(lam (ch) =>
    (sleep(0.0); channel_send(ch, factorial(channel_recv(ch))); channel_close(ch))));
  println!(ask("factorial", 30) / ~7);
  println!(list_head(sorted(list_cons(3, list_cons(1, list_nil())))));
  println!(ask("nobody", 1))
end
