// Buffers in which to build a string. Loaded by libats/SATS/stringbuf.sats.

// A buffer; the new one is empty, with room for this many bytes.
absvtype stringbuf
extern castfn _bytes_of (buffer: !stringbuf): _ring(char)
fn stringbuf_make_nil_int (capacity: intGte(1)): stringbuf =
  unsafe_castvwtp0{stringbuf}(_ring_make{char}(capacity))
fn stringbuf_make_nil_size (capacity: sizeGte(1)): stringbuf =
  stringbuf_make_nil_int(sz2i(capacity))
overload stringbuf_make_nil with stringbuf_make_nil_int
overload stringbuf_make_nil with stringbuf_make_nil_size

// Frees a buffer; the getfree forms give its text.
extern fun stringbuf_free (buffer: stringbuf):<!wrt> void = "prim#ignore"
fn stringbuf_getfree_strptr (buffer: stringbuf):<!wrt> Strptr1 =
  let val text = stringbuf_takeout_all(buffer) in stringbuf_free(buffer); text end
fn stringbuf_getfree_strnptr
  (buffer: stringbuf, size: &size_t? >> size_t(n)):<!wrt> #[n: nat] strnptr(n) =
  let val text = strptr2string(stringbuf_getfree_strptr(buffer)) in
    size := string1_length(text); string1_copy(text)
  end

// The number of bytes, and how many there is room for.
fn stringbuf_get_size (buffer: !stringbuf):<> size_t = i2sz(_ring_size(_bytes_of(buffer)))
fn stringbuf_get_capacity (buffer: !stringbuf):<> size_t = i2sz(_ring_capacity(_bytes_of(buffer)))

// The code of the byte at position i, or i places before the end; or ~1.
fn stringbuf_get_at (buffer: !stringbuf, i: size_t): int =
  if i < stringbuf_get_size(buffer) then char2u2int0(_ring_take{char}(_bytes_of(buffer), sz2i(i)))
  else ~1
fn stringbuf_rget_at (buffer: !stringbuf, i: sizeGte(1)): int =
  stringbuf_get_at(buffer, stringbuf_get_size(buffer) - i)

// Adds the text of a value, and gives the number of its bytes.
fn stringbuf_insert_string (buffer: !stringbuf, text: string): int =
  let val bytes = _bytes_of(buffer) in
    ml_string_foreach(text, lam c => _ring_push{char}(bytes, c)); sz2i(string0_length(text))
  end
fn stringbuf_insert_strlen {n: int} (buffer: !stringbuf, text: string(n), n: size_t(n)): int =
  stringbuf_insert_string(buffer, text)
extern fun{a: t0p} stringbuf_insert_val (buffer: !stringbuf, x: a): int
implement{a} stringbuf_insert_val (buffer, x) = stringbuf_insert_string(buffer, tostring_val<a>(x))
fn{a: t0p} stringbuf_insert_list (buffer: !stringbuf, xs: List(a)): int = let
  fun loop (buffer: !stringbuf, xs: List(a), count: int): int =
    case+ xs of
    | list_nil() => count
    | list_cons(x, rest) => loop(buffer, rest, count + stringbuf_insert_val<a>(buffer, x))
in
  loop(buffer, xs, 0)
end
fn stringbuf_insert_char (buffer: !stringbuf, x: char): int =
  stringbuf_insert_string(buffer, tostring_val<char>(x))
fn stringbuf_insert_bool (buffer: !stringbuf, x: bool): int =
  stringbuf_insert_string(buffer, tostring_val<bool>(x))
fn stringbuf_insert_int (buffer: !stringbuf, x: int): int =
  stringbuf_insert_string(buffer, tostring_val<int>(x))
fn stringbuf_insert_uint (buffer: !stringbuf, x: uint): int =
  stringbuf_insert_string(buffer, tostring_val<uint>(x))
fn stringbuf_insert_lint (buffer: !stringbuf, x: lint): int =
  stringbuf_insert_string(buffer, tostring_val<lint>(x))
fn stringbuf_insert_ulint (buffer: !stringbuf, x: ulint): int =
  stringbuf_insert_string(buffer, tostring_val<ulint>(x))
overload stringbuf_insert with stringbuf_insert_string
overload stringbuf_insert with stringbuf_insert_char
overload stringbuf_insert with stringbuf_insert_bool
overload stringbuf_insert with stringbuf_insert_int
overload stringbuf_insert with stringbuf_insert_uint
overload stringbuf_insert with stringbuf_insert_lint
overload stringbuf_insert with stringbuf_insert_ulint

// Takes out the first i bytes, or all of them; the remove forms drop them.
fn stringbuf_takeout (buffer: !stringbuf, i: size_t):<!wrt> Strptr1 = let
  val bytes = _bytes_of(buffer)
  val count = min(sz2i(g1ofg0(i)), _ring_size(bytes))
in
  string0_copy(ml_string_make_list_vt(list_tabulate_cloref<char>(count, lam _ =>
    _ring_remove{char}(bytes, 0))))
end
fn stringbuf_takeout_all (buffer: !stringbuf):<!wrt> Strptr1 =
  stringbuf_takeout(buffer, stringbuf_get_size(buffer))
fn stringbuf_remove (buffer: !stringbuf, i: size_t):<!wrt> void = free(stringbuf_takeout(buffer, i))
fn stringbuf_remove_all (buffer: !stringbuf):<!wrt> void = free(stringbuf_takeout_all(buffer))
#define stringbuf_truncout_all stringbuf_takeout_all

// Keeps the first n bytes, and tells whether there were that many.
fn stringbuf_truncate (buffer: !stringbuf, n: size_t):<!wrt> bool = let
  val bytes = _bytes_of(buffer)
  val surplus = _ring_size(bytes) - sz2i(n)
in
  int_repeat_cloref(surplus, lam () => option_vt_free<char>(_ring_pop_opt{char}(bytes)));
  surplus >= 0
end
