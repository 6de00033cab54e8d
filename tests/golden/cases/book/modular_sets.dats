// A module under a name, and a file that is included twice.
#include "share/atspre_staload.hats"
#staload S = "./modular_sets/sets.sats"
#staload _ = "./modular_sets/sets.dats"
local
  typedef item = int
  val probe = 13
  implement $S.compare_elt<int>(x, y) = compare(x mod 10, y mod 10)
  #include "./modular_sets/report.hats"
in
  val () = report($S.add<int>($S.add<int>($S.add<int>($S.empty<int>(), 23), 41), 3))
end
local
  typedef item = string
  val probe = "fig"
  #include "./modular_sets/report.hats"
  staload $S
  infixl (+) <+
in
  implement main0() = report(empty<string>() <+ "pear" <+ "apple" <+ "pear")
end
