// A proof never runs, so it cannot take a channel or change a variable.
#include "./common.hats"

dataview held = Held of chan
dataview token = Token of ()

fun captured (c: chan): held = (llam () =<prf> Held(c))() // error: linear-channel-erased
fun passed_on (pf: token): token = (llam () =<prf> pf)()

prfn steal (c: &chan >> chan?): held = Held(c) // error: linear-borrowed
prfn pretend (x: &int): void = x := 1 // error: type-not-assignable
prfn look {n: int} (xs: &list_vt(int, n)): [n >= 0] void = lemma_list_vt_param(xs)
