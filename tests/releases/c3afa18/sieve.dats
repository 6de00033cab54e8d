// The sieve of Eratosthenes as a pipeline that grows by one thread for each prime.

// A stream of numbers. The server says whether there is another. Each is at least 2, which is
// what lets a filter divide by it.
abstype numbers
typedef number = intGte(2)

datatype channeg_numbers(type) =
  | channeg_numbers_next(snd(number) :: numbers) of ()
  | channeg_numbers_done(nil) of ()

// The compiler supplies the bodies of these three.
extern fun channeg_numbers (!chneg(numbers) >> chneg(ss)): #[ss: type] channeg_numbers(ss)
extern fun chanpos_numbers_next (!chpos(numbers) >> chpos(snd(number) :: numbers)): void
extern fun chanpos_numbers_done (!chpos(numbers) >> chpos(nil)): void

fun put (out: !chpos(numbers), n: number): void =
  (chanpos_numbers_next(out); channel_send(out, n))

fun finish (out: chpos(numbers)): void =
  (chanpos_numbers_done(out); channel_close(out))

fun count (out: chpos(numbers), n: number, last: int): void =
  if n <= last then (put(out, n); count(out, n + 1, last)) else finish(out)

fun drop_multiples (out: chpos(numbers), source: chneg(numbers), prime: number): void =
  case+ channeg_numbers(source) of
  | channeg_numbers_done() => (channel_close(source); finish(out))
  | channeg_numbers_next() => let
      val n = channel_recv(source)
      val () = if n mod prime != 0 then put(out, n)
    in
      drop_multiples(out, source, prime)
    end

// Whatever passes all the filters so far is a prime, and gets a filter of its own.
fun print_primes (source: chneg(numbers)): void =
  case+ channeg_numbers(source) of
  | channeg_numbers_done() => channel_close(source)
  | channeg_numbers_next() => let
      val prime = channel_recv(source)
    in
      println!(prime);
      print_primes(channeg_create(llam (out) => drop_multiples(out, source, prime)))
    end

implement main0 () = print_primes(channeg_create(llam (out) => count(out, 2, 100)))
