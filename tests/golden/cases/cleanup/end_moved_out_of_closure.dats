// An end that a closure has given away is not cancelled with the closure.
exception Stop of ()
typedef one = rcv(int) :: nil

fn printer (name: string): chneg(one) = channeg_create{one}(llam (c) =>
  let val n = channel_recv(c) in println!(name, n); channel_close(c) end)

fn work (n: int): void = let
  val ch = printer("job ")
  val start = llam (): void => thread_create(llam () => (channel_send(ch, 1); channel_close(ch)))
  val () = start()
  val pair = (start, printer("log "))
  val () = if n > 0 then $raise Stop()
in
  channel_send(pair.1, n); channel_close(pair.1)
end

implement main0 () = try work(1) with ~Stop() => ()
