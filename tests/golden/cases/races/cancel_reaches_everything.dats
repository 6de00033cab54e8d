// Cancelling reaches a job that has not started, a result not yet taken, and one still to come.
// mode: --channels buffered
// mode: --channels sync
#include "parts/common.hats"

fn cancelled (name: string, started: bool, job: chneg(question) -<cloref1> chneg(question)): void = let
  val w = witness(name)
  val r = race_make{chneg(question)}()
in
  race_add(r, llam () => job(w));
  if started then settle();
  race_cancel(r); settle()
end

implement main0 () = (
  cancelled("not started", false, lam (w) => (hang(); w));
  cancelled("still to come", false, lam (w) => w);
  cancelled("not taken", true, lam (w) => w);
  cancelled("in an inner race", true, lam (w) =>
    race_first{chneg(question)}(llam () => (hang(); w), llam () => (hang(); witness("unborn")))))
