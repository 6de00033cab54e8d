// A failure while a template's body is computed cancels the call's arguments.
exception Unknown of ()
typedef answer = snd(int) :: nil

fn serve (c: chpos(answer)): void = (channel_send(c, 1); channel_close(c))
fn choose (n: int): chpos(answer) -> void = if n > 0 then serve else $raise Unknown()

extern fun{} handler (c: chpos(answer)): void
implement handler<> = choose(0)

implement main0 () = let
  val ch = channeg_create{snd(int) :: nil}(llam (c) => handler<>(c))
in
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(_) => println!("failed")
end
