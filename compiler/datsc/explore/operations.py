"""The primitives and library helpers that involve neither channels nor calls."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import cycle, islice

from datsc.explore.arithmetic import ARITHMETIC
from datsc.explore.memory import Memory
from datsc.explore.outside import OUTSIDE
from datsc.explore.tables import TABLES
from datsc.explore.text import TEXT, digits, join
from datsc.explore.values import Fatal, Node, Operation, Stuck, Value, list_of, within_bound


def _assert(holds: bool, message: str = "assertion failed") -> None:
    if not holds:
        raise Fatal(message)


def _items(memory: Memory, cells: Node) -> list[Value]:
    items = []
    while cells.initial:
        memory.budget.spend(1)
        items.append(memory.read(cells, 0))
        cells = memory.read(cells, 1)
    return items


PURE: dict[str, Operation] = {
    **ARITHMETIC,
    **TEXT,
    "prim#assert": _assert,
    "prim#fail": partial(_assert, False),
    **dict.fromkeys(["prim#identity", "prim#cast", "prim#fallible"], lambda value: value),
    **dict.fromkeys(["prim#ignore", "prim#release", "prim#retype"], lambda *_: None),
    "prim#array_length": lambda items: len(items.initial if isinstance(items, Node) else items),
}


def _printer(kind: type, show: Callable[[Value], str]) -> Operation:
    def print_value(memory: Memory, value: Value) -> None:
        if not isinstance(value, kind):
            raise Stuck(f"prints a value that is no {kind.__name__}")
        memory.print(show(value))

    return print_value


def _item(memory: Memory, sequence: Node | bytes, index: int) -> Value:
    return memory.read(sequence, index) if isinstance(sequence, Node) else sequence[index]


def _filled(memory: Memory, size: int, item: Value) -> Node:
    within_bound(size)
    memory.budget.spend(size // 16)
    return memory.share([item] * size)


def _cycled(memory: Memory, size: int, array: Node) -> Node:
    within_bound(size)
    memory.budget.spend(size // 16)
    return memory.share(islice(cycle(memory.read_all(array)), size))


def _part(memory: Memory, array: Node, start: int, count: int) -> Node:
    return memory.share(memory.read_all(array)[start:][:count])


def _tail(memory: Memory, array: Node) -> Node:
    return _view(memory, array, 1, len(array.initial) - 1)


def _view(memory: Memory, array: Node, start: int, count: int) -> Node:
    memory.budget.spend(1 + count // 16)
    cells = array.initial[start : start + count]
    return Node(None, cells, shared=True, whole=array.whole or array, start=array.start + start)


def _rows(memory: Memory, cells: Node, m: int, n: int) -> Node:
    """A matrix. Its tag has its cells and the number of its columns."""
    return Node((cells, n), [_view(memory, cells, i * n, n) for i in range(m)])


def _joined(memory: Memory, first: Node, second: Node) -> Node:
    return memory.share([*memory.read_all(first), *memory.read_all(second)])


def _swap(memory: Memory, array: Node, i: int, j: int) -> None:
    first, second = memory.read(array, i), memory.read(array, j)
    memory.write(array, i, second)
    memory.write(array, j, first)


def _reverse(memory: Memory, array: Node, start: int, stop: int) -> None:
    for index, item in enumerate(reversed(memory.read_all(array)[start:stop]), start):
        memory.write(array, index, item)


def _refill(memory: Memory, array: Node, cells: Node) -> None:
    for index, item in enumerate(_items(memory, cells)):
        memory.write(array, index, item)


def _give_back(memory: Memory, array: Node, index: int, lent: Value, returned: Value) -> None:
    if returned is not lent:
        memory.write(array, index, returned)


# These take the memory first.
STATEFUL: dict[str, Operation] = {
    **OUTSIDE,
    **TABLES,
    "prim#print_int": _printer(int, digits),
    "prim#print_bool": _printer(bool, lambda value: str(value).lower()),
    "prim#print_char": _printer(str, str),
    "prim#print_string": _printer(str, str),
    "prim#print_double": _printer(float, "{:f}".format),
    "prim#print_newline": lambda memory: memory.print("\n"),
    "prim#ref_new": lambda memory, value: memory.share([value]),
    "prim#ref_get": lambda memory, reference: memory.read(reference, 0),
    "prim#ref_set": lambda memory, reference, value: memory.write(reference, 0, value),
    "prim#array_get": _item,
    "prim#array_set": Memory.write,
    "rt#arrays.Tail": _tail,
    "rt#arrays.cycled": _cycled,
    "rt#arrays.filled": _filled,
    "rt#arrays.from_list": lambda memory, cells: memory.share(_items(memory, cells)),
    "rt#arrays.give_back": _give_back,
    "rt#arrays.joined": _joined,
    "rt#arrays.part": _part,
    "rt#arrays.prefix": lambda memory, array, count: _part(memory, array, 0, count),
    "rt#arrays.refill": _refill,
    "rt#arrays.reverse": _reverse,
    "rt#arrays.swap": _swap,
    "rt#matrices.columns": lambda _, rows: rows.tag[1],
    "rt#matrices.copied": lambda memory, cells, m, n: _rows(
        memory, _part(memory, cells, 0, m * n), m, n
    ),
    "rt#matrices.filled": lambda memory, m, n, x: _rows(memory, _filled(memory, m * n, x), m, n),
    "rt#matrices.flat": lambda _, rows: rows.tag[0],
    "rt#matrices.viewed": _rows,
    "rt#data.to_list": lambda memory, array: list_of(memory.read_all(array)),
    "rt#data.duplicate": lambda memory, lazy: memory.share(memory.read_all(lazy)),
    "rt#strings.join_list": lambda memory, cells: join(*_items(memory, cells)),
}
