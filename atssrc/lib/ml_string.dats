// The ML library's strings, which are never linear. After its #include, `ml_f` takes the place
// of `f`.

// The strings, joined.
extern fun ml_string_append (a: string, b: string):<> string = "rt#strings.join"
extern fun string_append3 (a: string, b: string, c: string):<> string = "rt#strings.join"
extern fun string_append4 (a: string, b: string, c: string, d: string):<> string = "rt#strings.join"
extern fun string_append5
  (a: string, b: string, c: string, d: string, e: string):<> string = "rt#strings.join"
extern fun string_append6
  (a: string, b: string, c: string, d: string, e: string, f: string):<> string = "rt#strings.join"
extern fun ml_stringlst_concat (parts: list0(string)):<> string = "rt#strings.join_list"
overload + with ml_string_append

// A string, n times in a row.
fn mul_int_string (n: int, text: string):<> string =
  ml_stringlst_concat(list0_make_elt<string>(max(n, 0), text))
overload * with mul_int_string

// The same string, or the string of one char.
extern castfn string_copy (text: string):<> string
extern castfn ml_string_sing (c: charNZ):<> string

// The string of the chars; the rlist forms reverse them.
extern fun ml_string_make_list (cs: List(char)):<> string = "rt#strings.join_list"
extern fun ml_string_make_list_vt (cs: List_vt(char)):<!wrt> string = "rt#strings.join_list"
extern fun string_make_list0 (cs: list0(char)):<> string = "rt#strings.join_list"
fn ml_string_make_rlist (cs: List(char)):<> string = ml_string_make_list_vt(list_reverse<char>(cs))
fn ml_string_make_rlist_vt (cs: List_vt(char)):<!wrt> string = ml_string_make_rlist(list_vt2t(cs))
fn string_make_rlist0 (cs: list0(char)):<> string = ml_string_make_rlist(g1ofg0_list(cs))
fn ml_un_streamize_string_char (cs: stream_vt(charNZ)): string =
  strptr2string(string_make_stream_vt(cs))
#define ml_string_implode string_make_list0

// The bytes of a string.
extern fun ml_string_explode (text: string):<> list0(char) = "rt#strings.explode"

// At most `count` bytes, from `start` on or from the first.
extern fun ml_string_make_substring
  (text: string, start: size_t, count: size_t):<> string = "rt#strings.substring"
fn string_make_prefix (text: string, count: size_t):<> string =
  ml_string_make_substring(text, i2sz(0), count)

// The first position of a char, or ~1.
extern fun string_find_index (text: string, c: charNZ):<> ssize_t = "rt#strings.find"

// The string of the results of f on 0 to n - 1, or on each byte of a string.
fn ml_string_tabulate {n: int} (n: size_t(n), f: cfun(sizeLt(n), charNZ)): string =
  strnptr2string(string_tabulate_cloref(n, f))
fn string_copywith (text: string, f: cfun(charNZ, charNZ)): string =
  string_make_list0(string_list0_map<charNZ>(text, f))

// The list of the results of f on each byte.
fn{a: t0p} string_list0_map (text: string, f: cfun(charNZ, a)): list0(a) =
  list0_of_list_vt(list_map_cloref<charNZ><a>(_string_chars(text), f))
fn{a: t0p} string_list0_map_method (text: string, result: TYPE(a)) (f: cfun(charNZ, a)): list0(a) =
  string_list0_map<a>(text, f)
overload .list0_map with string_list0_map_method

// Calls f on each byte, or on each position and its byte.
fn ml_string_foreach (text: string, f: cfun(char, void)): void =
  list0_foreach<char>(ml_string_explode(text), f)
fn string_foreach_method (text: string) (f: cfun(char, void)): void = ml_string_foreach(text, f)
overload .foreach with string_foreach_method
fn string_iforeach (text: string, f: cfun(int, char, void)): void =
  ignoret(list0_iforeach<char>(ml_string_explode(text), lam (i, c) => f(i, c)))
fn string_iforeach_method (text: string) (f: cfun(int, char, void)): void = string_iforeach(text, f)
overload .iforeach with string_iforeach_method

// Whether some byte, or every byte, passes the test.
fn string_exists (text: string, test: cfun(char, bool)): bool =
  list0_exists<char>(ml_string_explode(text), test)
fn string_exists_method (text: string) (test: cfun(char, bool)): bool = string_exists(text, test)
overload .exists with string_exists_method
fn string_iexists (text: string, test: cfun(int, char, bool)): bool =
  list0_iexists<char>(ml_string_explode(text), lam (i, c) => test(i, c))
fn string_iexists_method (text: string) (test: cfun(int, char, bool)): bool =
  string_iexists(text, test)
overload .iexists with string_iexists_method
fn ml_string_forall (text: string, test: cfun(char, bool)): bool =
  list0_forall<char>(ml_string_explode(text), test)
fn string_forall_method (text: string) (test: cfun(char, bool)): bool = ml_string_forall(text, test)
overload .forall with string_forall_method
fn ml_string_iforall (text: string, test: cfun(int, char, bool)): bool =
  list0_iforall<char>(ml_string_explode(text), lam (i, c) => test(i, c))
fn string_iforall_method (text: string) (test: cfun(int, char, bool)): bool =
  ml_string_iforall(text, test)
overload .iforall with string_iforall_method

// Combines the bytes from the first to the last.
fn{r: vt0p} string_foldleft (text: string, start: r, f: cfun(r, char, r)): r =
  list_foldleft_cloref<r><char>(_string_chars(text), start, f)
fn{r: vt0p} string_foldleft_method
  (text: string, result: TYPE(r)) (start: r, f: cfun(r, char, r)): r =
  string_foldleft<r>(text, start, f)
overload .foldleft with string_foldleft_method
