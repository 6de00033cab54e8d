"""The primitives and library helpers that involve neither channels nor calls."""

from __future__ import annotations

import math
import operator
import re
import string
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from datsc.explore.memory import Memory
from datsc.explore.values import BoundReached, Fatal, Node, Stuck, Value

# One step must not take unbounded time.
LONGEST_SEQUENCE = 1_000_000
LONGEST_NUMBER = 100_000  # in bits

Operation = Callable[..., Value]


def _within_bound(size: int, limit: int = LONGEST_SEQUENCE) -> None:
    if size > limit:
        raise BoundReached


def _quotient(dividend: int, divisor: int) -> int:
    magnitude = abs(dividend) // abs(divisor)
    return magnitude if (dividend < 0) == (divisor < 0) else -magnitude


def _divide(dividend: float, divisor: float) -> float:
    return dividend / divisor if divisor else dividend * math.copysign(math.inf, divisor)


def _add(left: Value, right: Value) -> Value:
    if isinstance(left, str):
        _within_bound(len(left) + len(right))
    return left + right


def _multiply(left: Value, right: Value) -> Value:
    if isinstance(left, int):
        _within_bound(left.bit_length() + int(right).bit_length(), LONGEST_NUMBER)
    return left * right


def _power(base: int, exponent: int) -> Value:
    _within_bound((abs(base).bit_length() - 1) * exponent, LONGEST_NUMBER)
    return int(base**exponent)


def _digits(number: int) -> str:
    return str(Decimal(number))  # `str` alone refuses very long numbers


def _assert(holds: bool, message: str = "assertion failed") -> None:
    if not holds:
        raise Fatal(message)


def _bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def _text(data: bytes) -> str:
    return data.decode(errors="surrogateescape")


def _join(*parts: str) -> str:
    _within_bound(sum(map(len, parts)))
    return _text(b"".join(map(_bytes, parts)))


def _char(code: int) -> str:
    return _text(bytes([code % 256]))


def _signed_code(char: str) -> int:
    return (ord(char) + 128) % 256 - 128


def _difference(left: str, right: str) -> int:
    pairs = zip(_bytes(left) + b"\0", _bytes(right) + b"\0", strict=False)
    return next((one - other for one, other in pairs if one != other), 0)


def _leading_integer(text: str) -> int:
    found = re.match(r"\s*[-+]?[0-9]+", text, re.ASCII)
    return int(found[0]) if found else 0


def _list(items: Sequence[Value]) -> Node:
    cells = Node(0, ())
    for item in reversed(items):
        cells = Node(1, (item, cells))
    return cells


def _items(memory: Memory, cells: Node) -> list[Value]:
    items = []
    while cells.initial:
        memory.budget.spend(1)
        items.append(memory.read(cells, 0))
        cells = memory.read(cells, 1)
    return items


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

PURE: dict[str, Operation] = {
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
    "prim#to_int": int,
    "prim#assert": _assert,
    "prim#fail": partial(_assert, False),
    "prim#identity": lambda value: value,
    "prim#ignore": lambda *_: None,
    "prim#array_length": lambda array: len(array.initial),
    **{
        f"rt#chars.is_{name}": partial(operator.contains, members)
        for name, members in _CHARACTER_CLASSES.items()
    },
    "rt#chars.byte": lambda char: ord(char) % 256,
    "rt#chars.code": _signed_code,
    "rt#chars.from_code": _char,
    "rt#files.stdout": lambda: "stdout",
    "rt#files.stderr": lambda: "stderr",
    "rt#files.stdin": lambda: "stdin",
    "rt#files.flush": lambda _: None,
    "rt#libm.sqrt": lambda number: math.sqrt(number) if number >= 0 else math.nan,
    "rt#numbers.integer": lambda x: _signed_code(x) if isinstance(x, str) else int(x),
    "rt#numbers.parse_int": _leading_integer,
    "rt#numbers.power": _power,
    "rt#numbers.show_float": "{:f}".format,
    "rt#numbers.show_int": _digits,
    "rt#numbers.unsigned": lambda number: number % 2**64,
    "rt#strings.char_at": lambda text, index: _char(_bytes(text)[index]),
    "rt#strings.difference": _difference,
    "rt#strings.explode": lambda text: _list([*map(_char, _bytes(text))]),
    "rt#strings.find": lambda text, part: _bytes(text).find(_bytes(part)),
    "rt#strings.find_last": lambda text, part: _bytes(text).rfind(_bytes(part)),
    "rt#strings.is_null": lambda text: text is None,
    "rt#strings.is_prefix": lambda part, text: _bytes(text).startswith(_bytes(part)),
    "rt#strings.is_suffix": lambda part, text: _bytes(text).endswith(_bytes(part)),
    "rt#strings.join": _join,
    "rt#strings.length": lambda text: len(_bytes(text)),
    "rt#strings.null": lambda: None,
    "rt#strings.substring": lambda text, start, count: _text(_bytes(text)[start:][:count]),
}


def _printer(kind: type, show: Callable[[Value], str]) -> Operation:
    def print_value(memory: Memory, value: Value) -> None:
        if not isinstance(value, kind):
            raise Stuck(f"prints a value that is no {kind.__name__}")
        memory.print(show(value))

    return print_value


def _write(memory: Memory, file: str, text: str) -> None:
    if file == "stdout":
        memory.print(text)


def _filled(memory: Memory, size: int, item: Value) -> Node:
    _within_bound(size)
    memory.budget.spend(size // 16)
    return memory.share([item] * size)


def _part(memory: Memory, array: Node, start: int, count: int) -> Node:
    return memory.share(memory.read_all(array)[start:][:count])


def _swap(memory: Memory, array: Node, i: int, j: int) -> None:
    first, second = memory.read(array, i), memory.read(array, j)
    memory.write(array, i, second)
    memory.write(array, j, first)


def _refill(memory: Memory, array: Node, cells: Node) -> None:
    for index, item in enumerate(_items(memory, cells)):
        memory.write(array, index, item)


def _give_back(memory: Memory, array: Node, index: int, lent: Value, returned: Value) -> None:
    if returned is not lent:
        memory.write(array, index, returned)


# These take the memory first.
STATEFUL: dict[str, Operation] = {
    "prim#print_int": _printer(int, _digits),
    "prim#print_bool": _printer(bool, lambda value: str(value).lower()),
    "prim#print_char": _printer(str, str),
    "prim#print_string": _printer(str, str),
    "prim#print_double": _printer(float, "{:f}".format),
    "prim#print_newline": lambda memory: memory.print("\n"),
    "prim#ref_new": lambda memory, value: memory.share([value]),
    "prim#ref_get": lambda memory, reference: memory.read(reference, 0),
    "prim#ref_set": lambda memory, reference, value: memory.write(reference, 0, value),
    "prim#array_get": Memory.read,
    "prim#array_set": Memory.write,
    "rt#arrays.filled": _filled,
    "rt#arrays.from_list": lambda memory, cells: memory.share(_items(memory, cells)),
    "rt#arrays.give_back": _give_back,
    "rt#arrays.part": _part,
    "rt#arrays.prefix": lambda memory, array, count: _part(memory, array, 0, count),
    "rt#arrays.refill": _refill,
    "rt#arrays.swap": _swap,
    "rt#data.to_list": lambda memory, array: _list(memory.read_all(array)),
    "rt#files.write": _write,
    "rt#strings.join_list": lambda memory, cells: _join(*_items(memory, cells)),
}
