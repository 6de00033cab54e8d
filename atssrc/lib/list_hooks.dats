// Traversals of lists that call a hook: a template that the caller implements nearby.

// Whether some item passes the hook's test.
fn{a: t0p} list_exists (xs: List(a)):<> bool =
  list_exists_cloref<a>(xs, lam x => list_exists$pred<a>(x))
extern fun{a: t0p} list_exists$pred (x: a):<> bool

// Whether every item passes the hook's test.
fn{a: t0p} list_forall (xs: List(a)):<> bool =
  list_forall_cloref<a>(xs, lam x => list_forall$pred<a>(x))
extern fun{a: t0p} list_forall$pred (x: a):<> bool

// Whether two lists have equal items, by default under gequal_val_val.
fn{a: t0p} list_equal (xs: List(a), ys: List(a)):<> bool =
  list_equal_cloref<a>(xs, ys, lam (x, y) => list_equal$eqfn<a>(x, y))
extern fun{a: t0p} list_equal$eqfn (x: a, y: a):<> bool
implement{a} list_equal$eqfn (x, y) = gequal_val_val<a>(x, y)
overload = with list_equal

// Compares two lists item by item, by default under gcompare_val_val.
fn{a: t0p} list_compare (xs: List(a), ys: List(a)):<> int =
  list_compare_cloref<a>(xs, ys, lam (x, y) => list_compare$cmpfn<a>(x, y))
extern fun{a: t0p} list_compare$cmpfn (x: a, y: a):<> int
implement{a} list_compare$cmpfn (x, y) = gcompare_val_val<a>(x, y)

// The first item that passes the hook's test.
fn{a: t0p} list_find_opt (xs: List(a)):<> Option_vt(a) =
  list_nth_opt<a>(_list_seek<a>(xs, lam x => list_find$pred<a>(x)), 0)
fn{a: t0p} list_find_exn (xs: List(a)):<!exn> a = _found<a>(list_find_opt<a>(xs))
fn{a: t0p} list_find {n: int}
  (xs: list(a, n), x: &a? >> opt(a, i >= 0)):<!wrt> #[i: int | i < n] int(i) = let
  fun loop {j: nat}
    (xs: list(a, n - j), j: int(j), x: &a? >> opt(a, i >= 0)): #[i: int | i < n] int(i) =
    case+ xs of
    | list_nil() => let prval () = opt_none{a}(x) in ~1 end
    | list_cons(y, rest) =>
      if list_find$pred<a>(y) then let val () = x := y prval () = opt_some{a}(x) in j end
      else loop(rest, j + 1, x)
in
  loop(xs, 0, x)
end
extern fun{a: t0p} list_find$pred (x: a):<> bool

// The item that is paired with a key, by default under gequal_val_val.
fn{k, a: t0p} list_assoc_opt (pairs: List(@(k, a)), key: k):<> Option_vt(a) =
  case+ _list_seek<@(k, a)>(pairs, lam pair => list_assoc$eqfn<k>(key, pair.0)) of
  | list_cons(pair, _) => Some_vt(pair.1)
  | list_nil() => None_vt()
fn{k, a: t0p} list_assoc_exn (pairs: List(@(k, a)), key: k):<!exn> a =
  _found<a>(list_assoc_opt<k, a>(pairs, key))
fn{k, a: t0p} list_assoc (pairs: List(@(k, a)), key: k, x: &a? >> opt(a, b)):<> #[b: bool] bool(b) =
  _into_opt<a>(list_assoc_opt<k, a>(pairs, key), x)
extern fun{k: t0p} list_assoc$eqfn (x: k, y: k):<> bool
implement{k} list_assoc$eqfn (x, y) = gequal_val_val<k>(x, y)

// The items that pass the hook's test.
fn{a: t0p} list_filter {n: int} (xs: list(a, n)): listLte_vt(a, n) =
  _list_filter<a>(xs, lam x => list_filter$pred<a>(x))
extern fun{a: t0p} list_filter$pred (x: a): bool

// Calls the hook on each item.
fn{a: t0p} list_app (xs: List(a)): void = list_foreach_cloref<a>(xs, lam x => list_app$fwork<a>(x))
extern fun{a: t0p} list_app$fwork (x: a): void

// The hook's results on each item.
fn{a: t0p}{b: vt0p} list_map {n: int} (xs: list(a, n)): list_vt(b, n) =
  list_map_cloref<a><b>(xs, lam x => list_map$fopr<a><b>(x))
extern fun{a: t0p}{b: vt0p} list_map$fopr (x: a): b

// The hook's results on each position and its item.
fn{a: t0p}{b: vt0p} list_imap {n: int} (xs: list(a, n)): list_vt(b, n) =
  _list_imap<a><b>(xs, lam (i, x) => list_imap$fopr<a><b>(i, x))
extern fun{a: t0p}{b: vt0p} list_imap$fopr (i: intGte(0), x: a): b

// The hook's results on the items for which it has one.
fn{a: t0p}{b: vt0p} list_mapopt {n: int} (xs: list(a, n)): listLte_vt(b, n) =
  _list_mapopt<a><b>(xs, lam x => list_mapopt$fopr<a><b>(x))
extern fun{a: t0p}{b: vt0p} list_mapopt$fopr (x: a): Option_vt(b)

// The hook's results on the items at equal positions.
fn{a, b: t0p}{c: vt0p} list_map2 {m, n: int}
  (xs: list(a, m), ys: list(b, n)): list_vt(c, min(m, n)) =
  _list_map2<a, b><c>(xs, ys, lam (x, y) => list_map2$fopr<a, b><c>(x, y))
extern fun{a, b: t0p}{c: vt0p} list_map2$fopr (x: a, y: b): c
fn{a, b: t0p}{c: vt0p} list_zipwith {m, n: int}
  (xs: list(a, m), ys: list(b, n)): list_vt(c, min(m, n)) =
  _list_map2<a, b><c>(xs, ys, lam (x, y) => list_zipwith$fopr<a, b><c>(x, y))
extern fun{a, b: t0p}{c: vt0p} list_zipwith$fopr (x: a, y: b): c

// The hook's results on each item of xs with each item of ys.
fn{a, b: t0p}{c: vt0p} list_crosswith {m, n: int}
  (xs: list(a, m), ys: list(b, n)): list_vt(c, m * n) =
  _list_crosswith<a, b><c>(xs, ys, lam (x, y) => list_crosswith$fopr<a, b><c>(x, y))
extern fun{a, b: t0p}{c: vt0p} list_crosswith$fopr (x: a, y: b): c

// The hook's results on 0 to n - 1.
fn{a: vt0p} list_tabulate {n: nat} (n: int(n)): list_vt(a, n) =
  list_tabulate_cloref<a>(n, lam i => list_tabulate$fopr<a>(i))
extern fun{a: vt0p} list_tabulate$fopr (i: intGte(0)): a

// Calls $fwork on each item, for as long as $cont agrees.
fun{a: t0p}{e: vt0p} list_foreach_env (xs: List(a), env: &e >> _): void =
  case+ xs of
  | list_nil() => ()
  | list_cons(x, rest) =>
    if list_foreach$cont<a><e>(x, env) then
      (list_foreach$fwork<a><e>(x, env); list_foreach_env<a><e>(rest, env))
fn{a: t0p} list_foreach (xs: List(a)): void =
  let var env: void = () in list_foreach_env<a><void>(xs, env) end
extern fun{a: t0p}{e: vt0p} list_foreach$fwork (x: a, env: &e >> _): void
extern fun{a: t0p}{e: vt0p} list_foreach$cont (x: a, env: &e): bool
implement{a}{e} list_foreach$cont (x, env) = true

// Calls $fwork on the items at equal positions, for as long as $cont agrees.
fun{a, b: t0p}{e: vt0p} list_foreach2_env (xs: List(a), ys: List(b), env: &e >> _): void =
  case+ (xs, ys) of
  | (list_cons(x, xs), list_cons(y, ys)) =>
    if list_foreach2$cont<a, b><e>(x, y, env) then
      (list_foreach2$fwork<a, b><e>(x, y, env); list_foreach2_env<a, b><e>(xs, ys, env))
  | (_, _) => ()
fn{a, b: t0p} list_foreach2 (xs: List(a), ys: List(b)): void =
  let var env: void = () in list_foreach2_env<a, b><void>(xs, ys, env) end
extern fun{a, b: t0p}{e: vt0p} list_foreach2$fwork (x: a, y: b, env: &e >> _): void
extern fun{a, b: t0p}{e: vt0p} list_foreach2$cont (x: a, y: b, env: &e): bool
implement{a, b}{e} list_foreach2$cont (x, y, env) = true

// Calls $fwork on each position and its item while $cont agrees, and counts the calls.
fn{a: t0p}{e: vt0p} list_iforeach_env {n: int} (xs: list(a, n), env: &e >> _): natLte(n) = let
  fun loop {i: nat} (xs: list(a, n - i), i: int(i), env: &e >> _): natLte(n) =
    case+ xs of
    | list_nil() => i
    | list_cons(x, rest) =>
      if list_iforeach$cont<a><e>(i, x, env) then
        (list_iforeach$fwork<a><e>(i, x, env); loop(rest, i + 1, env))
      else i
in
  loop(xs, 0, env)
end
fn{a: t0p} list_iforeach {n: int} (xs: list(a, n)): natLte(n) =
  let var env: void = () in list_iforeach_env<a><void>(xs, env) end
extern fun{a: t0p}{e: vt0p} list_iforeach$fwork (i: intGte(0), x: a, env: &e >> _): void
extern fun{a: t0p}{e: vt0p} list_iforeach$cont (i: intGte(0), x: a, env: &e): bool
implement{a}{e} list_iforeach$cont (i, x, env) = true

// Calls $fwork on each position and its two items while $cont agrees, and counts the calls.
fn{a, b: t0p}{e: vt0p} list_iforeach2_env {m, n: int}
  (xs: list(a, m), ys: list(b, n), env: &e >> _): natLte(min(m, n)) = let
  implement list_iforeach$cont<@(a, b)><e> (i, x, env) =
    list_iforeach2$cont<a, b><e>(i, x.0, x.1, env)
  implement list_iforeach$fwork<@(a, b)><e> (i, x, env) =
    list_iforeach2$fwork<a, b><e>(i, x.0, x.1, env)
in
  list_iforeach_env<@(a, b)><e>(list_vt2t(list_zip<a, b>(xs, ys)), env)
end
fn{a, b: t0p} list_iforeach2 {m, n: int} (xs: list(a, m), ys: list(b, n)): natLte(min(m, n)) =
  let var env: void = () in list_iforeach2_env<a, b><void>(xs, ys, env) end
extern fun{a, b: t0p}{e: vt0p} list_iforeach2$fwork (i: intGte(0), x: a, y: b, env: &e >> _): void
extern fun{a, b: t0p}{e: vt0p} list_iforeach2$cont (i: intGte(0), x: a, y: b, env: &e): bool
implement{a, b}{e} list_iforeach2$cont (i, x, y, env) = true

// Combines the items with the hook, from the first to the last.
fn{r: vt0p}{a: t0p} list_foldleft (xs: List(a), start: r): r =
  list_foldleft_cloref<r><a>(xs, start, lam (sum, x) => list_foldleft$fopr<r><a>(sum, x))
extern fun{r: vt0p}{a: t0p} list_foldleft$fopr (sum: r, x: a): r

// Combines the items with the hook, from the last to the first.
fn{a: t0p}{r: vt0p} list_foldright (xs: List(a), start: r): r =
  list_foldright_cloref<a><r>(xs, lam (x, sum) => list_foldright$fopr<a><r>(x, sum), start)
extern fun{a: t0p}{r: vt0p} list_foldright$fopr (x: a, sum: r): r

fun{a: t0p} _list_is_ordered (xs: List(a), order: (a, a) -<cloref1> int): bool =
  case+ xs of
  | list_cons(x, rest as list_cons(y, _)) => order(x, y) <= 0 && _list_is_ordered<a>(rest, order)
  | _ => true

// Whether no item is greater than the next, under gcompare_val_val.
fn{a: t0p} list_is_ordered (xs: List(a)): bool =
  _list_is_ordered<a>(xs, lam (x, y) => gcompare_val_val<a>(x, y))

// The items in rising order, by default under gcompare_val_val; equal items keep their order.
fn{a: t0p} list_mergesort {n: int} (xs: list(a, n)):<!wrt> list_vt(a, n) =
  list_mergesort_cloref<a>(xs, lam (x, y) => list_mergesort$cmp<a>(x, y))
extern fun{a: t0p} list_mergesort$cmp (x: a, y: a):<> int
implement{a} list_mergesort$cmp (x, y) = gcompare_val_val<a>(x, y)
fn{a: t0p} list_quicksort {n: int} (xs: list(a, n)):<!wrt> list_vt(a, n) =
  list_mergesort_cloref<a>(xs, lam (x, y) => list_quicksort$cmp<a>(x, y))
extern fun{a: t0p} list_quicksort$cmp (x: a, y: a):<> int
implement{a} list_quicksort$cmp (x, y) = gcompare_val_val<a>(x, y)
