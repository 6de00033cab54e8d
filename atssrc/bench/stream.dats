// Throughput: a sensor pushes N labelled readings to a consumer that adds them up.

datasession readings() by chpos =
  | readings_next() of snd(int) :: readings()
  | readings_end() of nil

fun sensor (ch: chpos(readings()), i: int, n: int): void =
  if i < n then (chanpos_readings_next(ch); channel_send(ch, i % 7); sensor(ch, i + 1, n))
  else (chanpos_readings_end(ch); channel_close(ch))

fun add_up (ch: chneg(readings()), total: int): int =
  case+ channeg_readings(ch) of
  | channeg_readings_next() => let val x = channel_recv(ch) in add_up(ch, total + x) end
  | channeg_readings_end() => (channel_close(ch); total)

fn run (n: int): void =
  println!(add_up(channeg_create{readings()}(llam (ch) => sensor(ch, 0, n)), 0))

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
