datasession jobs(int) by chneg =
  | jobs_done(0) of nil
  | {n:pos} jobs_take(n) of snd(int) :: jobs(n-1)
  | {n:nat} jobs_give(n) of rcv(int) :: jobs(n+1)

fun add {n:nat} (q: !chneg(jobs(n)) >> chneg(jobs(n+1))): void = channel_send(q, 1)

// command: check
// exit: 1
