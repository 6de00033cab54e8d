"""Hash tables that stand on `dict`, and yet list their entries as ATS2's chains would.

In ATS2 an entry goes to the front of chain number `hash % capacity`, and the capacity doubles when
there are five entries to a chain. Growing keeps the order within a chain. So the order follows from
the order of insertion and the greatest size so far, and no hash is needed until entries are listed.

Real chains take the place of the dict once a key is hidden by another entry, or once the program's
own hash or equality is used.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from datsrt.errors import Cause
from datsrt.lib import chars, hashes
from datsrt.lib.data import List, to_list
from datsrt.unwinding import Cancellable

# A reference to an item, which is also the layout of an option. An option is always a copy, since a
# traversal may still read and write the cell of an entry that has been removed.
Cell: TypeAlias = list[Any]
Entry: TypeAlias = tuple[Any, Cell]

_LOAD = 5


class _Chains:
    """Has those methods of `dict` that a table uses. A chain's newest entry is its last."""

    def __init__(self, capacity: int, hash: Callable[[Any], int]) -> None:
        self.chains: list[list[tuple[int, Entry]]] = [[] for _ in range(capacity)]
        self._hash = hash
        self._size = 0

    def chain(self, hash: int) -> list[tuple[int, Entry]]:
        return self.chains[hash % len(self.chains)]

    def add(self, hash: int, entry: Entry) -> None:
        self.chain(hash).append((hash, entry))
        self._size += 1
        if self._size >= _LOAD * len(self.chains):
            old, self.chains = self.chains, [[] for _ in range(2 * len(self.chains))]
            for chain in old:
                for hashed in chain:
                    self.chain(hashed[0]).append(hashed)

    def remove(self, hash: int, position: int) -> Cell:
        self._size -= 1
        return self.chain(hash).pop(-1 - position)[1][1]

    def __len__(self) -> int:
        return self._size

    def __setitem__(self, key: object, cell: Cell) -> None:
        self.add(self._hash(key), (key, cell))

    def get(self, key: object) -> Cell | None:
        chain = reversed(self.chain(self._hash(key)))
        return next((cell for _, (other, cell) in chain if other == key), None)

    def pop(self, key: object, missing: None) -> Cell | None:
        hash = self._hash(key)
        for position, (_, (other, _)) in enumerate(reversed(self.chain(hash))):
            if other == key:
                return self.remove(hash, position)
        return missing


class Table(Cancellable):
    __slots__ = ("cells", "least_capacity", "of_chars", "peak")

    def __init__(self, capacity: int) -> None:
        self.cells: dict[Any, Cell] | _Chains = {}  # the newest entry is the last
        self.least_capacity = capacity
        self.peak = 0  # the greatest size before any removal
        self.of_chars = False  # a char is a `str` too, but has another hash

    def hash(self, key: object) -> int:
        """The library's own. A table from Python may have keys that it has none for."""
        if isinstance(key, str):
            return hashes.of_int(chars.code(key)) if self.of_chars else hashes.of_string(key)
        return hashes.of_int(key) if isinstance(key, int) else 0

    def abandon(self, cause: Cause) -> Iterable[object]:
        return list(self.cells.values()) if isinstance(self.cells, dict) else self.cells.chains


def use_chars(table: Table) -> None:
    table.of_chars = True


def size(table: Table) -> int:
    return len(table.cells)


def capacity(table: Table) -> int:
    if isinstance(table.cells, _Chains):
        return len(table.cells.chains)
    fills = max(table.peak, len(table.cells)) // (_LOAD * table.least_capacity)
    return table.least_capacity << fills.bit_length()


def in_order(table: Table) -> list[Entry]:
    if isinstance(table.cells, _Chains):
        return [entry for chain in table.cells.chains for _, entry in reversed(chain)]
    count, hash = capacity(table), table.hash
    newest_first = reversed(table.cells.items())
    return sorted(newest_first, key=lambda entry: hash(entry[0]) % count)


def entries(table: Table) -> List:
    return to_list(in_order(table))


def items(table: Table) -> List:
    return to_list([(key, cell[0]) for key, cell in in_order(table)])


def clear(table: Table) -> None:
    table.least_capacity, table.peak, table.cells = capacity(table), 0, {}


# With the library's hash and equality. Generated code searches with `table.cells.get`, and copies
# the item out of the cell. It inserts with `pop` and an assignment, so the entry is the newest.


def insert_any(table: Table, key: object, item: object) -> None:
    if isinstance(table.cells, dict) and key in table.cells:
        for entry in _begin_chains(table):
            table.cells[entry[0]] = entry[1]
    table.cells[key] = [item]


def take_out(table: Table, key: object) -> Cell | None:
    cells = table.cells
    if len(cells) > table.peak:
        table.peak = len(cells)
    cell = cells.pop(key, None)
    return cell and [cell[0]]


# With the program's own. The ATS side hashes and compares.


def _begin_chains(table: Table) -> list[Entry]:
    cells = table.cells
    assert isinstance(cells, dict)
    table.cells = _Chains(capacity(table), table.hash)
    return list(cells.items())


def unchained(table: Table) -> List:
    """Takes out the entries that are not in chains yet, oldest first, for `add`."""
    return to_list(_begin_chains(table)) if isinstance(table.cells, dict) else None


def _chains(table: Table) -> _Chains:
    assert isinstance(table.cells, _Chains)
    return table.cells


def chain(table: Table, hash: int) -> List:
    found: List = None
    for _, entry in _chains(table).chain(hash):
        found = [entry, found]
    return found


def add(table: Table, hash: int, entry: Entry) -> None:
    _chains(table).add(hash, entry)


def remove(table: Table, hash: int, position: int) -> Cell:
    return [_chains(table).remove(hash, position)[0]]
