// The main thread fails because its peer did.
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

fun broken (): chneg(cell) =
  channeg_create{cell}(llam (ch) => begin
    assertloc(value(constant(1)) = 2);
    chanpos_send(ch, 0);
    chanpos_close(ch)
  end)

implement main0 () = (println!("before"); println!(value(broken())); println!("after"))
