"""Ways to walk and rebuild the IR.

Trees can be thousands of levels deep. Recursion therefore goes through plain calls and list
comprehensions, which take no C stack, and never through generators or `map`.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeAlias, assert_never

from datsc.core import ir

Rewrite: TypeAlias = Callable[[ir.Expression], ir.Expression]

_SITED = (ir.Call, ir.Primitive, ir.Match, ir.Raise, ir.Try)


@contextmanager
def deep_recursion() -> Iterator[None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, 1_000_000))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def as_block(program: ir.Program) -> ir.Block:
    """The whole program as one expression, for analyses that walk it."""
    return ir.Block(program.statements, program.main or ir.Constant(None))


def children(node: ir.Expression) -> Sequence[ir.Expression]:
    """The expressions directly inside one, in the order of the source."""
    match node:
        case ir.Get() | ir.Constant() | ir.Address() | ir.Jump():
            return ()
        case ir.Primitive() | ir.Recur():
            return node.arguments
        case ir.Call():
            return [node.function, *node.arguments]
        case ir.If():
            return node.test, node.then, node.otherwise
        case ir.Block():
            inside: list[ir.Expression] = []
            for statement in node.statements:
                if isinstance(statement, ir.Bind):
                    inside.append(statement.value)
                else:
                    inside += [function for _, function in statement.functions]
            return [*inside, node.result]
        case ir.Tuple() | ir.Construct():
            return node.items
        case ir.Lambda():
            return [node.body]
        case ir.Field():
            return [node.tuple]
        case ir.GetSlot() | ir.HasConstructor():
            return [node.node]
        case ir.SetSlot():
            return node.node, node.value
        case ir.Set():
            return [node.value]
        case ir.Raise():
            return [node.exception]
        case ir.Loop():
            return [node.test, node.body, *([node.step] if node.step else [])]
        case ir.Iterate():
            return [*node.arguments, node.body, *([node.result] if node.result else [])]
        case ir.Match() | ir.Try():
            inside = [node.subject if isinstance(node, ir.Match) else node.body]
            for clause in node.clauses:
                inside += [*[guard for guard, _ in clause.guards], clause.body]
            return inside
        case _:
            assert_never(node)


def walk(node: ir.Expression, *, into_functions: bool = True) -> Iterator[ir.Expression]:
    """An expression and all those inside it, outer ones first."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        if into_functions or not isinstance(node, ir.Lambda):
            pending += reversed(children(node))


def rebuild(node: ir.Expression, rewrite: Rewrite) -> ir.Expression:
    """A copy of a node, with each of its children rewritten."""
    match node:
        case ir.Get() | ir.Constant() | ir.Address() | ir.Jump():
            return node
        case ir.Primitive():
            arguments = [rewrite(x) for x in node.arguments]
            return ir.Primitive(node.name, arguments, node.site, node.type, node.is_void)
        case ir.Call():
            function = rewrite(node.function)
            return ir.Call(function, [rewrite(x) for x in node.arguments], node.site, node.type)
        case ir.If():
            return ir.If(rewrite(node.test), rewrite(node.then), rewrite(node.otherwise))
        case ir.Block():
            statements = [rebuild_statement(statement, rewrite) for statement in node.statements]
            return ir.Block(statements, rewrite(node.result))
        case ir.Tuple():
            return ir.Tuple([rewrite(item) for item in node.items])
        case ir.Construct():
            return ir.Construct(node.constructor, [rewrite(item) for item in node.items])
        case ir.Recur():
            return ir.Recur([rewrite(item) for item in node.arguments])
        case ir.Lambda():
            return with_body(node, rewrite(node.body))
        case ir.Field():
            return ir.Field(rewrite(node.tuple), node.index, node.moves, node.labels)
        case ir.GetSlot():
            return ir.GetSlot(rewrite(node.node), node.constructor, node.index, node.moves)
        case ir.HasConstructor():
            return ir.HasConstructor(rewrite(node.node), node.constructor)
        case ir.SetSlot():
            return ir.SetSlot(rewrite(node.node), node.constructor, node.index, rewrite(node.value))
        case ir.Set():
            return ir.Set(node.local, rewrite(node.value))
        case ir.Raise():
            return ir.Raise(rewrite(node.exception), node.site)
        case ir.Loop():
            return ir.Loop(rewrite(node.test), rewrite(node.body), node.step and rewrite(node.step))
        case ir.Iterate():
            arguments, body = [rewrite(item) for item in node.arguments], rewrite(node.body)
            return ir.Iterate(
                node.parameters, arguments, body, node.result and rewrite(node.result)
            )
        case ir.Match():
            return ir.Match(rewrite(node.subject), _clauses(node.clauses, rewrite), node.site)
        case ir.Try():
            body = rewrite(node.body)
            return ir.Try(body, _clauses(node.clauses, rewrite), node.site, node.forfeits)
        case _:
            assert_never(node)


def _clauses(clauses: Sequence[ir.Clause], rewrite: Rewrite) -> list[ir.Clause]:
    return [
        ir.Clause(
            clause.pattern,
            [(rewrite(guard), pattern) for guard, pattern in clause.guards],
            rewrite(clause.body),
        )
        for clause in clauses
    ]


def rebuild_statement(statement: ir.Statement, rewrite: Rewrite) -> ir.Statement:
    """`rewrite` must turn a `Lambda` into a `Lambda`."""
    if isinstance(statement, ir.Bind):
        return ir.Bind(statement.pattern, rewrite(statement.value), statement.site)
    functions = []
    for local, function in statement.functions:
        rewritten = rewrite(function)
        assert isinstance(rewritten, ir.Lambda)
        functions.append((local, rewritten))
    return ir.Define(functions)


def rebuild_program(program: ir.Program, rewrite: Rewrite) -> ir.Program:
    statements = [rebuild_statement(statement, rewrite) for statement in program.statements]
    return ir.Program(statements, program.main and rewrite(program.main), program.path)


def with_body(function: ir.Lambda, body: ir.Expression) -> ir.Lambda:
    return replace(function, body=body)


def rewrite_tails(node: ir.Expression, rewrite: Rewrite) -> ir.Expression:
    """Rewrites the expressions in tail position, once matches have been lowered."""
    match node:
        case ir.If():
            then = rewrite_tails(node.then, rewrite)
            return ir.If(node.test, then, rewrite_tails(node.otherwise, rewrite))
        case ir.Block():
            return ir.Block(node.statements, rewrite_tails(node.result, rewrite))
        case ir.Try():
            (handler,) = node.clauses
            body = rewrite_tails(handler.body, rewrite)
            return replace(node, clauses=[ir.Clause(handler.pattern, (), body)])
        case ir.Iterate(parameters, arguments, body, result) if result:
            return ir.Iterate(parameters, arguments, body, rewrite_tails(result, rewrite))
    return rewrite(node)


def tails(node: ir.Expression) -> list[ir.Expression]:
    found: list[ir.Expression] = []

    def note(tail: ir.Expression) -> ir.Expression:
        found.append(tail)
        return tail

    rewrite_tails(node, note)
    return found


def restarts(node: ir.Expression) -> list[ir.Recur]:
    return [tail for tail in tails(node) if isinstance(tail, ir.Recur)]


def callee(node: ir.Expression) -> ir.Local | None:
    """The name that a call goes through, if it is a call and there is one."""
    if isinstance(node, ir.Call) and isinstance(node.function, ir.Get):
        return node.function.local
    return None


def pass_on(local: ir.Local) -> ir.Expression:
    """The argument that hands a variable on as it is."""
    return ir.Address(local) if local.storage == "cell" else ir.Get(local, local.owns)


def passes_on(argument: ir.Expression, parameter: ir.Local) -> bool:
    """Whether a self call passes a parameter on unchanged.

    A mutable one never counts, since a later argument might assign to it.
    """
    is_same = isinstance(argument, (ir.Get, ir.Address)) and argument.local is parameter
    return is_same and parameter.storage != "mutable"


def site_of(node: ir.Expression) -> ir.Site | None:
    return node.site if isinstance(node, _SITED) else None


def pattern_locals(pattern: ir.Pattern) -> list[ir.Local]:
    match pattern:
        case ir.Anything():
            return [pattern.local] if pattern.local else []
        case ir.Alias():
            return [pattern.local, *pattern_locals(pattern.inner)]
        case ir.Equals():
            return []
        case ir.Unpack() | ir.Deconstruct():
            return [local for item in pattern.items for local in pattern_locals(item)]
        case _:
            assert_never(pattern)


def statement_locals(statement: ir.Statement) -> list[ir.Local]:
    if isinstance(statement, ir.Bind):
        return pattern_locals(statement.pattern)
    return [local for local, _ in statement.functions]


def bound_by(node: ir.Expression) -> list[ir.Local]:
    """The names that a node binds itself, not counting those that its children bind."""
    match node:
        case ir.Lambda() | ir.Iterate():
            return list(node.parameters)
        case ir.Block():
            return [local for item in node.statements for local in statement_locals(item)]
        case ir.Match() | ir.Try():
            patterns = [clause.pattern for clause in node.clauses]
            patterns += [pattern for clause in node.clauses for _, pattern in clause.guards]
            return [local for pattern in patterns for local in pattern_locals(pattern)]
        case (
            ir.Constant()
            | ir.Get()
            | ir.Set()
            | ir.Address()
            | ir.Tuple()
            | ir.Field()
            | ir.Construct()
            | ir.GetSlot()
            | ir.SetSlot()
            | ir.Call()
            | ir.Primitive()
            | ir.If()
            | ir.Raise()
            | ir.Loop()
            | ir.Jump()
            | ir.HasConstructor()
            | ir.Recur()
        ):
            return []
        case _:
            assert_never(node)


def used_locals(node: ir.Expression) -> list[ir.Local]:
    """Every name that is read or written inside an expression, once for each use."""
    used: list[ir.Local] = []
    for inner in walk(node):
        if isinstance(inner, (ir.Get, ir.Set, ir.Address)):
            used.append(inner.local)
        elif isinstance(inner, (ir.Lambda, ir.Try)):
            used += inner.owns if isinstance(inner, ir.Lambda) else inner.forfeits
    return used


def root_of(node: ir.Expression) -> ir.Local | None:
    """The variable, if the expression is a place: a variable, or a field or slot of a place."""
    while type(node) is ir.Field or type(node) is ir.GetSlot:
        node = node.tuple if isinstance(node, ir.Field) else node.node
    return node.local if type(node) is ir.Get else None


def moves(node: ir.Expression) -> bool:
    """Whether the expression takes a linear value out of a place."""
    if not isinstance(node, (ir.Get, ir.Field, ir.GetSlot)) or not node.moves:
        return False
    root = root_of(node)
    return root is not None and root.role != "plain"


def is_taken_late(operand: ir.Expression) -> bool:
    """Whether an operand changes hands only when its operation starts, after all the others."""
    if root := root_of(operand):
        return root.storage == "value" or not moves(operand)
    return type(operand) is ir.Lambda or type(operand) is ir.Address


def assigns(code: ir.Expression, local: ir.Local) -> bool:
    return any(isinstance(node, ir.Set) and node.local is local for node in walk(code))


def held_locals(node: ir.Expression) -> set[ir.Local]:
    """The linear variables that a failure inside an expression may have to cancel."""
    return {local for inner in walk(node) if (site := site_of(inner)) for local in site.held}


def definitions(statements: Sequence[ir.Statement]) -> dict[ir.Local, ir.Lambda]:
    defines = [statement for statement in statements if isinstance(statement, ir.Define)]
    return {local: function for define in defines for local, function in define.functions}


def all_definitions(program: ir.Program) -> dict[ir.Local, ir.Lambda]:
    """The named functions of every level."""
    blocks = [node for node in walk(as_block(program)) if isinstance(node, ir.Block)]
    return definitions([statement for block in blocks for statement in block.statements])


def top_level_locals(program: ir.Program) -> set[ir.Local]:
    return {local for statement in program.statements for local in statement_locals(statement)}


def substitute(node: ir.Expression, values: Mapping[ir.Local, ir.Expression]) -> ir.Expression:
    """Replaces variables. One that is written or captured must be replaced by another variable."""

    def renamed(local: ir.Local) -> ir.Local:
        value = values.get(local)
        return value.local if isinstance(value, ir.Get) else local

    def owners(locals_: Sequence[ir.Local]) -> list[ir.Local]:
        kept = [each for each in locals_ if isinstance(values.get(each, ir.Get(each)), ir.Get)]
        return [local for local in map(renamed, kept) if local.owns]

    def rewrite(node: ir.Expression) -> ir.Expression:
        if isinstance(node, ir.Get):
            value = values.get(node.local, node)
            if isinstance(value, ir.Get) and value.moves != node.moves:
                return ir.Get(value.local, node.moves)
            return value
        if isinstance(node, ir.Address):
            return ir.Address(renamed(node.local))
        node = rebuild(node, rewrite)
        if isinstance(node, ir.Set):
            node.local = renamed(node.local)
        elif isinstance(node, ir.Lambda):
            node.owns = owners(node.owns)
        elif isinstance(node, ir.Try):
            node.forfeits = owners(node.forfeits)
        return node

    return rewrite(node)
