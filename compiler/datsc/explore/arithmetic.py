"""Numbers. Integers have no bound, and reals follow C: no operation on them fails."""

from __future__ import annotations

import ctypes
import decimal
import math
import operator
from collections.abc import Callable
from functools import partial

from datsc.explore.values import Operation, Value, within_bound

LONGEST_NUMBER = 100_000  # in bits


def _quotient(dividend: int, divisor: int) -> int:
    magnitude = abs(dividend) // abs(divisor)
    return magnitude if (dividend < 0) == (divisor < 0) else -magnitude


def _divide(dividend: float, divisor: float) -> float:
    return dividend / divisor if divisor else dividend * math.copysign(math.inf, divisor)


def _add(left: Value, right: Value) -> Value:
    if isinstance(left, str | bytes):
        within_bound(len(left) + len(right))
    return left + right


def _multiply(left: Value, right: Value) -> Value:
    if isinstance(left, int):
        within_bound(left.bit_length() + int(right).bit_length(), LONGEST_NUMBER)
    return left * right


def _power(base: int, exponent: int) -> Value:
    within_bound((abs(base).bit_length() - 1) * exponent, LONGEST_NUMBER)
    return int(base**exponent)


def _hash(key: int) -> int:
    """Bob Jenkins's, of 32 bits."""
    rounds: list[Callable[[int], int]] = [
        lambda x: x * 4097 + 0x7ED55D16,
        lambda x: x ^ x >> 19 ^ 0xC761C23C,
        lambda x: x * 33 + 0x165667B1,
        lambda x: x * 512 ^ x + 0xD3A2646C,
        lambda x: x * 9 + 0xFD7046C5,
        lambda x: x ^ x >> 16 ^ 0xB55A4F09,
    ]
    for mix in rounds:
        key = mix(key) % 2**32
    return key


def _real(name: str, *arguments: float) -> float:
    """A function of Python's `math`, which raises where C has a special value."""
    first, last = arguments[0], arguments[-1]
    try:
        return float(getattr(math, name)(*arguments))
    except (OverflowError, ValueError) as error:
        is_pole = abs(first) == 1 if name == "atanh" else first == 0 and name[:3] in ("log", "pow")
        if isinstance(error, ValueError) and not is_pole:
            return math.nan
    if name.startswith("log"):
        return -math.inf
    is_odd = name in ("sinh", "atanh") or (name == "pow" and last % 2 == 1)
    return math.copysign(math.inf, first if is_odd else 1)


def _rounded(rounding: str, number: float) -> float:
    return float(decimal.Decimal(number).to_integral_value(rounding))


_REAL_FUNCTIONS = """acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp fmod log log10
    sin sinh sqrt tan tanh"""

ARITHMETIC: dict[str, Operation] = {
    **{f"prim#{name}": getattr(operator, name) for name in ("lt", "le", "gt", "ge", "eq", "ne")},
    "prim#add": _add,
    "prim#sub": operator.sub,
    "prim#mul": _multiply,
    "prim#neg": operator.neg,
    "prim#not": operator.not_,
    "prim#abs": abs,
    "prim#min": min,
    "prim#max": max,
    "prim#idiv": _quotient,
    "prim#imod": lambda dividend, divisor: dividend - divisor * _quotient(dividend, divisor),
    "prim#ndiv": operator.floordiv,
    "prim#nmod": operator.mod,
    "prim#fdiv": _divide,
    "prim#band": operator.and_,
    "prim#bor": operator.or_,
    "prim#bxor": operator.xor,
    "prim#bnot": operator.invert,
    "prim#shl": lambda number, places: _multiply(number, _power(2, places)),
    "prim#shr": operator.rshift,
    "prim#ord": ord,
    "prim#chr": chr,
    "prim#to_float": float,
    "rt#hashes.of_int": _hash,
    **{f"rt#libm.{name}": partial(_real, name) for name in _REAL_FUNCTIONS.split()},
    "rt#libm.power": partial(_real, "pow"),
    "rt#libm.ceil": partial(_rounded, decimal.ROUND_CEILING),
    "rt#libm.floor": partial(_rounded, decimal.ROUND_FLOOR),
    "rt#libm.nearest": partial(_rounded, decimal.ROUND_HALF_UP),
    "rt#libm.trunc": partial(_rounded, decimal.ROUND_DOWN),
    "rt#numbers.power": _power,
    "rt#numbers.single": lambda number: ctypes.c_float(number).value,
    "rt#numbers.unsigned": lambda number: number % 2**64,
}
