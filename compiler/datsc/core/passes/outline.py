"""Moves code that is nested too deeply for CPython into top-level functions of its own.

CPython allows 20 nested loops and `try`s in a function, and 100 levels of indentation. The counts
here are upper bounds on what the emitter makes; ordinary programs come nowhere near them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from datsc.core import ir
from datsc.core.analysis.owning import gives_owned, named
from datsc.core.build import effect
from datsc.core.passes.ownership import survivors
from datsc.core.traverse import (
    bound_by,
    children,
    moves,
    pass_on,
    rebuild,
    rebuild_program,
    rebuild_statement,
    restarts,
    root_of,
    site_of,
    substitute,
    top_level_locals,
    used_locals,
    walk,
    with_body,
)
from datsc.core.types import Signature, Type
from datsc.diagnostics.source import Span

_MAX_BLOCKS = 14
_MAX_INDENT = 72
# The emitter flattens one tree of `if`s to about this depth, however deep it is.
_MAX_INDENT_OF_TREE = 8


class _Depth(NamedTuple):
    blocks: int = 1  # any function may become a loop
    indent: int = 2
    in_tree: int = 0  # how many `if`s this is an arm of, directly
    in_test: bool = False  # code in a test cannot move out: later code may use its names

    def inside(self, blocks: int, indent: int = 1) -> _Depth:
        return _Depth(self.blocks + blocks, self.indent + indent)


def outline_deep_code(program: ir.Program) -> ir.Program:
    outliner = _Outliner(program)
    program = rebuild_program(program, lambda node: outliner.rewrite(node, _Depth()))
    if outliner.functions:
        program.statements = [*program.statements, ir.Define(outliner.functions)]
    return program


class _Outliner:
    def __init__(self, program: ir.Program) -> None:
        self.functions: list[tuple[ir.Local, ir.Lambda]] = []
        self._top_level = top_level_locals(program)
        self._parameters: set[ir.Local] = set()
        self._span: Span | None = None  # of the code nearby

    def rewrite(self, node: ir.Expression, depth: _Depth) -> ir.Expression:
        too_deep = depth.blocks > _MAX_BLOCKS or depth.indent > _MAX_INDENT
        if too_deep and not depth.in_test and (call := self._outline(node)):
            return call
        operand = depth.inside(0, 0)
        match node:
            case ir.Lambda():
                self._span = node.span
                self._parameters.update(node.parameters)
                return with_body(node, self.rewrite(node.body, _Depth(indent=depth.indent + 3)))
            case ir.If():
                test = self.rewrite(node.test, operand._replace(in_test=True))
                arm = depth.inside(depth.in_tree == 0, depth.in_tree < _MAX_INDENT_OF_TREE)
                arm = arm._replace(in_tree=depth.in_tree + 1, in_test=depth.in_test)
                return ir.If(test, self.rewrite(node.then, arm), self.rewrite(node.otherwise, arm))
            case ir.Block():
                statements = [self._statement(item, operand) for item in node.statements]
                return ir.Block(statements, self.rewrite(node.result, depth))
            case ir.Try():
                (handler,) = node.clauses
                body = self.rewrite(node.body, depth.inside(1))
                handling = self.rewrite(handler.body, depth.inside(2))
                return replace(node, body=body, clauses=[ir.Clause(handler.pattern, (), handling)])
            case ir.Loop() | ir.Iterate():
                operand = depth.inside(1)
        return rebuild(node, lambda child: self.rewrite(child, operand))

    def _statement(self, statement: ir.Statement, depth: _Depth) -> ir.Statement:
        if isinstance(statement, ir.Bind):
            self._span = statement.site.span
        else:
            depth = depth._replace(in_test=True)  # so that a definition is never replaced by a call
        return rebuild_statement(statement, lambda child: self.rewrite(child, depth))

    def _outline(self, node: ir.Expression) -> ir.Expression | None:
        is_compound = isinstance(node, ir.If | ir.Block | ir.Try | ir.Loop | ir.Iterate | ir.Lambda)
        if not is_compound or _jumps_out(node) or restarts(node):
            return None
        inside = list(walk(node))
        sites = [site for inner in inside if (site := site_of(inner))]
        span = sites[0].span if sites else self._span
        bound = {local for inner in inside for local in bound_by(inner)} | self._top_level
        free = [n for n in dict.fromkeys(used_locals(node)) if n not in bound]
        taken = _changing_hands(inside).intersection(free)
        assigned = {inner.local for inner in inside if isinstance(inner, ir.Set)}
        shared = [n for n in free if n.storage == "mutable" and n in assigned and n not in taken]
        if span is None or not self._parameters.isdisjoint(shared):
            return None
        for local in shared:
            local.storage = "cell"  # so that the new function can assign to it
        parameters = {local: replace(local, type=None) for local in free}
        for local, parameter in parameters.items():
            if local.holds:
                parameter.role = "owner" if local in taken else "borrower"
        arguments = [pass_on(n) if n in taken or n.storage == "cell" else ir.Get(n) for n in free]
        # The call owns what changes hands inside it, and gives back what is left.
        values = {local for local in taken if local.storage != "cell"}  # a cell is only lent
        left, site = survivors(node, values), ir.Site(span)
        returned = [local for local in free if local in values and left and local in left]
        body = _giving_back(node, returned, site) if returned else node
        type = Signature(None, Type("unknown", holds=True)) if gives_owned(body) else None
        body = substitute(body, {local: ir.Get(new) for local, new in parameters.items()})
        name = ir.Local("nested_part")
        self._top_level.add(name)
        function = ir.Lambda([*parameters.values()], self.rewrite(body, _Depth()), span)
        self.functions.append((name, function))
        call = ir.Call(ir.Get(name), arguments, site, type)
        if left is None:  # where paths meet, this one must still not count
            failure = ir.Primitive("prim#fail", [ir.Constant("unreachable")], site)
            return ir.Block([effect(call, span)], failure)
        return _taking_back(call, node, returned) if returned else call


def _giving_back(node: ir.Expression, owners: Sequence[ir.Local], site: ir.Site) -> ir.Expression:
    statement, result = named("result", node, site)
    return ir.Block([statement], ir.Tuple([result, *map(pass_on, owners)]))


def _taking_back(call: ir.Call, node: ir.Expression, owners: Sequence[ir.Local]) -> ir.Expression:
    _, result = named("result", node, call.site)
    parts = [ir.Local(local.name, role="owner", holds=True) for local in owners]
    pattern = ir.Unpack([ir.Anything(local) for local in (result.local, *parts)])
    statements: list[ir.Statement] = [ir.Bind(pattern, call, call.site)]
    for local, part in zip(owners, parts, strict=True):
        local.storage = "mutable"
        statements.append(effect(ir.Set(local, pass_on(part)), call.site.span))
    return ir.Block(statements, result)


def _changing_hands(nodes: Sequence[ir.Expression]) -> set[ir.Local]:
    """The owners that the code does more with than borrow."""
    found: list[ir.Local | None] = []
    for node in nodes:
        match node:
            case ir.Lambda():
                found += node.owns
            case ir.Try():
                found += node.forfeits
            case ir.Set() | ir.Address():
                found.append(node.local)
            case ir.Primitive("prim#retype", type=type) if type and type.result.kind == "end":
                pass  # it only says more about a session
            case ir.Primitive("prim#release" | "prim#retype", places):
                found += map(root_of, places)
            case _ if moves(node):
                found.append(root_of(node))
    return {local for local in found if local and local.owns}


def _jumps_out(node: ir.Expression) -> bool:
    if isinstance(node, ir.Loop | ir.Lambda):
        return False
    return isinstance(node, ir.Jump) or True in [_jumps_out(child) for child in children(node)]
