abstype tap
datatype chanpos_tap(type) =
  | chanpos_tap_pour(snd(int) :: tap) of ()
  | chanpos_tap_fill(rcv(int) :: tap) of ()
  | chanpos_tap_shut(nil) of ()
extern fun chanpos_tap (!chpos(tap) >> chpos(ss)): #[ss:type] chanpos_tap(ss)
extern fun channeg_tap_pour (!chneg(tap) >> chneg(snd(int) :: tap)): void
extern fun channeg_tap_fill (!chneg(tap) >> chneg(rcv(int) :: tap)): void
extern fun channeg_tap_shut (!chneg(tap) >> chneg(nil)): void
typedef one = snd(int) :: nil
vtypedef chan = chneg(one)
exception Stop of ()
fn make (): chan = channeg_create{one}(llam (c) => (chanpos_send(c, 1); chanpos_close(c)))
fn use (c: chan): void = (println!(channel_recv(c)); channel_close(c))
fun serve (ch: chpos(tap)): void =
  case+ chanpos_tap(ch) of
  | chanpos_tap_pour() => (chanpos_send(ch, 1); serve(ch))
  | chanpos_tap_fill() => (println!(chanpos_recv(ch)); serve(ch))
  | chanpos_tap_shut() => chanpos_close(ch)
datatype shape(type) = Done(nil) of () | {s:type} More(snd(int) :: s) of shape(s)
