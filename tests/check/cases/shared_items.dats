// A linear item of a shared array is never lent. Even a pure hook may force a lazy value.
#include "./common.hats"
vtypedef row = list_vt(int, 2)

implement(env) array_foreach$fwork<row><env> (x, env) = ()
implement array_quicksort$cmp<row> (x, y) = 0

fun each (xs: arrayref(row, 1)): void = ignoret(arrayref_foreach(xs, i2sz(1))) // error: linear-type-argument
fun back (xs: array0(row)): void = array0_rforeach(xs, lam x => ()) // error: linear-type-argument
fun sort (xs: array0(row)): void = array0_quicksort(xs, lam (x, y) => 0) // error: linear-type-argument
fun pure (xs: arrayref(row, 1)): void = arrayref_quicksort(xs, i2sz(1)) // error: linear-type-argument
fun cells (xs: mtrxszref(row)): void = mtrxszref_foreach_cloref(xs, lam x => ()) // error: linear-type-argument
fun show (xs: dynarray(row)): void = fprint_dynarray(stdout_ref, xs) // error: linear-type-argument

fun owned (xs: !arrayptr(row, 1)): void = ignoret(arrayptr_foreach<row>(xs, i2sz(1)))
fun sorted (xs: !arrayptr(row, 1)): void = arrayptr_quicksort<row>(xs, i2sz(1))
fun swap (xs: arrayref(row, 1), x: &row): void = arrayref_exch_at_gint<row>(xs, 0, x)
