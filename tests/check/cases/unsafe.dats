// flags: --unsafe
// The flag lifts the rules on sharing and forging, and no others.
#include "common.hats"

extern castfn to_channel (n: int): chan
fun cell_of (c: chan): ref(chan) = ref(c)
val forgotten = make()
fun two_at_once () = channeg_create2{nil, nil}
fun dropped (c: chan): void = () // error: linear-leak
