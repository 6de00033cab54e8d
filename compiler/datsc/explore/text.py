"""Chars, strings and bytes. A string stands for the bytes of its UTF-8 form, as in C."""

from __future__ import annotations

import operator
import re
import string
from decimal import Decimal
from functools import partial, reduce

from datsc.explore.values import Operation, list_of, within_bound

INTEGER = re.compile(rb"\s*([-+]?\d+)")
REAL = re.compile(
    rb"\s*([-+]?(0x([\da-f]+\.?[\da-f]*|\.[\da-f]+)(p[-+]?\d+)?"
    rb"|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf|nan))",
    re.IGNORECASE,
)


def to_bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def to_text(data: bytes) -> str:
    return data.decode(errors="surrogateescape")


def join(*parts: str) -> str:
    within_bound(sum(map(len, parts)))
    return to_text(b"".join(map(to_bytes, parts)))


def digits(number: int) -> str:
    return str(Decimal(number))  # `str` alone refuses very long numbers


def _char(code: int) -> str:
    return to_text(bytes([code % 256]))


def _signed(code: int) -> int:
    return (code + 128) % 256 - 128


def _difference(left: str, right: str) -> int:
    pairs = zip(to_bytes(left) + b"\0", to_bytes(right) + b"\0", strict=False)
    return next((one - other for one, other in pairs if one != other), 0)


def to_number(numeral: bytes) -> Decimal:
    text = numeral.decode().lower()
    try:
        return Decimal(float.fromhex(text) if "x" in text else text)
    except OverflowError:
        return Decimal("-inf" if "-0x" in text else "inf")


def _leading_number(pattern: re.Pattern[bytes], text: str) -> Decimal:
    found = pattern.match(to_bytes(text))
    return to_number(found[1] if found else b"0")


def _in_base(text: str, base: int) -> int:
    prefix = "(?:0x)?" if base == 16 else ""
    allowed = (string.digits + string.ascii_lowercase)[:base]
    found = re.match(rf"\s*[-+]?{prefix}[{allowed}]+", text, re.ASCII | re.IGNORECASE)
    return int(found[0], base) if found else 0


def _hash(text: str) -> int:
    return reduce(lambda total, code: (31 * total + _signed(code)) % 2**64, to_bytes(text), _SEED)


_SEED = 31415926536
_CHARACTER_CLASSES = {
    "alnum": string.ascii_letters + string.digits,
    "alpha": string.ascii_letters,
    "ascii": "".join(map(chr, range(128))),
    "blank": " \t",
    "cntrl": "".join(map(chr, [*range(32), 127])),
    "digit": string.digits,
    "graph": "".join(map(chr, range(33, 127))),
    "lower": string.ascii_lowercase,
    "print": "".join(map(chr, range(32, 127))),
    "punct": string.punctuation,
    "space": string.whitespace,
    "upper": string.ascii_uppercase,
    "xdigit": string.hexdigits,
}

TEXT: dict[str, Operation] = {
    **{
        f"rt#chars.is_{name}": partial(operator.contains, members)
        for name, members in _CHARACTER_CLASSES.items()
    },
    "rt#binary.part": lambda data, start, count: data[start:][:count],
    "rt#chars.byte": lambda char: ord(char) % 256,
    "rt#chars.code": lambda char: _signed(ord(char)),
    "rt#chars.from_code": _char,
    "rt#hashes.of_string": _hash,
    "rt#numbers.integer": lambda x: _signed(ord(x)) if isinstance(x, str) else int(x),
    "rt#numbers.parse_float": lambda text: float(_leading_number(REAL, text)),
    "rt#numbers.parse_in_base": _in_base,
    "rt#numbers.parse_int": lambda text: int(_leading_number(INTEGER, text)),
    "rt#numbers.show_float": "{:f}".format,
    "rt#numbers.show_int": digits,
    "rt#strings.decode": to_text,
    "rt#strings.encode": to_bytes,
    "rt#strings.char_at": lambda text, index: _char(to_bytes(text)[index]),
    "rt#strings.difference": _difference,
    "rt#strings.explode": lambda text: list_of([*map(_char, to_bytes(text))]),
    "rt#strings.find": lambda text, part: to_bytes(text).find(to_bytes(part)),
    "rt#strings.find_last": lambda text, part: to_bytes(text).rfind(to_bytes(part)),
    "rt#strings.is_null": lambda text: text is None,
    "rt#strings.is_prefix": lambda part, text: to_bytes(text).startswith(to_bytes(part)),
    "rt#strings.is_suffix": lambda part, text: to_bytes(text).endswith(to_bytes(part)),
    "rt#strings.join": join,
    "rt#strings.length": lambda text: len(to_bytes(text)),
    "rt#strings.null": lambda: None,
    "rt#strings.substring": lambda text, start, count: to_text(to_bytes(text)[start:][:count]),
}
