// Thread creation: 2N - 1 threads add up the numbers below N, by halves.

typedef sum = snd(int) :: nil

fn result (ch: chneg(sum)): int = let val x = channel_recv(ch) in channel_close(ch); x end

fun start (low: int, high: int): chneg(sum) =
  channeg_create{sum}(llam (ch) => add(ch, low, high))

and add (ch: chpos(sum), low: int, high: int): void =
  if high - low <= 1 then (channel_send(ch, low); channel_close(ch))
  else let
    val middle = (low + high) / 2
    val left = start(low, middle)
    val right = start(middle, high)
    val total = result(left) + result(right)
  in
    channel_send(ch, total); channel_close(ch)
  end

fn run (n: int): void = println!(result(start(0, n)))

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
