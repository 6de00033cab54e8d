// A failure crosses a chain of threads and a link, and one that is handled is not an error.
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

fun divide (x: int, y: int): chneg(cell) =
  channeg_create{cell}(llam (ch) => (chanpos_send(ch, x / y); chanpos_close(ch)))

fun succ_of (source: chneg(cell)): chneg(cell) =
  channeg_create{cell}(llam (ch) => let
    val x = value(source)
  in
    chanpos_send(ch, x + 1); chanpos_close(ch)
  end)

fun relay (source: chneg(cell)): chneg(cell) =
  channeg_create{cell}(llam (ch) => chanposneg_link(ch, source))

fun ask (y: int): void =
  try println!(value(relay(succ_of(divide(6, y)))))
  with ~SessionFailed(cause) => println!(cause)

implement main0 () = (ask(0); ask(2))
