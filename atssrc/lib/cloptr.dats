// Traversals that take a cloptr closure, and free it. Each is otherwise its _fun or _cloref form.

// A cloptr closure owns nothing linear, so giving up its ownership is all that freeing it takes.
extern castfn _unary {a, r: vt0p} (f: a -<cloptr1> r): a -<cloref1> r
extern castfn _binary {a, b, r: vt0p} (f: (a, b) -<cloptr1> r): (a, b) -<cloref1> r
extern castfn _reader {a, r: vt0p} (f: (&a >> _) -<cloptr1> r): (&a >> _) -<cloref1> r
extern castfn _reader2 {a, b, r: vt0p}
  (f: (&a >> _, &b >> _) -<cloptr1> r): (&a >> _, &b >> _) -<cloref1> r
extern castfn _consumer {a, r: vt0p} (f: (&a >> a?!) -<cloptr1> r): (&a >> a?!) -<cloref1> r
extern castfn _consumer2 {s, a, r: vt0p}
  (f: (s, &a >> a?!) -<cloptr1> r): (s, &a >> a?!) -<cloref1> r
extern castfn _fold_reader {s, a, r: vt0p} (f: (s, &a >> _) -<cloptr1> r): (s, &a >> _) -<cloref1> r
extern castfn _test {a: t0p} (f: a -<cloptr> bool): a -<cloref> bool
extern castfn _consumer3 {r, a: vt0p}
  (f: (Nat, r, &a >> a?!) -<cloptr1> r): (Nat, r, &a >> a?!) -<cloref1> r
extern castfn _test2 {a, b: t0p} (f: (a, b) -<cloptr> bool): (a, b) -<cloref> bool

// Traversals of ranges, lists, options and matrices.
fn int_forall_cloptr (n: int, f: int -<cloptr1> bool): bool =
  int_forall_cloref(n, _unary(f))
fn intrange_forall_cloptr (lo: int, hi: int, f: int -<cloptr1> bool): bool =
  intrange_forall_cloref(lo, hi, _unary(f))
fn intrange_foreach_cloptr (lo: int, hi: int, f: int -<cloptr1> void): int =
  (intrange_foreach_cloref(lo, hi, _unary(f)); max(lo, hi))
fn intrange_rforeach_cloptr (lo: int, hi: int, f: int -<cloptr1> void): int =
  (intrange_rforeach_cloref(lo, hi, _unary(f)); min(lo, hi))
fn int_foreach_cloptr (n: int, f: int -<cloptr1> void): int = intrange_foreach_cloptr(0, n, f)
fn int_rforeach_cloptr (n: int, f: int -<cloptr1> void): int = intrange_rforeach_cloptr(0, n, f)
fn{a: t0p} list_foreach_cloptr (xs: List(a), f: a -<cloptr1> void): void =
  list_foreach_cloref<a>(xs, _unary(f))
fn{a: t0p} list_exists_cloptr (xs: List(a), f: a -<cloptr> bool):<!wrt> bool =
  list_exists_cloref<a>(xs, _test(f))
fn{a: t0p} list_iexists_cloptr {n: int}
  (xs: list(a, n), f: (natLt(n), a) -<cloptr> bool):<!wrt> bool =
  list_iexists_cloref<a>(xs, _test2(f))
fn{a: t0p} list_forall_cloptr (xs: List(a), f: a -<cloptr> bool):<!wrt> bool =
  list_forall_cloref<a>(xs, _test(f))
fn{a: t0p} list_iforall_cloptr {n: int}
  (xs: list(a, n), f: (natLt(n), a) -<cloptr> bool):<!wrt> bool =
  list_iforall_cloref<a>(xs, _test2(f))
fn{r: vt0p}{a: t0p} list_foldleft_cloptr (xs: List(a), start: r, f: (r, a) -<cloptr1> r): r =
  list_foldleft_cloref<r><a>(xs, start, _binary(f))
fn{a: t0p}{r: vt0p} list_foldright_cloptr (xs: List(a), f: (a, r) -<cloptr1> r, start: r): r =
  list_foldright_cloref<a><r>(xs, _binary(f), start)
fn{a: t0p}{r: vt0p} option_map_cloptr {b: bool}
  (x: option(a, b), f: a -<cloptr1> r): option_vt(r, b) =
  option_map_cloref<a><r>(x, _unary(f))
fn{a: storable} matrixptr_tabulate_cloptr {m, n: int}
  (m: size_t(m), n: size_t(n), f: (sizeLt(m), sizeLt(n)) -<cloptr1> a): matrixptr(a, m, n) =
  matrixptr_tabulate_cloref<a>(m, n, _binary(f))

// Traversals of linear lists.
fn{a: vt0p} list_vt_foreach_cloptr {n: int}
  (xs: !list_vt(a, n), f: (&a >> _) -<cloptr1> void): void =
  list_vt_foreach_cloref<a>(xs, _reader(f))
fn{r: vt0p}{a: vt0p} list_vt_foldleft_cloptr {n: int}
  (xs: !list_vt(a, n), start: r, f: (r, &a) -<cloptr1> r): r =
  list_vt_foldleft_cloref<r><a>(xs, start, _fold_reader(f))
fn{a: vt0p}{b: vt0p} list_vt_mapfree_cloptr {n: int}
  (xs: list_vt(a, n), f: (&a >> a?!) -<cloptr1> b): list_vt(b, n) =
  list_vt_mapfree_cloref<a><b>(xs, _consumer(f))
fn{a: vt0p}{b: vt0p} list_vt_mapfree_method {n: int} (xs: list_vt(a, n), result: TYPE(b)):
  ((&a >> a?!) -<cloptr1> b) -<lincloptr1> list_vt(b, n) =
  llam f => list_vt_mapfree_cloptr<a><b>(xs, f)
overload .mapfree with list_vt_mapfree_method
#define list_vt_map_cloptr list_vt_map_cloref

// Traversals of linear streams.
fn{a: vt0p}{b: vt0p} stream_vt_map_cloptr
  (xs: stream_vt(a), f: (&a >> a?!) -<cloptr1> b): stream_vt(b) =
  stream_vt_map_fun<a><b>(xs, _consumer(f))
fn{a: vt0p}{b: vt0p} stream_vt_imap_cloptr
  (xs: stream_vt(a), f: (intGte(0), &a >> a?!) -<cloptr1> b): stream_vt(b) =
  stream_vt_imap_fun<a><b>(xs, _consumer2(f))
fn{a: vt0p}{b: vt0p} stream_vt_mapopt_cloptr
  (xs: stream_vt(a), f: (&a >> a?!) -<cloptr1> Option_vt(b)): stream_vt(b) =
  stream_vt_mapopt_fun<a><b>(xs, _consumer(f))
fn{a, b: t0p}{c: vt0p} stream_vt_map2_cloptr
  (xs: stream_vt(a), ys: stream_vt(b), f: (&a >> _, &b >> _) -<cloptr1> c): stream_vt(c) =
  stream_vt_map2_fun<a, b><c>(xs, ys, _reader2(f))
fn{a: t0p} stream_vt_filter_cloptr (xs: stream_vt(a), f: (&a) -<cloptr1> bool): stream_vt(a) =
  stream_vt_filter_fun<a>(xs, _reader(f))
fn{a: vt0p} stream_vt_foreach_cloptr (xs: stream_vt(a), f: (&a >> a?!) -<cloptr1> void): void =
  stream_vt_foreach_fun<a>(xs, _consumer(f))
fn{a: vt0p} stream_vt_iforeach_cloptr
  (xs: stream_vt(a), f: (intGte(0), &a >> a?!) -<cloptr1> void): void =
  stream_vt_iforeach_fun<a>(xs, _consumer2(f))
fn{r: vt0p}{a: vt0p} stream_vt_foldleft_cloptr
  (xs: stream_vt(a), start: r, f: (r, &a >> a?!) -<cloptr1> r): r =
  stream_vt_foldleft_fun<r><a>(xs, start, _consumer2(f))
fn{r: vt0p}{a: vt0p} stream_vt_ifoldleft_cloptr
  (xs: stream_vt(a), start: r, f: (Nat, r, &a >> a?!) -<cloptr1> r): r = let
  val f = _consumer3(f)
  val (_, sum) = stream_vt_foldleft_fun<@(Nat, r)><a>(xs, @(0, start), lam (state, x) =>
    let val (i, sum) = state in @(i + 1, f(i, sum, x)) end)
in
  sum
end

// Calls f on each item of a linear stream, last first.
fn{a: vt0p} stream_vt_rforeach_cloptr (xs: stream_vt(a), f: (&a >> a?!) -<cloptr1> void): void =
  list_vt_freelin_fun<a>(list_vt_reverse<a>(stream2list_vt<a>(xs)), _consumer(f))

// The items of a linear stream that, with their positions, pass the test.
fn{a: t0p} stream_vt_ifilter_cloptr
  (xs: stream_vt(a), test: (intGte(0), &a) -<cloptr1> bool): stream_vt(a) = let
  val test = _fold_reader(test)
in
  stream_vt_mapopt_fun<@(intGte(0), a)><a>(stream_vt_labelize<a>(xs), lam pair =>
    let var x: a = pair.1 in if test(pair.0, x) then Some_vt(x) else None_vt() end)
end

// The start of a fold, and then its result after each item of a linear stream.
fn{r: t0p}{a: vt0p} stream_vt_scan_cloptr
  (xs: stream_vt(a), start: r, f: (r, &a >> a?!) -<cloptr1> r): stream_vt(r) = let
  val f = _consumer2(f)
  val sum = ref<r>(start)
in
  stream_vt_make_cons<r>(start,
    stream_vt_map_fun<a><r>(xs, lam x => let val next = f(!sum, x) in !sum := next; next end))
end

// The runs of items between those that pass the test.
fn{a: t0p} stream_vt_delim_cloptr
  (xs: stream_vt(a), test: (&a) -<cloptr1> bool): stream_vt(List0_vt(a)) = let
  val test = _reader(test)
  fun runs (xs: stream_vt(a)): stream_vt(List0_vt(a)) =
    $ldelay(next(xs, list_nil()), lazy_vt_free(xs))
  and next (xs: stream_vt(a), run: List0(a)): stream_vt_con(List0_vt(a)) =
    case+ !xs of
    | ~stream_vt_nil() =>
      if list_is_nil(run) then stream_vt_nil()
      else stream_vt_cons{List0_vt(a)}(list_reverse<a>(run), stream_vt_make_nil<List0_vt(a)>())
    | ~stream_vt_cons(x, rest) => let
        var item: a = x
      in
        if test(item) then stream_vt_cons{List0_vt(a)}(list_reverse<a>(run), runs(rest))
        else next(rest, list_cons(item, run))
      end
in
  runs(xs)
end

// The traversals of a linear stream as methods.
fn{a: vt0p}{b: vt0p} stream_vt_map_method (xs: stream_vt(a), result: TYPE(b)):
  ((&a >> a?!) -<cloptr1> b) -<lincloptr1> stream_vt(b) =
  llam (f) => stream_vt_map_cloptr<a><b>(xs, f)
overload .map with stream_vt_map_method
fn{a: t0p} stream_vt_filter_method (xs: stream_vt(a)):
  ((&a) -<cloptr1> bool) -<lincloptr1> stream_vt(a) =
  llam (test) => stream_vt_filter_cloptr<a>(xs, test)
overload .filter with stream_vt_filter_method
fn{a: vt0p} stream_vt_foreach_method (xs: stream_vt(a)):
  ((&a >> a?!) -<cloptr1> void) -<lincloptr1> void =
  llam (f) => stream_vt_foreach_cloptr<a>(xs, f)
overload .foreach with stream_vt_foreach_method
fn{a: vt0p} stream_vt_iforeach_method (xs: stream_vt(a)):
  ((intGte(0), &a >> a?!) -<cloptr1> void) -<lincloptr1> void =
  llam (f) => stream_vt_iforeach_cloptr<a>(xs, f)
overload .iforeach with stream_vt_iforeach_method
fn{r: vt0p}{a: vt0p} stream_vt_foldleft_method (xs: stream_vt(a), result: TYPE(r)):
  (r, (r, &a >> a?!) -<cloptr1> r) -<lincloptr1> r =
  llam (start, f) => stream_vt_foldleft_cloptr<r><a>(xs, start, f)
overload .foldleft with stream_vt_foldleft_method
fn{a: vt0p} stream_vt_rforeach_method (xs: stream_vt(a)):
  ((&a >> a?!) -<cloptr1> void) -<lincloptr1> void =
  llam (f) => stream_vt_rforeach_cloptr<a>(xs, f)
overload .rforeach with stream_vt_rforeach_method
fn{r: vt0p}{a: vt0p} stream_vt_ifoldleft_method (xs: stream_vt(a), result: TYPE(r)):
  (r, (Nat, r, &a >> a?!) -<cloptr1> r) -<lincloptr1> r =
  llam (start, f) => stream_vt_ifoldleft_cloptr<r><a>(xs, start, f)
overload .ifoldleft with stream_vt_ifoldleft_method
