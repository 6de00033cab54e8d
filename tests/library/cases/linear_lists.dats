// Linear lists and options, with linear items too.
#include "share/atspre_staload.hats"

fn show {n: int} (xs: list_vt(int, n)): void = (println! (xs); free(xs))
fn digits (): list_vt(int, 5) = $list_vt{int}(3, 1, 4, 1, 5)

datavtype ticket = Ticket of int
implement gfree_val<ticket> (t) = case+ t of ~Ticket(n) => $effmask_all(print! ("freed ", n, " "))
implement list_vt_freelin$clear<ticket> (t) = gfree_val<ticket>(t)
implement fprint_ref<ticket> (out, t) = case+ t of Ticket(n) => fprint! (out, "#", n)

implement main0 () = {
  var xs = digits()
  val () = xs[1] := 9
  val () = println! (xs, " ", xs[1], length(xs), iseqz(xs), list_vt_is_sing(xs))
  val first = list_vt_uncons<int>(xs)
  val last = list_vt_unextend<int>(xs)
  val () = list_vt_insert_at<int>(xs, 1, 7)
  val taken = list_vt_takeout_at<int>(xs, 2)
  val () = println! (first, last, taken, " ", xs)
  val () = (show(reverse(copy(xs))); show(list_vt_extend(xs, 0)))
  val (front, back) = list_vt_split_at(digits(), 2)
  val () = show(list_vt_concat<int>($list_vt{List_vt(int)}(back, front)))
  val () = (show(list_vt_mergesort<int>(digits())); show(list_vt_quicksort<int>(digits())))
  implement list_vt_filter$pred<int> (x) = x > 1
  implement list_vt_mapfree$fopr<int><int> (x) = x + 1
  val () = (show(list_vt_filter<int>(digits())); show(list_vt_mapfree<int><int>(digits())))
  val ys = digits()
  implement list_vt_foreach$fwork<int><void> (x, env) = x := 2 * x
  implement list_vt_iforeach$fwork<int><void> (i, x, env) = x := x + i
  implement list_vt_app$fwork<int> (x) = x := ~x
  implement list_vt_map$fopr<int><int> (x) = x * x
  val () = (list_vt_foreach<int>(ys); list_vt_app<int>(ys))
  val count = list_vt_iforeach<int>(ys)
  val () = (print! (count, " "); show(list_vt_map<int><int>(ys)))
  val () = (fprint_list_vt_sep<int>(stdout_ref, ys, "/"); print_newline(); free(ys))
  val tickets = $list_vt{ticket}(Ticket(1), Ticket(2), Ticket(3))
  val () = println! (tickets)
  implement list_vt_filterlin$pred<ticket> (t) = case+ t of Ticket(n) => n != 2
  implement list_vt_filterlin$clear<ticket> (t) = gfree_val<ticket>(t)
  val () = (list_vt_freelin<ticket>(list_vt_filterlin<ticket>(tickets)); print_newline())
  implement option_equal$eqfn<int> (x, y) = x <= y
  val some = Some_vt{int}(4)
  val () = (fprint(stdout_ref, some); println! (option_vt_is_some(some), option_vt_is_none(some)))
  val () = println! (option_vt_unsome(some), option2bool_vt<int>(None_vt()))
  val () = println! (option_equal<int>(option_some<int>(1), Some(2)), option_none<int>(),
    unsome(Some{int}(2)))
}
