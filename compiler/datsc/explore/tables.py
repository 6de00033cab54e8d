"""Hash tables, as the chains that ATS2 has. The runtime must list entries in the same order.

A table is a node with its size, its chains, and whether its keys are chars.
"""

from __future__ import annotations

from typing import TypeAlias

from datsc.explore.arithmetic import ARITHMETIC
from datsc.explore.memory import Memory
from datsc.explore.text import TEXT
from datsc.explore.values import Node, Operation, Value, list_of, within_bound

_SIZE, _CHAINS, _OF_CHARS = range(3)
_Link: TypeAlias = tuple[int, tuple[Value, Node]]  # a hash, a key and a reference to its item


def _empty_chains(memory: Memory, count: int) -> Node:
    within_bound(count)
    memory.budget.spend(count // 16)
    return memory.share([()] * count)


def _capacity(memory: Memory, table: Node) -> int:
    return len(memory.read(table, _CHAINS).initial)


def _place(memory: Memory, table: Node, hash: int) -> tuple[Node, int]:
    chains = memory.read(table, _CHAINS)
    return chains, hash % len(chains.initial)


def _chain(memory: Memory, table: Node, hash: int) -> tuple[_Link, ...]:
    chain: tuple[_Link, ...] = memory.read(*_place(memory, table, hash))
    memory.budget.spend(len(chain))
    return chain


def _links(memory: Memory, table: Node) -> list[_Link]:
    return [link for chain in memory.read_all(memory.read(table, _CHAINS)) for link in chain]


def _link(memory: Memory, table: Node, link: _Link) -> None:
    memory.write(*_place(memory, table, link[0]), (link, *_chain(memory, table, link[0])))


def _add(memory: Memory, table: Node, hash: int, entry: tuple[Value, Node]) -> None:
    _link(memory, table, (hash, entry))
    size, capacity = memory.read(table, _SIZE) + 1, _capacity(memory, table)
    memory.write(table, _SIZE, size)
    if size >= 5 * capacity:
        links = _links(memory, table)
        memory.write(table, _CHAINS, _empty_chains(memory, 2 * capacity))
        for link in reversed(links):
            _link(memory, table, link)


def _remove(memory: Memory, table: Node, hash: int, position: int) -> Node:
    chain = _chain(memory, table, hash)
    memory.write(*_place(memory, table, hash), chain[:position] + chain[position + 1 :])
    memory.write(table, _SIZE, memory.read(table, _SIZE) - 1)
    return Node(1, (memory.read(chain[position][1][1], 0),))


def _clear(memory: Memory, table: Node) -> None:
    memory.write(table, _CHAINS, _empty_chains(memory, _capacity(memory, table)))
    memory.write(table, _SIZE, 0)


def _hash(memory: Memory, table: Node, key: Value) -> Value:
    if memory.read(table, _OF_CHARS):
        key = TEXT["rt#chars.code"](key)
    if isinstance(key, str):
        return TEXT["rt#hashes.of_string"](key)
    return ARITHMETIC["rt#hashes.of_int"](key)


def _search(memory: Memory, table: Node, key: Value) -> Node:
    for _, (other, cell) in _chain(memory, table, _hash(memory, table, key)):
        if other == key:
            return Node(1, (memory.read(cell, 0),))
    return Node(0, ())


def _take_out(memory: Memory, table: Node, key: Value) -> Node:
    hash = _hash(memory, table, key)
    keys = [other for _, (other, _) in _chain(memory, table, hash)]
    return _remove(memory, table, hash, keys.index(key)) if key in keys else Node(0, ())


def _insert_any(memory: Memory, table: Node, key: Value, item: Value) -> None:
    _add(memory, table, _hash(memory, table, key), (key, memory.share([item])))


def _entries(memory: Memory, table: Node) -> Node:
    return list_of([entry for _, entry in _links(memory, table)])


def _items(memory: Memory, table: Node) -> Node:
    return list_of([(key, memory.read(cell, 0)) for _, (key, cell) in _links(memory, table)])


# These take the memory first.
TABLES: dict[str, Operation] = {
    "prim#table_get": _search,
    "prim#table_pop": _take_out,
    "prim#table_put": _insert_any,
    "rt#tables.Table": lambda memory, count: memory.share([0, _empty_chains(memory, count), False]),
    "rt#tables.add": _add,
    "rt#tables.capacity": _capacity,
    "rt#tables.chain": lambda *where: list_of([entry for _, entry in _chain(*where)]),
    "rt#tables.clear": _clear,
    "rt#tables.entries": _entries,
    "rt#tables.insert_any": _insert_any,
    "rt#tables.items": _items,
    "rt#tables.remove": _remove,
    "rt#tables.size": lambda memory, table: memory.read(table, _SIZE),
    "rt#tables.take_out": _take_out,
    "rt#tables.unchained": lambda *_: list_of(()),
    "rt#tables.use_chars": lambda memory, table: memory.write(table, _OF_CHARS, True),
}
