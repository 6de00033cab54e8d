// Generic code that moves a value out of a reference and then fails. A plain value is still there
// for the handler, and an end is not cancelled through the place that it has left.
vtypedef answer = chneg(snd(int) :: nil)
exception Stop of ()
fn ask (n: int): answer = channeg_create{snd(int) :: nil}(llam (ch) => chanpos_send_close(ch, n))

fun whole {a: vt@ype} (x: &a >> a?, n: int, use: a -> void): void =
  if n > 0 then whole(x, n - 1, use) else (use(x); $raise Stop())
fun same {a: vt@ype} (x: &a >> a, n: int): void =
  if n > 0 then same(x, n - 1) else let val y = x in (if n = 0 then $raise Stop()); x := y end
fun part {a: vt@ype} (x: &(a, a) >> _, n: int): void =
  if n > 0 then part(x, n - 1) else let val y = x.0 in (if n = 0 then $raise Stop()); x.0 := y end
fn{a: vt@ype} inlined (x: &a >> a, n: int): void =
  let val y = x in (if n = 0 then $raise Stop()); x := y end

fn later (ch: answer): void = thread_create(llam () => println!(channel_recv_close(ch)))

implement main0 () = let
  var number: int = 1
  var pair: (int, string) = (2, "two")
  var twins: (int, int) = (3, 4)
  var ch = ask(5)
in
  (try same(number, 2) with ~Stop() => println!(number));
  (try inlined<int>(number, 0) with ~Stop() => println!(number));
  (try same(pair, 2) with ~Stop() => println!(pair.1));
  (try part(twins, 2) with ~Stop() => println!(twins.0 + twins.1));
  try whole{answer}(ch, 2, later) with ~Stop() => ()
end
