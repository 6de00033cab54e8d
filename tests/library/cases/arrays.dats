// Arrays and matrices, with proved indices and with checked ones.
#include "share/atspre_staload.hats"

fn shared (): void = {
  val n = i2sz(5)
  val xs = (arrayref) $arrpsz{int}(3, 1, 4, 1, 5)
  val () = (xs[0] := xs[i2sz(2)] + 5; arrayref_interchange<int>(xs, i2sz(1), i2sz(4)))
  var spare: int = 7
  val () = arrayref_exch_at(xs, 3, spare)
  val () = (fprint(stdout_ref, xs, n); println! (" ", spare))
  implement array_foreach$cont<int><int> (x, sum) = sum < 10
  implement array_foreach$fwork<int><int> (x, sum) = (sum := sum + x; x := ~x)
  var sum: int = 0
  val seen = arrayref_foreach_env<int><int>(xs, n, sum)
  val () = println! (seen, " ", sum)
  implement array_iforeach$fwork<int><void> (i, x, env) = xs[0] := sz2i(i)
  implement array_rforeach$fwork<int><void> (x, env) = print! (x, " ")
  val () = println! (arrayref_iforeach<int>(xs, n))
  val () = println! (arrayref_rforeach<int>(xs, n))
  val () = (arrayref_quicksort<int>(xs, n); fprint(stdout_ref, xs, n, "<"); print_newline())
  implement array_tabulate$fopr<int> (i) = sz2i(i * i)
  val () = (fprint(stdout_ref, arrayref_tabulate<int>(n), n); print_newline())
  val () = fprint(stdout_ref, arrayref_make_rlist<int>(2, $list{int}(1, 2)), i2sz(2))
  val () = (fprint(stdout_ref, arrayref_make_intrange(4, 6), i2sz(2)); print_newline())
}

fn linear (): void = {
  val n = i2sz(3)
  val xs = arrayptr_make_list<int>(3, $list{int}(9, 4, 6))
  val middle = xs[1]
  val () = (xs[1] := middle + 10; arrayptr_quicksort<int>(xs, n))
  implement array_foreach$fwork<int><void> (x, env) = x := x + 1
  val _ = arrayptr_foreach<int>(xs, n)
  val () = (fprint(stdout_ref, xs, n); print_newline())
  val frozen = arrayptr_refize(xs)
  val ys = arrayref_copy<int>(frozen, n)
  val () = (ys[0] := 0; println! (frozen[0], ys[0]); free(ys))
}

fn checked (): void = {
  val xs = arrszref_make_list<string>($list{string}("a", "b", "c"))
  val () = (xs[i2sz(0)] := "z"; arrszref_interchange<string>(xs, i2sz(1), i2sz(2)))
  val () = (fprint(stdout_ref, xs); println! (" ", size(xs)))
  val () = try xs[3] := "d" with ~ArraySubscriptExn() => println! ("out of range")
  var n: size_t
  val items = arrszref_get_refsize(xs, n)
  val () = if n > 2 then println! (items[2])
}

fn matrices (): void = {
  val rows = i2sz(2) and columns = i2sz(3)
  implement matrix_tabulate$fopr<int> (i, j) = sz2i(10 * i + j)
  val xs = matrixref_tabulate<int>(rows, columns)
  val () = xs[1, 3, 2] := xs[0, 3, 1] + 100
  val () = (fprint(stdout_ref, xs, rows, columns); print_newline())
  implement matrix_foreach$fwork<int><void> (x, env) = print! (x, " ")
  implement matrix_foreach$rowsep<> () = print ("/ ")
  val () = (matrixref_foreach<int>(xs, rows, columns); print_newline())
  val ys = mtrxszref_make_elt<double>(rows, columns, 0.5)
  val () = ys[1, 0] := 2 * ys[0, 2]
  val () = (fprint(stdout_ref, ys, " ", "\n"); println! (" ", ys.nrow(), "x", ys.ncol()))
  val () = try ys[0, 3] := 1.0 with ~MatrixSubscriptExn() => println! ("out of range")
}

implement main0 () = (shared(); linear(); checked(); matrices())
