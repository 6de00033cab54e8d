// Strings as arrays of chars. Loaded by libats/ML/SATS/strarr.sats, or with all of ML.

// An array of chars.
abstype strarr
extern castfn array2strarr (cs: array0(char)):<> strarr
extern castfn strarr2array (cs: strarr):<> array0(char)

// The array of a string's bytes, or of `count` of them from `start` on.
fn strarr_make_string (text: string):<!wrt> strarr =
  array2strarr(array0_make_list0<char>(ml_string_explode(text)))
fn strarr_make_substring (text: string, start: size_t, count: size_t):<!wrt> strarr =
  strarr_make_string(ml_string_make_substring(text, start, count))
overload strarr_make with strarr_make_string
overload strarr_make with strarr_make_substring

// The array of the results of f on 0 to n - 1, of the same chars, or of those of two arrays.
fn strarr_tabulate {n: int} (n: size_t(n), f: cfun(sizeLt(n), char)): strarr =
  array2strarr(array0_tabulate<char>(n, f))
fn strarr_copy (cs: strarr):<!wrt> strarr = array2strarr(array0_copy<char>(strarr2array(cs)))
fn strarr_append (xs: strarr, ys: strarr):<!wrt> strarr =
  array2strarr(array0_append<char>(strarr2array(xs), strarr2array(ys)))
overload + with strarr_append

// The string of all the chars, or of those between two positions, backward if `stop` is the less.
fn strarr_imake_string (cs: strarr):<!wrt> string =
  ml_string_make_list_vt(_array_items{char}(_array0_items(strarr2array(cs))))
fun strarr_get_range (cs: strarr, start: size_t, stop: size_t): string =
  if start <= stop then ml_string_make_substring(strarr_imake_string(cs), start, stop - start)
  else string_make_rlist0(ml_string_explode(strarr_get_range(cs, stop, start)))

// The number of chars, and the tests for none.
fn strarr_length (cs: strarr):<> size_t = array0_get_size(strarr2array(cs))
fn strarr_is_empty (cs: strarr):<> bool = strarr_length(cs) = 0
fn strarr_isnot_empty (cs: strarr):<> bool = strarr_length(cs) > 0
#define strarr_get_size strarr_length
overload length with strarr_length
overload iseqz with strarr_is_empty
overload isneqz with strarr_isnot_empty

// The char at position i; out of range, it raises ArraySubscriptExn.
fn strarr_get_at_gint (cs: strarr, i: int):<!exn> char = array0_get_at<char>(strarr2array(cs), i)
fn strarr_get_at_guint (cs: strarr, i: size_t):<!exn> char = strarr_get_at_gint(cs, sz2i(i))
overload strarr_get_at with strarr_get_at_gint
overload strarr_get_at with strarr_get_at_guint
overload [] with strarr_get_at_gint
overload [] with strarr_get_at_guint

// Comparisons, as of strings.
fn strarr_compare (xs: strarr, ys: strarr):<> int =
  compare(strarr_imake_string(xs), strarr_imake_string(ys))
fn lt_strarr_strarr (xs: strarr, ys: strarr):<> bool = strarr_compare(xs, ys) < 0
fn lte_strarr_strarr (xs: strarr, ys: strarr):<> bool = strarr_compare(xs, ys) <= 0
fn gt_strarr_strarr (xs: strarr, ys: strarr):<> bool = strarr_compare(xs, ys) > 0
fn gte_strarr_strarr (xs: strarr, ys: strarr):<> bool = strarr_compare(xs, ys) >= 0
fn eq_strarr_strarr (xs: strarr, ys: strarr):<> bool = strarr_compare(xs, ys) = 0
fn neq_strarr_strarr (xs: strarr, ys: strarr):<> bool = strarr_compare(xs, ys) != 0
overload compare with strarr_compare
overload < with lt_strarr_strarr
overload <= with lte_strarr_strarr
overload > with gt_strarr_strarr
overload >= with gte_strarr_strarr
overload = with eq_strarr_strarr
overload != with neq_strarr_strarr
overload <> with neq_strarr_strarr

// Traversals, as for an array0.
fn strarr_contains (cs: strarr, c: char):<> bool =
  array0_exists<char>(strarr2array(cs), lam x => x = c)
fn strarr_foreach (cs: strarr, f: cfun(char, void)): void =
  array0_foreach<char>(strarr2array(cs), lam c => f(c))
fn strarr_iforeach (cs: strarr, f: cfun(size_t, char, void)): void =
  array0_iforeach<char>(strarr2array(cs), lam (i, c) => f(i, c))
fn strarr_rforeach (cs: strarr, f: cfun(char, void)): void =
  array0_rforeach<char>(strarr2array(cs), lam c => f(c))

// Prints the chars.
fn fprint_strarr (out: FILEref, cs: strarr): void = fprint_string(out, strarr_imake_string(cs))
fn print_strarr (cs: strarr): void = fprint_strarr(stdout_ref, cs)
fn prerr_strarr (cs: strarr): void = fprint_strarr(stderr_ref, cs)
overload fprint with fprint_strarr
overload print with print_strarr
overload prerr with prerr_strarr
