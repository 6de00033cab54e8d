// Latency: N messages pass a count round three roles, or to and fro on a binary channel.
// In both, the first party says whether another lap follows.

datasession ring among a, b, c =
  ( a -> b: lap(int) :: b -> c: lap(int) :: c -> a: lap(int) :: ring
  | a -> b: stop() :: b -> c: stop() :: nil )

fun lead (ch: chrole(ring_a), n: int, count: int): int =
  if count < n then (ch.send_lap(count + 1); let val count = ch.recv_lap() in lead(ch, n, count) end)
  else (ch.send_stop(); channel_close(ch); count)

fun second (ch: chrole(ring_b)): void =
  case+ ch.offer() of
  | .lap(count) => (ch.send_lap(count + 1); second(ch))
  | .stop() => (ch.send_stop(); channel_close(ch))

fun third (ch: chrole(ring_c)): void =
  case+ ch.offer() of
  | .lap(count) => (ch.send_lap(count + 1); third(ch))
  | .stop() => channel_close(ch)

datasession rally() by chneg =
  | rally_lap() of rcv(int) :: snd(int) :: rally()
  | rally_stop() of nil

fun serve (ch: chneg(rally()), n: int, count: int): int =
  if count < n then let
    val () = (channeg_rally_lap(ch); channel_send(ch, count + 1))
    val count = channel_recv(ch)
  in
    serve(ch, n, count)
  end
  else (channeg_rally_stop(ch); channel_close(ch); count)

fun answer (ch: chpos(rally())): void =
  case+ chanpos_rally(ch) of
  | chanpos_rally_lap() =>
      let val count = channel_recv(ch) in channel_send(ch, count + 1); answer(ch) end
  | chanpos_rally_stop() => channel_close(ch)

fn run (n: int, parties: int): int =
  if parties = 3 then lead(ring_create(llam (ch) => second(ch), llam (ch) => third(ch)), n, 0)
  else serve(channeg_create{rally()}(llam (ch) => answer(ch)), n, 0)

implement main0 (argc, argv) =
  if argc >= 3 then println!(run(g0string2int(argv[1]), g0string2int(argv[2])))
