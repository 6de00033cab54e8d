"""C's <math.h>: where Python raises, these give an infinity or a NaN."""

import math
from collections.abc import Callable


def _total(function: Callable[..., float]) -> Callable[..., float]:
    """The function, with a NaN outside its domain and an infinity on overflow."""

    def call(*arguments: float) -> float:
        try:
            return function(*arguments)
        except ValueError:
            return math.nan
        except OverflowError:
            return math.copysign(math.inf, function(math.copysign(1, arguments[0])))

    return call


def _logarithm(function: Callable[[float], float]) -> Callable[[float], float]:
    return _total(lambda x: -math.inf if x == 0 else function(x))


def _whole(function: Callable[[float], int]) -> Callable[[float], float]:
    return lambda x: math.copysign(function(x), x) if math.isfinite(x) else x


def _round_half_away(x: float) -> int:
    return math.trunc(x) + (int(math.copysign(1, x)) if abs(math.fmod(x, 1)) >= 0.5 else 0)


def power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        if base < 0 and exponent % 1:
            return math.nan
        return math.copysign(math.inf, base) if exponent % 2 == 1 else math.inf


sqrt = _total(math.sqrt)
cbrt = math.cbrt
exp = _total(math.exp)
log = _logarithm(math.log)
log10 = _logarithm(math.log10)
sin = _total(math.sin)
cos = _total(math.cos)
tan = _total(math.tan)
asin = _total(math.asin)
acos = _total(math.acos)
atan = math.atan
atan2 = math.atan2
sinh = _total(math.sinh)
cosh = _total(math.cosh)
tanh = math.tanh
asinh = math.asinh
acosh = _total(math.acosh)
atanh = _total(lambda x: x * math.inf if abs(x) == 1 else math.atanh(x))
fmod = _total(math.fmod)
ceil = _whole(math.ceil)
floor = _whole(math.floor)
trunc = _whole(math.trunc)
nearest = _whole(_round_half_away)
