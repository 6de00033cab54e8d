// exit: 1
// mode: --channels sync
// mode: --channels buffered
// A label that a case- or a val- leaves out ends the run at its line, while the client waits.
datasession tap by chneg =
  | tap_pour of snd(int) :: tap
  | tap_shut of nil

fun by_case (ch: chpos(tap)): void = case- chanpos_tap(ch) of chanpos_tap_shut() => chanpos_close(ch)
fun by_val (ch: chpos(tap)): void =
  let val- chanpos_tap_shut() = chanpos_tap(ch) in chanpos_close(ch) end

fun drink (ch: chneg(tap)): void =
  (channeg_tap_pour(ch); println!(channeg_send(ch)); channeg_tap_shut(ch); channeg_close(ch))

implement main0 () = (
  (try drink(channeg_create{tap}(llam (ch) => by_case(ch))) with ~SessionFailed(why) => println!(why));
  drink(channeg_create{tap}(llam (ch) => by_val(ch)))
)
