"""Conversions of numbers, as C makes them."""

import re
from array import array

from datsrt.lib.chars import code

INTEGER = r"[-+]?[0-9]+"
FLOAT = r"[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:inf|nan))"


def _leading(pattern: str, text: str) -> str:
    found = re.match(pattern, text.lstrip(" \t\n\v\f\r"))
    return found[0] if found else "0"


def parse_int(text: str) -> int:
    """As `atoi`: the integer at the start, or zero."""
    return int(_leading(INTEGER, text))


def parse_in_base(text: str, base: int) -> int:
    """As `strtol`."""
    digits = "0123456789abcdefghijklmnopqrstuvwxyz"[:base]
    return int(_leading(f"(?i)[-+]?{'(?:0x)?' * (base == 16)}[{digits}]+", text), base)


def parse_float(text: str) -> float:
    """As `atof`: the number at the start, or zero."""
    return float(_leading(FLOAT, text))


def show_int(value: int) -> str:
    return str(value)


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
    return code(value) if isinstance(value, str) else int(value)


def power(base: int, exponent: int) -> int:
    return int(base**exponent)
