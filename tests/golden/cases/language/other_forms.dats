// Rarer forms of ATS2. The output is that of patscc's build.
#include "share/atspre_staload.hats"
staload "libats/libc/SATS/math.sats"
staload _ = "libats/libc/DATS/math.dats"

fn{a: t@ype} otherwise (x: Option(a), fallback: a): a = case+ x of Some(v) => v | None() => fallback

fn describe (xs: List(int)): int =
  case+ xs of
  | $list() => 0
  | $list_t(x) => x
  | $list(1, y) => let val z = y + ten where val ten = 10 end in z end
  | _ => ~1

fn corner {r, c: pos} (grid: &matrix(int, r, c), columns: int c): int = let
  val () = grid[0, columns, 0] := 1
in grid[0, columns, 0] end

implement main0 () = {
  val () = println!(None{int}() \otherwise<int> 7)
  val () = println!(describe($list{int}()), describe($list{int}(5)), describe($list{int}(1, 2)))
  val+ $list_vt(day, month) = $list_vt{string}("Friday", "May")
  val () = println!(day, " ", month)

  val whole = arrayref_make_elt<int>(i2sz(4), 0)
  val last_two = arrayref_tail(whole.tail())
  val () = (last_two[0] := 9; whole[3] := 5)
  val () = arrayref_interchange(last_two, i2sz(0), i2sz(1))
  val () = (fprint_arrayref(stdout_ref, whole, i2sz(4)); println!())
  val () = (fprint_arrayref(stdout_ref, last_two, i2sz(2)); println!())

  val count = i2sz(3)
  var slots = @[int][count](8)
  val () = println!(slots[2])

  val rate: ldouble = 1.25L
  val () = println!(rate + rate)
  fn read (text: string): double = g0string2float_double(text)
  val () = println!(read(" 0x1.8p1z"), " ", read("-0X.8"), " ", read("0x"), " ", read("0x1p9999"))
  val missing = read("nan")
  val () = println!(fmax(missing, 3.0), " ", fmax(3.0, missing), " ", fmax(1.0, 2.0))
  val () = println!(fmin(missing, 4.0), " ", fmin(4.0, missing), " ", fmin(1.0, 2.0))
}
