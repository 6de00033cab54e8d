// A failure, a cancellation and a lost race each reach every role that still needs the lost one.
datasession ring among a, b, c = a -> b: value(int) :: b -> c: value(int) :: c -> a: value(int) :: nil

fn pass (ch: chrole(ring_c)): void = (ch.send_value(ch.recv_value() + 1); channel_close(ch))
fn ask (b: chrole(ring_b) -<lincloptr1> void, x: int): int = let
  val ch = ring_create(b, llam (ch) => pass(ch))
  val () = ch.send_value(x)
  val y = ch.recv_value()
in
  channel_close(ch); y
end
fn divide (ch: chrole(ring_b)): void = (ch.send_value(12 / ch.recv_value()); channel_close(ch))

fn impatient (): void = let
  val ch = ring_create(llam (ch) => divide(ch), llam (ch) => pass(ch))
  val patience = timer_start(60.0)
  val () = ch.send_value(1)
  val ready = channel_ready_before(ch, patience)
in
  timer_cancel(patience); println!("ready: ", ready); channel_cancel(ch)
end

implement main0 () = (
  (try println!(ask(llam (ch) => divide(ch), 0)) with ~SessionFailed(why) => println!(why));
  (try println!(ask(llam (ch) => channel_cancel(ch), 1)) with ~SessionFailed(why) => println!(why));
  println!(race_first(llam () => ask(llam (ch) => divide(ch), 4), llam () => ask(llam (ch) => divide(ch), 4)));
  impatient()
)
