// Divide and conquer over abstract types, instantiated to merge sort.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
abst@ype input
abst@ype output
extern fun{} solve(input): output
extern fun{} solve$base(input): bool
extern fun{} solve$direct(input): output
extern fun{} solve$divide(input): list0(input)
extern fun{} solve$combine(input, list0(output)): output
extern fun{} solve$rec(input): output
implement{} solve(x) = let
  fun aux(x: input): output = let
    implement solve$rec<>(x) = aux(x)
  in
    if solve$base<>(x) then solve$direct<>(x)
    else solve$combine<>(x, list0_map<input><output>(solve$divide<>(x), lam(x) => solve$rec<>(x)))
  end
in aux(x) end
extern fun sorted(xs: list0(int)): list0(int)
local
assume input = (int, list0(int))
assume output = list0(int)
fun merge(xs: list0 int, ys: list0 int): list0 int =
  case+ (xs, ys) of
  | (nil0(), _) => ys
  | (_, nil0()) => xs
  | (cons0(x, xs1), cons0(y, _)) when x <= y => cons0(x, merge(xs1, ys))
  | (_, cons0(y, ys1)) => cons0(y, merge(xs, ys1))
in
implement solve$base<>(x) = x.0 <= 1
implement solve$direct<>(x) = x.1
implement solve$divide<>(x) = let
  val (n, xs) = x
  val h = n / 2
in
  g0ofg1($list{input}((h, list0_take_exn(xs, h)), (n-h, list0_drop_exn(xs, h))))
end
implement solve$combine<>(_, rs) = merge(rs[0], rs[1])
implement sorted(xs) = solve<>((length(xs), xs))
end
implement main0() =
  println!(sorted(g0ofg1($list{int}(8, 3, 5, 9, 0, 2, 7, 1))))
