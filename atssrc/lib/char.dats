// Characters, which are signed bytes.

// Forgets an index, or names an unknown one.
extern castfn g0ofg1_char {c: int} (x: char(c)):<> char
extern castfn g1ofg0_char (x: char):<> Char
overload g0ofg1 with g0ofg1_char
overload g1ofg0 with g1ofg0_char

// The code of a char, from ~128 to 127.
extern fun char2int0 (x: char):<> int = "rt#chars.code"
extern fun char2int1 {c: int} (x: char(c)):<> int(c) = "rt#chars.code"
overload char2i with char2int0

// The code of a char, from 0 to 255.
extern fun char2u2int0 (x: char):<> int = "rt#chars.byte"
extern fun char2u2uint0 (x: char):<> uint = "rt#chars.byte"
fn char2uint0 (x: char):<> uint = g0int2uint(char2int0(x))
overload char2u2i with char2u2int0
overload char2u2ui with char2u2uint0
overload char2ui with char2uint0

// The char whose code is the low byte of an int.
extern fun int2char0 (code: int):<> char = "rt#chars.from_code"

// The digit for a number; int2xxdigit gives capital letters.
fn int2digit (i: intBtw(0, 10)): char = '0' + i
fn int2xdigit (i: intBtw(0, 16)): char = if i < 10 then '0' + i else 'a' + (i - 10)
fn int2xxdigit (i: intBtw(0, 16)): char = toupper_char(int2xdigit(i))

// Arithmetic on codes.
fn add_char0_int0 (x: char, i: int):<> char = int2char0(char2int0(x) + i)
fn sub_char0_int0 (x: char, i: int):<> char = int2char0(char2int0(x) - i)
fn sub_char0_char0 (x: char, y: char):<> int = char2int0(x) - char2int0(y)
#define compare_char0_char0 sub_char0_char0
overload + with add_char0_int0
overload - with sub_char0_int0
overload - with sub_char0_char0
overload compare with sub_char0_char0
fn compare_char1_char1 {c, d: int} (x: char(c), y: char(d)):<> int(c - d) =
  char2int1(x) - char2int1(y)
fn compare_char0_int0 (x: char, i: int):<> int = char2int0(x) - i
fn compare_int0_char0 (i: int, x: char):<> int = i - char2int0(x)
overload compare with compare_char1_char1 of 20
overload compare with compare_char0_int0
overload compare with compare_int0_char0

// Tests for equality.
extern fun eq_char0_char0 (x: char, y: char):<> bool = "prim#eq"
extern fun neq_char0_char0 (x: char, y: char):<> bool = "prim#ne"
overload = with eq_char0_char0
overload != with neq_char0_char0
overload <> with neq_char0_char0
extern fun eq_char1_char1 {c, d: int} (x: char(c), y: char(d)):<> bool(c == d) = "prim#eq"
extern fun neq_char1_char1 {c, d: int} (x: char(c), y: char(d)):<> bool(c != d) = "prim#ne"
overload = with eq_char1_char1 of 20
overload != with neq_char1_char1 of 20
overload <> with neq_char1_char1 of 20

// Compares the codes of two chars.
fn lt_char0_char0 (x: char, y: char):<> bool = char2int0(x) < char2int0(y)
fn lte_char0_char0 (x: char, y: char):<> bool = char2int0(x) <= char2int0(y)
fn gt_char0_char0 (x: char, y: char):<> bool = char2int0(x) > char2int0(y)
fn gte_char0_char0 (x: char, y: char):<> bool = char2int0(x) >= char2int0(y)
fn lt_char1_char1 {c, d: int} (x: char(c), y: char(d)):<> bool(c < d) =
  char2int1(x) < char2int1(y)
fn lte_char1_char1 {c, d: int} (x: char(c), y: char(d)):<> bool(c <= d) =
  char2int1(x) <= char2int1(y)
fn gt_char1_char1 {c, d: int} (x: char(c), y: char(d)):<> bool(c > d) =
  char2int1(x) > char2int1(y)
fn gte_char1_char1 {c, d: int} (x: char(c), y: char(d)):<> bool(c >= d) =
  char2int1(x) >= char2int1(y)
overload < with lt_char0_char0
overload <= with lte_char0_char0
overload > with gt_char0_char0
overload >= with gte_char0_char0
overload < with lt_char1_char1 of 20
overload <= with lte_char1_char1 of 20
overload > with gt_char1_char1 of 20
overload >= with gte_char1_char1 of 20

// Compares a char's code with an int.
fn eq_char0_int0 (x: char, i: int):<> bool = char2int0(x) = i
fn eq_int0_char0 (i: int, x: char):<> bool = char2int0(x) = i
fn neq_char0_int0 (x: char, i: int):<> bool = char2int0(x) != i
fn neq_int0_char0 (i: int, x: char):<> bool = char2int0(x) != i
overload = with eq_char0_int0
overload = with eq_int0_char0
overload != with neq_char0_int0
overload <> with neq_char0_int0
overload != with neq_int0_char0
overload <> with neq_int0_char0

// Tests for the null char.
fn char0_iseqz (x: char):<> bool = char2int0(x) = 0
fn char0_isneqz (x: char):<> bool = char2int0(x) != 0
fn char1_iseqz {c: int} (x: char(c)):<> bool(c == 0) = char2int1(x) = 0
fn char1_isneqz {c: int} (x: char(c)):<> bool(c != 0) = char2int1(x) != 0
overload iseqz with char0_iseqz
overload isneqz with char0_isneqz
overload iseqz with char1_iseqz of 10
overload isneqz with char1_isneqz of 10

// Whether a char is in one of C's classes of ASCII.
extern fun isalpha_char (x: char):<> bool = "rt#chars.is_alpha"
extern fun isalnum_char (x: char):<> bool = "rt#chars.is_alnum"
extern fun isascii_char (x: char):<> bool = "rt#chars.is_ascii"
extern fun isblank_char (x: char):<> bool = "rt#chars.is_blank"
extern fun isspace_char (x: char):<> bool = "rt#chars.is_space"
extern fun iscntrl_char (x: char):<> bool = "rt#chars.is_cntrl"
extern fun isdigit_char (x: char):<> bool = "rt#chars.is_digit"
extern fun isxdigit_char (x: char):<> bool = "rt#chars.is_xdigit"
extern fun isgraph_char (x: char):<> bool = "rt#chars.is_graph"
extern fun isprint_char (x: char):<> bool = "rt#chars.is_print"
extern fun ispunct_char (x: char):<> bool = "rt#chars.is_punct"
extern fun islower_char (x: char):<> bool = "rt#chars.is_lower"
extern fun isupper_char (x: char):<> bool = "rt#chars.is_upper"
overload isalpha with isalpha_char
overload isalnum with isalnum_char
overload isascii with isascii_char
overload isblank with isblank_char
overload isspace with isspace_char
overload iscntrl with iscntrl_char
overload isdigit with isdigit_char
overload isxdigit with isxdigit_char
overload isgraph with isgraph_char
overload isprint with isprint_char
overload ispunct with ispunct_char
overload islower with islower_char
overload isupper with isupper_char

// Whether a code is in one of C's classes of ASCII.
fn isalpha_int (i: int):<> bool = isalpha_char(int2char0(i))
fn isalnum_int (i: int):<> bool = isalnum_char(int2char0(i))
fn isascii_int (i: int):<> bool = isascii_char(int2char0(i))
fn isblank_int (i: int):<> bool = isblank_char(int2char0(i))
fn isspace_int (i: int):<> bool = isspace_char(int2char0(i))
fn iscntrl_int (i: int):<> bool = iscntrl_char(int2char0(i))
fn isdigit_int (i: int):<> bool = isdigit_char(int2char0(i))
fn isxdigit_int (i: int):<> bool = isxdigit_char(int2char0(i))
fn isgraph_int (i: int):<> bool = isgraph_char(int2char0(i))
fn isprint_int (i: int):<> bool = isprint_char(int2char0(i))
fn ispunct_int (i: int):<> bool = ispunct_char(int2char0(i))
fn islower_int (i: int):<> bool = islower_char(int2char0(i))
fn isupper_int (i: int):<> bool = isupper_char(int2char0(i))
overload isalpha with isalpha_int
overload isalnum with isalnum_int
overload isascii with isascii_int
overload isblank with isblank_int
overload isspace with isspace_int
overload iscntrl with iscntrl_int
overload isdigit with isdigit_int
overload isxdigit with isxdigit_int
overload isgraph with isgraph_int
overload isprint with isprint_int
overload ispunct with ispunct_int
overload islower with islower_int
overload isupper with isupper_int

// Changes the case of an ASCII letter, and leaves anything else.
fn tolower_char (x: char):<> char = if isupper_char(x) then x + 32 else x
fn toupper_char (x: char):<> char = if islower_char(x) then x - 32 else x
fn tolower_int (i: int):<> int = if isupper_int(i) then i + 32 else i
fn toupper_int (i: int):<> int = if islower_int(i) then i - 32 else i
overload tolower with tolower_char
overload toupper with toupper_char
overload tolower with tolower_int
overload toupper with toupper_int

// The low seven bits of a code.
fn toascii (code: int):<> int = g0uint2int(g0uint_land(g0int2uint_int_uint(code), 127u))
