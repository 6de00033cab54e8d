// Reading a top-level value too early cancels the thread's ends.
extern fun start (): void
fn compute (): int = atoi("5")
val () = start()
val limit = compute()

fn reply (c: chpos(snd(int) :: nil), n: int): void = (channel_send(c, n); channel_close(c))

implement start () = let
  val ch = channeg_create{snd(int) :: nil}(llam (c) => (thread_sleep(0.0); reply(c, limit)))
in
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(_) => println!("failed")
end

implement main0 () = ()
