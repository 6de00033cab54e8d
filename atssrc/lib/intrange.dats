// Loops over the integers from lo up to, but without, hi. The int forms start at 0.

// Calls $fwork on each integer while $cont agrees, and gives the first that it did not reach.
fun{e: vt0p} intrange_foreach_env (lo: int, hi: int, env: &e >> _): int =
  if lo < hi && intrange_foreach$cont<e>(lo, env) then
    (intrange_foreach$fwork<e>(lo, env); intrange_foreach_env<e>(lo + 1, hi, env))
  else lo
fn{} intrange_foreach (lo: int, hi: int): int =
  let var env: void = () in intrange_foreach_env<void>(lo, hi, env) end
extern fun{e: vt0p} intrange_foreach$fwork (i: int, env: &e >> _): void
extern fun{e: vt0p} intrange_foreach$cont (i: int, env: &e): bool
implement{e} intrange_foreach$cont (i, env) = true

// Calls $fwork on each integer, last first, while $cont agrees, and gives the last that it reached.
fun{e: vt0p} intrange_rforeach_env (lo: int, hi: int, env: &e >> _): int =
  if lo < hi && intrange_rforeach$cont<e>(hi - 1, env) then
    (intrange_rforeach$fwork<e>(hi - 1, env); intrange_rforeach_env<e>(lo, hi - 1, env))
  else hi
fn{} intrange_rforeach (lo: int, hi: int): int =
  let var env: void = () in intrange_rforeach_env<void>(lo, hi, env) end
extern fun{e: vt0p} intrange_rforeach$fwork (i: int, env: &e >> _): void
extern fun{e: vt0p} intrange_rforeach$cont (i: int, env: &e): bool
implement{e} intrange_rforeach$cont (i, env) = true

// Calls f on each integer.
fun intrange_foreach_cloref (lo: int, hi: int, f: cfun(int, void)): void =
  if lo < hi then (f(lo); intrange_foreach_cloref(lo + 1, hi, f))
fn int_foreach_cloref (n: int, f: cfun(int, void)): void = intrange_foreach_cloref(0, n, f)
fn int_foreach_method (n: int) (f: cfun(int, void)): void = intrange_foreach_cloref(0, n, f)
fn intrange_foreach_method (range: @(int, int)) (f: cfun(int, void)): void =
  intrange_foreach_cloref(range.0, range.1, f)
overload .foreach with int_foreach_method
overload .foreach with intrange_foreach_method

// Calls f on each integer, last first.
fun intrange_rforeach_cloref (lo: int, hi: int, f: cfun(int, void)): void =
  if lo < hi then (f(hi - 1); intrange_rforeach_cloref(lo, hi - 1, f))
fn int_rforeach_cloref (n: int, f: cfun(int, void)): void = intrange_rforeach_cloref(0, n, f)
fn int_rforeach_method (n: int) (f: cfun(int, void)): void = intrange_rforeach_cloref(0, n, f)
fn intrange_rforeach_method (range: @(int, int)) (f: cfun(int, void)): void =
  intrange_rforeach_cloref(range.0, range.1, f)
overload .rforeach with int_rforeach_method
overload .rforeach with intrange_rforeach_method

// Calls f on each pair from two ranges.
fn intrange2_foreach_cloref
  (lo1: int, hi1: int, lo2: int, hi2: int, f: cfun(int, int, void)): void =
  intrange_foreach_cloref(lo1, hi1, lam i => intrange_foreach_cloref(lo2, hi2, lam j => f(i, j)))
fn int2_foreach_cloref (m: int, n: int, f: cfun(int, int, void)): void =
  intrange2_foreach_cloref(0, m, 0, n, f)
fn{e: vt0p} intrange2_foreach_env (lo1: int, hi1: int, lo2: int, hi2: int, env: &e >> _): void = let
  fun loop (i: int, j: int, env: &e >> _): void =
    if i >= hi1 then ()
    else if j >= hi2 then loop(i + 1, lo2, env)
    else (intrange2_foreach$fwork<e>(i, j, env); loop(i, j + 1, env))
in
  loop(lo1, lo2, env)
end
fn{} intrange2_foreach (lo1: int, hi1: int, lo2: int, hi2: int): void =
  let var env: void = () in intrange2_foreach_env<void>(lo1, hi1, lo2, hi2, env) end
extern fun{e: vt0p} intrange2_foreach$fwork (i: int, j: int, env: &e >> _): void

// Calls f, n times.
fn int_repeat_cloref (n: int, f: cfun0(void)): void = intrange_foreach_cloref(0, n, lam _ => f())
fn int_repeat_method (n: int) (f: cfun0(void)): void = int_repeat_cloref(n, f)
fn int_repeat_lazy (n: int, work: lazy(void)): void = int_repeat_cloref(n, lazy2cloref(work))
overload * with int_repeat_lazy
overload repeat with int_repeat_lazy
overload repeat with int_repeat_cloref
overload .repeat with int_repeat_method

// Whether every integer passes the test.
fun intrange_forall_cloref (lo: int, hi: int, test: cfun(int, bool)): bool =
  if lo >= hi then true else if test(lo) then intrange_forall_cloref(lo + 1, hi, test) else false
fn{} intrange_forall (lo: int, hi: int): bool =
  intrange_forall_cloref(lo, hi, lam i => intrange_forall$pred<>(i))
extern fun{} intrange_forall$pred (i: int):<> bool
fn int_forall_cloref (n: int, test: cfun(int, bool)): bool = intrange_forall_cloref(0, n, test)
fn int_forall_method (n: int) (test: cfun(int, bool)): bool = intrange_forall_cloref(0, n, test)
fn intrange_forall_method (range: @(int, int)) (test: cfun(int, bool)): bool =
  intrange_forall_cloref(range.0, range.1, test)
overload .forall with int_forall_method
overload .forall with intrange_forall_method

// Combines the integers from the first to the last.
fun{r: vt0p} intrange_foldleft_cloref (lo: int, hi: int, start: r, f: cfun(r, int, r)): r =
  if lo < hi then intrange_foldleft_cloref<r>(lo + 1, hi, f(start, lo), f) else start
fn{r: vt0p} int_foldleft_cloref (n: int, start: r, f: cfun(r, int, r)): r =
  intrange_foldleft_cloref<r>(0, n, start, f)
fn{r: vt0p} int_foldleft_method (n: int, result: TYPE(r)) (start: r, f: cfun(r, int, r)): r =
  intrange_foldleft_cloref<r>(0, n, start, f)
fn{r: vt0p} intrange_foldleft_method
  (range: @(int, int), result: TYPE(r)) (start: r, f: cfun(r, int, r)): r =
  intrange_foldleft_cloref<r>(range.0, range.1, start, f)
overload .foldleft with int_foldleft_method
overload .foldleft with intrange_foldleft_method

// Combines the integers from the last to the first.
fun{r: vt0p} intrange_foldright_cloref (lo: int, hi: int, f: cfun(int, r, r), start: r): r =
  if lo < hi then intrange_foldright_cloref<r>(lo, hi - 1, f, f(hi - 1, start)) else start
fn{r: vt0p} int_foldright_cloref (n: int, f: cfun(int, r, r), start: r): r =
  intrange_foldright_cloref<r>(0, n, f, start)
fn{r: vt0p} int_foldright_method (n: int, result: TYPE(r)) (f: cfun(int, r, r), start: r): r =
  intrange_foldright_cloref<r>(0, n, f, start)
fn{r: vt0p} intrange_foldright_method
  (range: @(int, int), result: TYPE(r)) (f: cfun(int, r, r), start: r): r =
  intrange_foldright_cloref<r>(range.0, range.1, f, start)
overload .foldright with int_foldright_method
overload .foldright with intrange_foldright_method

// The results of f on 0 to n - 1, as a list0, an array0 or a stream.
#define int_list0_map_cloref list0_tabulate
fn{a: t0p} int_array0_map_cloref {n: nat} (n: int(n), f: cfun(natLt(n), a)): array0(a) =
  array0_make_list0<a>(list0_tabulate<a>(n, f))
fn{a: t0p} int_stream_map_cloref {n: nat} (n: int(n), f: cfun(natLt(n), a)): stream(a) = let
  fun from (i: Nat): stream(a) =
    $delay(if i < n then stream_cons{a}(f(i), from(i + 1)) else stream_nil())
in
  from(0)
end
fn{a: vt0p} int_stream_vt_map_cloref {n: nat} (n: int(n), f: cfun(natLt(n), a)): stream_vt(a) = let
  fun from (i: Nat): stream_vt(a) =
    $ldelay(if i < n then stream_vt_cons{a}(f(i), from(i + 1)) else stream_vt_nil())
in
  from(0)
end
fn{a: t0p} int_list0_map_method {n: nat}
  (n: int(n), item: TYPE(a)) (f: cfun(natLt(n), a)): list0(a) = int_list0_map_cloref<a>(n, f)
overload .list0_map with int_list0_map_method
fn{a: t0p} int_array0_map_method {n: nat}
  (n: int(n), item: TYPE(a)) (f: cfun(natLt(n), a)): array0(a) = int_array0_map_cloref<a>(n, f)
overload .array0_map with int_array0_map_method
fn{a: t0p} int_stream_map_method {n: nat}
  (n: int(n), item: TYPE(a)) (f: cfun(natLt(n), a)): stream(a) = int_stream_map_cloref<a>(n, f)
overload .stream_map with int_stream_map_method
fn{a: vt0p} int_stream_vt_map_method {n: nat}
  (n: int(n), item: TYPE(a)) (f: cfun(natLt(n), a)): stream_vt(a) =
  int_stream_vt_map_cloref<a>(n, f)
overload .stream_vt_map with int_stream_vt_map_method

// A linear stream of the integers; with no upper bound it is endless.
fun streamize_intrange_l (lo: int):<!laz> stream_vt(int) =
  $ldelay(stream_vt_cons{int}(lo, streamize_intrange_l(lo + 1)))
fn streamize_intrange_lr (lo: int, hi: int):<!laz> stream_vt(int) =
  stream_vt_make_intrange_lrd(lo, hi, 1)
fn streamize_intrange_0r (hi: int): stream_vt(int) = streamize_intrange_lr(0, hi)
#define int_streamGte_vt streamize_intrange_l
#define intGte_stream_vt streamize_intrange_l
#define stream_vt_make_intrange_lr streamize_intrange_lr
overload .streamGte_vt with streamize_intrange_l
overload intrange_stream_vt with streamize_intrange_lr

// A stream of the integers; with no upper bound it is endless.
fun intgte_stream (lo: int):<!laz> stream(int) = $delay(stream_cons{int}(lo, intgte_stream(lo + 1)))
fn stream_make_intrange_lr (lo: int, hi: int):<!laz> stream(int) =
  stream_make_intrange_lrd(lo, hi, 1)
#define int_streamGte intgte_stream
overload .streamGte with intgte_stream
overload intrange_stream with stream_make_intrange_lr

// The integers from `start` on, `step` apart, for as long as they are below `stop`.
fun stream_make_intrange_lrd (start: int, stop: int, step: int):<!laz> stream(int) = $delay(
  if start < stop then
    stream_cons{int}(start, stream_make_intrange_lrd(start + step, stop, step))
  else stream_nil())
fun stream_vt_make_intrange_lrd (start: int, stop: int, step: int):<!laz> stream_vt(int) =
  $ldelay(
  if start < stop then
    stream_vt_cons{int}(start, stream_vt_make_intrange_lrd(start + step, stop, step))
  else stream_vt_nil())
overload intrange_stream with stream_make_intrange_lrd
overload intrange_stream_vt with stream_vt_make_intrange_lrd
