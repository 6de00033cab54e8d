// The program's start and end, assertions, closures and the standard exceptions.

// Where the program starts; either may also take (argc, argv).
extern fun main0 (): void
extern fun main (): int
#define main1 main

// The n words of the command line, the program's name first.
abstype argv (int)
extern praxi lemma_argv_param {n: int} (words: !argv(n)): [n >= 0] void
extern fun argv_get_at {n: int} (words: !argv(n), i: natLt(n)):<> string = "prim#array_get"
extern fun argv_set_at {n: int}
  (words: !argv(n), i: natLt(n), x: string):<!wrt> void = "prim#array_set"
overload [] with argv_get_at
overload [] with argv_set_at

// The words of the command line, as a list.
fn listize_argc_argv {n: int} (count: int(n), words: !argv(n)): list_vt(string, n) = let
  prval () = lemma_argv_param(words)
in
  list_tabulate_cloref<string>(count, lam i => argv_get_at(words, i))
end

// Ends the program with an exit code, after any message on standard error.
extern fun exit {a: t0p} (code: int):<!exn> a = "prim#exit"
fn exit_void (code: int):<!exn> void = exit{void}(code)
fn exit_errmsg {a: t0p} (code: int, message: string):<!exn> a =
  (prerr_string(message); exit{a}(code))
fn exit_errmsg_void (code: int, message: string):<!exn> void = exit_errmsg{void}(code, message)
macdef exitloc (code) = exit_errmsg(,(code), $mylocation)

// Fails, beyond the reach of any handler in this thread, unless the test holds.
extern fun assert_bool0 (test: bool):<!exn> void = "prim#assert"
extern fun assert_bool1 {b: bool} (test: bool(b)):<!exn> [b] void = "prim#assert"
extern fun assert_errmsg_bool0 (test: bool, message: string):<!exn> void = "prim#assert"
extern fun assert_errmsg_bool1 {b: bool}
  (test: bool(b), message: string):<!exn> [b] void = "prim#assert"
overload assert with assert_bool0
overload assert with assert_bool1 of 10
overload assertloc with assert_bool0
overload assertloc with assert_bool1 of 10
overload assert_errmsg with assert_errmsg_bool0
overload assert_errmsg with assert_errmsg_bool1 of 10
macdef assert_errmsg2 (test, a, b) = assert_errmsg(,(test), ml_string_append(,(a), ,(b)))
#define assertlocmsg assert_errmsg
#define assertmsgloc assert_errmsg

// Raises AssertExn unless the test holds.
fn assertexn_bool0 (test: bool):<!exn> void = if ~test then $raise AssertExn()
fn assertexn_bool1 {b: bool} (test: bool(b)):<!exn> [b] void =
  if test then () else $raise AssertExn()
overload assertexn with assertexn_bool0
overload assertexn with assertexn_bool1 of 10

// Fails where a piece of the program is not written yet.
extern fun _fail {a: vt0p} (message: string):<!exn> a = "prim#fail"
macdef undefined () = _fail("this code is undefined")

// The standard exceptions.
exception AssertExn of ()
exception NotFoundExn of ()
exception GenerallyExn of (string)
exception IllegalArgExn of (string)

// Evaluates an expression, and drops its value.
macdef ignoret (x) = let val _ = ,(x) in end

// Mentions a value. ATS2 prints its type while compiling; an editor's hover shows it here.
macdef showtype (x) = $showtype ,(x)
macdef showvtype (x) = pridentity_vt(,(x))
macdef showviewtype (x) = pridentity_vt(,(x))

// Folds a node that an `@` pattern has opened, and gives it.
macdef foldret (x) = (fold@(,(x)); ,(x))

// Other spellings of special forms.
macdef raise (x) = $raise ,(x)
macdef assign (place, x) = ,(place) := ,(x)
macdef delay (x) = $delay(,(x))
macdef ifval (test, x, y) = if ,(test) then ,(x) else ,(y)

// Frees a linear closure that is spent, or that may be called many times.
extern fun cloptr_free {a: t0p} (f: cloptr(a)):<!wrt> void = "prim#ignore"

// Closures of up to six arguments.
typedef cfun0 (r: vt0p) = () -<cloref1> r
typedef cfun1 (a: vt0p, r: vt0p) = a -<cloref1> r
typedef cfun2 (a: vt0p, b: vt0p, r: vt0p) = (a, b) -<cloref1> r
typedef cfun3 (a: vt0p, b: vt0p, c: vt0p, r: vt0p) = (a, b, c) -<cloref1> r
typedef cfun4 (a: vt0p, b: vt0p, c: vt0p, d: vt0p, r: vt0p) = (a, b, c, d) -<cloref1> r
typedef cfun5 (a: vt0p, b: vt0p, c: vt0p, d: vt0p, e: vt0p, r: vt0p) = (a, b, c, d, e) -<cloref1> r
typedef cfun6 (a: vt0p, b: vt0p, c: vt0p, d: vt0p, e: vt0p, f: vt0p, r: vt0p) =
  (a, b, c, d, e, f) -<cloref1> r
stadef cfun = cfun0
stadef cfun = cfun1
stadef cfun = cfun2
stadef cfun = cfun3
stadef cfun = cfun4
stadef cfun = cfun5
stadef cfun = cfun6

// Functions that give the sign of a comparison.
typedef cmpval (a: t0p) = (a, a) -<fun> int
typedef cmpref (a: vt0p) = (&a, &a) -<fun> int
stadef cmpval_fun = cmpval
stadef cmpref_fun = cmpref
stadef compare_type = cmpval
typedef compopr_type (a: t0p) = (a, a) -<fun> bool

// A value that names a type, as in `xs.map(TYPE{int})`.
datatype TYPE (a: vt@ype) =
  | TYPE (a) of ()

// The type with one value.
datatype unit =
  | unit of ()

// The linear type with one value.
datavtype unit_vt =
  | unit_vt of ()

val _serials: ref(int) = ref<int>(0)
fn _next_serial ():<> int = $effmask_all((!_serials := !_serials + 1; !_serials))
