// Each message speaks of the declaration as written.
// command: check
// exit: 1
datasession twice by chneg =
  | twice_go of nil
  | twice_go of snd(int) :: nil

datasession counted(int) by chneg =
  | counted_stop of nil
  | counted_go(1) of counted

datasession spin by chpos =
  | spin_again of spin

datasession number by chpos =
  | number_is of int

datasession dead(int) by chneg =
  | {n: nat | n < 0} dead_never(n) of nil
  | {n: nat} dead_stop(n) of nil

datasession jobs(int) by chneg =
  | {n: pos} jobs_take(n) of jobs(n - 1)
  | jobs_done(0) of nil

fn take {n: nat} (ch: !chneg(jobs(n)) >> chneg(jobs(n - 1))): void = channeg_jobs_take(ch)

fn serve {n: nat} (ch: chpos(jobs(n))): void =
  case+ chanpos_jobs(ch) of
  | chanpos_jobs_done() => channel_close(ch)
