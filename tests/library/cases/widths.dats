// Narrow integers, bytes, floats and sizes.
#include "share/atspre_staload.hats"
staload UN = "prelude/SATS/unsafe.sats"
staload "libats/libc/SATS/math.sats"
staload _ = "libats/libc/DATS/math.dats"

fun checksum {n: nat} (text: string(n)): uint8 = let
  fun loop {i: nat | i <= n} (i: size_t(i), sum: uint8): uint8 =
    if string_is_atend(text, i) then sum
    else loop(succ(i), sum * $UN.cast{uint8}(31) + $UN.cast{uint8}(char2u2int0(text[i])))
in
  loop(i2sz(0), $UN.cast{uint8}(0))
end

fun harmonic (n: int, sum: float): float =
  if n > 0 then harmonic(n - 1, sum + 1.0f / g0int2float_int_float(n)) else sum

implement main0 () = {
  val () = println!(checksum("the quick brown fox"))
  val () = println!($UN.cast{uint16}(70000), " ", $UN.cast{uint}(~1), " ", $UN.cast{uchar}('A'))
  val () = println!(harmonic(20000, 0.0f), " ", 16777216.0f + 1.0f, " ", 100 * 1234.567f)
  val () = println!(g0float2float_float_double(0.1f) * 1e9, " ", sqrt(2e8f), " ", sqrt_float(3.0f))
  val () = println!(sizeof<int>, sizeof<char>, sizeof<double>, sizeof<lint>, sizeof<bool>)
  val () = println!(sizeof<string>, sizeof<uint16>, sizeof<size_t>, 2 * sizeof<float>)
  val c = int2uchar0(300 + 53)
  val () = println!(c, " ", uchar2int0(c), " ", uchar2int0(char2uchar0('\377')), " ", c < c2uc('b'))
  val () = println!(byte2int0(int2byte0(~2)), " ", char2ui('\377'), " ", toascii(200))
  val () = println!(g0int_add_lint(1L, 2L), g1int_mul_int(6, 7), g0uint_lxor_ulint(6UL, 3UL))
  val () = println!(g0int2uint_int_uint(~2), " ", g0uint2uint_ulint_uint(0x100000005UL))
  val () = println!(gadd_val_val<uint>(0xFFFFFFFFu, 2u), " ", compare('a', 'd'), compare(true, false))
  val () = (print_llint(5LL); print_ulint(6UL); print_ssize(i2ssz(~7)); print_newline())
  val digits = listize_g0int_rep(2024, 10)
  val () = println!(list_vt2t{int}(digits))
  val (_ | r) = g1uint_mod2(i2sz(17), i2sz(5))
  val () = println!(r, " ", intsqrt<>(99), " ", isnan(sqrt(~1.0)) != 0, " ", asinh(1.0))
}
