// race_first and race_timeout cancel the job that loses.
// mode: --channels buffered
// mode: --channels sync
#include "parts/common.hats"

fn report (outcome: Option_vt(int)): void =
  case+ outcome of ~Some_vt(n) => println!("in time: ", n) | ~None_vt() => println!("too late")

implement main0 () = let
  val w = witness("the loser's peer")
  val () = println!(race_first{int}(llam () => (hang(); tell(w, 1); 1), llam () => (settle(); 2)))
  val () = (settle(); report(race_timeout{int}(1000.0, llam () => (settle(); 3))))
  val w = witness("the late job's peer")
  val () = (report(race_timeout{int}(0.002, llam () => (hang(); tell(w, 1); 4))); settle())
in
  try report(race_timeout{int}(1000.0, llam () => (assertloc(false); 5)))
  with ~SessionFailed(why) => println!(why)
end
