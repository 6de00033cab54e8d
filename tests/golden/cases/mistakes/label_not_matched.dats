datasession jobs(int) by chneg =
  | jobs_done(0) of nil
  | {n:pos} jobs_take(n) of snd(int) :: jobs(n-1)
  | {n:nat} jobs_give(n) of rcv(int) :: jobs(n+1)

fun serve (ch: chpos(jobs(0))): void = let
  val label = chanpos_jobs(ch)
in
  channel_close(ch)
end

// command: check
// exit: 1
