// The rarer operations on lists, tuples and streams.
#include "share/atspre_staload.hats"

fun from (n: int, step: int): stream(int) = $delay(stream_cons(n, from(n + step, step)))
fun upto (i: int, n: int): stream_vt(int) =
  $ldelay(if i < n then stream_vt_cons(i, upto(i + 1, n)) else stream_vt_nil())
fun show (xs: stream(int)): void = (fprint_stream(stdout_ref, xs, 8); print_newline())
fun show_vt (xs: stream_vt(int)): void = println!(list_vt2t(stream2list_vt(xs)))

implement main0 () = {
  val out = stdout_ref
  val xs = $list{int}(3, 1, 4, 1, 5, 9, 2, 6)
  val (ys, old) = list_fexch_at(xs, 2, 0)
  val () = println!(ys, " ", old, " ", list_vt2t(mul_int_list<int>(2, $list{int}(1, 2))))
  implement list_iforeach2$fwork<int, int><void> (i, x, y, env) = print!(i, ":", x + y, " ")
  val () = println!(list_iforeach2<int, int>(xs, list_tail(ys)))

  var rest = list_copy(xs)
  var count: int
  implement list_vt_separate$pred<int> (x) = x mod 2 = 0
  val others = list_vt_separate<int>(rest, count)
  val () = println!(rest, " | ", others, " | ", count)
  val () = free(rest)
  var rest = others
  var count: int
  implement list_vt_take_until$pred<int> (x) = x > 4
  val front = list_vt_take_until<int>(rest, count)
  val () = println!(front, " | ", rest, " | ", count)
  val () = free(front)
  implement list_vt_iappfree$fwork<int> (i, x) = print!(i, "=", x, " ")
  val () = (list_vt_iappfree<int>(rest); print_newline())
  val zs = list_vt_tuple<int>(1, 2, 3, 4, 5)
  var x: int = 0
  val () = list_vt_exch_at<int>(zs, 3, x)
  implement list_vt_permute$randint<> (n) = n / 2
  val zs = list_vt_permute<int>(zs)
  val () = (println!(zs, " ", x); free(zs))

  val () = (fprint_tupval3<int, string, bool>(out, @(1, "a", true)); print_newline())
  val () = println!(tupval3_compare<int, int, int>(@(1, 2, 3), @(1, 2, 4)))
  val () = println!(gequal_val_val<tup(int, char, string)>(@(1, 'a', "x"), @(1, 'a', "y")))
  val () = (stream_vt_fprint(streamize_list_cross<int, char>($list{int}(1, 2), $list{char}('a', 'b')), out, 9))
  val text = tostrptr_list<int>(xs)
  val () = (println!(text); free(text))
  val () = gprint_listlist<int>($list{List(int)}(xs, $list{int}(7)))
  val () = print_newline()

  val () = show(stream_union<int>(from(0, 2), from(0, 3)))
  val () = show(stream_inter<int>(from(0, 2), from(0, 3)))
  val () = show(stream_differ<int>(from(0, 2), from(0, 3)))
  val () = show(stream_symdiff<int>(from(0, 2), from(0, 3)))
  var odd = from(1, 2)
  val skipped = stream_skip_until_cloref<int>(odd, lam x => x > 10)
  val () = (print!(skipped, ": "); show(odd))
  val () = show(stream_vt2t(upto(5, 9)))
  val () = println!(stream_vt_last_exn(upto(5, 9)))
  val () = show_vt(stream_vt_ifilter_cloptr<int>(upto(10, 20), lam (i, x) => i mod 3 = 0))
  val () = show_vt(stream_vt_scan_cloptr<int><int>(upto(1, 6), 100, lam (sum, x) => sum + x))
  val () = println!(stream_vt_ifoldleft_cloptr<int><int>(upto(5, 9), 0, lam (i, sum, x) => sum + i * x))
  val () = stream_vt_rforeach_cloptr<int>(upto(1, 4), lam x => print(x))
  val () = print_newline()
  val () = show_vt(stream_vt_unfold_opt<int><int>(100, lam n =>
    if n > 0 then (n := n / 3; Some_vt(n)) else None_vt()))
  val runs = stream_vt_delim_cloptr<int>(upto(1, 10), lam x => x mod 3 = 0)
  val () = stream_vt_foreach_cloptr<List0_vt(int)>(runs, lam run => (println!("[", run, "]"); free(run)))
  val reader = streamer_vt_make(upto(7, 9))
  val first = reader[]
  val () = println!(first, " ", reader.eval())
  val () = ~reader
}
