// Ends travel as payloads of a multiparty session, in data and in closures.
// mode:
// mode: --channels sync
datasession echo(a: vt@ype) among caller, mirror =
  caller -> mirror: call(a) :: mirror -> caller: answer(a) :: nil
datasession hire among boss, clerk, temp =
  boss -> clerk: jobs(string, List0_vt(chrole(echo_caller(int)))) ::
  ( clerk -> temp: job(int, chrole(echo_caller(int))) :: temp -> boss: result(int) :: nil
  | clerk -> temp: nothing() :: temp -> boss: result(int) :: nil )

fn mirror {a: vt@ype} (ch: chrole(echo_mirror(a))): void = (ch.send_answer(ch.recv_call()); channel_close(ch))
fn caller (): chrole(echo_caller(int)) = echo_create{int}(llam (ch) => mirror(ch))
fn ask (ch: chrole(echo_caller(int)), n: int): int =
  let val () = ch.send_call(n) val m = ch.recv_answer() in channel_close(ch); m end
fun drain (ends: List0_vt(chrole(echo_caller(int)))): int =
  case+ ends of ~list_vt_nil() => 0 | ~list_vt_cons(e, rest) => let val n = ask(e, 1) in n + drain(rest) end

fn clerk (ch: chrole(hire_clerk)): void = (
  (case+ ch.offer() of
   | .jobs(_, ~list_vt_nil()) => ch.send_nothing()
   | .jobs(name, ~list_vt_cons(first, rest)) => (println!(name); ch.send_job(drain(rest), first)));
  channel_close(ch)
)

fn temp (ch: chrole(hire_temp)): void = let
  var desk = @{end_ = ch, count = 0}
  val result = case+ desk.end_.offer() of
    | .job(n, e) when n > 1 => ask(e, 10 * n)
    | .job(n, e) => ask(e, n)
    | .nothing() => ~1
in
  desk.end_.send_result(result); channel_close(desk.end_)
end

fn run (ends: List0_vt(chrole(echo_caller(int)))): void = let
  val ch = hire_create(llam (ch) => clerk(ch), llam (ch) => temp(ch))
  val () = ch.send_jobs("to work", ends)
  val result = ch.recv_result()
in
  println!(result); channel_close(ch)
end

implement main0 () = (run($list_vt(caller(), caller(), caller())); run(list_vt_nil()))
