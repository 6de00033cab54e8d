// C's names for input, output and conversions.
#include "share/atspre_staload.hats"
staload "libats/libc/SATS/stdio.sats"
staload "libats/libc/SATS/float.sats"
staload STDLIB = "libats/libc/SATS/stdlib.sats"
staload TIME = "libats/libc/SATS/time.sats"

fun shout (): void = let
  val code = fgetc(stdin_ref)
in
  if code >= 0 then (fputc_exn(toupper(code), stdout_ref); shout())
end

implement main0 () = {
  val () = shout()
  val () = (fputs_exn("end: ", stdout_ref); println!(feof(stdin_ref) != 0); puts_exn("bye"))
  val () = println!($STDLIB.strtol(" -ff!", 16), " ", $STDLIB.strtol("1012", 2), $STDLIB.strtod("2.5x"))
  val () = ($STDLIB.srand48(7L); println!($STDLIB.mrand48(), " ", $STDLIB.mrand48()))
  val () = println!(1.0 + DBL_EPSILON > 1.0, 1.0f + FLT_EPSILON / 2 > 1.0f, $STDLIB.EXIT_FAILURE)
  val now = $TIME.time_get()
  val () = println!($TIME.difftime(now, now))
  val () = fflush_exn(stdout_ref)
}
