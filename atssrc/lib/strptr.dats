// Linear strings, which must be freed or turned into plain ones, and optional strings.

absvtype _strptr (bool)

// A linear string. A Strptr0 may be null, and a Strptr1 is not.
vtypedef Strptr0 = [b: bool] _strptr(b)
vtypedef Strptr1 = _strptr(true)
vtypedef Strptr = Strptr0
vtypedef strptr = Strptr0

// A linear string of n bytes.
absvtype strnptr (int)
vtypedef Strnptr = [n: int] strnptr(n)
vtypedef Strnptr0 = Strnptr
vtypedef Strnptr1 = [n: nat] strnptr(n)
extern praxi lemma_strnptr_param {n: int} (text: !strnptr(n)): [n >= 0] void

// Gives up the ownership of a linear string.
extern castfn strptr2string (text: Strptr1):<> String0
extern castfn strnptr2string {n: int} (text: strnptr(n)):<> string(n)
extern castfn strptr2stropt {b: bool} (text: _strptr(b)):<> [n: int | b == (n >= 0)] stropt(n)
#define strptr2stropt0 strptr2stropt
extern castfn strnptr2stropt {n: int} (text: strnptr(n)):<> stropt(n)

// Forgets a length, or names an unknown one.
extern castfn strnptr2strptr {n: int} (text: strnptr(n)):<> Strptr1
extern castfn strptr2strnptr (text: Strptr1):<> Strnptr1

// Frees a linear string.
extern fun strptr_free (text: Strptr0):<!wrt> void = "prim#ignore"
extern fun strnptr_free (text: Strnptr):<!wrt> void = "prim#ignore"
extern praxi strptr_free_null (text: _strptr(false)): void
overload free with strptr_free
overload free with strnptr_free

// The null string, and the tests for it.
extern fun strptr_null ():<> _strptr(false) = "rt#strings.null"
extern fun strptr_is_null {b: bool} (text: !_strptr(b)):<> bool(~b) = "rt#strings.is_null"
fn strptr_isnot_null {b: bool} (text: !_strptr(b)):<> bool(b) = ~strptr_is_null(text)
fn strnptr_is_null {n: int} (text: !strnptr(n)):<> bool(n < 0) = strnptr_length(text) < 0
fn strnptr_isnot_null {n: int} (text: !strnptr(n)):<> bool(n >= 0) = strnptr_length(text) >= 0
overload iseqz with strptr_is_null
overload isneqz with strptr_isnot_null

extern castfn _strnptr_text {n: int} (text: !strnptr(n)):<> string(n)
fn _strptr_text {b: bool} (text: !_strptr(b), if_null: string): string =
  if strptr_is_null(text) then if_null else unsafe_castvwtp1{string}(text)

// The number of bytes, or ~1 for the null string.
fn strptr_length {b: bool} (text: !_strptr(b)):<> ssize_t =
  if strptr_is_null(text) then i2ssz(~1) else i2ssz(sz2i(strlen(unsafe_strptr2string(text))))
fn strnptr_length {n: int} (text: !strnptr(n)):<> ssize_t(n) =
  i2ssz(sz2i(string1_length(_strnptr_text(text))))
overload length with strptr_length
overload length with strnptr_length

// Tests for the empty string.
fn strptr_is_empty (text: !Strptr1):<> bool = unsafe_strptr2string(text) = ""
fn strptr_isnot_empty (text: !Strptr1):<> bool = ~strptr_is_empty(text)

// The byte at position i, counted from 0.
fn strnptr_get_at_gint {n: int} (text: !strnptr(n), i: natLt(n)):<> charNZ =
  string_get_at_gint(_strnptr_text(text), i)
fn strnptr_get_at_size {n: int} (text: !strnptr(n), i: sizeLt(n)):<> charNZ =
  string_get_at_size(_strnptr_text(text), i)
#define strnptr_get_at_guint strnptr_get_at_size
overload strnptr_get_at with strnptr_get_at_gint
overload strnptr_get_at with strnptr_get_at_size
overload [] with strnptr_get_at_gint
overload [] with strnptr_get_at_size

// A second string with the same bytes.
extern castfn strptr1_copy {b: bool} (text: !_strptr(b)):<!wrt> _strptr(b)
extern castfn strnptr_copy {n: int} (text: !strnptr(n)):<!wrt> strnptr(n)
#define strptr0_copy strptr1_copy
overload copy with strptr1_copy

// Two strings, joined into a third.
fn strptr_append {p, q: bool} (a: !_strptr(p), b: !_strptr(q)):<!wrt> Strptr1 =
  string0_append(_strptr_text(a, ""), _strptr_text(b, ""))
fn strnptr_append {m, n: int} (a: !strnptr(m), b: !strnptr(n)):<!wrt> strnptr(m + n) =
  string1_append(_strnptr_text(a), _strnptr_text(b))

// Joins the strings of a list, or only frees them; either way the list is consumed.
fn strptrlst_concat (parts: List_vt(Strptr0)):<!wrt> Strptr1 =
  stringlst_concat(list_vt2t(list_vt_mapfree_cloref<Strptr0><string>(parts, lam part =>
    let val text = _strptr_text(part, "") in strptr_free(part); text end)))
fn strptrlst_free (parts: List_vt(Strptr0)):<!wrt> void =
  list_vt_freelin_fun<Strptr0>(parts, lam part => strptr_free(part))

// Comparisons.
fn compare_strptr_string (a: !Strptr1, b: string):<> Sgn = compare(unsafe_strptr2string(a), b)
fn compare_strptr_strptr {p, q: bool} (a: !_strptr(p), b: !_strptr(q)):<> Sgn =
  compare(_strptr_text(a, ""), _strptr_text(b, ""))
extern fun eq_strptr_string (a: !Strptr1, b: string):<> bool = "prim#eq"
extern fun neq_strptr_string (a: !Strptr1, b: string):<> bool = "prim#ne"
extern fun eq_strptr_strptr {p, q: bool} (a: !_strptr(p), b: !_strptr(q)):<> bool = "prim#eq"
extern fun neq_strptr_strptr {p, q: bool} (a: !_strptr(p), b: !_strptr(q)):<> bool = "prim#ne"
fn lt_strptr_strptr {p, q: bool} (a: !_strptr(p), b: !_strptr(q)):<> bool =
  compare_strptr_strptr(a, b) < 0
fn lte_strptr_strptr {p, q: bool} (a: !_strptr(p), b: !_strptr(q)):<> bool =
  compare_strptr_strptr(a, b) <= 0
fn gt_strptr_strptr {p, q: bool} (a: !_strptr(p), b: !_strptr(q)):<> bool =
  compare_strptr_strptr(a, b) > 0
fn gte_strptr_strptr {p, q: bool} (a: !_strptr(p), b: !_strptr(q)):<> bool =
  compare_strptr_strptr(a, b) >= 0
overload < with lt_strptr_strptr
overload <= with lte_strptr_strptr
overload > with gt_strptr_strptr
overload >= with gte_strptr_strptr
overload <> with neq_strptr_string
overload <> with neq_strptr_strptr
overload compare with compare_strptr_string
overload compare with compare_strptr_strptr
overload = with eq_strptr_string
overload = with eq_strptr_strptr
overload != with neq_strptr_string
overload != with neq_strptr_strptr

// Prints a linear string, and leaves it to its owner.
fn fprint_strptr {b: bool} (out: FILEref, text: !_strptr(b)): void =
  fprint_string(out, _strptr_text(text, "(strnull)"))
fn print_strptr {b: bool} (text: !_strptr(b)): void = fprint_strptr(stdout_ref, text)
fn prerr_strptr {b: bool} (text: !_strptr(b)): void = fprint_strptr(stderr_ref, text)
fn fprint_strnptr {n: int} (out: FILEref, text: !strnptr(n)): void =
  fprint_string(out, _strnptr_text(text))
fn print_strnptr {n: int} (text: !strnptr(n)): void = fprint_strnptr(stdout_ref, text)
fn prerr_strnptr {n: int} (text: !strnptr(n)): void = fprint_strnptr(stderr_ref, text)
overload prerr with prerr_strnptr
overload fprint with fprint_strptr
overload print with print_strptr
overload prerr with prerr_strptr
overload fprint with fprint_strnptr
overload print with print_strnptr

// A string of n bytes, or none if n is negative.
abstype _stropt (int)
typedef stropt (n: int) = _stropt(n)
typedef stropt = [n: int] _stropt(n)
typedef Stropt = [n: int] _stropt(n)
typedef Stropt0 = [n: int] _stropt(n)
typedef Stropt1 = [n: nat] _stropt(n)

// Makes an optional string, tests it, and takes it apart.
extern fun stropt_none ():<> stropt(~1) = "rt#strings.null"
extern castfn stropt0_some (text: string):<> Stropt1
extern castfn stropt1_some {n: int} (text: string(n)):<> stropt(n)
extern fun stropt_is_none {n: int} (text: stropt(n)):<> bool(n < 0) = "rt#strings.is_null"
fn stropt_is_some {n: int} (text: stropt(n)):<> bool(n >= 0) = ~stropt_is_none(text)
extern castfn stropt_unsome {n: nat} (text: stropt(n)):<> string(n)
overload stropt_some with stropt0_some
overload stropt_some with stropt1_some of 10
overload iseqz with stropt_is_none
overload isneqz with stropt_is_some
overload unsome with stropt_unsome

// The number of bytes, or ~1 for no string.
extern praxi lemma_stropt_param {n: int} (text: stropt(n)): [n >= ~1] void
fn stropt_length {n: int} (text: stropt(n)):<> ssize_t(n) = let
  prval () = lemma_stropt_param(text)
in
  if stropt_is_some(text) then i2ssz(sz2i(string1_length(stropt_unsome(text)))) else i2ssz(~1)
end
overload length with stropt_length

// Prints the string, or "strnone()".
fn fprint_stropt {n: int} (out: FILEref, text: stropt(n)): void =
  fprint_string(out, (if stropt_is_some(text) then stropt_unsome(text) else "strnone()"): string)
fn print_stropt {n: int} (text: stropt(n)): void = fprint_stropt(stdout_ref, text)
fn prerr_stropt {n: int} (text: stropt(n)): void = fprint_stropt(stderr_ref, text)
overload prerr with prerr_stropt
overload fprint with fprint_stropt
overload print with print_stropt
