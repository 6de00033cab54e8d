// command: check
// exit: 1
datasession pair among a, b = a -> b: value(int) :: nil
fn find (): service(snd(chrole(pair_a)) :: nil) = service_lookup{snd(chrole(pair_a)) :: nil}("pairs")
