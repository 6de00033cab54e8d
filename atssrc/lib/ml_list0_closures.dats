// Traversals of a list0 that take a function. Most are also methods, as in `xs.filter()(test)`.

// Calls f on each item; list0_rforeach starts at the last.
fn{a: t0p} list0_foreach (xs: list0(a), f: cfun(a, void)): void =
  list_foreach_cloref<a>(g1ofg0_list(xs), f)
fn{a: t0p} list0_foreach_method (xs: list0(a)) (f: cfun(a, void)): void = list0_foreach<a>(xs, f)
overload .foreach with list0_foreach_method
fn{a: t0p} list0_rforeach (xs: list0(a), f: cfun(a, void)): void =
  list0_foreach<a>(list0_reverse<a>(xs), f)
fn{a: t0p} list0_rforeach_method (xs: list0(a)) (f: cfun(a, void)): void = list0_rforeach<a>(xs, f)
overload .rforeach with list0_rforeach_method
#define list0_app list0_foreach

// Calls f on each position and its item, and gives the length.
fn{a: t0p} list0_iforeach (xs: list0(a), f: cfun(intGte(0), a, void)): intGte(0) =
  list0_foldleft<intGte(0)><a>(xs, 0, lam (i, x) => (f(i, x); i + 1))
fn{a: t0p} list0_iforeach_method (xs: list0(a)) (f: cfun(intGte(0), a, void)): intGte(0) =
  list0_iforeach<a>(xs, f)
overload .iforeach with list0_iforeach_method

// Calls f on the items at equal positions.
fn{a, b: t0p} list0_foreach2 (xs: list0(a), ys: list0(b), f: cfun(a, b, void)): void =
  list0_foreach<@(a, b)>(list0_zip<a, b>(xs, ys), lam pair => f(pair.0, pair.1))

// Calls f on each item with each later item.
fun{a: t0p} list0_choose2_foreach (xs: list0(a), f: cfun(a, a, void)): void =
  case+ xs of
  | list0_nil() => ()
  | list0_cons(x, rest) =>
    (list0_foreach<a>(rest, lam y => f(x, y)); list0_choose2_foreach<a>(rest, f))
fn{a: t0p} list0_choose2_foreach_method (xs: list0(a)) (f: cfun(a, a, void)): void =
  list0_choose2_foreach<a>(xs, f)
overload .choose2_foreach with list0_choose2_foreach_method

// Calls f on each item of xs with each item of ys.
fn{a, b: t0p} list0_xprod2_foreach (xs: list0(a), ys: list0(b), f: cfun(a, b, void)): void =
  list0_foreach<a>(xs, lam x => list0_foreach<b>(ys, lam y => f(x, y)))
fn{a, b: t0p} list0_xprod2_foreach_method (xs: list0(a), ys: list0(b)) (f: cfun(a, b, void)): void =
  list0_xprod2_foreach<a, b>(xs, ys, f)
overload .xprod2_foreach with list0_xprod2_foreach_method
fn{a, b: t0p} list0_xprod2_iforeach
  (xs: list0(a), ys: list0(b), f: cfun(intGte(0), a, intGte(0), b, void)): void =
  ignoret(list0_iforeach<a>(xs, lam (i, x) =>
    ignoret(list0_iforeach<b>(ys, lam (j, y) => f(i, x, j, y)))))
fn{a, b: t0p} list0_xprod2_iforeach_method
  (xs: list0(a), ys: list0(b)) (f: cfun(intGte(0), a, intGte(0), b, void)): void =
  list0_xprod2_iforeach<a, b>(xs, ys, f)
overload .xprod2_iforeach with list0_xprod2_iforeach_method

// The result of one function for the empty list, and of the other for a first item and the rest.
fn{a: t0p}{r: t0p} list0_cata (xs: list0(a), if_nil: cfun0(r), if_cons: cfun(a, list0(a), r)): r =
  case+ xs of list0_nil() => if_nil() | list0_cons(x, rest) => if_cons(x, rest)

// Combines the items from the first to the last.
fn{r: t0p}{a: t0p} list0_foldleft (xs: list0(a), start: r, f: cfun(r, a, r)): r =
  list_foldleft_cloref<r><a>(g1ofg0_list(xs), start, f)
fn{r: t0p}{a: t0p} list0_foldleft_method
  (xs: list0(a), result: TYPE(r)) (start: r, f: cfun(r, a, r)): r =
  list0_foldleft<r><a>(xs, start, f)
overload .foldleft with list0_foldleft_method
fn{r: t0p}{a: t0p} list0_ifoldleft (xs: list0(a), start: r, f: cfun(r, int, a, r)): r = let
  fun loop (xs: list0(a), i: int, sum: r): r =
    case+ xs of list0_nil() => sum | list0_cons(x, rest) => loop(rest, i + 1, f(sum, i, x))
in
  loop(xs, 0, start)
end
fn{r: t0p}{a: t0p} list0_ifoldleft_method
  (xs: list0(a), result: TYPE(r)) (start: r, f: cfun(r, int, a, r)): r =
  list0_ifoldleft<r><a>(xs, start, f)
overload .ifoldleft with list0_ifoldleft_method
fn{r: t0p}{a, b: t0p} list0_foldleft2
  (xs: list0(a), ys: list0(b), start: r, f: cfun(r, a, b, r)): r =
  list0_foldleft<r><@(a, b)>(list0_zip<a, b>(xs, ys), start, lam (sum, x) => f(sum, x.0, x.1))

// Combines the items from the last to the first.
fn{a: t0p}{r: t0p} list0_foldright (xs: list0(a), f: cfun(a, r, r), start: r): r =
  list_foldright_cloref<a><r>(g1ofg0_list(xs), f, start)
fn{a: t0p}{r: t0p} list0_foldright_method
  (xs: list0(a), result: TYPE(r)) (f: cfun(a, r, r), start: r): r =
  list0_foldright<a><r>(xs, f, start)
overload .foldright with list0_foldright_method

// Whether some item passes the test.
fn{a: t0p} list0_exists (xs: list0(a), test: cfun(a, bool)): bool =
  _list_any<a>(g1ofg0_list(xs), test)
fn{a: t0p} list0_exists_method (xs: list0(a)) (test: cfun(a, bool)): bool =
  list0_exists<a>(xs, test)
overload .exists with list0_exists_method
fn{a: t0p} list0_iexists (xs: list0(a), test: cfun(intGte(0), a, bool)): bool =
  _list0_position<a>(xs, 0, test) >= 0
fn{a: t0p} list0_iexists_method (xs: list0(a)) (test: cfun(intGte(0), a, bool)): bool =
  list0_iexists<a>(xs, test)
overload .iexists with list0_iexists_method
fn{a, b: t0p} list0_exists2 (xs: list0(a), ys: list0(b), test: cfun(a, b, bool)): bool =
  list0_exists<@(a, b)>(list0_zip<a, b>(xs, ys), lam pair => test(pair.0, pair.1))

// Whether every item passes the test.
fn{a: t0p} list0_forall (xs: list0(a), test: cfun(a, bool)): bool =
  ~_list_any<a>(g1ofg0_list(xs), lam x => ~test(x))
fn{a: t0p} list0_forall_method (xs: list0(a)) (test: cfun(a, bool)): bool =
  list0_forall<a>(xs, test)
overload .forall with list0_forall_method
fn{a: t0p} list0_iforall (xs: list0(a), test: cfun(intGte(0), a, bool)): bool =
  ~list0_iexists<a>(xs, lam (i, x) => ~test(i, x))
fn{a: t0p} list0_iforall_method (xs: list0(a)) (test: cfun(intGte(0), a, bool)): bool =
  list0_iforall<a>(xs, test)
overload .iforall with list0_iforall_method
fn{a, b: t0p} list0_forall2 (xs: list0(a), ys: list0(b), test: cfun(a, b, bool)): bool =
  ~list0_exists2<a, b>(xs, ys, lam (x, y) => ~test(x, y))

// As the forms without _eq. If a list ends first, `sign` compares the lengths; if not, it is 0.
fn{a, b: t0p} list0_exists2_eq
  (xs: list0(a), ys: list0(b), test: cfun(a, b, bool), sign: &int? >> int): bool = let
  val found = list0_exists2<a, b>(xs, ys, test)
in
  sign := (if found then 0 else compare(list0_length<a>(xs), list0_length<b>(ys))); found
end
fn{a, b: t0p} list0_forall2_eq
  (xs: list0(a), ys: list0(b), test: cfun(a, b, bool), sign: &int? >> int): bool =
  ~list0_exists2_eq<a, b>(xs, ys, lam (x, y) => ~test(x, y), sign)
fn{a, b: t0p} list0_foreach2_eq
  (xs: list0(a), ys: list0(b), f: cfun(a, b, void), sign: &int? >> int): void =
  ignoret(list0_exists2_eq<a, b>(xs, ys, lam (x, y) => (f(x, y); false), sign))

// Whether two lists have equal items, or which comes first.
fn{a: t0p} list0_equal (xs: list0(a), ys: list0(a), equal: cfun(a, a, bool)): bool =
  list_equal_cloref<a>(g1ofg0_list(xs), g1ofg0_list(ys), lam (x, y) => equal(x, y))
fn{a: t0p} list0_compare (xs: list0(a), ys: list0(a), order: cfun(a, a, int)): int =
  list_compare_cloref<a>(g1ofg0_list(xs), g1ofg0_list(ys), lam (x, y) => order(x, y))

// The first item that passes the test; list0_find_exn raises NotFoundExn if there is none.
fn{a: t0p} list0_find_opt (xs: list0(a), test: cfun(a, bool)): Option_vt(a) =
  list0_head_opt<a>(list0_skip_until<a>(xs, test))
fn{a: t0p} list0_find_opt_method (xs: list0(a)) (test: cfun(a, bool)): Option_vt(a) =
  list0_find_opt<a>(xs, test)
overload .find_opt with list0_find_opt_method
fn{a: t0p} list0_find_exn (xs: list0(a), test: cfun(a, bool)): a =
  _found<a>(list0_find_opt<a>(xs, test))
fn{a: t0p} list0_find_exn_method (xs: list0(a)) (test: cfun(a, bool)): a =
  list0_find_exn<a>(xs, test)
overload .find with list0_find_exn_method

// The position of the first item that passes the test, or ~1.
fn{a: t0p} list0_find_index (xs: list0(a), test: cfun(a, bool)): intGte(~1) =
  _list0_position<a>(xs, 0, lam (i, x) => test(x))
fun{a: t0p} _list0_position (xs: list0(a), i: Nat, test: cfun(Nat, a, bool)): intGte(~1) =
  case+ xs of
  | list0_nil() => ~1
  | list0_cons(x, rest) => if test(i, x) then i else _list0_position<a>(rest, i + 1, test)

// The longest tail that passes the test, or else the empty list.
fun{a: t0p} list0_find_suffix (xs: list0(a), test: cfun(list0(a), bool)): list0(a) =
  case+ xs of
  | list0_nil() => xs
  | list0_cons(_, rest) => if test(xs) then xs else list0_find_suffix<a>(rest, test)

// The items from the first that passes the test, or that fails it.
fn{a: t0p} list0_skip_until (xs: list0(a), test: cfun(a, bool)): list0(a) =
  g0ofg1_list(_list_seek<a>(g1ofg0_list(xs), test))
fn{a: t0p} list0_skip_while (xs: list0(a), test: cfun(a, bool)): list0(a) =
  list0_skip_until<a>(xs, lam x => ~test(x))

// The items before the first that passes the test, or that fails it.
fn{a: t0p} list0_take_until (xs: list0(a), test: cfun(a, bool)): list0(a) =
  let val i = list0_find_index<a>(xs, test) in if i < 0 then xs else list0_take_exn<a>(xs, i) end
fn{a: t0p} list0_take_while (xs: list0(a), test: cfun(a, bool)): list0(a) =
  list0_take_until<a>(xs, lam x => ~test(x))

// The item that is paired with a key.
fn{k, a: t0p} list0_assoc_opt
  (pairs: list0(@(k, a)), key: k, equal: cfun(k, k, bool)): Option_vt(a) =
  case+ list0_skip_until<@(k, a)>(pairs, lam pair => equal(key, pair.0)) of
  | list0_cons(pair, _) => Some_vt(pair.1)
  | list0_nil() => None_vt()
fn{k, a: t0p} list0_assoc_exn (pairs: list0(@(k, a)), key: k, equal: cfun(k, k, bool)): a =
  _found<a>(list0_assoc_opt<k, a>(pairs, key, equal))

// The items that pass the test.
fn{a: t0p} list0_filter (xs: list0(a), test: cfun(a, bool)): list0(a) =
  list0_of_list_vt(_list_filter<a>(g1ofg0_list(xs), test))
fn{a: t0p} list0_filter_method (xs: list0(a)) (test: cfun(a, bool)): list0(a) =
  list0_filter<a>(xs, test)
overload .filter with list0_filter_method

// The results of f on each item, or on each position and its item.
fn{a: t0p}{b: t0p} list0_map (xs: list0(a), f: cfun(a, b)): list0(b) =
  list0_of_list_vt(list_map_cloref<a><b>(g1ofg0_list(xs), f))
fn{a: t0p}{b: t0p} list0_map_method (xs: list0(a), result: TYPE(b)) (f: cfun(a, b)): list0(b) =
  list0_map<a><b>(xs, f)
overload .map with list0_map_method
fn{a: t0p}{b: t0p} list0_imap (xs: list0(a), f: cfun(int, a, b)): list0(b) =
  list0_of_list_vt(_list_imap<a><b>(g1ofg0_list(xs), lam (i, x) => f(i, x)))
fn{a: t0p}{b: t0p} list0_imap_method
  (xs: list0(a), result: TYPE(b)) (f: cfun(int, a, b)): list0(b) =
  list0_imap<a><b>(xs, f)
overload .imap with list0_imap_method

// The results of f on the items for which it has one.
fn{a: t0p}{b: t0p} list0_mapopt (xs: list0(a), f: cfun(a, Option_vt(b))): list0(b) =
  list0_of_list_vt(_list_mapopt<a><b>(g1ofg0_list(xs), f))
fn{a: t0p}{b: t0p} list0_mapopt_method
  (xs: list0(a), result: TYPE(b)) (f: cfun(a, Option_vt(b))): list0(b) =
  list0_mapopt<a><b>(xs, f)
overload .mapopt with list0_mapopt_method
fn{a: t0p}{b: t0p} list0_imapopt (xs: list0(a), f: cfun(int, a, Option_vt(b))): list0(b) =
  list0_mapopt<@(int, a)><b>(list0_of_list_vt(list_labelize<a>(g1ofg0_list(xs))), lam x =>
    f(x.0, x.1))
fn{a: t0p}{b: t0p} list0_imapopt_method
  (xs: list0(a), result: TYPE(b)) (f: cfun(int, a, Option_vt(b))): list0(b) =
  list0_imapopt<a><b>(xs, f)
overload .imapopt with list0_imapopt_method

// The lists that f gives for each item, joined.
fn{a: t0p}{b: t0p} list0_mapjoin (xs: list0(a), f: cfun(a, list0(b))): list0(b) =
  list0_concat<b>(list0_map<a><list0(b)>(xs, f))
fn{a: t0p}{b: t0p} list0_mapjoin_method (xs: list0(a)) (f: cfun(a, list0(b))): list0(b) =
  list0_mapjoin<a><b>(xs, f)
overload .mapjoin with list0_mapjoin_method

// The results of f on the items at equal positions.
fn{a, b: t0p}{c: t0p} list0_map2 (xs: list0(a), ys: list0(b), f: cfun(a, b, c)): list0(c) =
  list0_of_list_vt(_list_map2<a, b><c>(g1ofg0_list(xs), g1ofg0_list(ys), f))
fn{a, b: t0p}{c: t0p} list0_imap2 (xs: list0(a), ys: list0(b), f: cfun(int, a, b, c)): list0(c) =
  list0_imap<@(a, b)><c>(list0_zip<a, b>(xs, ys), lam (i, x) => f(i, x.0, x.1))
#define list0_zipwith list0_map2

// The results of f on each item of xs with each item of ys.
fn{a, b: t0p}{c: t0p} list0_crosswith (xs: list0(a), ys: list0(b), f: cfun(a, b, c)): list0(c) =
  list0_of_list_vt(_list_crosswith<a, b><c>(g1ofg0_list(xs), g1ofg0_list(ys), f))

// The list of f(0) to f(n - 1).
fn{a: t0p} list0_tabulate {n: nat} (n: int(n), f: cfun(natLt(n), a)): list0(a) =
  list0_of_list_vt(list_tabulate_cloref<a>(n, f))
fn{a: t0p} list0_tabulate_opt {n: nat} (n: int(n), f: cfun(natLt(n), Option_vt(a))): list0(a) =
  list0_mapopt<natLt(n)><a>(list0_of_list_vt(list_make_intrange(0, n)), f)

// Whether no item is greater than the next.
fn{a: t0p} list0_is_ordered (xs: list0(a), order: (a, a) -<cloref> int): bool =
  _list_is_ordered<a>(g1ofg0_list(xs), order)

// The items in rising order; equal items keep their order.
fn{a: t0p} list0_mergesort (xs: list0(a), order: (a, a) -<cloref> int):<> list0(a) =
  list0_of_list_vt(list_mergesort_cloref<a>(g1ofg0_list(xs), order))
#define list0_quicksort list0_mergesort
