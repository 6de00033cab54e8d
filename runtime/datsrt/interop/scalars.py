"""Which Python values count as each of ATS's scalars."""

from __future__ import annotations

import reprlib
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

from datsrt.lib import chars, strings
from datsrt.types.constraints import Mismatch

_CHARS = frozenset(chars.BY_BYTE)


def unexpected(wanted: str, value: object) -> Mismatch:
    try:
        shown = reprlib.repr(value)
    except ValueError:
        shown = "data with a huge int"
    huge = isinstance(value, int) and value.bit_length() > 256
    return Mismatch(f"expected {wanted}, found {'a huge int' if huge else shown}")


def _int(value: Any) -> int:
    if type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool)):
        return int(value)
    raise unexpected("an int", value)


def _uint(value: Any) -> int:
    if (number := _int(value)) < 0:
        raise unexpected("an int that is not negative", value)
    return number


def _float(value: Any) -> float:
    if type(value) is float:
        return value
    if isinstance(value, bool) or not isinstance(value, Real):
        raise unexpected("a float", value)
    try:
        return float(value)
    except OverflowError:
        raise unexpected("a float", value) from None


def _bool(value: Any) -> bool:
    if isinstance(value, bool):
        return value
    raise unexpected("a bool", value)


def _char(value: Any) -> str:
    if type(value) is str and value in _CHARS:
        return value
    raise unexpected("a str of one byte", value)


def _string(value: Any) -> str:
    if not isinstance(value, str):
        raise unexpected("a str", value)
    if type(value) is str and value.isascii():
        return value
    try:
        return strings.decode(value.encode("utf-8", "surrogateescape"))
    except UnicodeEncodeError:
        raise unexpected("a str that UTF-8 can encode", value) from None


def _bytes(value: Any) -> bytes:
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    raise unexpected("bytes", value)


# Each gives the value in its exact built-in type, or raises `Mismatch`.
SCALARS: dict[str, Callable[[Any], Any]] = {
    "int": _int,
    "uint": _uint,
    "float": _float,
    "bool": _bool,
    "char": _char,
    "string": _string,
    "bytes": _bytes,
}
