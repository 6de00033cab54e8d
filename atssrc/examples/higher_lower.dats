// The judge cannot cheat: each answer must be true of the one number that the host has hidden.
datasession game among host, judge, player =
  {n: int} host -> judge: hide(int(n)) :: round(n)
and round(n: int) =
  {x: int} player -> judge: guess(int(x)) ::
  ( {n > x} judge -> player: higher() :: round(n)
  | {n < x} judge -> player: lower() :: round(n)
  | {n == x} judge -> player: right() :: player -> host: found(int(x)) :: nil )

fun judge {n: int} (ch: chrole(round_judge(n)), n: int(n)): void = let
  val x = ch.recv_guess()
in
  if n > x then (ch.send_higher(); judge(ch, n))
  else if n < x then (ch.send_lower(); judge(ch, n))
  else (ch.send_right(); channel_close(ch))
end

fun player (ch: chrole(round_player), low: Int, high: Int): void = let
  val x = (low + high) / 2
in
  println!("is it ", x, "?");
  ch.send_guess(x);
  case+ ch.offer() of
  | .higher() => player(ch, x + 1, high)
  | .lower() => player(ch, low, x - 1)
  | .right() => (ch.send_found(x); channel_close(ch))
end

implement main0 () = let
  val ch = game_create(
    llam (ch) => let val n = ch.recv_hide() in judge(ch, n) end,
    llam (ch) => player(ch, 1, 100))
  val () = ch.send_hide(68)
  val x = ch.recv_found()
in
  println!("it was ", x); channel_close(ch)
end
