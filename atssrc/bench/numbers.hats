// Numbers on demand, for the benchmarks that pull them.

datasession numbers() by chneg =
  | numbers_more() of snd(int) :: numbers()
  | numbers_enough() of nil

fn next (source: !chneg(numbers())): int = (channeg_numbers_more(source); channel_recv(source))
fn stop (source: chneg(numbers())): void = (channeg_numbers_enough(source); channel_close(source))

fun count (out: chpos(numbers()), n: int): void =
  case+ chanpos_numbers(out) of
  | chanpos_numbers_more() => (channel_send(out, n); count(out, n + 1))
  | chanpos_numbers_enough() => channel_close(out)

fn from (first: int): chneg(numbers()) = channeg_create{numbers()}(llam (out) => count(out, first))
