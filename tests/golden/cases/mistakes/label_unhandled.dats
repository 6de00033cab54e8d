datasession jobs(int) by chneg =
  | jobs_done(0) of nil
  | {n:pos} jobs_take(n) of snd(int) :: jobs(n-1)
  | {n:nat} jobs_give(n) of rcv(int) :: jobs(n+1)

fun serve (ch: chpos(jobs(0))): void =
  case+ chanpos_jobs(ch) of
  | chanpos_jobs_done() => channel_close(ch)

// command: check
// exit: 1
