// Options with no index.

// A value, or none.
datatype option0 (a: t@ype+) =
  | None0 of ()
  | Some0 of (a)

// Forgets an option's index, or names an unknown one.
extern castfn g0ofg1_option {a: t0p} (x: Option(a)):<> option0(a)
extern castfn g1ofg0_option {a: t0p} (x: option0(a)):<> Option(a)
extern castfn option0_of_option_vt {a: t0p} (x: Option_vt(a)):<> option0(a)
#define option0_of_option g0ofg1_option
overload g0ofg1 with g0ofg1_option
overload g1ofg0 with g1ofg0_option

// The constructors, as functions.
fn option0_none {a: t0p} ():<> option0(a) = None0()
fn{a: t0p} option0_some (x: a):<> option0(a) = Some0(x)

// Whether there is a value, or none.
fn option0_is_some {a: t0p} (x: option0(a)):<> bool = option_is_some(g1ofg0_option(x))
fn option0_is_none {a: t0p} (x: option0(a)):<> bool = option_is_none(g1ofg0_option(x))
overload isneqz with option0_is_some
overload iseqz with option0_is_none

// The value; raises NotSomeExn if there is none.
fn{a: t0p} option0_unsome_exn (x: option0(a)):<!exn> a = option_unsome_exn<a>(g1ofg0_option(x))

// The result of f on the value, if there is one.
fn{a: t0p}{b: t0p} option0_map (x: option0(a), f: cfun(a, b)): option0(b) =
  option0_of_option_vt(option_map_cloref<a><b>(g1ofg0_option(x), f))
fn{a: t0p}{b: t0p} option0_map_method (x: option0(a), result: TYPE(b)) (f: cfun(a, b)): option0(b) =
  option0_map<a><b>(x, f)
overload .map with option0_map_method

// The value, if it passes the test.
fn{a: t0p} option0_filter (x: option0(a), test: cfun(a, bool)): option0(a) =
  case+ x of Some0(value) => (if test(value) then x else None0()) | None0() => x
fn{a: t0p} option0_filter_method (x: option0(a)) (test: cfun(a, bool)): option0(a) =
  option0_filter<a>(x, test)
overload .filter with option0_filter_method

// Calls f on the value, if there is one.
fn{a: t0p} option0_foreach (x: option0(a), f: cfun(a, void)): void =
  case+ x of Some0(value) => f(value) | None0() => ()
fn{a: t0p} option0_foreach_method (x: option0(a)) (f: cfun(a, void)): void =
  option0_foreach<a>(x, f)
overload .foreach with option0_foreach_method

// Prints as fprint_option does.
fn{a: t0p} fprint_option0 (out: FILEref, x: option0(a)): void =
  fprint_option<a>(out, g1ofg0_option(x))
fn{a: t0p} print_option0 (x: option0(a)): void = fprint_option0<a>(stdout_ref, x)
fn{a: t0p} prerr_option0 (x: option0(a)): void = fprint_option0<a>(stderr_ref, x)
overload print with print_option0
overload prerr with prerr_option0
overload fprint with fprint_option0
