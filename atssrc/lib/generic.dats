// Templates that print, compare, copy and free values of any type that has an instance.
// A program adds an instance with, for example, `implement fprint_val<point> (out, p) = ...`.

// The argument.
fn{a: t0p} gidentity (x: a):<> a = x
fn{a: vt0p} gidentity_vt (x: a):<> a = x

extern fun _is_default {f: type} (instance: f):<> bool = "prim#is_default"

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
implement(a: t0p) tostrptr_val<List(a)> (xs) = tostrptr_list<a>(xs)
extern fun{a: vt0p} tostring_ref (x: &a):<> string
implement(a: t0p) tostring_ref<a> (x) = tostring_val<a>(x)
extern fun{a: vt0p} tostrptr_ref (x: &a):<!wrt> Strptr1
implement(a: t0p) tostrptr_ref<a> (x) = tostrptr_val<a>(x)

fn{a: t0p} _enclosed (before: string, xs: List(a), between: string, after: string): Strptr1 = let
  val parts = _list_imap<a><string>(xs, lam (i, x) =>
    let val text = strptr2string(tostrptr_val<a>(x)) in if i > 0 then between + text else text end)
in
  string0_append3(before, strptr2string(stringlst_concat(list_vt2t(parts))), after)
end

// The texts of the items, with those of the hooks, by default none, before, between and after them.
fn{a: t0p} tostrptr_list (xs: List(a)): Strptr1 =
  _enclosed<a>(tostrptr_list$beg<>(), xs, tostrptr_list$sep<>(), tostrptr_list$end<>())
fn{a: t0p} tostrptr_arrayref {n: int} (xs: arrayref(a, n), n: size_t(n)): Strptr1 =
  tostrptr_arrszref<a>(_sized(xs))
fn{a: t0p} tostrptr_arrszref (xs: arrszref(a)): Strptr1 = _enclosed<a>(
  tostrptr_array$beg<>(), list_vt2t(_array_items{a}(_unsized(xs))), tostrptr_array$sep<>(),
  tostrptr_array$end<>())
extern fun{} tostrptr_list$beg (): String
extern fun{} tostrptr_list$sep (): String
extern fun{} tostrptr_list$end (): String
extern fun{} tostrptr_array$beg (): String
extern fun{} tostrptr_array$sep (): String
extern fun{} tostrptr_array$end (): String
implement{} tostrptr_list$beg () = ""
implement{} tostrptr_list$sep () = ""
implement{} tostrptr_list$end () = ""
implement{} tostrptr_array$beg () = ""
implement{} tostrptr_array$sep () = ""
implement{} tostrptr_array$end () = ""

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
implement(a: t0p) fprint_val<array0(a)> (out, xs) = fprint_array0<a>(out, xs)
implement fprint_val<uchar> (out, x) = fprint_uchar(out, x)
implement fprint_val<stropt> (out, x) = fprint_stropt(out, x)
fn{a: t0p} print_val (x: a): void = fprint_val<a>(stdout_ref, x)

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
implement(a: t0p) gcompare_val_val<list0(a)> (xs, ys) = list_compare<a>(g1ofg0(xs), g1ofg0(ys))
implement(a: t0p) gcompare_val_val<array0(a)> (xs, ys) = list_compare<a>(
  list_vt2t(_array_items{a}(_array0_items(xs))), list_vt2t(_array_items{a}(_array0_items(ys))))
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

// Gives a variable its first value. No type has a default.
extern fun{a: vt0p} ginit_ref (x: &a? >> a):<!wrt> void

// A linear stream of the items of a collection.
extern fun{s: vt0p}{a: vt0p} streamize_val (source: s): stream_vt(a)
implement(a: t0p) streamize_val<List(a)><a> (xs) = streamize_list_elt<a>(xs)
implement(a: t0p) streamize_val<list0(a)><a> (xs) = streamize_list0_elt<a>(xs)
