// Streams that name themselves, and a lazy tree.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"
fun pascal(row: list0(int)): stream(list0(int)) = $delay
(
stream_cons(row, pascal(next)) where
{
  val next = list0_map2<int,int><int>(cons0(0, row), list0_extend(row, 0), lam(x, y) => x + y)
}
)
val rec naturals: stream(int) =
  $delay(stream_cons(0, stream_map_cloref<int><int>(naturals, lam n => n + 1)))
fun partial(n: int, sum: double): stream(double) = let
  val sum = sum + ((if n % 2 = 0 then 4.0 else ~4.0): double) / (2*n + 1)
in $delay(stream_cons(sum, partial(n+1, sum))) end
fun euler(xs: stream(double)): stream(double) = $delay let
  val-stream_cons(a, xs1) = !xs
  val-stream_cons(b, xs2) = !xs1
  val-stream_cons(c, _) = !xs2
in stream_cons(c - (c-b)*(c-b) / (a - 2*b + c), euler(xs1)) end
datatype lazytree = Node of (int, lazy(lazytree), lazy(lazytree))
fun grow(n: int): lazytree = Node(n, $delay($effmask_all(grow(2*n))), $delay($effmask_all(grow(2*n+1))))
fun follow(t: lazytree, path: list0(bool)): int = let
  val+Node(n, l, r) = t
in case+ path of nil0() => n | cons0(true, p) => follow(!r, p) | cons0(false, p) => follow(!l, p) end
implement main0() = {
  val rows = pascal(list0_sing(1))
  val () = (5).foreach()(lam(i) => println!(stream_nth_exn(rows, g1ofg0(i) \max 0)))
  val () = println!(stream_nth_exn(naturals, 50), " ", stream_nth_exn(euler(euler(partial(0, 0.0))), 8))
  val () = println!(follow(grow(1), g0ofg1($list{bool}(true, false, true, true))))
  val squares = (naturals.filter()(lam n => n % 3 = 0)).map(TYPE{int})(lam n => n * n)
  val xs = stream_take_exn(squares, 6)
  val () = (println!(xs); free(xs))
}
