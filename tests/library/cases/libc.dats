// C's mathematical functions and random numbers.
#include "share/atspre_staload.hats"
staload "libats/libc/SATS/math.sats"
staload _ = "libats/libc/DATS/math.dats"
staload STDLIB = "libats/libc/SATS/stdlib.sats"
staload STDIO = "libats/libc/SATS/stdio.sats"
staload UN = "prelude/SATS/unsafe.sats"
staload TIME = "libats/libc/SATS/time.sats"

fn rounded (x: double): void = println! (ceil(x), " ", floor(x), " ", trunc(x), " ", round(x))

implement main0 () = {
  val () = println! (sqrt(2.0), " ", cbrt(27.0), " ", exp(1.0), " ", log(M_E), " ", log10(1000.0))
  val () = println! (sin(M_PI / 6), " ", cos(1.0), " ", tan(1.0), " ", atan2(1.0, ~1.0))
  val () = println! (pow(2.0, 10.0), " ", fmod(~7.5, 2.0), " ", fmax(1.0, 2.0), " ",
    sqrt_double(9.0))
  val () = println! (log(0.0), " ", exp(1000.0), " ", pow(0.0, ~1.0), " ", pow(~10.0, 999.0))
  val () = (rounded(2.5); rounded(~2.5); rounded(~0.25); rounded(0.49999999999999994))
  val () = println! ($STDLIB.rand(), " ", $STDLIB.rand(), " ", $STDLIB.drand48())
  val () = ($STDLIB.srand(42u); $STDLIB.srand48(7L))
  val () = println! ($STDLIB.rand(), " ", $STDLIB.random(), " ", $STDLIB.drand48())
  val () = println! ($UN.cast{lint}($TIME.time_get()) > 0, $STDIO.getchar0())
  val () = $STDLIB.srandom(4000000000u)
  val () = println! ($STDLIB.random(), " ", $STDLIB.lrand48(), " ", $STDLIB.atoi("12"))
}
