// The queens puzzle, with the dot combinators.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
#define N 6
typedef board = list0(int)
extern
fun
safe
(bd: board, col: int): bool
implement
safe(bd, col) =
(bd).iforall()(lam(i, c) => c != col && abs(c - col) != i+1)
//
fun
extend
(bd: board): list0(board) =
list0_map<int><board>
( list0_filter(list0_make_intrange(0, N), lam(c) => safe(bd, c))
, lam(c) => cons0(c, bd))
//
fun
solve(n: int): list0(board) =
if n = 0
  then list0_sing(nil0())
  else list0_concat((solve(n-1)).map(TYPE{list0(board)})(lam bd => extend bd))
//
fun
show(bd: board): void =
(
bd.rforeach()
(
lam(c) =>
((N).foreach()(lam j => print(ifval(j = c, "Q ", ". "):string)); println!())
)
) where { macdef ifval(b, x, y) = if ,(b) then ,(x) else ,(y) }
//
implement
main0() = () where
{
val all = solve(N)
val _ =
all.iforeach()(lam(i, bd) => (println!("#", i+1, ":"); show(bd)))
val () = (2).repeat()(lam() => print "--")
val () = println!((10).foldleft(TYPE{int})(0, lam(r, i) => r + i))
val () = println!(all.foldleft(TYPE{int})(0, lam(r, bd) => r + bd.head()))
val () = println!(length(all), " ", all[1], " ", (all.tail()).head())
}
