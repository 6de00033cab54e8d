// Long enough for runs, lanes, handovers, and threads that start or end early.
datasession sums by chpos = up of snd(int) :: sums | down of snd(int) :: sums | over of nil
datasession tap by chneg = next of rcv(int) :: snd(int) :: tap | shut of nil

fun zigzag (out: chpos(sums), i: int): void =
  if i = 2000 then (chanpos_over(out); channel_close(out))
  else if i mod 7 = 0 then (chanpos_down(out); channel_send(out, i); zigzag(out, i + 1))
  else (chanpos_up(out); channel_send(out, i); zigzag(out, i + 1))

fun add (ch: chneg(sums), sum: int): int =
  case+ channeg_sums(ch) of
  | channeg_up() => let val x = channel_recv(ch) in add(ch, (3 * sum + x) mod 1000003) end
  | channeg_down() => let val x = channel_recv(ch) in add(ch, (5 * sum + x) mod 1000003) end
  | channeg_over() => (channel_close(ch); sum)

fun count (out: chpos(sspush(int)), i: int): void =
  if i < 2000 then (sspush_put(out, i); count(out, i + 1)) else sspush_finish(out)

fun double (out: chpos(tap)): void =
  case+ chanpos_tap(out) of
  | chanpos_next() => let val x = channel_recv(out) in channel_send(out, 2 * x); double(out) end
  | chanpos_shut() => channel_close(out)

fun chain (ch: chneg(tap), n: int): chneg(tap) =
  if n = 0 then ch else chain(channeg_create{tap}(llam (out) => chanposneg_link(out, ch)), n - 1)

fun ask (ch: chneg(tap), n: int, x: int): int =
  if n = 0 then (channeg_shut(ch); channel_close(ch); x)
  else let
    val () = (channeg_next(ch); channel_send(ch, x))
    val y = channel_recv(ch)
  in
    ask(ch, n - 1, y mod 1000003)
  end

implement main0 () = let
  val xs = channeg_create{sspush(int)}(llam (out) => count(out, 0))
in
  println!(sspush_fold{int, int}(xs, 0, lam (sum, x) => (3 * sum + x) mod 1000003));
  println!(add(channeg_create{sums}(llam (out) => zigzag(out, 0)), 0));
  println!(ask(chain(channeg_create{tap}(llam (out) => double(out)), 10), 2000, 1))
end
