"""Inlines small library functions."""

from __future__ import annotations

from itertools import islice

from datsc.core import ir
from datsc.core.analysis.owning import named, waits
from datsc.core.traverse import (
    all_definitions,
    callee,
    children,
    rebuild,
    rebuild_program,
    substitute,
    used_locals,
    walk,
)

_MAX_NODES = 12
# None of these binds a name, so a body can be copied as it is.
_COPYABLE = (
    ir.Constant,
    ir.Get,
    ir.Primitive,
    ir.Call,
    ir.If,
    ir.Tuple,
    ir.Field,
    ir.Construct,
)


def inline_wrappers(program: ir.Program) -> ir.Program:
    return rebuild_program(program, _Inliner(program).rewrite)


class _Inliner:
    def __init__(self, program: ir.Program) -> None:
        self._functions = {
            local: function
            for local, function in all_definitions(program).items()
            if function.span.source.in_library and function.inlinable
        }
        self._bodies: dict[ir.Local, ir.Expression | None] = {}

    def rewrite(self, node: ir.Expression) -> ir.Expression:
        node = rebuild(node, self.rewrite)
        local = callee(node)
        if local is None or (body := self._small_body(local)) is None:
            return node
        assert isinstance(node, ir.Call)
        return _expand(self._functions[local], _relocate(body, node.site), node)

    def _small_body(self, local: ir.Local) -> ir.Expression | None:
        function = self._functions.get(local)
        if function is not None and local not in self._bodies:
            self._bodies[local] = None  # so that a recursive call is not inlined
            if _is_small(function.body) and all(p.storage == "value" for p in function.parameters):
                body = self.rewrite(function.body)
                if _is_small(body) and local not in used_locals(body):
                    self._bodies[local] = body
        return self._bodies.get(local)


def _is_small(body: ir.Expression) -> bool:
    nodes = list(islice(walk(body), _MAX_NODES + 1))
    return len(nodes) <= _MAX_NODES and all(isinstance(node, _COPYABLE) for node in nodes)


def _relocate(node: ir.Expression, site: ir.Site) -> ir.Expression:
    """A copy whose failures are reported at the call."""
    node = rebuild(node, lambda child: _relocate(child, site))
    if isinstance(node, ir.Call | ir.Primitive):
        node.site = site
    return node


def _expand(function: ir.Lambda, body: ir.Expression, call: ir.Call) -> ir.Expression:
    values = dict(zip(function.parameters, call.arguments, strict=True))
    if _uses_in_order(body, function):
        return substitute(body, values)
    statements = []
    for parameter, value in sorted(values.items(), key=lambda pair: waits(pair[1])):
        match value:
            case ir.Constant() | ir.Get(ir.Local(storage="value")):
                continue
        statement, values[parameter] = named(parameter.name, value, call.site)
        statements.append(statement)
    return ir.Block(statements, substitute(body, values))


def _uses_in_order(body: ir.Expression, function: ir.Lambda) -> bool:
    """Whether the body is one operation that takes each parameter once, from left to right."""
    operands = [body] if isinstance(body, ir.Get) else children(body)
    if isinstance(body, ir.If) or not all(isinstance(o, ir.Get | ir.Constant) for o in operands):
        return False
    parameters = list(function.parameters)
    return [local for local in used_locals(body) if local in parameters] == parameters
