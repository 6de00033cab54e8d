// A failed job raises in race_next, which stops the others. A try inside the job survives it.
// mode: --channels buffered
// mode: --channels sync
#include "parts/common.hats"
exception Oops of ()

fn both (job: () -<lincloptr1> int): void = let
  val w = witness("the other job's peer")
  val r = race_make{int}()
  val () = (race_add(r, llam () => (hang(); tell(w, 1); 0)); race_add(r, job))
  val result = race_next(r)
in
  println!("gave ", result); race_cancel(r)
end

implement main0 () = (
  (try both(llam () => $raise Oops()) with ~SessionFailed(why) => println!("caught: ", why));
  settle();
  both(llam () => try $raise Oops() with ~Oops() => 5))
