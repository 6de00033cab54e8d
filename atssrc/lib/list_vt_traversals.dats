// Traversals of linear lists. Their hooks and functions get each item by reference.

fun{a: vt0p} _list_vt_visit {n: int}
  (xs: !list_vt(a, n), i: intGte(0), f: (intGte(0), &a >> _) -<cloref1> void): void =
  case+ xs of
  | list_vt_nil() => ()
  | @list_vt_cons(x, rest) => (f(i, x); _list_vt_visit<a>(rest, i + 1, f); fold@(xs))

// Calls f on each item, which it may change.
fn{a: vt0p} list_vt_foreach_cloref {n: int}
  (xs: !list_vt(a, n), f: (&a >> _) -<cloref1> void): void =
  _list_vt_visit<a>(xs, 0, lam (i, x) => f(x))
#define list_vt_foreach_fun list_vt_foreach_cloref

// Calls the hook on each item, which it may change.
fn{a: vt0p} list_vt_app {n: int} (xs: !list_vt(a, n)): void =
  _list_vt_visit<a>(xs, 0, lam (i, x) => list_vt_app$fwork<a>(x))
extern fun{a: vt0p} list_vt_app$fwork (x: &a >> _): void
fn{a: vt0p} list_vt_iapp {n: int} (xs: !list_vt(a, n)): void =
  _list_vt_visit<a>(xs, 0, lam (i, x) => list_vt_iapp$fwork<a>(i, x))
extern fun{a: vt0p} list_vt_iapp$fwork (i: intGte(0), x: &a >> _): void

// Calls $fwork on each position and its item while $cont agrees, and counts the calls.
fn{a: vt0p}{e: vt0p} list_vt_iforeach_env {n: int} (xs: !list_vt(a, n), env: &e >> _): natLte(n) =
  let
    fun loop {i: nat} (xs: !list_vt(a, n - i), i: int(i), env: &e >> _): natLte(n) =
      case+ xs of
      | list_vt_nil() => i
      | @list_vt_cons(x, rest) =>
        if list_vt_iforeach$cont<a><e>(i, x, env) then let
          val () = list_vt_iforeach$fwork<a><e>(i, x, env)
          val count = loop(rest, i + 1, env)
        in
          fold@(xs); count
        end else (fold@(xs); i)
  in
    loop(xs, 0, env)
  end
fn{a: vt0p} list_vt_iforeach {n: int} (xs: !list_vt(a, n)): natLte(n) =
  let var env: void = () in list_vt_iforeach_env<a><void>(xs, env) end
extern fun{a: vt0p}{e: vt0p} list_vt_iforeach$fwork (i: intGte(0), x: &a >> _, env: &e >> _): void
extern fun{a: vt0p}{e: vt0p} list_vt_iforeach$cont (i: intGte(0), x: &a, env: &e): bool
implement{a}{e} list_vt_iforeach$cont (i, x, env) = true

// Calls $fwork on each item, for as long as $cont agrees.
fun{a: vt0p}{e: vt0p} list_vt_foreach_env {n: int} (xs: !list_vt(a, n), env: &e >> _): void =
  case+ xs of
  | list_vt_nil() => ()
  | @list_vt_cons(x, rest) =>
    if list_vt_foreach$cont<a><e>(x, env) then
      (list_vt_foreach$fwork<a><e>(x, env); list_vt_foreach_env<a><e>(rest, env); fold@(xs))
    else fold@(xs)
fn{a: vt0p} list_vt_foreach {n: int} (xs: !list_vt(a, n)): void =
  let var env: void = () in list_vt_foreach_env<a><void>(xs, env) end
extern fun{a: vt0p}{e: vt0p} list_vt_foreach$fwork (x: &a >> _, env: &e >> _): void
extern fun{a: vt0p}{e: vt0p} list_vt_foreach$cont (x: &a, env: &e): bool
implement{a}{e} list_vt_foreach$cont (x, env) = true

// Combines the items from the first to the last.
fun{r: vt0p}{a: vt0p} list_vt_foldleft_cloref {n: int}
  (xs: !list_vt(a, n), start: r, f: (r, &a) -<cloref1> r): r =
  case+ xs of
  | list_vt_nil() => start
  | @list_vt_cons(x, rest) => let
      val next = f(start, x)
      val sum = list_vt_foldleft_cloref<r><a>(rest, next, f)
    in
      fold@(xs); sum
    end

// The results of f on each item.
fn{a: vt0p}{b: vt0p} list_vt_map_cloref {n: int}
  (xs: !list_vt(a, n), f: (&a >> _) -<cloref1> b): list_vt(b, n) = let
  fun loop {i: nat} (xs: !list_vt(a, n - i), done: list_vt(b, i)): list_vt(b, n) =
    case+ xs of
    | list_vt_nil() => list_vt_reverse<b>(done)
    | @list_vt_cons(x, rest) => let
        val y = f(x)
        val ys = loop(rest, list_vt_cons(y, done))
      in
        fold@(xs); ys
      end
in
  loop(xs, list_vt_nil())
end
#define list_vt_map_fun list_vt_map_cloref

// The hook's results on each item.
fn{a: vt0p}{b: vt0p} list_vt_map {n: int} (xs: !list_vt(a, n)): list_vt(b, n) =
  list_vt_map_cloref<a><b>(xs, lam x => list_vt_map$fopr<a><b>(x))
extern fun{a: vt0p}{b: vt0p} list_vt_map$fopr (x: &a >> _): b

// A second list of copies of the items, by default made by gcopy_ref.
fn{a: vt0p} list_vt_copylin {n: int} (xs: !list_vt(a, n)):<!wrt> list_vt(a, n) =
  list_vt_map_cloref<a><a>(xs, lam x => list_vt_copylin$copy<a>(x))
extern fun{a: vt0p} list_vt_copylin$copy (x: &a): a
implement{a} list_vt_copylin$copy (x) = gcopy_ref<a>(x)
fn{a: vt0p} list_vt_copylin_fun {n: int}
  (xs: !list_vt(a, n), f: (&a) -<cloref1> a):<!wrt> list_vt(a, n) = list_vt_map_cloref<a><a>(xs, f)

// The results of f, which consumes each item.
fn{a: vt0p}{b: vt0p} list_vt_mapfree_cloref {n: int}
  (xs: list_vt(a, n), f: (&a >> a?!) -<cloref1> b): list_vt(b, n) = let
  fun loop {i: nat} (xs: list_vt(a, n - i), done: list_vt(b, i)): list_vt(b, n) =
    case+ xs of
    | ~list_vt_nil() => list_vt_reverse<b>(done)
    | ~list_vt_cons(x, rest) =>
      let var item: a = x val y = f(item) in loop(rest, list_vt_cons(y, done)) end
in
  loop(xs, list_vt_nil())
end
#define list_vt_mapfree_fun list_vt_mapfree_cloref

// The results of the hook, which consumes each item.
fn{a: vt0p}{b: vt0p} list_vt_mapfree {n: int} (xs: list_vt(a, n)): list_vt(b, n) =
  list_vt_mapfree_cloref<a><b>(xs, lam x => list_vt_mapfree$fopr<a><b>(x))
extern fun{a: vt0p}{b: vt0p} list_vt_mapfree$fopr (x: &a >> a?): b

// Frees a list, and each item with f.
fun{a: vt0p} list_vt_freelin_fun (xs: List_vt(a), f: (&a >> a?) -<cloref1> void):<!wrt> void =
  case+ xs of
  | ~list_vt_nil() => ()
  | ~list_vt_cons(x, rest) => let var item: a = x in f(item); list_vt_freelin_fun<a>(rest, f) end

// Frees a list, and each item with the hook, by default gclear_ref.
fn{a: vt0p} list_vt_freelin (xs: List_vt(a)):<!wrt> void =
  list_vt_freelin_fun<a>(xs, lam x => list_vt_freelin$clear<a>(x))
extern fun{a: vt0p} list_vt_freelin$clear (x: &a >> a?):<!wrt> void
implement{a} list_vt_freelin$clear (x) = gclear_ref<a>(x)

// Frees a list, and each item with the hook.
fn{a: vt0p} list_vt_appfree (xs: List_vt(a)): void =
  list_vt_freelin_fun<a>(xs, lam x => list_vt_appfree$fwork<a>(x))
extern fun{a: vt0p} list_vt_appfree$fwork (x: &a >> a?): void
fn{a: vt0p} list_vt_iappfree (xs: List_vt(a)): void = let
  fun loop (xs: List_vt(a), i: Nat): void =
    case+ xs of
    | ~list_vt_nil() => ()
    | ~list_vt_cons(x, rest) =>
      let var item: a = x in list_vt_iappfree$fwork<a>(i, item); loop(rest, i + 1) end
in
  loop(xs, 0)
end
extern fun{a: vt0p} list_vt_iappfree$fwork (i: intGte(0), x: &a >> a?): void

// The items that pass the hook's test.
fn{a: t0p} list_vt_filter {n: int} (xs: list_vt(a, n)):<!wrt> listLte_vt(a, n) =
  _list_filter<a>(list_vt2t(xs), lam x => let var item: a = x in list_vt_filter$pred<a>(item) end)
extern fun{a: t0p} list_vt_filter$pred (x: &a):<> bool

// The items that pass $pred; $clear, by default gclear_ref, frees the others.
fn{a: vt0p} list_vt_filterlin {n: int} (xs: list_vt(a, n)):<!wrt> listLte_vt(a, n) = let
  fun loop {m: int} {i: nat | m + i <= n}
    (xs: list_vt(a, m), kept: list_vt(a, i)): listLte_vt(a, n) =
    case+ xs of
    | ~list_vt_nil() => list_vt_reverse<a>(kept)
    | ~list_vt_cons(x, rest) => let
        var item: a = x
      in
        if list_vt_filterlin$pred<a>(item) then loop(rest, list_vt_cons(item, kept))
        else (list_vt_filterlin$clear<a>(item); loop(rest, kept))
      end
in
  loop(xs, list_vt_nil())
end
extern fun{a: vt0p} list_vt_filterlin$pred (x: &a):<> bool
extern fun{a: vt0p} list_vt_filterlin$clear (x: &a >> a?):<!wrt> void
implement{a} list_vt_filterlin$clear (x) = gclear_ref<a>(x)

// The items in rising order, by default under gcompare_ref_ref; equal items keep their order.
fn{a: vt0p} list_vt_mergesort {n: int} (xs: list_vt(a, n)):<!wrt> list_vt(a, n) =
  list_vt_mergesort_fun<a>(xs, lam (x, y) => list_vt_mergesort$cmp<a>(x, y))
extern fun{a: vt0p} list_vt_mergesort$cmp (x: &a, y: &a):<> int
implement{a} list_vt_mergesort$cmp (x, y) = gcompare_ref_ref<a>(x, y)
fn{a: vt0p} list_vt_quicksort {n: int} (xs: list_vt(a, n)):<!wrt> list_vt(a, n) =
  list_vt_mergesort_fun<a>(xs, lam (x, y) => list_vt_quicksort$cmp<a>(x, y))
extern fun{a: vt0p} list_vt_quicksort$cmp (x: &a, y: &a):<> int
implement{a} list_vt_quicksort$cmp (x, y) = gcompare_ref_ref<a>(x, y)

// Leaves in the variable the items that pass the hook's test, counts them, and gives the others.
fn{a: vt0p} list_vt_separate {n: int}
  (xs: &list_vt(a, n) >> list_vt(a, m), count: &int? >> int(m)):
  #[m: nat | m <= n] list_vt(a, n - m) = let
  fun loop {i, j: nat} (xs: list_vt(a, n - i - j), kept: list_vt(a, i), others: list_vt(a, j)):
    [m: nat | m <= n] (list_vt(a, m), list_vt(a, n - m)) =
    case+ xs of
    | ~list_vt_nil() => (list_vt_reverse<a>(kept), list_vt_reverse<a>(others))
    | ~list_vt_cons(x, rest) => let
        var item: a = x
      in
        if list_vt_separate$pred<a>(item) then loop(rest, list_vt_cons(item, kept), others)
        else loop(rest, kept, list_vt_cons(item, others))
      end
  val (kept, others) = loop(xs, list_vt_nil(), list_vt_nil())
in
  count := list_vt_length<a>(kept); xs := kept; others
end
extern fun{a: vt0p} list_vt_separate$pred (x: &a): bool

// Takes off the items before the first that passes the hook's test, and counts them.
fn{a: vt0p} list_vt_take_until {n: int}
  (xs: &list_vt(a, n) >> list_vt(a, n - m), count: &int? >> int(m)):
  #[m: nat | m <= n] list_vt(a, m) = let
  implement list_vt_iforeach$cont<a><void> (i, x, env) = ~list_vt_take_until$pred<a>(x)
  implement list_vt_iforeach$fwork<a><void> (i, x, env) = ()
  val taken = list_vt_iforeach<a>(xs)
  val (front, back) = list_vt_split_at<a>(xs, taken)
in
  count := taken; xs := back; front
end
extern fun{a: vt0p} list_vt_take_until$pred (x: &a): bool

// The items in the order in which the hook draws them from those that are left.
fn{a: t0p} list_vt_permute {n: int} (xs: list_vt(a, n)): list_vt(a, n) = let
  prval () = lemma_list_vt_param(xs)
  val n = list_vt_length<a>(xs)
  val items = _array_of_list_vt{a}(xs)
in
  list_tabulate_cloref<a>(n, lam i => (
    arrayref_interchange<a>(items, i2sz(i), i2sz(i + list_vt_permute$randint<>(n - i)));
    items[i]))
end
extern fun{} list_vt_permute$randint {n: pos} (n: int(n)): natLt(n)
