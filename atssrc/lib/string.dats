// Immutable strings. Lengths and positions count the bytes of their UTF-8 form.

// Raised when a string is too short.
exception StringSubscriptExn of ()

// Lists and options of strings and chars.
typedef stringlst = List0(string)
vtypedef stringlst_vt = List0_vt(string)
typedef stringopt = Option(string)
typedef charlst = List0(char)
vtypedef charlst_vt = List0_vt(char)

// No length is negative.
extern praxi lemma_string_param {n: int} (text: string(n)): [n >= 0] void

// Forgets a length, or names an unknown one.
extern castfn g0ofg1_string {n: int} (text: string(n)):<> string
extern castfn g1ofg0_string (text: string):<> String0
overload g0ofg1 with g0ofg1_string
overload g1ofg0 with g1ofg0_string

// Comparisons, in the order of bytes.
extern fun lt_string_string (x: string, y: string):<> bool = "prim#lt"
extern fun lte_string_string (x: string, y: string):<> bool = "prim#le"
extern fun gt_string_string (x: string, y: string):<> bool = "prim#gt"
extern fun gte_string_string (x: string, y: string):<> bool = "prim#ge"
extern fun eq_string_string (x: string, y: string):<> bool = "prim#eq"
extern fun neq_string_string (x: string, y: string):<> bool = "prim#ne"
overload < with lt_string_string
overload <= with lte_string_string
overload > with gt_string_string
overload >= with gte_string_string
overload = with eq_string_string
overload != with neq_string_string
overload <> with neq_string_string

// The sign of a comparison.
fn compare_string_string (x: string, y: string):<> Sgn =
  if x < y then ~1 else if x > y then 1 else 0
overload compare with compare_string_string

// The difference between the first bytes that differ, or zero.
extern fun strcmp (x: string, y: string):<> int = "rt#strings.difference"

// The number of bytes.
extern fun string0_length (text: string):<> size_t = "rt#strings.length"
extern fun string1_length {n: int} (text: string(n)):<> size_t(n) = "rt#strings.length"
overload string_length with string0_length
overload string_length with string1_length of 10
overload strlen with string0_length
overload strlen with string1_length of 10
overload length with string0_length
overload length with string1_length of 10

// The number of bytes, or n if that is less.
fn string0_nlength (text: string, n: size_t):<> size_t = min(string0_length(text), n)
fn string1_nlength {m, n: int} (text: string(m), n: size_t(n)):<> size_t(min(m, n)) =
  min(string1_length(text), n)
overload string_nlength with string0_nlength
overload string_nlength with string1_nlength of 10

// Compares the length with an int, or with another string's.
fn strintcmp {m: int; n: nat} (text: string(m), n: int(n)):<> int(sgn(m - n)) =
  compare(sz2i(string1_length(text)), n)
fn strlencmp {m, n: int} (a: string(m), b: string(n)):<> int(sgn(m - n)) =
  compare(string1_length(a), string1_length(b))

// Tests for the empty string.
fn string1_is_empty {n: int} (text: string(n)):<> bool(n == 0) = string1_length(text) = 0
fn string1_isnot_empty {n: int} (text: string(n)):<> bool(n > 0) = string1_length(text) > 0
fn string0_is_empty (text: string):<> bool = text = ""
fn string0_isnot_empty (text: string):<> bool = text != ""
overload string_is_empty with string0_is_empty
overload string_is_empty with string1_is_empty of 10
overload string_isnot_empty with string0_isnot_empty
overload string_isnot_empty with string1_isnot_empty of 10
overload iseqz with string0_is_empty
overload iseqz with string1_is_empty of 10
overload isneqz with string0_isnot_empty
overload isneqz with string1_isnot_empty of 10

// Whether a position is the end.
fn string_is_atend_gint {n: int} {i: nat | i <= n} (text: string(n), i: int(i)):<> bool(i == n) =
  string1_length(text) = i
fn string_is_atend_size {n: int} {i: nat | i <= n} (text: string(n), i: size_t(i)):<> bool(i == n) =
  string1_length(text) = i
#define string_is_atend_guint string_is_atend_size
overload string_is_atend with string_is_atend_gint
overload string_is_atend with string_is_atend_size
macdef string_isnot_atend (text, i) = ~string_is_atend(,(text), ,(i))

// The byte at position i, counted from 0.
extern fun string_get_at_gint {n: int} {i: nat | i < n} {k: tkind}
  (text: string(n), i: g1int(k, i)):<> charNZ = "rt#strings.char_at"
extern fun string_get_at_size {n: int} {i: nat | i < n} {k: tkind}
  (text: string(n), i: g1uint(k, i)):<> charNZ = "rt#strings.char_at"
#define string_get_at_guint string_get_at_size
overload string_get_at with string_get_at_gint
overload string_get_at with string_get_at_size
overload [] with string_get_at_gint
overload [] with string_get_at_size

// Position i of a string of length n holds c, which is null exactly at the end.
dataprop string_index_p (n: int, int, int) =
  | string_index_p_eqz (n, n, 0) of ()
  | {i: int | n > i} {c: int | c != 0} string_index_p_neqz (n, i, c) of ()

// The byte at position i, or the null char at the end.
fn string_test_at_size {n: int} {i: nat | i <= n}
  (text: string(n), i: size_t(i)):<> [c: int] (string_index_p(n, i, c) | char(c)) =
  if string_is_atend_size(text, i) then (string_index_p_eqz() | '\0')
  else let val c = string_get_at_size(text, i) in (string_index_p_neqz() | c) end
fn string_test_at_gint {n: int} {i: nat | i <= n}
  (text: string(n), i: int(i)):<> [c: int] (string_index_p(n, i, c) | char(c)) =
  string_test_at_size(text, i2sz(i))
overload string_test_at with string_test_at_size
overload string_test_at with string_test_at_gint

// The first byte, and the rest.
fn string_head {n: pos} (text: string(n)):<> charNZ = string_get_at_gint(text, 0)
fn string_tail {n: pos} (text: string(n)):<> string(n - 1) =
  strnptr2string(string_make_substring(text, i2sz(1), string1_length(text) - 1))
fn string_char (text: string):<> char = unsafe_string_get_at(text, 0)
overload .head with string_head
overload .tail with string_tail

// A linear string of `count` bytes, from `start` on.
extern fun string_make_substring {n: int} {i, m: nat | i + m <= n}
  (text: string(n), start: size_t(i), count: size_t(m)):<!wrt> strnptr(m) = "rt#strings.substring"

// A string with c in the place of byte i.
fn string_fset_at_size {n: int} {i: nat | i < n}
  (text: string(n), i: size_t(i), c: charNZ):<!wrt> string(n) =
  strnptr2string(string_tabulate_cloref(string1_length(text), lam j =>
    if j = i then c else string_get_at_size(text, j)))
overload string_fset_at with string_fset_at_size

// Prints `count` bytes, from `start` on.
fn fprint_substring {n: int} {i, m: nat | i + m <= n}
  (out: FILEref, text: string(n), start: size_t(i), count: size_t(m)): void =
  fprint_string(out, strnptr2string(string_make_substring(text, start, count)))

// The first position, or the last, of a char or a string; or ~1.
extern fun strstr {n: int} (text: string(n), part: string):<> ssizeBtwe(~1, n) = "rt#strings.find"
extern fun strchr {n: int} (text: string(n), c: char):<> ssizeBtw(~1, n) = "rt#strings.find"
extern fun strrchr {n: int} (text: string(n), c: char):<> ssizeBtw(~1, n) = "rt#strings.find_last"
#define string_index strchr
#define string_rindex strrchr

// The number of bytes at the start that are all in `chars`, or that are all not in it.
fn _string_span {n: int} (text: string(n), chars: string, inside: bool): sizeLte(n) = let
  prval () = lemma_string_param(text)
  fun loop (i: sizeLte(n)): sizeLte(n) =
    if string_is_atend_size(text, i) then i
    else if (strchr(g1ofg0_string(chars), text[i]) >= 0) = inside then loop(i + 1)
    else i
in
  loop(i2sz(0))
end
fn strspn {n: int} (text: string(n), chars: string):<> sizeLte(n) = _string_span(text, chars, true)
fn strcspn {n: int} (text: string(n), chars: string):<> sizeLte(n) =
  _string_span(text, chars, false)

// Whether the first string starts, or ends, the second.
extern fun string_is_prefix (part: string, text: string):<> bool = "rt#strings.is_prefix"
extern fun string_is_suffix (part: string, text: string):<> bool = "rt#strings.is_suffix"

// A linear string with the same bytes.
extern castfn string0_copy (text: string):<!wrt> Strptr1
extern castfn string1_copy {n: int} (text: string(n)):<!wrt> strnptr(n)
overload copy with string0_copy

// A linear string of no char, or of one.
fn string_nil ():<!wrt> strnptr(0) = string1_copy("")
extern castfn string_sing (c: charNZ):<!wrt> strnptr(1)

// The strings, joined into a linear one.
extern fun string0_append (a: string, b: string):<!wrt> Strptr1 = "rt#strings.join"
extern fun string1_append {m, n: int}
  (a: string(m), b: string(n)):<!wrt> strnptr(m + n) = "rt#strings.join"
extern fun string0_append3 (a: string, b: string, c: string):<!wrt> Strptr1 = "rt#strings.join"
extern fun string0_append4
  (a: string, b: string, c: string, d: string):<!wrt> Strptr1 = "rt#strings.join"
extern fun string0_append5
  (a: string, b: string, c: string, d: string, e: string):<!wrt> Strptr1 = "rt#strings.join"
extern fun string0_append6
  (a: string, b: string, c: string, d: string, e: string, f: string):<!wrt> Strptr1 =
  "rt#strings.join"
extern fun stringlst_concat (parts: List(string)):<!wrt> Strptr1 = "rt#strings.join_list"
fn stringarr_concat {n: int} (parts: arrayref(string, n), n: size_t(n)):<!wrt> Strptr1 =
  stringlst_concat(list_vt2t(_array_items{string}(parts)))
overload string_append with string0_append
overload string_append with string0_append3
overload string_append with string0_append4
overload string_append with string0_append5
overload string_append with string0_append6

// A linear string of the chars; the rlist forms reverse them.
extern fun string_make_list {n: int}
  (cs: list(charNZ, n)):<!wrt> strnptr(n) = "rt#strings.join_list"
fn string_make_rlist {n: int} (cs: list(charNZ, n)):<!wrt> strnptr(n) =
  string_make_list_vt(list_reverse<charNZ>(cs))
fn string_make_list_vt {n: int} (cs: list_vt(charNZ, n)):<!wrt> strnptr(n) =
  string_make_list(list_vt2t(cs))
fn string_make_rlist_vt {n: int} (cs: list_vt(charNZ, n)):<!wrt> strnptr(n) =
  string_make_rlist(list_vt2t(cs))
fn string_make_stream_vt (cs: stream_vt(charNZ)):<!wrt> Strptr1 =
  strnptr2strptr(string_make_list_vt(stream2list_vt<charNZ>(cs)))
fn string_make_stream (cs: stream(charNZ)):<!wrt> Strptr1 =
  string_make_stream_vt(stream_t2vt<charNZ>(cs))
#define un_streamize_string_char string_make_stream_vt
#define string_implode string_make_list
fn string_make_listlen_vt {n: int} (cs: list_vt(charNZ, n), n: int(n)):<!wrt> strnptr(n) =
  string_make_list_vt(cs)
fn string_make_rlistlen_vt {n: int} (cs: list_vt(charNZ, n), n: int(n)):<!wrt> strnptr(n) =
  string_make_rlist_vt(cs)
fn string_make_listlen {n: int} (cs: list(charNZ, n), n: int(n)):<!wrt> strnptr(n) =
  string_make_list(cs)
fn string_make_rlistlen {n: int} (cs: list(charNZ, n), n: int(n)):<!wrt> strnptr(n) =
  string_make_rlist(cs)

// The bytes of a string.
extern fun string_explode {n: int}
  (text: string(n)):<!wrt> list_vt(charNZ, n) = "rt#strings.explode"
fn _string_chars (text: string): List0(charNZ) = list_vt2t(string_explode(g1ofg0_string(text)))
fn streamize_string_char (text: string): stream_vt(charNZ) =
  streamize_list_elt<charNZ>(_string_chars(text))

// A linear string of the results of f, or of the hook, on 0 to n - 1.
fn string_tabulate_cloref {n: int} (n: size_t(n), f: sizeLt(n) -<cloref1> charNZ): strnptr(n) =
  string_make_list_vt(list_tabulate_cloref<charNZ>(sz2i(n), lam i => f(i2sz(i))))
fn{} string_tabulate {n: int} (n: size_t(n)): strnptr(n) =
  string_tabulate_cloref(n, lam i => string_tabulate$fopr<>(i))
extern fun{} string_tabulate$fopr (i: size_t): charNZ

// Whether every byte passes the hook's test.
fn{} string_forall (text: string): bool =
  list_forall_cloref<charNZ>(_string_chars(text), lam c => string_forall$pred<>(c))
extern fun{} string_forall$pred (c: char): bool
fn{} string_iforall (text: string): bool =
  ml_string_iforall(text, lam (i, c) => string_iforall$pred<>(i, c))
extern fun{} string_iforall$pred (i: int, c: char): bool

// Calls $fwork on each byte while $cont agrees, and counts the calls.
fn{e: vt0p} string_foreach_env {n: int} (text: string(n), env: &e >> _): sizeLte(n) = let
  implement list_iforeach$cont<charNZ><e> (i, c, env) = string_foreach$cont<e>(c, env)
  implement list_iforeach$fwork<charNZ><e> (i, c, env) = string_foreach$fwork<e>(c, env)
in
  i2sz(list_iforeach_env<charNZ><e>(list_vt2t(string_explode(text)), env))
end
fn{} string_foreach {n: int} (text: string(n)): sizeLte(n) =
  let var env: void = () in string_foreach_env<void>(text, env) end
extern fun{e: vt0p} string_foreach$fwork (c: char, env: &e >> _): void
extern fun{e: vt0p} string_foreach$cont (c: char, env: &e): bool
implement{e} string_foreach$cont (c, env) = true

// Calls $fwork on each byte, last first, while $cont agrees, and counts the calls.
fn{e: vt0p} string_rforeach_env {n: int} (text: string(n), env: &e >> _): sizeLte(n) = let
  implement string_foreach$cont<e> (c, env) = string_rforeach$cont<e>(c, env)
  implement string_foreach$fwork<e> (c, env) = string_rforeach$fwork<e>(c, env)
in
  string_foreach_env<e>(strnptr2string(string_make_rlist_vt(string_explode(text))), env)
end
fn{} string_rforeach {n: int} (text: string(n)): sizeLte(n) =
  let var env: void = () in string_rforeach_env<void>(text, env) end
extern fun{e: vt0p} string_rforeach$fwork (c: char, env: &e >> _): void
extern fun{e: vt0p} string_rforeach$cont (c: char, env: &e): bool
implement{e} string_rforeach$cont (c, env) = true
