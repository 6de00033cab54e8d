// A thread fails with no peer to tell, and the rest of the program goes on.
// exit: 1
// mode: --channels buffered
// mode: --channels sync
// mode: --seed 3
stadef cell = snd(int) :: nil

fun constant (x: int): chneg(cell) =
  channeg_create{cell}(llam (ch) => (chanpos_send(ch, x); chanpos_close(ch)))

fun value (ch: chneg(cell)): int = let
  val x = channeg_send(ch)
in
  channeg_close(ch); x
end

exception Lost of (int, string)

implement main0 () = begin
  thread_create(llam () => $raise Lost(7, "seven"));
  println!(value(constant(1)))
end
