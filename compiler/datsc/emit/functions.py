"""Functions and closures."""

from __future__ import annotations

import ast
import re
from collections.abc import Mapping, Sequence
from functools import cache, partial

from datsc.core import ir
from datsc.core.traverse import restarts
from datsc.emit import nodes
from datsc.emit.cleanup import with_regions
from datsc.emit.context import Origin
from datsc.emit.expressions import Destination
from datsc.emit.loops import LoopWriter
from datsc.emit.names import Scope
from datsc.emit.sessions.busy import send_in_line, take_in_runs
from datsc.emit.subscripts import merged
from datsc.emit.suite import Suite
from datsc.emit.writer import Value

# Each loop may get a `for` inside it, and CPython allows 20 blocks inside each other.
_ROOM_FOR_RUNS = 8


class FunctionWriter(LoopWriter):
    _titles: Mapping[ir.Lambda, str] = {}  # the names that the source gives to the latest group

    def define(self, functions: Sequence[tuple[ir.Local, ir.Lambda]]) -> None:
        names = [self.declare(local, is_function=True) for local, _ in functions]
        self._titles = {function: local.name for local, function in functions}
        captures = [self._captured_by_value(function) for _, function in functions]
        group = {local for local, _ in functions}
        if all(group.isdisjoint(captured) for captured in captures):
            for name, (_, function), captured in zip(names, functions, captures, strict=True):
                self._write_def(name, function, *self._translate(function, captured))
            return
        # A default argument cannot capture the function itself. So a wrapper defines the group,
        # which gives each round of the loop its own variables.
        free = [local for _, function in functions for local in self.module.closures.free[function]]
        outside = [n for n in dict.fromkeys(free) if n in self.module.rebound and n not in group]
        with self.aside() as inside:
            for name, (_, function) in zip(names, functions, strict=True):
                self._write_def(name, function, *self._translate(function, []))
            made = ast.Name(names[0]) if len(names) == 1 else ast.Tuple([*map(nodes.name, names)])
            self.out.add(ast.Return(made))
        maker = self.scope.fresh(f"make_{names[0]}", reusable=False, unheard_of=True)
        signature = nodes.parameters([], [self.scope[local] for local in outside])
        self.out.add(nodes.function(maker, signature, inside.statements), inside)
        self.assign(made, nodes.call(maker))

    def closure(self, function: ir.Lambda) -> Value:
        signature, body = self._translate(function, self._captured_by_value(function))
        if result := self._as_expression(function, body):
            return Value(ast.Lambda(signature, result))
        name = self.scope.fresh("closure", reusable=False, unheard_of=True)
        self._write_def(name, function, signature, body)
        return Value(ast.Name(name))

    def _as_expression(self, function: ir.Lambda, body: Suite) -> ast.expr | None:
        conventions = self.module.conventions
        match body.statements, function.body:
            case [ast.Return(ast.Await(call))], ir.Call() as only if conventions.can_hand_on(only):
                return call  # saves a coroutine for each such thread
            case [ast.Return(ast.expr() as result)], _ if function not in conventions.blocking:
                return None if _has_lambda(result) else result
        return None

    def finish(self) -> Suite:
        """The body of the function, once all of it has been written."""
        nodes.drop_final(self.out.statements, ast.Return)
        if self.module.subscripts:
            self.out.statements = merged(self.module, self.out.statements)
        fresh = cache(partial(self.scope.fresh, unheard_of=True))
        if self.module.has_cleanup:  # or it has no ends
            if self.out.height <= _ROOM_FOR_RUNS:
                take_in_runs(self.out.statements, fresh)
            send_in_line(self.out.statements, fresh)
            self.out.statements = with_regions(self.module, self.out.statements, fresh)
        if self.written_globals:
            self.out.statements.insert(0, ast.Global(list(self.written_globals)))
        return self.out

    def _captured_by_value(self, function: ir.Lambda) -> list[ir.Local]:
        """The variables to capture as default arguments.

        Python's closures share variables, which is wrong for one that a loop binds again.
        """
        closures = self.module.closures
        if function not in closures.escaping:
            return []
        return [local for local in closures.free[function] if local in self.module.rebound]

    def _write_def(
        self, name: str, function: ir.Lambda, signature: ast.arguments, body: Suite
    ) -> None:
        blocks = function in self.module.conventions.blocking
        statements = [*_docstring(self._titles.get(function), function), *body.statements]
        made = nodes.function(name, signature, statements, is_async=blocks)
        self.module.spans[made] = function.span
        self.out.add(made, body)

    def _translate(
        self, function: ir.Lambda, by_value: list[ir.Local]
    ) -> tuple[ast.arguments, Suite]:
        inner = FunctionWriter(self.module, Scope(self.scope, self.module.closures.free[function]))
        names = [inner.declare(parameter) for parameter in function.parameters]
        inner._write_body(function)
        body, defaults = inner.finish(), [self.scope[local] for local in by_value]
        if function.owns:
            # Cancelling a closure finds its ends in it, so it must have even those it never uses.
            used = {n.id for s in body.statements for n in ast.walk(s) if isinstance(n, ast.Name)}
            defaults += sorted({self.scope[local] for local in function.owns} - used - {*defaults})
        signature = nodes.parameters(names, defaults)
        self.module.origins[signature] = Origin(
            inner.scope, function.result_shape, inner.runs_often
        )
        return signature, body

    def _write_body(self, function: ir.Lambda) -> None:
        self.runs_often = function in self.module.run_often
        self.talks_often = function in self.module.talk_often
        if function.entry:
            self.is_deep = True
            held = map(ast.Name, self.held(function.entry))
            self.out.add(ast.Expr(nodes.call(self.module.runtime("support.need_room"), *held)))
        if restarts(function.body):
            self.repeat(function.parameters, function.body, Destination(then=ast.Return))
        else:
            self.write(function.body, Destination(then=ast.Return))


def _has_lambda(node: ast.expr) -> bool:
    return any(isinstance(inner, ast.Lambda) for inner in ast.walk(node))


def _docstring(title: str | None, function: ir.Lambda) -> list[ast.stmt]:
    """The comment above the function, if its line starts by declaring it."""
    span = function.span
    start = rf"\s*(fun|fnx?|and|implement)\b[^=]*?(?<!\w){re.escape(title or '')}(?!\w)"
    if not title or not re.match(start, span.source.line_text(span.line)):
        return []
    text = span.comment
    if not text or not text.replace("\n", "").isprintable():
        return []
    return [ast.Expr(ast.Constant(text + "\n" * ("\n" in text)))]
