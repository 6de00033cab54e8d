"""Removes variables that only copy another variable. Casts and `expand` leave many of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from datsc.core import ir
from datsc.core.analysis.closures import Closures
from datsc.core.analysis.owning import can_stand_for
from datsc.core.traverse import (
    as_block,
    assigns,
    rebuild,
    rebuild_program,
    substitute,
    top_level_locals,
    used_locals,
    walk,
)

# How far to look for the last use of a copy of a mutable variable, in statements.
_HORIZON = 8


def propagate_copies(program: ir.Program) -> ir.Program:
    originals = dict(_Finder(program).copies())
    if not originals:
        return program
    for copy, value in originals.items():
        while value.local in originals:
            value = originals[copy] = originals[value.local]

    def is_copy(statement: ir.Statement) -> bool:
        match statement:
            case ir.Bind(ir.Anything(local)):
                return local in originals
        return False

    def drop(node: ir.Expression) -> ir.Expression:
        node = rebuild(node, drop)
        if isinstance(node, ir.Block):
            node.statements = [item for item in node.statements if not is_copy(item)]
        return node

    return rebuild_program(program, lambda node: substitute(drop(node), originals))


class _Finder:
    def __init__(self, program: ir.Program) -> None:
        self._whole = as_block(program)
        self._top_level = top_level_locals(program)
        self._captured = Closures(program).captured
        self._uses = Counter(used_locals(self._whole))
        self._spent = set(_marked_as_spent(self._whole))
        self._mutable_of: dict[ir.Local, ir.Local] = {}

    def copies(self) -> Iterator[tuple[ir.Local, ir.Get]]:
        for block in walk(self._whole):
            if isinstance(block, ir.Block):
                yield from self._in_block(block)

    def _in_block(self, block: ir.Block) -> Iterator[tuple[ir.Local, ir.Get]]:
        for index, statement in enumerate(block.statements):
            match statement:
                case ir.Bind(ir.Anything(ir.Local(storage="value") as copy), ir.Get(old) as value):
                    old = self._mutable_of.get(old, old)
                    if not self._top_level.isdisjoint([copy, old]) or not can_stand_for(
                        value, copy
                    ):
                        continue
                    if copy.owns and old in self._spent:
                        continue  # the mark would then be about the copy, which still has the value
                    if old.storage == "value":
                        yield copy, ir.Get(old)
                    elif old.storage == "mutable" and self._stays_equal(copy, old, block, index):
                        self._mutable_of[copy] = old
                        yield copy, ir.Get(old)

    def _stays_equal(self, copy: ir.Local, mutable: ir.Local, block: ir.Block, index: int) -> bool:
        """Whether all uses of the copy come before the next assignment."""
        if copy.owns or copy in self._captured:
            return False
        following = block.statements[index + 1 : index + 1 + _HORIZON]
        parts = [statement.value for statement in following if isinstance(statement, ir.Bind)]
        left = self._uses[copy]
        for part in parts + [block.result] * (len(following) < _HORIZON):
            if assigns(part, mutable):
                return False
            left -= used_locals(part).count(copy)
            if left == 0:
                return True
        return False


def _marked_as_spent(code: ir.Expression) -> Iterator[ir.Local]:
    for node in walk(code):
        match node:
            case ir.Primitive("prim#retype", [ir.Get(local)], _, type):
                if type and not type.result.holds:
                    yield local
