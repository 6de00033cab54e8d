// Immutable lists, and their hooks.
#include "share/atspre_staload.hats"

fn show {n: int} (xs: list_vt(int, n)): void = (println! (xs); free(xs))

fn or_zero (x: Option_vt(int)): int = case+ x of ~Some_vt(n) => n | ~None_vt() => 0

implement main0 () = {
  val xs = $list{int}(3, 1, 4, 1, 5)
  val ys = list_tuple<int>(9, 2)
  val none: list(int, 0) = nil{int}()
  val () = println! (xs + ys, "|", list_reverse_append(xs, ys), "|", list_tuple<int>(1), "|", none)
  val () = println! (xs.head(), xs.tail(), list_last(xs), xs[2], iseqz(xs), list_is_pair(ys))
  val () = println! (list_fset_at<int>(xs, 1, 0), "|", list_insert_at<int>(xs, 5, 0), "|",
    list_remove_at(xs, 0))
  val () = (show(list_take(xs, 2)); show(list_extend(ys, 7)); show(list_make_elt<int>(3, 8)))
  val (front, back) = list_split_at(xs, 3)
  val () = (show(front); println! (back, "|", list_drop(xs, 4)))
  val () = show(list_concat<int>($list{List(int)}(xs, none, ys)))
  val () = show(list($arrpsz{int}(6, 7)))
  val () = try show(list_take_exn(ys, 3)) with ~ListSubscriptExn() => println! ("short")
  val () = try println! (list_head_exn<int>(none)) with ~ListSubscriptExn() => println! ("empty")
  val () = println! (or_zero(list_nth_opt(xs, 4)), or_zero(list_nth_opt(xs, 5)))
  val () = println! (list_vt2t(list_zip<int, int>(xs, ys)), "|", list_vt2t(list_labelize<int>(ys)))
  val () = println! (list_vt2t(list_cross<int, int>(ys, ys)))
  val () = println! (xs = xs, xs = ys, list_compare<int>(xs, ys), list_compare<int>(xs, none))
  implement list_exists$pred<int> (x) = x = 4
  implement list_forall$pred<int> (x) = x > 1
  implement list_find$pred<int> (x) = x > 3
  val () = println! (list_exists<int>(xs), list_forall<int>(xs), list_find_exn<int>(xs))
  val () = try println! (list_find_exn<int>(none)) with ~NotFoundExn() => println! ("not found")
  val () = println! (xs >= 5, compare(ys, 3))
  val ages = $list{@(string, int)}(@("ann", 31), @("bob", 27))
  val () = println! (list_assoc_exn<string, int>(ages, "bob"))
  implement list_imap$fopr<int><int> (i, x) = i * x
  implement list_mapopt$fopr<int><int> (x) = if x > 1 then Some_vt(~x) else None_vt()
  implement list_map2$fopr<int, int><int> (x, y) = x - y
  implement list_tabulate$fopr<int> (i) = (print(i); i * i)
  implement list_crosswith$fopr<int, int><int> (x, y) = 10 * x + y
  val () = (show(list_imap<int><int>(xs)); show(list_mapopt<int><int>(xs)))
  val () = (show(list_map2<int, int><int>(xs, ys)); show(list_tabulate<int>(4)))
  val () = show(list_crosswith<int, int><int>(ys, xs))
  implement list_foreach$cont<int><int> (x, total) = total < 5
  implement list_foreach$fwork<int><int> (x, total) = total := total + x
  var total: int = 0
  val () = (list_foreach_env<int><int>(xs, total); println! (total))
  implement list_iforeach$fwork<int><void> (i, x, env) = print! (i, ":", x, " ")
  val () = println! (list_iforeach<int>(xs))
  implement list_foreach2$fwork<int, int><void> (x, y, env) = print! (x * y, " ")
  implement list_app$fwork<int> (x) = print! (x, ";")
  val () = (list_foreach2<int, int>(xs, ys); list_app<int>(ys); print_newline())
  implement list_foldright$fopr<int><int> (x, sum) = x - sum
  val () = println! (list_foldright<int><int>(xs, 0), list_is_ordered<int>(xs))
  val () = (show(list_mergesort<int>(xs)); show(list_quicksort<int>(xs)))
  val () = show(list_mergesort_fun<int>(xs, lam (x, y) => compare(y mod 3, x mod 3)))
  val () = (fprint_list_sep<int>(stdout_ref, xs, "-"); print_newline())
  val () = fprint_listlist_sep<int>(stdout_ref, $list{List(int)}(xs, ys), "; ", "+")
  val () = print_newline()
  val long = list_vt2t(list_make_elt<int>(300000, 1))
  val () = println! (length(long + long), " ", list_last(long))
}
