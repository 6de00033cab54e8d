// The ML library's lists, options and integer ranges.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"

fn shapes (xs: list0(int), ys: list0(int)): void = {
  val () = println! (xs + ys, "|", xs.reverse(), "|", list0_extend<int>(ys, 0), "|", xs.length(),
    xs[1])
  val () = println! (xs.head(), xs.tail(), list0_last_exn(xs), "|", list0_init_exn(xs))
  val () = println! (list0_take_exn(xs, 2), "|", list0_drop_exn(xs, 2), "|",
    list0_zip<int, int>(xs, ys))
  val () = println! (list0_insert_at_exn<int>(xs, 1, 0), "|", list0_remove_at_exn(xs, 1))
  val () = println! (list0_fset_at_exn<int>(xs, 4, 0), "|", list0_cross<int, int>(ys, ys))
  val () = println! (list0_make_intrange(2, 5), "|", list0_make_intrange(9, 0, ~4))
  val () = println! (list0_concat<int>(list0_tuple<list0(int)>(ys, nil0(), ys)))
  val () = fprint(stdout_ref, list0_mapcons<int>(0, list0_pair(xs, ys)), "; ", "+")
  val () = println! (list0_make_elt<char>(2, 'x'), "|", list0_make_arrpsz<int>($arrpsz{int}(1, 2)))
  val () = try println! (xs[9]) with ~ListSubscriptExn() => println! ("short")
  val () = try println! (list0_take_exn(xs, ~1)) with ~IllegalArgExn(place) => println! (place)
}

fn traversals (xs: list0(int), ys: list0(int)): void = {
  val () = xs.foreach()(lam x => print(x))
  val () = xs.rforeach()(lam x => print(x))
  val () = println! (xs.iforeach()(lam (i, x) => print! (" ", i * x)))
  val () = xs.choose2_foreach()(lam (x, y) => print! (x, y, " "))
  val () = (list0_foreach2<int, int>(xs, ys, lam (x, y) => print(x + y)); print_newline())
  val () = println! (xs.foldleft(TYPE{int})(0, lam (sum, x) => 10 * sum + x))
  val () = println! (xs.foldright(TYPE{int})(lam (x, sum) => 10 * sum + x, 0))
  val () = println! (xs.ifoldleft(TYPE{int})(0, lam (sum, i, x) => sum + i * x))
  val () = println! (xs.exists()(lam x => x > 4), xs.forall()(lam x => x > 4))
  val () = println! (xs.iexists()(lam (i, x) => i = x), xs.iforall()(lam (i, x) => i < 9))
  val () = println! (xs.find()(lam x => x > 3), list0_find_index<int>(xs, lam x => x > 4))
  val () = println! (list0_take_while<int>(xs, lam x => x < 4), "|",
    list0_skip_while<int>(xs, lam x => x < 4))
  val () = println! ((xs.filter()(lam x => x > 1)).map(TYPE{double})(lam x => 0.5 * x))
  val () = println! (xs.imap(TYPE{int})(lam (i, x) => i + x))
  val () = println! (xs.mapopt(TYPE{int})(lam x => if x > 3 then Some_vt(x) else None_vt()))
  val () = println! (list0_mapjoin<int><int>(ys, lam x => list0_pair(x, ~x)))
  val () = println! (list0_map2<int, int><int>(xs, ys, lam (x, y) => x * y))
  val () = println! (list0_tabulate<int>(4, lam i => i * i))
  val () = println! (list0_mergesort<int>(xs, lam (x, y) => compare(x, y)))
  val () = println! (list0_equal<int>(xs, xs, lam (x, y) => x = y),
    list0_is_ordered<int>(xs, lam (x, y) => x - y))
  val () = println! (list0_assoc_exn<int, int>(list0_zip(xs, ys), 1, lam (x, y) => x = y))
}

fn options (x: option0(int)): void = {
  val () = print! (x, iseqz(x), x.map(TYPE{int})(lam n => n + 1), x.filter()(lam n => n > 5))
  val () = (x.foreach()(lam n => print(n)); print_newline())
}

fn ranges (n: int): void = {
  val () = n.foreach()(lam i => print(i))
  val () = n.rforeach()(lam i => print(i))
  val () = (@(2, n)).foreach()(lam i => print(i))
  val () = (n.repeat()(lam () => print("*")); print_newline())
  val () = println! (n.foldleft(TYPE{int})(1, lam (p, i) => p * (i + 1)),
    n.forall()(lam i => i < 3))
  val () = println! (n.foldright(TYPE{list0(int)})(lam (i, xs) => cons0(i, xs), nil0()))
  val () = println! ((3).list0_map(TYPE{int})(lam i => 2 * i),
    (2).array0_map(TYPE{int})(lam i => i))
  val () = (int2_foreach_cloref(2, 2, lam (i, j) => print! (i, j, " ")); print_newline())
}

fn streams (): void = {
  val evens = (intgte_stream(0)).filter()(lam x => x mod 2 = 0)
  val () = println! (stream2list0_vt<int>((stream_map<int><int>(evens, lam x => x + 1)).takeLte(3)))
  val () = (intrange_stream(1, 4)).iforeach()(lam (i, x) => print(i * x))
  val () = println! (stream2list0<int>(intrange_stream(9, 0, ~3)))
  val odd = (intrange_stream_vt(0, 9)).filter()(lam x => x mod 2 = 1)
  val squares = odd.map(TYPE{int})(lam x => x * x)
  val () = println! (squares.foldleft(TYPE{int})(0, lam (sum, x) => sum + x))
  val () = ((streamize_list0_elt<int>(list0_pair(1, 2))).foreach()(lam x => print(x));
    print_newline())
}

fn choices (xs: list0(int)): void = {
  val () = (streamize_list0_nchoose<int>(xs, 4)).foreach()(lam ys => println! (ys))
  val indexed = g1ofg0(xs)
  val () = println! (list_iexists_cloref<int>(indexed, lam (i, x) => i + x = 9))
  val () = println! (list_forall_cloptr<int>(indexed, lam x => x > 1))
  val () = println! (list_foldright_cloptr<int><int>(indexed, lam (x, sum) => x - sum, 0))
}

implement main0 () = {
  val xs = g0ofg1($list{int}(3, 1, 4, 1, 5))
  val ys = list0_tuple<int>(9, 2)
  val () = (shapes(xs, ys); traversals(xs, ys); options(Some0(3)); options(None0()))
  val () = (ranges(4); streams(); choices(xs))
  val indexed = $list{int}(1, 2, 3)
  val () = list_foreach_cloref<int>(indexed, lam x =<cloref1> print(x))
  val () = indexed.iforeach()(lam (i, x) => print(i + x))
  val () = println! (list_vt2t(list_map_cloref<int><int>(indexed, lam x => ~x)))
}
