"""Conversions of numbers, as C makes them."""

import re
from array import array

from datsrt import digits
from datsrt.errors import Failure
from datsrt.lib.chars import code

INTEGER = r"[-+]?[0-9]+"
_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_HEXADECIMAL = r"0x(?:[0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)(?:p[-+]?[0-9]+)?"
FLOAT = rf"[-+]?(?ai:{_HEXADECIMAL}|{_DECIMAL}|inf|nan)"


def _leading(pattern: str, text: str) -> str:
    found = re.match(pattern, text.lstrip(" \t\n\v\f\r"))
    return found[0] if found else "0"


def parse_int(text: str) -> int:
    """As `atoi`: the integer at the start, or zero."""
    return digits.parse(_leading(INTEGER, text))


def parse_in_base(text: str, base: int) -> int:
    """As `strtol`."""
    allowed = "0123456789abcdefghijklmnopqrstuvwxyz"[:base]
    return digits.parse(_leading(f"(?ai)[-+]?{'(?:0x)?' * (base == 16)}[{allowed}]+", text), base)


def parse_float(text: str) -> float:
    """As `atof`: the number at the start, or zero."""
    number = _leading(FLOAT, text)
    try:
        return float.fromhex(number) if "x" in number.lower() else float(number)
    except OverflowError:
        return float("-inf" if number[0] == "-" else "inf")


def show_int(value: int) -> str:
    return digits.show(value)


def show_float(value: float) -> str:
    return f"{value:f}"


def unsigned(value: int) -> int:
    """The low 64 bits."""
    return value & 0xFFFF_FFFF_FFFF_FFFF


def single(value: float) -> float:
    """The nearest number that a C `float` can hold."""
    return array("f", [value])[0]


def integer(value: float | str) -> int:
    """The integer for a number, a bool or a char."""
    try:
        return code(value) if isinstance(value, str) else int(value)
    except (OverflowError, ValueError):
        raise Failure(f"{value} cannot be converted to an integer") from None


def power(base: int, exponent: int) -> int:
    return int(base**exponent)
