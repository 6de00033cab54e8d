// Tail calls that pass a local var by reference leave no caller, so the callee cancels its end.
typedef answer = snd(int) :: nil
fun ping (c: &chpos(answer) >> chpos(answer)?, n: int): void =
  if n > 0 then let var next = c in pong(next, n - 1) end
  else let val x = 10 / n val own = c in channel_send(own, x); channel_close(own) end
and pong (c: &chpos(answer) >> chpos(answer)?, n: int): void =
  let var next = c in ping(next, n) end
fun{a:vt@ype} relay (c: &a >> a?, n: int, k: a -> void): void =
  if n > 0 then let var next = c in relay<a>(next, n - 1, k) end
  else let val x = 10 / n in k(c) end
fun fin (own: chpos(answer)): void = (channel_send(own, 1); channel_close(own))
fun scratch (c: &chpos(answer)? >> chpos(answer)?, d: chpos(answer), n: int): void =
  if n > 0 then let var next: chpos(answer) in scratch(next, d, n - 1) end
  else let val () = c := d val x = 10 / n in fin(c) end
fun go (ch: chneg(answer)): void =
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(_) => println!("failed")
implement main0 () = (
  go(channeg_create{answer}(llam (c) => let var first = c in ping(first, 200000) end));
  go(channeg_create{answer}(llam (c) => let var first = c in relay<chpos(answer)>(first, 2, fin) end));
  go(channeg_create{answer}(llam (c) => let var first: chpos(answer) in scratch(first, c, 2) end)))
