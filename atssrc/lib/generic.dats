// Templates that print, compare, copy and free values of any type that has an instance.
// A program adds an instance with, for example, `implement fprint_val<point> (out, p) = ...`.

// The argument.
fn{a: t0p} gidentity (x: a):<> a = x
fn{a: vt0p} gidentity_vt (x: a):<> a = x

// The text of a value.
extern fun{a: t0p} tostring_val (x: a):<> string
implement(k: tkind) tostring_val<g0int(k)> (x) = tostring_int(x)
implement(k: tkind) tostring_val<g0uint(k)> (x) = tostring_uint(x)
implement(k: tkind) tostring_val<g0float(k)> (x) = tostring_double(x)
implement tostring_val<bool> (x) = tostring_bool(x)
implement tostring_val<char> (x) = tostring_char(x)
implement tostring_val<string> (x) = x
extern fun{a: t0p} tostrptr_val (x: a):<!wrt> Strptr1
implement{a} tostrptr_val (x) = string0_copy(tostring_val<a>(x))

// Prints a value, by default as tostrptr_val gives it.
extern fun{a: t0p} fprint_val (out: FILEref, x: a): void
implement{a} fprint_val (out, x) = fprint_string(out, strptr2string(tostrptr_val<a>(x)))
implement(k: tkind) fprint_val<g0int(k)> (out, x) = fprint_int(out, x)
implement(k: tkind) fprint_val<g0uint(k)> (out, x) = fprint_uint(out, x)
implement(k: tkind) fprint_val<g0float(k)> (out, x) = fprint_double(out, x)
implement fprint_val<bool> (out, x) = fprint_bool(out, x)
implement fprint_val<char> (out, x) = fprint_char(out, x)
implement fprint_val<string> (out, x) = fprint_string(out, x)
implement(a: t0p) fprint_val<List(a)> (out, xs) = fprint_list_sep<a>(out, xs, "") // as ATS2 does
implement(a: t0p) fprint_val<list0(a)> (out, xs) = fprint_list0<a>(out, xs)
implement(a: t0p) fprint_val<Option(a)> (out, x) = fprint_option<a>(out, x)
implement(a: t0p) fprint_val<option0(a)> (out, x) = fprint_option0<a>(out, x)
implement(a: t0p, b: t0p) fprint_val<@(a, b)> (out, x) =
  (fprint_tup$beg<>(out); _fprint_field<a>(out, x.0); _fprint_last<b>(out, x.1))
implement(a: t0p, b: t0p, c: t0p) fprint_val<@(a, b, c)> (out, x) = (
  fprint_tup$beg<>(out); _fprint_field<a>(out, x.0); _fprint_field<b>(out, x.1);
  _fprint_last<c>(out, x.2))
implement(a: t0p, b: t0p, c: t0p, d: t0p) fprint_val<@(a, b, c, d)> (out, x) = (
  fprint_tup$beg<>(out); _fprint_field<a>(out, x.0); _fprint_field<b>(out, x.1);
  _fprint_field<c>(out, x.2); _fprint_last<d>(out, x.3))
fn{a: t0p} print_val (x: a): void = fprint_val<a>(stdout_ref, x)

fn{a: t0p} _fprint_field (out: FILEref, x: a): void = (fprint_val<a>(out, x); fprint_tup$sep<>(out))
fn{a: t0p} _fprint_last (out: FILEref, x: a): void = (fprint_val<a>(out, x); fprint_tup$end<>(out))

// Prints what stands before, between and after the items of a tuple.
extern fun{} fprint_tup$beg (out: FILEref): void
extern fun{} fprint_tup$sep (out: FILEref): void
extern fun{} fprint_tup$end (out: FILEref): void
implement{} fprint_tup$beg (out) = fprint_string(out, "(")
implement{} fprint_tup$sep (out) = fprint_string(out, ", ")
implement{} fprint_tup$end (out) = fprint_string(out, ")")

// Prints a value that may be linear; one that is not goes to fprint_val.
extern fun{a: vt0p} fprint_ref (out: FILEref, x: &a): void
implement(a: t0p) fprint_ref<a> (out, x) = fprint_val<a>(out, x)
implement(a: vt0p) fprint_ref<List_vt(a)> (out, xs) = fprint_list_vt<a>(out, xs)
implement fprint_ref<Strptr1> (out, x) = fprint_strptr(out, x)

// A number that is below zero, zero or above zero as x is below, equal to or above y.
extern fun{a: t0p} gcompare_val_val (x: a, y: a):<> int
implement(k: tkind) gcompare_val_val<g0int(k)> (x, y) = g0int_compare(x, y)
implement(k: tkind) gcompare_val_val<g0uint(k)> (x, y) = g0uint_compare(x, y)
implement(k: tkind) gcompare_val_val<g0float(k)> (x, y) = g0float_compare(x, y)
implement gcompare_val_val<bool> (x, y) = compare_bool0_bool0(x, y)
implement gcompare_val_val<char> (x, y) = sub_char0_char0(x, y)
implement gcompare_val_val<string> (x, y) = compare_string_string(x, y)
implement(a: t0p) gcompare_val_val<List(a)> (xs, ys) = list_compare<a>(xs, ys)
implement(a: t0p, b: t0p) gcompare_val_val<@(a, b)> (x, y) = let
  val sign = gcompare_val_val<a>(x.0, y.0)
in
  if sign != 0 then sign else gcompare_val_val<b>(x.1, y.1)
end
extern fun{a: vt0p} gcompare_ref_ref (x: &a, y: &a):<> int
implement(a: t0p) gcompare_ref_ref<a> (x, y) = gcompare_val_val<a>(x, y)

// Whether two values are equal, by default under gcompare_val_val.
extern fun{a: t0p} gequal_val_val (x: a, y: a):<> bool
implement{a} gequal_val_val (x, y) = gcompare_val_val<a>(x, y) = 0
implement(k: tkind) gequal_val_val<g0int(k)> (x, y) = x = y
implement gequal_val_val<char> (x, y) = x = y
implement gequal_val_val<string> (x, y) = x = y
implement(a: t0p) gequal_val_val<List(a)> (xs, ys) = list_equal<a>(xs, ys)
implement(a: t0p) gequal_val_val<Option(a)> (x, y) = option_equal<a>(x, y)
implement(a: t0p, b: t0p) gequal_val_val<@(a, b)> (x, y) =
  gequal_val_val<a>(x.0, y.0) && gequal_val_val<b>(x.1, y.1)
extern fun{a: vt0p} gequal_ref_ref (x: &a, y: &a):<> bool
implement(a: t0p) gequal_ref_ref<a> (x, y) = gequal_val_val<a>(x, y)

// Comparisons, by default under gcompare_val_val.
extern fun{a: t0p} glt_val_val (x: a, y: a):<> bool
extern fun{a: t0p} glte_val_val (x: a, y: a):<> bool
extern fun{a: t0p} ggt_val_val (x: a, y: a):<> bool
extern fun{a: t0p} ggte_val_val (x: a, y: a):<> bool
extern fun{a: t0p} geq_val_val (x: a, y: a):<> bool
extern fun{a: t0p} gneq_val_val (x: a, y: a):<> bool
implement{a} glt_val_val (x, y) = gcompare_val_val<a>(x, y) < 0
implement{a} glte_val_val (x, y) = gcompare_val_val<a>(x, y) <= 0
implement{a} ggt_val_val (x, y) = gcompare_val_val<a>(x, y) > 0
implement{a} ggte_val_val (x, y) = gcompare_val_val<a>(x, y) >= 0
implement{a} geq_val_val (x, y) = gcompare_val_val<a>(x, y) = 0
implement{a} gneq_val_val (x, y) = gcompare_val_val<a>(x, y) != 0

// The same comparisons, of values that may be linear.
fn{a: vt0p} glt_ref_ref (x: &a, y: &a):<> bool = gcompare_ref_ref<a>(x, y) < 0
fn{a: vt0p} glte_ref_ref (x: &a, y: &a):<> bool = gcompare_ref_ref<a>(x, y) <= 0
fn{a: vt0p} ggt_ref_ref (x: &a, y: &a):<> bool = gcompare_ref_ref<a>(x, y) > 0
fn{a: vt0p} ggte_ref_ref (x: &a, y: &a):<> bool = gcompare_ref_ref<a>(x, y) >= 0
fn{a: vt0p} geq_ref_ref (x: &a, y: &a):<> bool = gcompare_ref_ref<a>(x, y) = 0
fn{a: vt0p} gneq_ref_ref (x: &a, y: &a):<> bool = gcompare_ref_ref<a>(x, y) != 0

// The greater value, and the lesser one.
fn{a: t0p} gmax_val_val (x: a, y: a):<> a = if ggte_val_val<a>(x, y) then x else y
fn{a: t0p} gmin_val_val (x: a, y: a):<> a = if glte_val_val<a>(x, y) then x else y

// A copy of a value. Only types that are not linear have a default.
extern fun{a: vt0p} gcopy_val (x: !a):<!wrt> a
implement(a: t0p) gcopy_val<a> (x) = x
fn{a: vt0p} gcopy_ref (x: &a):<!wrt> a = gcopy_val<a>(x)

// Frees a value. Of the linear types, only strings and lists have a default.
extern fun{a: vt0p} gfree_val (x: a):<!wrt> void
implement(a: t0p) gfree_val<a> (x) = ()
implement gfree_val<Strptr1> (x) = strptr_free(x)
implement(a: vt0p) gfree_val<List_vt(a)> (xs) = list_vt_freelin<a>(xs)
extern fun{a: vt0p} gclear_ref (x: &a >> a?):<!wrt> void
implement{a} gclear_ref (x) = gfree_val<a>(x)
