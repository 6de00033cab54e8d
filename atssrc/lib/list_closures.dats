// Traversals of lists that take a function.

// Calls f on each item, in order.
fun{a: t0p} list_foreach_cloref (xs: List(a), f: a -<cloref1> void): void =
  case+ xs of list_nil() => () | list_cons(x, rest) => (f(x); list_foreach_cloref<a>(rest, f))
fn{a: t0p} list_foreach_method (xs: List(a)): cfun(cfun(a, void), void) =
  lam f => list_foreach_cloref<a>(xs, f)
#define list_foreach_fun list_foreach_cloref
#define list_app_fun list_foreach_cloref
#define list_app_cloref list_foreach_cloref
overload .foreach with list_foreach_method

// Calls f on each position and its item, in order.
fn{a: t0p} list_iforeach_cloref {n: int} (xs: list(a, n), f: (natLt(n), a) -<cloref1> void): void =
  let
    fun loop {i: nat} (xs: list(a, n - i), i: int(i)): void =
      case+ xs of list_nil() => () | list_cons(x, rest) => (f(i, x); loop(rest, i + 1))
  in
    loop(xs, 0)
  end
fn{a: t0p} list_iforeach_method {n: int} (xs: list(a, n)): cfun(cfun(natLt(n), a, void), void) =
  lam f => list_iforeach_cloref<a>(xs, f)
overload .iforeach with list_iforeach_method

fun{a: t0p} _list_seek (xs: List(a), test: a -<cloref1> bool): List0(a) =
  case+ xs of
  | list_nil() => list_nil()
  | list_cons(x, rest) => if test(x) then xs else _list_seek<a>(rest, test)

// Whether some item passes the test.
fn{a: t0p} list_exists_cloref (xs: List(a), test: a -<cloref> bool):<> bool = _list_any<a>(xs, test)
fun{a: t0p} _list_any (xs: List(a), test: a -<cloref1> bool): bool =
  case+ xs of list_nil() => false | list_cons(x, rest) => test(x) || _list_any<a>(rest, test)
fn{a: t0p} list_iexists_cloref {n: int}
  (xs: list(a, n), test: (natLt(n), a) -<cloref> bool):<> bool =
  let
    fun loop {i: nat} (xs: list(a, n - i), i: int(i)): bool =
      case+ xs of list_nil() => false | list_cons(x, rest) => test(i, x) || loop(rest, i + 1)
  in
    loop(xs, 0)
  end

// Whether every item passes the test.
fn{a: t0p} list_forall_cloref (xs: List(a), test: a -<cloref> bool):<> bool =
  ~_list_any<a>(xs, lam x => ~test(x))
fn{a: t0p} list_iforall_cloref {n: int}
  (xs: list(a, n), test: (natLt(n), a) -<cloref> bool):<> bool =
  ~list_iexists_cloref<a>(xs, lam (i, x) => ~test(i, x))

// Compares two lists item by item; a prefix comes before the longer list.
fun{a: t0p} list_compare_cloref (xs: List(a), ys: List(a), order: (a, a) -<cloref> int):<> int =
  case+ (xs, ys) of
  | (list_nil(), list_nil()) => 0
  | (list_nil(), list_cons(_, _)) => ~1
  | (list_cons(_, _), list_nil()) => 1
  | (list_cons(x, xs), list_cons(y, ys)) =>
    let val sign = order(x, y) in
      if sign = 0 then list_compare_cloref<a>(xs, ys, order) else sign
    end

// Whether two lists have equal items.
fn{a: t0p} list_equal_cloref (xs: List(a), ys: List(a), equal: (a, a) -<cloref> bool):<> bool =
  list_compare_cloref<a>(xs, ys, lam (x, y) => if equal(x, y) then 0 else 1) = 0

// The results of f on each item.
fn{a: t0p}{b: vt0p} list_map_cloref {n: int} (xs: list(a, n), f: a -<cloref1> b): list_vt(b, n) =
  let
    fun loop {i: nat} (xs: list(a, n - i), done: list_vt(b, i)): list_vt(b, n) =
      case+ xs of
      | list_nil() => list_vt_reverse<b>(done)
      | list_cons(x, rest) => let val y = f(x) in loop(rest, list_vt_cons(y, done)) end
  in
    loop(xs, list_vt_nil())
  end
#define list_map_fun list_map_cloref

fn{a: t0p}{b: vt0p} _list_imap {n: int}
  (xs: list(a, n), f: (intGte(0), a) -<cloref1> b): list_vt(b, n) = let
  fun loop {i: nat} (xs: list(a, n - i), i: int(i), done: list_vt(b, i)): list_vt(b, n) =
    case+ xs of
    | list_nil() => list_vt_reverse<b>(done)
    | list_cons(x, rest) => let val y = f(i, x) in loop(rest, i + 1, list_vt_cons(y, done)) end
in
  loop(xs, 0, list_vt_nil())
end

fn{a, b: t0p}{c: vt0p} _list_map2 {m, n: int}
  (xs: list(a, m), ys: list(b, n), f: (a, b) -<cloref1> c): list_vt(c, min(m, n)) = let
  prval () = lemma_list_param(xs)
  prval () = lemma_list_param(ys)
  fun loop {i: nat | i <= m; i <= n}
    (xs: list(a, m - i), ys: list(b, n - i), done: list_vt(c, i)): list_vt(c, min(m, n)) =
    case+ (xs, ys) of
    | (list_nil(), _) => list_vt_reverse<c>(done)
    | (_, list_nil()) => list_vt_reverse<c>(done)
    | (list_cons(x, xs), list_cons(y, ys)) =>
      let val z = f(x, y) in loop(xs, ys, list_vt_cons(z, done)) end
in
  loop(xs, ys, list_vt_nil())
end

fn{a: t0p}{b: vt0p} _list_mapopt {n: int}
  (xs: list(a, n), f: a -<cloref1> Option_vt(b)): listLte_vt(b, n) = let
  fun loop {m: int} {i: nat | m + i <= n} (xs: list(a, m), done: list_vt(b, i)): listLte_vt(b, n) =
    case+ xs of
    | list_nil() => list_vt_reverse<b>(done)
    | list_cons(x, rest) => (
      case+ f(x) of
      | ~Some_vt(y) => loop(rest, list_vt_cons(y, done))
      | ~None_vt() => loop(rest, done))
in
  loop(xs, list_vt_nil())
end

fn{a: t0p} _list_filter {n: int} (xs: list(a, n), test: a -<cloref1> bool): listLte_vt(a, n) = let
  fun loop {m: int} {i: nat | m + i <= n} (xs: list(a, m), kept: list_vt(a, i)): listLte_vt(a, n) =
    case+ xs of
    | list_nil() => list_vt_reverse<a>(kept)
    | list_cons(x, rest) => if test(x) then loop(rest, list_vt_cons(x, kept)) else loop(rest, kept)
in
  loop(xs, list_vt_nil())
end

fn{a, b: t0p}{c: vt0p} _list_crosswith {m, n: int}
  (xs: list(a, m), ys: list(b, n), f: (a, b) -<cloref1> c): list_vt(c, m * n) = let
  fun loop {i, j: int} (xs: list(a, i), done: list_vt(c, j)): list_vt(c, j + i * n) =
    case+ xs of
    | list_nil() => list_vt_reverse<c>(done)
    | list_cons(x, rest) =>
      loop(rest, list_vt_reverse_append<c>(list_map_cloref<b><c>(ys, lam y => f(x, y)), done))
in
  loop(xs, list_vt_nil())
end

// Each item of xs paired with each item of ys.
fn{a, b: t0p} list_cross {m, n: int}
  (xs: list(a, m), ys: list(b, n)):<!wrt> list_vt(@(a, b), m * n) =
  _list_crosswith<a, b><@(a, b)>(xs, ys, lam (x, y) => @(x, y))

// The list of f(0) to f(n - 1).
fn{a: vt0p} list_tabulate_cloref {n: nat} (n: int(n), f: natLt(n) -<cloref1> a): list_vt(a, n) = let
  fun loop {i: nat | i <= n} (i: int(i), done: list_vt(a, i)): list_vt(a, n) =
    if i < n then let val x = f(i) in loop(i + 1, list_vt_cons(x, done)) end
    else list_vt_reverse<a>(done)
in
  loop(0, list_vt_nil())
end
#define list_tabulate_fun list_tabulate_cloref

// Combines the items from the first to the last.
fun{r: vt0p}{a: t0p} list_foldleft_cloref (xs: List(a), start: r, f: (r, a) -<cloref1> r): r =
  case+ xs of
  | list_nil() => start
  | list_cons(x, rest) => list_foldleft_cloref<r><a>(rest, f(start, x), f)

// Combines the items from the last to the first.
fn{a: t0p}{r: vt0p} list_foldright_cloref (xs: List(a), f: (a, r) -<cloref1> r, start: r): r =
  list_foldleft_cloref<r><a>(list_vt2t(list_reverse<a>(xs)), start, lam (sum, x) => f(x, sum))

// The items in rising order; equal items keep their order.
fn{a: t0p} list_mergesort_cloref {n: int}
  (xs: list(a, n), order: (a, a) -<cloref> int):<!wrt> list_vt(a, n) =
  _merge_sort<a>(_only_read(xs), lam (x, y) => order(x, y))
extern castfn _only_read {a: t0p} {n: int} (xs: list(a, n)):<> list_vt(a, n)
#define list_mergesort_fun list_mergesort_cloref
#define list_quicksort_fun list_mergesort_cloref
#define list_quicksort_cloref list_mergesort_cloref

// A linear stream of pairs: of each item with each later one, at equal positions, or in every way.
fn{a: t0p} streamize_list_choose2 (xs: List(a)):<!wrt> stream_vt(@(a, a)) =
  streamize_list0_choose2<a>(g0ofg1_list(xs))
fn{a, b: t0p} streamize_list_zip (xs: List(a), ys: List(b)):<!wrt> stream_vt(@(a, b)) =
  streamize_list_elt<@(a, b)>(list_vt2t(list_zip<a, b>(xs, ys)))
fn{a, b: t0p} streamize_list_cross (xs: List(a), ys: List(b)):<!wrt> stream_vt(@(a, b)) =
  cross_stream_vt_list<a, b>(streamize_list_elt<a>(xs), ys)

// The traversals that take a flat closure, by reference.
fn{a: t0p} list_foreach_clo (xs: List(a), f: &(a -<clo1> void)): void =
  list_foreach_cloref<a>(xs, f)
fn{a: t0p}{b: vt0p} list_map_clo {n: int} (xs: list(a, n), f: &(a -<clo1> b)): list_vt(b, n) =
  list_map_cloref<a><b>(xs, f)
fn{a: vt0p} list_tabulate_clo {n: nat} (n: int(n), f: &(natLt(n) -<clo1> a)): list_vt(a, n) =
  list_tabulate_cloref<a>(n, f)
#define list_app_clo list_foreach_clo
fn{a: vt0p} list_vt_foreach_clo {n: int}
  (xs: !list_vt(a, n), f: &((&a >> _) -<clo1> void)): void = list_vt_foreach_cloref<a>(xs, f)
fn{a: vt0p}{b: vt0p} list_vt_map_clo {n: int}
  (xs: !list_vt(a, n), f: &((&a) -<clo1> b)): list_vt(b, n) = list_vt_map_cloref<a><b>(xs, f)
fn{a: vt0p}{b: vt0p} list_vt_mapfree_clo {n: int}
  (xs: list_vt(a, n), f: &((&a >> a?!) -<clo1> b)): list_vt(b, n) =
  list_vt_mapfree_cloref<a><b>(xs, f)
fn{a: t0p}{r: vt0p} option_map_clo {b: bool} (x: option(a, b), f: &(a -<clo1> r)): option_vt(r, b) =
  option_map_cloref<a><r>(x, f)
