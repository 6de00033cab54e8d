// Integers of each kind, doubles, bools, and conversions between them.
#include "share/atspre_staload.hats"
staload UN = "prelude/SATS/unsafe.sats"

fn signed (x: int, y: int): void = {
  val () = println! (x + y, " ", x - y, " ", x * y, " ", x / y, " ", x mod y, " ", x % y, " ", ~x)
  val () = println! (abs(x), " ", succ(x), " ", pred(x), " ", half(x), " ", max(x, y), min(x, y))
  val () = println! (x < y, x <= y, x > y, x >= y, x = y, x != y, " ", compare(x, y), g0int_sgn(x))
  val () = println! (isltz(x), isltez(x), isgtz(x), isgtez(x), iseqz(x), isneqz(x))
  val () = println! (x << 2, " ", x >> 1, " ", x ** 3)
}

fn unsigned (x: uint, y: uint): void = {
  val () = println! (x + y, " ", x - y, " ", x * y, " ", x / y, " ", x mod y, " ", ~x)
  val () = println! (x land y, " ", x lor y, " ", x lxor y, " ", x << 30, " ", x >> 1, " ", half(x))
  val () = println! (succ(x), " ", pred(x), " ", x < y, x > 3, x = 7, " ", compare(x, y), iseqz(x))
}

fn sizes {n: pos} (n: size_t(n), plain: size_t): void = {
  val () = println! (n + 1, " ", n - 1, " ", 2 * n, " ", n / i2sz(2), " ", n mod i2sz(3), succ(n))
  val () = println! (plain + 1, " ", plain * 3, " ", plain - plain - i2sz(1), " ", sz2i(plain) - 9)
  val () = println! (n > 0, n <= i2sz(4), plain >= 2, " ", pred(n), " ", half(n), " ", max(n, n))
}

fn real (x: double, y: double): void = {
  val () = println! (x + y, " ", x - y, " ", x * y, " ", x / y, " ", x mod y, " ", ~x, " ", x ** 3)
  val () = println! (x + 1, " ", 1 - x, " ", 2 * x, " ", x / 4, " ", 1 / x, " ", abs(x), max(x, y))
  val () = println! (x < y, x >= 2, 1 < x, x = y, " ", compare(x, y), " ", succ(x))
}

implement main0 () = {
  val () = (signed(7, 2); signed(~7, 2); signed(0, ~3))
  val () = (unsigned(7u, 9u); unsigned(4000000000u, 3000000000u))
  val () = sizes(i2sz(7), i2sz(5))
  val () = (real(2.5, 0.75); real(~1.5, 4.0))
  val () = println! (ndiv(17, 5), " ", nmod(17, 5), " ", half(9), " ", 17 / ~5, " ", compare(2, 1))
  val (pf | product) = g1int_mul2(6, 7)
  prval () = mul_elim(pf)
  val (_ | quotient) = g1int_ndiv2(product, 5)
  val (_ | remainder) = g1int_nmod2(product, 5)
  val () = println! (product, " ", quotient, " ", remainder)
  val big: lint = 3000000000L
  val long: llint = g0i2i(12)
  val () = println! (big * 2L, " ", big > 5, " ", long, " ", 18446744073709551615UL)
  val () = println! (g0int2float_int_double(3), " ", g0float2int_double_int(~3.9))
  val () = println! (g0int2uint_int_uint(~1), " ", u2i(7u), " ", i2u(8))
  val () = println! (g0string2int_int(" -42x"), " ", g0string2int_int("x"))
  val () = println! (g0string2float_double("1.5e2 m"), " ", g0string2float_double(".5"))
  val () = println! (tostring_int(~5), tostring_bool(true), tostring_char('c'),
    tostring_double(0.5))
  val yes = g0ofg1(true)
  val () = println! (yes + false, yes * false, yes xor yes, ~yes, not(false), false < yes)
  val () = println! (bool2int(yes), int2bool(0), compare(yes, g0ofg1(false)))
  val () = println! ($UN.cast2int('a'), " ", $UN.cast2int(true), " ", $UN.cast{intGte(0)}(3))
  val () = println! (1.0 / 0.0, " ", 1.5f + 2.0f)
}
