// Results come in the order in which jobs finish, and may hold ends.
// mode: --channels buffered
// mode: --channels sync
#include "parts/common.hats"

implement main0 () = let
  val w = witness("w")
  val r = race_make{@(string, Option_vt(chneg(question)))}()
  val () = race_add(r, llam () => (settle(); @("slow", Some_vt(w))))
  val () = race_add(r, llam () => @("quick", None_vt()))
  val () = println!(race_size(r))
  val- @(first, ~None_vt()) = race_next(r)
  val- @(second, ~Some_vt(w)) = race_next(r)
in
  println!(first, " ", second, " ", race_size(r)); race_free(r); tell(w, 7)
end
