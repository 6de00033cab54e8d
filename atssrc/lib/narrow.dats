// Integers of a given width, bytes, and the sizes that C gives to types.

// The narrow kinds. An unsigned one wraps at its width; a signed one is unbounded, as an int is.
stacst sint_kind: tkind
stacst int8_kind: tkind
stacst int16_kind: tkind
stacst usint_kind: tkind
stacst uint8_kind: tkind
stacst uint16_kind: tkind
stacst uchar_kind: tkind
stacst byte_kind: tkind
stadef int32_kind = int_kind
stadef int64_kind = llint_kind
stadef intptr_kind = lint_kind
stadef uint32_kind = uint_kind
stadef uint64_kind = ullint_kind
stadef uintptr_kind = ulint_kind
stadef sintknd = sint_kind
stadef int8knd = int8_kind
stadef int16knd = int16_kind
stadef int32knd = int32_kind
stadef int64knd = int64_kind
stadef intptrknd = intptr_kind
stadef usintknd = usint_kind
stadef uint8knd = uint8_kind
stadef uint16knd = uint16_kind
stadef uint32knd = uint32_kind
stadef uint64knd = uint64_kind
stadef uintptrknd = uintptr_kind

// Their types, with no index and with one.
typedef sint = g0int(sint_kind)
typedef sint (i: int) = g1int(sint_kind, i)
typedef int8 = g0int(int8_kind)
typedef int8 (i: int) = g1int(int8_kind, i)
typedef int16 = g0int(int16_kind)
typedef int16 (i: int) = g1int(int16_kind, i)
typedef int32 = g0int(int32_kind)
typedef int32 (i: int) = g1int(int32_kind, i)
typedef int64 = g0int(int64_kind)
typedef int64 (i: int) = g1int(int64_kind, i)
typedef intptr = g0int(intptr_kind)
typedef intptr (i: int) = g1int(intptr_kind, i)
typedef usint = g0uint(usint_kind)
typedef usint (i: int) = g1uint(usint_kind, i)
typedef uint8 = g0uint(uint8_kind)
typedef uint8 (i: int) = g1uint(uint8_kind, i)
typedef uint16 = g0uint(uint16_kind)
typedef uint16 (i: int) = g1uint(uint16_kind, i)
typedef uint32 = g0uint(uint32_kind)
typedef uint32 (i: int) = g1uint(uint32_kind, i)
typedef uint64 = g0uint(uint64_kind)
typedef uint64 (i: int) = g1uint(uint64_kind, i)
typedef uintptr = g0uint(uintptr_kind)
typedef uintptr (i: int) = g1uint(uintptr_kind, i)
typedef uchar = g0uint(uchar_kind)
typedef uchar (i: int) = g1uint(uchar_kind, i)
typedef byte = g0uint(byte_kind)
typedef uChar = [c: uint8] uchar(c)
stadef schar = char

// Conversions of unsigned chars and bytes, which keep the low eight bits.
fn int2uchar0 (code: int):<> uchar = g0int2uint(code)
fn uint2uchar0 (code: uint):<> uchar = g0uint2uint(code)
fn char2uchar0 (c: char):<> uchar = int2uchar0(char2u2int0(c))
fn uchar2char0 (c: uchar):<> char = int2char0(uchar2int0(c))
extern castfn uchar2int0 (c: uchar):<> int
extern castfn uchar2int1 {c: int} (c: uchar(c)):<> int(c)
extern castfn uchar2uint0 (c: uchar):<> uint
fn int2byte0 (code: int):<> byte = g0int2uint(code)
fn uint2byte0 (code: uint):<> byte = g0uint2uint(code)
extern castfn byte2int0 (b: byte):<> int
extern castfn byte2uint0 (b: byte):<> uint
extern fun{k: tkind} g0int_of_char (c: char):<> g0int(k) = "rt#chars.code"
extern fun{k: tkind} g1int_of_char1 {c: int} (c: char(c)):<> g1int(k, c) = "rt#chars.code"
extern fun{k: tkind} g0int_of_uchar (c: uchar):<> g0int(k) = "prim#identity"
extern fun{k: tkind} g0uint_of_uchar (c: uchar):<> g0uint(k) = "prim#identity"
overload c2uc with char2uchar0
overload uc2c with uchar2char0
overload uchar2i with uchar2int0
overload uchar2ui with uchar2uint0
overload byte2i with byte2int0
overload byte2ui with byte2uint0
overload ui2byte with uint2byte0
overload i2byte with int2byte0
overload i2byte with uint2byte0

// A signed char is a char.
extern castfn char2schar0 (c: char):<> schar
extern castfn schar2char0 (c: schar):<> char
#define int2schar0 int2char0
#define schar2int0 char2int0
#define print_schar print_char
#define fprint_schar fprint_char

// Prints an unsigned char as a char.
fn print_uchar (c: uchar): void = print_char(uchar2char0(c))
fn prerr_uchar (c: uchar): void = prerr_char(uchar2char0(c))
fn fprint_uchar (out: FILEref, c: uchar): void = fprint_char(out, uchar2char0(c))
overload print with print_uchar of 1
overload prerr with prerr_uchar of 1
overload fprint with fprint_uchar of 1

// The bytes that a number, a char, a bool or a string's address takes in C, on a 64-bit machine.
stacst sizeof: vt@ype -> int
typedef sizeof_t (a: vt@ype) = size_t(sizeof(a))
extern praxi lemma_sizeof {a: vt0p} (): [sizeof(a) >= 0] void
extern val{a: vt0p} sizeof: size_t(sizeof(a))
extern castfn _as_size {a: vt0p} (count: int):<> size_t(sizeof(a))
implement{a} sizeof = _as_size{a}(_width<a>())

extern fun{a: vt0p} _width (): int
implement(k: tkind) _width<g0int(k)> () = _kind_width<k>()
implement(k: tkind) _width<g0uint(k)> () = _kind_width<k>()
implement(k: tkind) _width<g0float(k)> () = _kind_width<k>()
implement _width<bool> () = 4
implement _width<char> () = 1
implement _width<string> () = 8
extern fun{k: tkind} _kind_width (): int
implement{k} _kind_width () = 8
implement _kind_width<int_kind> () = 4
implement _kind_width<uint_kind> () = 4
implement _kind_width<float_kind> () = 4
implement _kind_width<sint_kind> () = 2
implement _kind_width<usint_kind> () = 2
implement _kind_width<int16_kind> () = 2
implement _kind_width<uint16_kind> () = 2
implement _kind_width<int8_kind> () = 1
implement _kind_width<uint8_kind> () = 1
implement _kind_width<uchar_kind> () = 1
implement _kind_width<byte_kind> () = 1
implement _kind_width<ldouble_kind> () = 16
