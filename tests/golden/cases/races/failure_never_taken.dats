// A job's failure is printed once its race is cancelled, since no handler can see it then.
// mode: --channels buffered
// mode: --channels sync
// exit: 1
#include "parts/common.hats"

implement main0 () = let
  val r = race_make{void}()
in
  race_add(r, llam () => assertloc(false));
  settle();
  prerrln!("not printed yet");
  race_cancel(r);
  settle();
  prerrln!("main goes on")
end
