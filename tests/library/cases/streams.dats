// Plain and linear streams: their results, and when their items are computed.
#include "share/atspre_staload.hats"

fun from (n: int): stream(int) = $delay(stream_cons(n, from(n + 1)))
fun noisy (n: int): stream_vt(int) =
  $ldelay((print! ("<", n, ">"); stream_vt_cons(n, noisy(n + 1))))
fn show (xs: stream(int)): void = (fprint_stream<int>(stdout_ref, xs, 6); print_newline())
fn drain (xs: stream_vt(int)): void = println! (list_vt2t(stream2list_vt<int>(xs)))

fn plain (): void = {
  val ns = from(1)
  val evens = stream_map_cloref<int><int>(ns, lam x => 2 * x)
  implement stream_filter$pred<int> (x) = x mod 3 = 0
  val threes = stream_filter<int>(ns)
  val () = (show(stream_merge<int>(evens, threes)); show(stream_mergeq<int>(evens, threes)))
  val () = show(stream_map2_fun<int, int><int>(ns, evens, lam (x, y) => x * y))
  val () = show(stream_imap_cloref<int><int>(evens, lam (i, x) => x - i))
  val () = show(stream_tabulate_cloref<int>(lam i => i * i))
  val two = stream_make_cons<int>(7, stream_make_sing<int>(8))
  val () = (show(two + ns); show(stream_drop_exn<int>(ns, 10)))
  val () = show(stream_concat<int>(stream_map_cloref<int><stream(int)>(ns, lam _ => two)))
  val () = println! (ns.head(), (ns.tail()).head(), ns[4], length(two), iseqz(two))
  val () = println! (list_vt2t(stream_take_exn<int>(evens, 3)), "|",
    list_vt2t(stream2list<int>(two)))
  val () = try println! (two[2]) with ~StreamSubscriptExn() => println! ("short")
  val () = stream_iforeach_cloref<int>(two, lam (i, x) => print! (i, ":", x, " "))
  val () = println! (stream_foldleft_cloref<int><int>(two, 0, lam (sum, x) => sum + x))
  implement stream_foreach$cont<int><void> (x, env) = x < 4
  implement stream_foreach$fwork<int><void> (x, env) = print(x)
  val () = (stream_foreach<int>(ns); print_newline())
  val () = drain(stream_takeLte<int>(ns, 3))
}

fn linear (): void = {
  val () = (~(noisy(0)); drain(stream_vt_takeLte<int>(noisy(0), 2)))
  val odd = stream_vt_filter_cloptr<int>(noisy(0), lam x => x mod 2 = 1)
  val squares = stream_vt_map_cloptr<int><int>(odd, lam x => x * x)
  val () = println! (stream_vt_nth_exn<int>(squares, 2))
  val () = drain(stream_vt_append<int>(streamize_intrange_lr(1, 3), stream_vt_make_sing<int>(9)))
  val () = drain(stream_vt_concat<int>(
    stream_vt_map_cloptr<int><stream_vt(int)>(streamize_intrange_0r(4),
      lam n => streamize_intrange_0r(n))))
  val () = drain(stream_vt_imap_cloptr<int><int>(streamize_list_elt<int>($list{int}(5, 6)),
    lam (i, x) => i * x))
  val () = drain(stream_vt_drop_exn<int>(streamize_list_vt_elt<int>($list_vt{int}(1, 2, 3)), 2))
  val () = drain(stream_vt_takeLte<int>(stream_vt_unfold<int><int>(1, lam n => (n := 2 * n; n)), 4))
  val () = println! (length(streamize_intrange_0r(5)),
    stream_vt_is_nil<int>(stream_vt_make_nil<int>()))
  val () = stream_vt_foreach_cloptr<char>(streamize_string_char("abc"), lam c => print(toupper(c)))
  val () = println! (stream_vt_foldleft_cloptr<int><int>(streamize_intrange_0r(5), 0,
    lam (s, x) => s + x))
  val () = drain(stream_vt_map2_cloptr<int, int><int>(
    streamize_intrange_0r(3), noisy(5), lam (x, y) =<cloptr1> x * y))
  var ns = streamize_intrange_l(5)
  val first = stream_vt_uncons_exn<int>(ns)
  val () = (print(first); stream_vt_fprint<int>(ns, stdout_ref, 2); print_newline())
}

fn ranges (): void = {
  implement intrange_foreach$fwork<void> (i, env) = print(i)
  implement intrange_rforeach$fwork<void> (i, env) = print(i)
  implement intrange_forall$pred<> (i) = i < 5
  val () = println! (" ", intrange_foreach(2, 5))
  val () = println! (" ", intrange_rforeach(2, 5))
  val () = println! (intrange_forall(0, 5), intrange_forall(0, 6))
}

implement main0 () = (plain(); linear(); ranges())
