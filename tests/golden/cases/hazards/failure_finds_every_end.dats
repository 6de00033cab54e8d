// A failure cancels an end that is an operand, or lies in a place that was lent empty.
exception Oops of ()
vtypedef sink = chneg(rcv(int) :: nil)

fun start (name: string): sink = channeg_create{rcv(int) :: nil}(llam (ch) =>
  try (println!(chanpos_recv(ch)); chanpos_close(ch))
  with ~SessionFailed(_) => println!(name, " cancelled"))
fun feed (ch: sink, n: int): void = (channeg_recv(ch, n); channeg_close(ch))

extern val{} number: int
implement{} number = $raise Oops()

fun scratch (place: &sink? >> sink?): void = (place := start("place"); $raise Oops())

implement main0 () = (
  (try feed(start("operand"), number) with ~Oops() => ());
  try let var place: sink in scratch(place) end with ~Oops() => ()
)
