"""Works out what each site holds: the variables whose ends a failure there must cancel.

This is the last pass, so no other has to keep the answer right. It follows each function forward:
a variable is owned from where it is bound or assigned, until a read moves its value away.

    val ch = create(...)        holds nothing
    val n = work(1)             holds ch
    finish(move ch, n)          holds nothing: from its start, `finish` owns the end
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeAlias, assert_never

from datsc.core import ir
from datsc.core.analysis.calling import Conventions
from datsc.core.analysis.owning import gives_owned
from datsc.core.analysis.primitives import can_fail, never_returns
from datsc.core.passes.operands import name_owned_operands
from datsc.core.traverse import (
    as_block,
    bound_by,
    children,
    is_taken_late,
    moves,
    pattern_locals,
    rebuild,
    root_of,
    walk,
)

_Owned: TypeAlias = frozenset[ir.Local] | None  # None where no run arrives


def find_ownership(program: ir.Program) -> ir.Program:
    nodes = walk(as_block(program))
    if not any(
        isinstance(node, ir.Call | ir.Primitive | ir.Lambda) and node.type for node in nodes
    ):
        return program
    program = name_owned_operands(program)
    deep, top = Conventions(program).deep, _Flow(frozenset())
    top.deep = deep
    statements = [top.statement(statement) for statement in program.statements]
    return replace(program, statements=statements, main=program.main and top.visit(program.main))


def survivors(code: ir.Expression, owners: Iterable[ir.Local]) -> frozenset[ir.Local] | None:
    """Those that are still owned when the code ends without a failure; None if it cannot."""
    flow = _Flow(frozenset(owners))
    flow.visit(code)
    return flow.owned


def _meet(paths: Iterable[_Owned]) -> _Owned:
    """The checker has seen to it that a variable which only some paths own is empty on those."""
    reached = [owned for owned in paths if owned is not None]
    return frozenset.intersection(*reached) if reached else None


class _Flow:
    """One function."""

    def __init__(self, owned: frozenset[ir.Local]) -> None:
        self.owned: _Owned = owned
        self.deep: set[ir.Lambda] = set()
        self._spared: frozenset[ir.Local] = frozenset()  # the `try`s around this point keep them
        self._jumps: dict[str, list[_Owned]] = {"break": [], "continue": []}

    def _gain(self, locals_: Iterable[ir.Local]) -> None:
        if self.owned is not None:
            self.owned |= {local for local in locals_ if local.owns and local.holds}

    def _lose(self, locals_: Iterable[ir.Local]) -> None:
        if self.owned:
            self.owned = self.owned.difference(locals_)

    def _site(self, site: ir.Site) -> ir.Site:
        held = self.owned - self._spared if self.owned else ()
        return ir.Site(site.span, tuple(held))

    def statement(self, statement: ir.Statement) -> ir.Statement:
        if isinstance(statement, ir.Define):
            functions = [(local, self._function(code)) for local, code in statement.functions]
            self._gain(local for local, _ in functions)
            return ir.Define(functions)
        value = self.visit(statement.value)
        self._gain(local for local in pattern_locals(statement.pattern) if local.role == "owner")
        return ir.Bind(statement.pattern, value, statement.site)

    def visit(self, node: ir.Expression) -> ir.Expression:
        match node:
            case ir.Constant():
                return node
            case ir.Get() | ir.Field() | ir.GetSlot() if root_of(node):
                self._read(node)
                return node
            case ir.Address():
                self._gain([node.local])  # the callee may put an end there
                return node
            case ir.Lambda():
                return self._function(node)
            case ir.Block():
                statements = [self.statement(statement) for statement in node.statements]
                node = ir.Block(statements, self.visit(node.result))
                self._lose(bound_by(node) if self.owned else ())
                return node
            case ir.If():
                test, start = self.visit(node.test), self.owned
                then, after = self.visit(node.then), self.owned
                self.owned = start
                node = ir.If(test, then, self.visit(node.otherwise))
                self.owned = _meet([after, self.owned])
                return node
            case ir.Try():
                return self._try(node)
            case ir.Loop():
                return self._loop(node)
            case ir.Jump():
                self._jumps[node.kind].append(self.owned)
                self.owned = None
                return node
            case ir.Iterate():
                arguments = self._operands(node.arguments)
                self._gain(node.parameters)
                body, result = self.visit(node.body), node.result and self.visit(node.result)
                self._lose(node.parameters)
                return ir.Iterate(node.parameters, arguments, body, result)
            case ir.Match():
                raise AssertionError("matches have been lowered")
            case (
                ir.Get()
                | ir.Field()
                | ir.GetSlot()
                | ir.HasConstructor()
                | ir.Tuple()
                | ir.Construct()
                | ir.Set()
                | ir.SetSlot()
                | ir.Call()
                | ir.Primitive()
                | ir.Raise()
                | ir.Recur()
            ):
                operands = iter(self._operands(children(node)))
                return self._perform(rebuild(node, lambda _: next(operands)))
            case _:
                assert_never(node)

    def _read(self, place: ir.Expression) -> None:
        """A record that has more inside is assigned again at once, without the field."""
        if moves(place):
            while isinstance(place, ir.Field):
                place = place.tuple
            self._lose([place.local] if isinstance(place, ir.Get) else ())

    def _operands(self, operands: Sequence[ir.Expression]) -> list[ir.Expression]:
        done = list(operands)
        for position in sorted(range(len(done)), key=lambda at: is_taken_late(operands[at])):
            done[position] = self.visit(operands[position])
        return done

    def _perform(self, node: ir.Expression) -> ir.Expression:
        match node:
            case ir.Set():
                self._gain([node.local])
            case ir.Primitive("prim#release", places):
                self._gain(p.local for p in places if isinstance(p, ir.Get) and not p.moves)
            case ir.Primitive("prim#retype", [ir.Get(local)], _, type) if type:
                # Only a move ends ownership: what one branch has found empty may hold after a join.
                self._gain([local] if type.result.holds else ())
            case ir.Primitive() if not can_fail(node):
                pass
            case ir.Call() | ir.Primitive() | ir.Raise():
                node.site = self._site(node.site)
        if isinstance(node, ir.Recur) or never_returns(node):
            self.owned = None
        return node

    def _try(self, node: ir.Try) -> ir.Expression:
        (handler,) = node.clauses
        outer, entry = self._spared, self.owned
        self._lose(node.forfeits)
        site, kept = self._site(node.site), self.owned
        self.owned, self._spared = entry, outer | (kept or frozenset())
        body, after = self.visit(node.body), self.owned
        self.owned, self._spared = kept, outer
        clause = ir.Clause(handler.pattern, (), self.visit(handler.body))
        self.owned = _meet([after, self.owned])
        return ir.Try(body, [clause], site, node.forfeits)

    def _loop(self, node: ir.Loop) -> ir.Expression:
        """Each round starts with what the first did, since the checker demands that."""
        outer, self._jumps = self._jumps, {"break": [], "continue": []}
        jumps, test, start = self._jumps, self.visit(node.test), self.owned
        body = self.visit(node.body)
        self.owned, self._jumps = _meet([self.owned, *jumps["continue"]]), outer
        step = node.step and self.visit(node.step)
        ends = not (isinstance(test, ir.Constant) and test.value)
        self.owned = _meet([start if ends else None, *jumps["break"]])
        if self.owned and start is not None:  # a jump leaves the scopes inside the body
            self._lose(local for inner in walk(body) for local in bound_by(inner))
        return ir.Loop(test, body, step)

    def _function(self, function: ir.Lambda) -> ir.Lambda:
        self._lose(function.owns)
        inner = _Flow(frozenset())
        inner.deep = self.deep
        inner._gain([*function.owns, *function.parameters])
        entry = None
        if function in self.deep and (inner.owned or _handles_ends(function)):
            entry = inner._site(ir.Site(function.span))
        return replace(function, body=inner.visit(function.body), entry=entry)


def _handles_ends(function: ir.Lambda) -> bool:
    nodes = walk(function.body, into_functions=False)
    return any(isinstance(node, ir.Call | ir.Primitive) and gives_owned(node) for node in nodes)
