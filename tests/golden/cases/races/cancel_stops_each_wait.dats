// A cancelled job is stopped wherever it waits. It cannot catch that, and its ends are cancelled.
// mode: --channels buffered
// mode: --channels sync
#include "parts/common.hats"

fn stop (name: string, wait: () -<lincloptr1> void): void = let
  val w = witness(name)
  val r = race_make{void}()
in
  race_add(r, llam () => ((try wait() with _ => println!("caught")); tell(w, 0)));
  settle(); race_cancel(r); settle()
end

// A peer that does nothing until the other end is gone.
fn silent {ss: type} (): chneg(ss) = channeg_create{ss}(llam (ch) => let
    val t = timer_start(1000.0)
  in ignoret(channel_ready_before(ch, t)); timer_cancel(t); channel_cancel(ch) end)
fun deep (n: int): int = if n = 0 then (hang(); 0) else 1 + deep(n - 1)

implement main0 () = (
  stop("sleep", llam () => hang());
  stop("timer", llam () => timer_wait(timer_start(1000.0)));
  stop("receive", llam () => let val ch = silent{snd(int) :: nil}() in
    println!(channel_recv(ch)); channel_close(ch) end);
  stop("close", llam () => channel_close(chanpos_create{nil}(llam (ch) => let
      val t = timer_start(1000.0)
    in ignoret(channel_ready_before(ch, t)); timer_cancel(t); channel_cancel(ch) end)));
  stop("timed wait", llam () => let val ch = silent{nil}() and t = timer_start(1000.0) in
    println!(channel_ready_before(ch, t)); timer_cancel(t); channel_close(ch) end);
  stop("race", llam () => race_first{void}(llam () => hang(), llam () => hang()));
  stop("recursion", llam () => println!(deep(50))))
