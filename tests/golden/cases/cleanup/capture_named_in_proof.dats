// A linear closure owns an end that only a proof names.
exception Stop of ()

fn serve (c: chpos(snd(int) :: nil)): void = thread_create(llam () =>
  let prval () = pridentity_vt(c) in $raise Stop() end)

implement main0 () = let
  val ch = channeg_create{snd(int) :: nil}(llam (c) => serve(c))
in
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(_) => println!("failed")
end
