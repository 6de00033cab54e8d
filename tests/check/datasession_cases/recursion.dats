datasession spin by chneg = spin_again of spin // error: protocol-unguarded
datasession up(int) by chneg = {n: nat} up_one(n) of up(n + 1) // error: protocol-unguarded
datasession tick by chneg = tick_go of tock // error: protocol-unguarded
and tock by chpos = tock_go of tick
datasession entry by chneg = entry_stop of nil | entry_go of trap
and trap by chneg = trap_again of trap // error: protocol-unguarded
datasession left by chneg = left_stop of nil | left_go of left :: nil // error: protocol-unguarded
datasession aliased by chneg = aliased_go of same // error: protocol-unguarded
where same = aliased

// A label needs no payload, and a protocol need not end.
datasession clock by chneg = clock_tick of clock | clock_stop of nil
datasession endless by chpos = endless_next of snd(int) :: endless
datasession ping by chneg = ping_go of pong and pong by chpos = pong_go of snd(int) :: ping
datasession until(k: type) by chneg = until_wait of until(k) | until_go of k

abstype by_hand
datasession mixed by chneg = mixed_go of by_hand | mixed_stream of sspush(int)
