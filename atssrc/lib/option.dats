// Values that may be missing, plain and linear.

// A value if the index is true, and none if it is false.
datatype option (a: t@ype+, bool) =
  | None (a, false) of ()
  | Some (a, true) of (a)
typedef Option (a: t0p) = [b: bool] option(a, b)

// A linear option, which may hold a linear value.
datavtype option_vt (a: vt@ype+, bool) =
  | None_vt (a, false) of ()
  | Some_vt (a, true) of (a)
vtypedef Option_vt (a: vt0p) = [b: bool] option_vt(a, b)

// Raised when an option has no value.
exception NotSomeExn of ()

// The same option.
extern castfn option_cast {a: t0p} {b: bool} (x: option(a, b)):<> option(a, b)

// Gives up the ownership of a linear option.
extern castfn option_vt2t {a: t0p} {b: bool} (x: option_vt(a, b)):<> option(a, b)
extern castfn option_of_option_vt {a: t0p} {b: bool} (x: option_vt(a, b)):<> option(a, b)

// The constructors, as functions.
fn{a: t0p} option_some (x: a):<> option(a, true) = Some(x)
fn{a: t0p} option_none ():<> option(a, false) = None()
fn{a: vt0p} option_vt_some (x: a):<!wrt> option_vt(a, true) = Some_vt(x)
fn{a: vt0p} option_vt_none ():<!wrt> option_vt(a, false) = None_vt()

// An option that holds x, evaluated only if the test holds.
macdef ifopt (test, x) = if ,(test) then Some(,(x)) else None()
macdef ifopt_vt (test, x) = if ,(test) then Some_vt(,(x)) else None_vt()

// Whether there is a value.
fn option_is_some {a: t0p} {b: bool} (x: option(a, b)):<> bool(b) =
  case+ x of Some(_) => true | None() => false
fn option_vt_is_some {a: vt0p} {b: bool} (x: !option_vt(a, b)):<> bool(b) =
  case+ x of Some_vt(_) => true | None_vt() => false
#define option2bool option_is_some
overload isneqz with option_is_some
overload isneqz with option_vt_is_some

// Whether there is no value.
fn option_is_none {a: t0p} {b: bool} (x: option(a, b)):<> bool(~b) = ~option_is_some(x)
fn option_vt_is_none {a: vt0p} {b: bool} (x: !option_vt(a, b)):<> bool(~b) = ~option_vt_is_some(x)
overload iseqz with option_is_none
overload iseqz with option_vt_is_none

// The value.
fn{a: t0p} option_unsome (x: option(a, true)):<> a = case+ x of Some(value) => value
fn{a: t0p} option_unsome_exn (x: Option(a)):<!exn> a =
  case+ x of Some(value) => value | None() => $raise NotSomeExn()
fn{a: vt0p} option_vt_unsome (x: option_vt(a, true)):<!wrt> a = case+ x of ~Some_vt(value) => value
overload unsome with option_unsome

fn{a: t0p} _found (x: Option_vt(a)): a =
  case+ x of ~Some_vt(value) => value | ~None_vt() => $raise NotFoundExn()

// Frees an option that holds nothing linear.
fn{a: vt0p} option_vt_unnone (x: option_vt(a, false)):<!wrt> void = case+ x of ~None_vt() => ()
extern fun{a: t0p} option_vt_free (x: Option_vt(a)):<!wrt> void = "prim#ignore"

// Frees an option, and tells whether it had a value.
fn{a: t0p} option2bool_vt {b: bool} (x: option_vt(a, b)):<!wrt> bool(b) =
  option_is_some(option_vt2t(x))

// The result of f on the value, if there is one.
fn{a: t0p}{r: vt0p} option_map_cloref {b: bool}
  (x: option(a, b), f: a -<cloref1> r): option_vt(r, b) =
  case+ x of Some(value) => Some_vt(f(value)) | None() => None_vt()
#define option_map_fun option_map_cloref

// Whether both have no value, or equal ones, by default under gequal_val_val.
fn{a: t0p} option_equal (x: Option(a), y: Option(a)):<> bool =
  case+ (x, y) of
  | (Some(x), Some(y)) => option_equal$eqfn<a>(x, y)
  | (None(), None()) => true
  | (_, _) => false
extern fun{a: t0p} option_equal$eqfn (x: a, y: a):<> bool
implement{a} option_equal$eqfn (x, y) = gequal_val_val<a>(x, y)
overload = with option_equal

// Prints the constructor, and the value with fprint_val.
fn{a: t0p} fprint_option (out: FILEref, x: Option(a)): void =
  case+ x of
  | Some(value) => (fprint_string(out, "Some("); fprint_val<a>(out, value); fprint_string(out, ")"))
  | None() => fprint_string(out, "None()")
fn{a: t0p} print_option (x: Option(a)): void = fprint_option<a>(stdout_ref, x)
fn{a: t0p} prerr_option (x: Option(a)): void = fprint_option<a>(stderr_ref, x)
overload print with print_option
overload prerr with prerr_option
overload fprint with fprint_option

// Prints the constructor, and the value with fprint_ref.
fn{a: vt0p} fprint_option_vt {b: bool} (out: FILEref, x: !option_vt(a, b)): void =
  case+ x of
  | @Some_vt(value) =>
    (fprint_string(out, "Some_vt("); fprint_ref<a>(out, value); fprint_string(out, ")"); fold@(x))
  | None_vt() => fprint_string(out, "None_vt()")
overload fprint with fprint_option_vt

// The type of a variable that holds a value if the index is true, and none if it is false.
absvt@ype opt (vt@ype+, bool)

// Changes a variable's type to an opt, or back.
extern praxi opt_some {a: vt0p} (x: !a >> opt(a, true)): void
extern praxi opt_unsome {a: vt0p} (x: !opt(a, true) >> a): void
extern praxi opt_none {a: vt0p} (x: !(a?) >> opt(a, false)): void
extern praxi opt_unnone {a: vt0p} (x: !opt(a, false) >> a?): void
extern praxi opt_clear {a: t0p} {b: bool} (x: !opt(a, b) >> a?): void

// Takes the value out of a variable.
fn{a: vt0p} opt_unsome_get (x: &opt(a, true) >> a?):<> a = let prval () = opt_unsome(x) in x end
fn{a: vt0p} option_vt_make_opt {b: bool} (b: bool(b), x: &opt(a, b) >> a?):<!wrt> option_vt(a, b) =
  if b then Some_vt(opt_unsome_get<a>(x)) else let prval () = opt_unnone(x) in None_vt() end

fn{a: vt0p} _into_opt (found: Option_vt(a), x: &a? >> opt(a, b)): #[b: bool] bool(b) =
  case+ found of
  | ~Some_vt(value) => let val () = x := value prval () = opt_some{a}(x) in true end
  | ~None_vt() => let prval () = opt_none{a}(x) in false end
