datasession jobs(int) by chneg =
  | jobs_done(0) of nil
  | {n:pos} jobs_take(n) of snd(int) :: jobs(n-1)
  | {n:nat} jobs_give(n) of rcv(int) :: jobs(n+1)

fun stop (q: chneg(jobs(0))): void = (jobs_done(q); channel_close(q))

// command: check
// exit: 1
