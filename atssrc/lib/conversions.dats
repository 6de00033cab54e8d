// Conversions between kinds of number, and between numbers and text.

// The same integer in another kind.
extern fun{k, l: tkind} g0int2int (x: g0int(k)):<> g0int(l) = "prim#identity"
extern fun{k, l: tkind} g0uint2int (x: g0uint(k)):<> g0int(l) = "prim#identity"
extern fun{k, l: tkind} g1int2int {i: int} (x: g1int(k, i)):<> g1int(l, i) = "prim#identity"
extern fun{k, l: tkind} g1int2uint {i: nat} (x: g1int(k, i)):<> g1uint(l, i) = "prim#identity"
extern fun{k, l: tkind} g1uint2int {i: int}
  (x: g1uint(k, i)):<> [i >= 0] g1int(l, i) = "prim#identity"
extern fun{k, l: tkind} g1uint2uint {i: int} (x: g1uint(k, i)):<> g1uint(l, i) = "prim#identity"
#define g0i2i g0int2int
#define g0u2i g0uint2int
#define g0u2u g0uint2uint
#define g1i2i g1int2int
#define g1i2u g1int2uint
#define g1u2i g1uint2int
#define g1u2u g1uint2uint

// An unsigned integer for another integer, which wraps if it is negative or too wide.
fn{k, l: tkind} g0int2uint (x: g0int(k)):<> g0uint(l) = _wrap<l>(_unwrapped{k, l}(x))
fn{k, l: tkind} g0uint2uint (x: g0uint(k)):<> g0uint(l) = g0int2uint<k, l>(g0uint2int<k, k>(x))
#define g0i2u g0int2uint

// Conversions between two named kinds of integer.
extern castfn i2sz {i: nat} (x: int(i)):<> size_t(i)
extern castfn i2ssz {i: int} (x: int(i)):<> ssize_t(i)
extern castfn i2u {i: nat} (x: int(i)):<> uint(i)
extern castfn u2i {i: int} (x: uint(i)):<> [i >= 0] int(i)
extern castfn u2sz {i: int} (x: uint(i)):<> size_t(i)
extern castfn u2ssz {i: int} (x: uint(i)):<> ssize_t(i)
extern castfn g0uint2int_size_int (x: size_t):<> int
extern castfn g1uint2int_size_int {i: int} (x: size_t(i)):<> [i >= 0] int(i)
fn g0uint2uint_size_uint (x: size_t):<> uint = g0uint2uint(x)
extern castfn g1uint2uint_size_uint {i: int} (x: size_t(i)):<> uint(i)
#define size_of_int i2sz
#define ssize_of_int i2ssz
overload sz2i with g0uint2int_size_int
overload sz2i with g1uint2int_size_int of 10
overload sz2u with g0uint2uint_size_uint
overload sz2u with g1uint2uint_size_uint of 10

// The nearest floating-point number.
extern fun _to_float {k, l: tkind} (x: g0int(k)): g0float(l) = "prim#to_float"
extern castfn _same_float {k, l: tkind} (x: g0float(k)): g0float(l)
fn{k, l: tkind} g0int2float (x: g0int(k)):<> g0float(l) = _rounded<l>(_to_float{k, l}(x))
fn{k, l: tkind} g0float2float (x: g0float(k)):<> g0float(l) = _rounded<l>(_same_float{k, l}(x))
#define g0i2f g0int2float
#define g0f2f g0float2float

// Drops the fraction.
extern fun{k, l: tkind} g0float2int (x: g0float(k)):<> g0int(l) = "rt#numbers.integer"
#define g0f2i g0float2int

// The number at the start of a string, or zero if there is none.
extern fun{k: tkind} g0string2int (text: string):<> g0int(k) = "rt#numbers.parse_int"
extern fun{k: tkind} g1string2int (text: string):<> [i: int] g1int(k, i) = "rt#numbers.parse_int"
fn{k: tkind} g0string2uint (text: string):<> g0uint(k) = g0int2uint<k, k>(g0string2int<k>(text))
fn{k: tkind} g1string2uint (text: string):<> g1uint(k) = g1ofg0_uint(g0string2uint<k>(text))
extern fun _parse_float (text: string): double = "rt#numbers.parse_float"
fn{k: tkind} g0string2float (text: string):<> g0float(k) = g0float2float(_parse_float(text))
#define atoi g0string2int_int
#define atol g0string2int_lint
#define atoll g0string2int_llint
#define atof g0string2float_double

// The text that print gives for a value.
extern fun tostring_int {k: tkind} (x: g0int(k)):<> string = "rt#numbers.show_int"
extern fun tostring_uint {k: tkind} (x: g0uint(k)):<> string = "rt#numbers.show_int"
extern fun tostring_double {k: tkind} (x: g0float(k)):<> string = "rt#numbers.show_float"
extern castfn tostring_char (x: char):<> string
fn tostring_bool (x: bool):<> string = if x then "true" else "false"
#define itoa tostring_int
#define bool2string tostring_bool
#define char2string tostring_char

// The same text, as a linear string.
fn{k: tkind} g0int2string (x: g0int(k)):<!wrt> Strptr1 = string0_copy(tostring_int(x))
fn{k: tkind} g0uint2string (x: g0uint(k)):<!wrt> Strptr1 = string0_copy(tostring_uint(x))
fn tostrptr_int (x: int):<!wrt> Strptr1 = string0_copy(tostring_int(x))
fn tostrptr_uint (x: uint):<!wrt> Strptr1 = string0_copy(tostring_uint(x))
fn tostrptr_double (x: double):<!wrt> Strptr1 = string0_copy(tostring_double(x))
fn tostrptr_char (x: char):<!wrt> Strptr1 = string0_copy(tostring_char(x))
fn tostrptr_bool (x: bool):<!wrt> Strptr1 = string0_copy(tostring_bool(x))
#define char2strptr tostrptr_char

// The digits of a number in a base, the most significant first; only a positive one has any.
fn{k: tkind} listize_g0int_rep {b: int | b >= 2}
  (x: g0int(k), base: int(b)):<!wrt> List0_vt(natLt(b)) = let
  fun loop (x: Int, digits: List0_vt(natLt(b))): List0_vt(natLt(b)) =
    if x > 0 then loop(x / base, list_vt_cons{natLt(b)}(nmod(x, base), digits)) else digits
in
  loop(g1ofg0_int(g0int2int<k, int_kind>(x)), list_vt_nil())
end
fn{k: tkind} listize_g0uint_rep {b: int | b >= 2}
  (x: g0uint(k), base: int(b)):<!wrt> List0_vt(natLt(b)) =
  listize_g0int_rep<k>(g0uint2int<k, k>(x), base)
