"""Chars. One is a one-character string; a byte above 127 is a lone surrogate."""

BY_BYTE = tuple(bytes([value]).decode("utf-8", "surrogateescape") for value in range(256))


# A char's code from 0 to 255, and from -128 to 127 as C's `char` has it.
byte = {char: value for value, char in enumerate(BY_BYTE)}.__getitem__
code = {char: value - 256 * (value > 127) for value, char in enumerate(BY_BYTE)}.__getitem__


def from_code(value: int) -> str:
    """The char for the low byte."""
    return BY_BYTE[value & 0xFF]


def _span(first: str, last: str) -> frozenset[str]:
    return frozenset(BY_BYTE[ord(first) : ord(last) + 1])


_DIGITS = _span("0", "9")
_LETTERS = _span("a", "z") | _span("A", "Z")
_GRAPHIC = _span("!", "~")

# The classes of C's <ctype.h>.
is_alnum = (_LETTERS | _DIGITS).__contains__
is_alpha = _LETTERS.__contains__
is_ascii = _span("\0", "\x7f").__contains__
is_blank = frozenset(" \t").__contains__
is_cntrl = (_span("\0", "\x1f") | {"\x7f"}).__contains__
is_digit = _DIGITS.__contains__
is_graph = _GRAPHIC.__contains__
is_lower = _span("a", "z").__contains__
is_print = _span(" ", "~").__contains__
is_punct = (_GRAPHIC - _LETTERS - _DIGITS).__contains__
is_space = frozenset(" \t\n\v\f\r").__contains__
is_upper = _span("A", "Z").__contains__
is_xdigit = (_DIGITS | _span("a", "f") | _span("A", "F")).__contains__
