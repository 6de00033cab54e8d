// A linear closure owns an end whose only use is folded away.
exception Disabled of ()
#define OFFLINE true

fn serve (c: chpos(snd(int) :: nil)): void = thread_create(llam () =>
  if OFFLINE then $raise Disabled() else (channel_send(c, 1); channel_close(c)))

implement main0 () = let
  val ch = channeg_create{snd(int) :: nil}(llam (c) => serve(c))
in
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(_) => println!("failed")
end
