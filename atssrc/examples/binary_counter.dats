// A counter made of one thread for each binary digit. Its value is the index of its protocol, so
// the compiler proves that every carry and every borrow is right.

datasession counter(int) by chneg =
  | {n: nat} counter_up(n) of counter(n + 1)
  | {n: pos} counter_down(n) of counter(n - 1)
  | {n: nat} counter_read(n) of snd(int(n)) :: counter(n)
  | {n: nat} counter_digits(n) of snd(string) :: counter(n)
  | {n: nat} counter_stop(n) of nil

fn read {n: nat} (ch: !chneg(counter(n))): int(n) = (channeg_counter_read(ch); channel_recv(ch))

fn digits {n: nat} (ch: !chneg(counter(n))): string =
  (channeg_counter_digits(ch); channel_recv(ch))

fn stop {n: nat} (ch: chneg(counter(n))): void = (channeg_counter_stop(ch); channel_close(ch))

// The lowest digit b, in front of a counter for the higher ones.
fun digit {b: nat | b <= 1} {n: nat}
  (ch: chpos(counter(2 * n + b)), b: int(b), higher: chneg(counter(n))): void =
  case+ chanpos_counter(ch) of
  | chanpos_counter_up() =>
    if b = 0 then digit(ch, 1, higher) else (channeg_counter_up(higher); digit(ch, 0, higher))
  | chanpos_counter_down() =>
    if b = 1 then digit(ch, 0, higher) else (channeg_counter_down(higher); digit(ch, 1, higher))
  | chanpos_counter_read() => (channel_send(ch, 2 * read(higher) + b); digit(ch, b, higher))
  | chanpos_counter_digits() => let
      val text = strptr2string(string_append(digits(higher), if b = 0 then "0" else "1"))
    in
      channel_send(ch, text); digit(ch, b, higher)
    end
  | chanpos_counter_stop() => (stop(higher); channel_close(ch))

// No digits at all. There is no clause for `down`, which 0 does not allow.
fun zero (ch: chpos(counter(0))): void =
  case+ chanpos_counter(ch) of
  | chanpos_counter_up() => digit(ch, 1, new_counter())
  | chanpos_counter_read() => (channel_send(ch, 0); zero(ch))
  | chanpos_counter_digits() => (channel_send(ch, ""); zero(ch))
  | chanpos_counter_stop() => channel_close(ch)

and new_counter (): chneg(counter(0)) = channeg_create(llam (ch) => zero(ch))

fun add {n, k: nat} (ch: !chneg(counter(n)) >> chneg(counter(n + k)), k: int(k)): void =
  if k > 0 then (channeg_counter_up(ch); add(ch, k - 1))

fn show {n: nat} (ch: !chneg(counter(n))): void = println!(read(ch), " is ", digits(ch))

implement main0 () = let
  val ch = new_counter()
in
  add(ch, 5); show(ch);
  add(ch, 11); show(ch);
  channeg_counter_down(ch); show(ch);
  add(ch, 985); show(ch);
  stop(ch)
end
