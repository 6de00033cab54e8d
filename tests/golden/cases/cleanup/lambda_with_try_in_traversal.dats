// A failure in a lam with a try, inlined into a traversal, cancels its caller's ends.
exception Skip of ()

fn serve (c: chpos(snd(int) :: nil), d: int): void = (
  list_foreach_cloref<int>($list{int}(1, d), lam (x) => try ignoret(10 / x) with ~Skip() => ());
  channel_send(c, 1); channel_close(c))

implement main0 () = let
  val ch = channeg_create{snd(int) :: nil}(llam (c) => serve(c, 0))
in
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(_) => println!("failed")
end
