"""The entries of hash tables and maps, and the handle through which Python reads them.

In a linear table or map, each item is in a reference of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from datsrt.errors import ProtocolError
from datsrt.interop.claims import Claim, Handle
from datsrt.lib import chars, tables
from datsrt.types.constraints import Mismatch
from datsrt.types.descriptors import Node, Term, evaluate, show

FORMS = ("table", "map")

_Key = TypeVar("_Key")
_Item = TypeVar("_Item")
_Pair = tuple[Any, Any]
# The library's order for each kind of key, as a key for `sorted`.
_ORDERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("int", "uint", "bool"), int),
    "char": chars.code,
    "string": str,
}
_CAPACITY = 16


def bare(type: Term) -> Node:
    """A type without its quantifiers. For one that is not known, a node of no kind."""
    type = evaluate(type)
    while isinstance(type, Node) and type.kind in ("exists", "proved"):
        type = type.parts[-1]
    return type if isinstance(type, Node) else Node("")


def key_type(type: Node) -> Node:
    """Sees through the abstract types that are assumed."""
    key = bare(type.parts[0])
    while key.kind == "abstract" and key.head.cases:
        (case,) = key.head.cases
        key = bare(evaluate(case.fields[0], dict(zip(case.variables, key.parts, strict=True))))
    return key


def entries_of(value: Any, type: Node) -> list[_Pair]:
    """In the order in which the program lists them, with those that are hidden left out."""
    if type.head.form == "table":
        visible: dict[Any, Any] = {}
        for key, cell in tables.in_order(value):
            visible.setdefault(key, cell[0])
        entries = list(visible.items())
    else:
        entries = list(_of_tree(value))
    return [(key, item[0]) for key, item in entries] if type.head.linear else entries


def _of_tree(tree: Any) -> Iterator[_Pair]:
    if tree is not None:
        _, left, entry, right = tree
        yield from _of_tree(left)
        yield entry
        yield from _of_tree(right)


def make(entries: Sequence[_Pair], type: Node) -> Any:
    """A new table or map."""
    entries = list(dict(entries).items())  # two strings of Python's may be the same bytes
    if type.head.linear:
        entries = [(key, [item]) for key, item in entries]
    kind = key_type(type).kind
    if type.head.form == "table":
        table = tables.Table(_CAPACITY)
        table.of_chars = kind == "char"
        table.cells = {key: [item] for key, item in entries}
        return table
    if kind not in type.head.ordered_keys:
        raise Mismatch(f"only the program knows the order of {show(evaluate(type.parts[0]))}")
    return _tree(sorted(entries, key=lambda entry: _ORDERS[kind](entry[0])))


def _tree(entries: Sequence[_Pair]) -> Any:
    if not entries:
        return None
    middle = len(entries) // 2
    left, right = _tree(entries[:middle]), _tree(entries[middle + 1 :])
    return [len(entries).bit_length(), left, entries[middle], right]


def is_readable(key_type: Term) -> bool:
    """Whether Python has a form for such keys that a dict can hold."""
    node = bare(key_type)
    if node.kind == "tuple":
        return all(map(is_readable, node.parts))
    if node.kind == "data":
        return bool(node.head.layout == "index" and not node.head.library)
    return node.kind in _ORDERS or node.kind == "bytes"


class MappingHandle(Handle, Mapping[_Key, _Item]):
    """A hash table or a map, which Python can read as well as pass back.

    It shows the table as it is now. Each item is converted when it is read.
    """

    __slots__ = ("_convert", "_entries", "_type")
    __hash__ = Handle.__hash__

    def __init__(self, claim: Claim, type: Node, convert: Callable[[Any, Term], Any]) -> None:
        super().__init__(claim)
        self._type = type
        self._convert = convert
        self._entries: dict[Any, Any] | None = None  # of a map that cannot change

    def _value(self) -> Any:
        if self._claim.obstacle:
            raise ProtocolError(f"this {self._claim.shown} {self._claim.obstacle}")
        return self._claim.value

    def _all(self) -> dict[Any, Any]:
        if self._entries is not None:
            return self._entries
        key_type = self._type.parts[0]
        entries = entries_of(self._value(), self._type)
        found = {self._convert(key, key_type): item for key, item in entries}
        if self._type.head.form == "map" and not self._type.head.linear:
            self._entries = found
        return found

    def _cells(self) -> dict[Any, tables.Cell] | None:
        """The dict that a table stands on, if it has one."""
        cells = self._value().cells if self._type.head.form == "table" else None
        is_scalar = bare(self._type.parts[0]).kind in _ORDERS
        return cells if is_scalar and isinstance(cells, dict) else None

    def __getitem__(self, key: _Key) -> _Item:
        if (cells := self._cells()) is None:
            item = self._all()[key]
        else:
            item = cells[key][0][0] if self._type.head.linear else cells[key][0]
        converted: _Item = self._convert(item, self._type.parts[1])
        return converted

    def __iter__(self) -> Iterator[_Key]:
        return iter(self._all())

    def __len__(self) -> int:
        return len(self._cells() or self._all())
