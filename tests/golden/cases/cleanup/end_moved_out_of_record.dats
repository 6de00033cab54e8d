// An end that has left a record is not cancelled with the record.
exception Stop of ()
typedef one = rcv(int) :: nil

fn printer (name: string): chneg(one) = channeg_create{one}(llam (c) =>
  let val n = channel_recv(c) in println!(name, n); channel_close(c) end)

fn work (): void = let
  val job = @{ch = printer("job "), size = 3}
  val ch = job.ch
  val () = thread_create(llam () => (channel_send(ch, 1); channel_close(ch)))
  val log = printer("log ")
  val finish = llam (): void => (channel_send(log, job.size); channel_close(log))
  val () = if job.size > 0 then $raise Stop()
in
  finish()
end

implement main0 () = try work() with ~Stop() => ()
