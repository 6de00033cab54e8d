datasession jobs(int) by chneg =
  | jobs_done(0) of nil
  | {n:pos} jobs_take(n) of snd(int) :: jobs(n-1)
  | {n:nat} jobs_give(n) of rcv(int) :: jobs(n+1)

fun next {n:nat} (q: !chneg(jobs(n)) >> chneg(jobs(n-1))): int =
  (channeg_jobs_take(q); channel_recv(q))

// command: check
// exit: 1
