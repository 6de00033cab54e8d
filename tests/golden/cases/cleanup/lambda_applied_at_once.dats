// A failure in an inlined lam cancels its caller's ends.
fn serve (c: chpos(snd(int) :: nil), d: int): void = let
  val n = (lam (x: int): int => 10 / x)(d)
in
  channel_send(c, n); channel_close(c)
end

implement main0 () = let
  val ch = channeg_create{snd(int) :: nil}(llam (c) => serve(c, 0))
in
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(_) => println!("failed")
end
