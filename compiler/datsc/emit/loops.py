"""Loops, as a person would write them: the source's own, and those of self tail calls."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from datsc.core import ir
from datsc.core.analysis.counting import Count, count_of
from datsc.core.analysis.primitives import is_stable, never_returns
from datsc.core.traverse import (
    held_locals,
    passes_on,
    pattern_locals,
    restarts,
    tails,
    used_locals,
    walk,
)
from datsc.emit import nodes
from datsc.emit.cleanup import held_in
from datsc.emit.control import ControlWriter
from datsc.emit.expressions import Destination
from datsc.emit.suite import Suite
from datsc.emit.writer import unit

_Starts: TypeAlias = Mapping[ir.Local, ir.Expression]


class _Round(NamedTuple):
    """What the code inside a loop needs to know about it."""

    variables: Sequence[ir.Local] = ()  # those that a `Recur` assigns
    counter: ir.Local | None = None  # that a `for` advances
    needed_later: frozenset[ir.Local] = frozenset()
    step: ir.Expression | None = None


class _Head(NamedTuple):
    """A body that starts by testing whether to go on."""

    test: ir.Expression
    stays: bool  # the test's value when the loop goes on
    rest: ir.Expression
    leave: ir.Expression


class LoopWriter(ControlWriter):
    runs_often = False
    _round = _Round()

    def write(self, node: ir.Expression, destination: Destination) -> None:
        match node:
            case ir.Recur():
                self._recur(node)
            case ir.Iterate(result=None) if destination.then is not ast.Break:
                self.iterate(node, destination)
            case ir.Iterate(result=None):
                self.iterate(node, Destination(destination.variable))
                self.out.add(ast.Break())
            case ir.Iterate(result=result) if result:
                self.iterate(node, Destination())
                self.write(result, destination)
            case ir.Loop():
                self._loop(node)
                self.deliver(unit(), destination)
            case ir.Jump("break"):
                self.out.add(ast.Break())
            case ir.Jump():
                self._take_step()
                self.out.add(ast.Continue())
            case _:
                if isinstance(node, ir.Block) and self._round.variables and destination.then:
                    self._share_names(node)
                super().write(node, destination)

    def iterate(self, node: ir.Iterate, destination: Destination) -> None:
        later = _mentioned(node.result) if node.result else frozenset()
        head = _head(node.body)
        starts = dict(zip(node.parameters, node.arguments, strict=True))
        count = head and _count(node.parameters, head, later, starts)
        if count and is_stable(starts[count.variable]):
            starts[count.variable] = starts.pop(count.variable)  # last, where `range` can take it
        for variable, start in starts.items():
            if isinstance(start, ir.Get) and self._can_take_over(variable, start.local):
                self.scope.share(variable, start.local)
                self.declare(variable)
            else:
                self.write(start, Destination(self.declare(variable)))
        self.repeat(node.parameters, node.body, destination, later, starts)

    def _can_take_over(self, variable: ir.Local, start: ir.Local) -> bool:
        """Whether a loop variable can reuse the name of its start value, saving `xs_2 = xs`."""
        return (
            variable.name == start.name
            and start.storage == "value"
            and start in self.module.used_once
            and start in self.bound_in_round
            and (variable.owns or not start.owns)
            and variable not in self.module.closures.captured
        )

    def repeat(
        self,
        variables: Sequence[ir.Local],
        body: ir.Expression,
        destination: Destination,
        later: frozenset[ir.Local] = frozenset(),
        starts: _Starts | None = None,
    ) -> None:
        """Writes a body that has `Recur`s. The destination either returns or just goes on."""
        for recur in restarts(body):
            self.module.rebound.update(_changes(variables, recur))
        inside = Destination(destination.variable, destination.then or ast.Break)
        head = _head(body)
        count = head and _count(variables, head, later, starts or {})
        is_warm = self._is_warm
        sequence = count and self._range(count)
        with self._inside(_Round(variables, count and count.variable, later)) as suite:
            test = self._test(head) if head and not count else None
            if head and test and (suite.statements or not is_warm or self._holds(test)):
                leaving = self.arm(head.leave, inside)
                self.out.branch(nodes.negate(test), leaving, self.arm(head.rest, inside))
                head = test = None
            else:
                self.write(head.rest if head else body, inside)
        nodes.drop_final(suite.statements, ast.Continue)
        if count and sequence:
            loop: ast.For | ast.While = self._for(count, sequence, suite)
        else:
            loop = ast.While(test or ast.Constant(True), suite.body(), [])
        if head and destination.then is None and _leaves_early(head.rest):
            otherwise = self.arm(head.leave, destination)
            loop.orelse = otherwise.statements
            self.out.add(loop, suite, otherwise)
        else:
            self.out.add(loop, suite, exits=not head and destination.then is ast.Return)
            if head:
                self.write(head.leave, destination)

    @property
    def _is_warm(self) -> bool:
        """Whether `while test:` is as fast here as `while True:` with an `if`.

        CPython 3.11 does not count the rounds of the first when it looks for code to specialise,
        which matters in a function that is called only a few times.
        """
        return self.runs_often or self.in_loop

    def _holds(self, test: ast.expr) -> bool:
        """The head of a `while` has no place for cleanup."""
        return any(held_in(self.module, test))

    def _test(self, head: _Head) -> ast.expr:
        test = self.value(head.test).node
        return test if head.stays else nodes.negate(test)

    @contextmanager
    def _inside(self, round: _Round) -> Iterator[Suite]:
        outer = self.in_loop, self._round, self.bound_in_round
        self.in_loop, self._round, self.bound_in_round = True, round, set()
        with self.scope.branch(), self.aside() as suite:
            yield suite
        self.in_loop, self._round, self.bound_in_round = outer

    def _range(self, count: Count) -> ast.expr:
        """The `range(...)` of a count. If the last statement set the counter, use that value."""
        name = self.scope[count.variable]
        start: ast.expr = ast.Name(name)
        match self.out.statements[-1:]:
            case [ast.Assign([ast.Name(assigned)], value)] if assigned == name:
                start = value
                self.out.statements.pop()
        if not nodes.is_atom(start) and not isinstance(count.stop, ir.Get | ir.Constant):
            self.assign(ast.Name(name), start)  # computing the stop may take statements
            start = ast.Name(name)
        stop = self.value(count.stop).node
        if count.step != 1:
            return nodes.call("range", start, stop, nodes.constant(count.step))
        from_zero = isinstance(start, ast.Constant) and start.value == 0
        return nodes.call("range", *([stop] if from_zero else [start, stop]))

    def _for(self, count: Count, sequence: ast.expr, body: Suite) -> ast.For:
        counter = self.scope[count.variable]
        target: ast.expr = ast.Name(counter)
        match sequence, body.statements:
            case (
                ast.Call(args=[ast.Call(ast.Name("len"), [ast.Name(whole)])]),
                [
                    ast.Assign([ast.Name() as item], ast.Subscript(ast.Name(read), ast.Name(at))),
                    *rest,
                ],
            ) if (read, at) == (whole, counter) and item.id not in (whole, counter):
                body.statements, sequence = rest, ast.Name(whole)
                names = [n.id for s in rest for n in ast.walk(s) if isinstance(n, ast.Name)]
                if counter in names:
                    target, sequence = ast.Tuple([target, item]), nodes.call("enumerate", sequence)
                else:
                    target = item
        return ast.For(target, sequence, body.body(), [], lineno=0)

    def _loop(self, node: ir.Loop) -> None:
        if count := self.module.counted.get(node):
            sequence = self._range(count)
            with self._inside(_Round()) as body:
                self.write(node.body, Destination())
            self.out.add(self._for(count, sequence, body), body)
            return
        is_warm = self._is_warm
        step, started = node.step, None
        if step and _continues_in_try(node.body):
            # Written before that `continue`, the step would run under the body's handlers.
            step, started = None, ast.Name(self.scope.fresh("started"))
            self.assign(started, ast.Constant(False))
        with self._inside(_Round(step=step)) as body:
            if started and node.step:
                self.out.branch(ast.Name(started.id), self.arm(node.step, Destination()), Suite())
                self.assign(ast.Name(started.id), ast.Constant(True))
            test = self.value(node.test).node
            if (
                body.statements
                or self._holds(test)
                or not (is_warm or isinstance(test, ast.Constant))
            ):
                self.out.add(ast.If(nodes.negate(test), [ast.Break()], []), Suite())
                test = ast.Constant(True)
            self.write(node.body, Destination())
            self._take_step()
        self.out.add(ast.While(test, body.body(), []), body)

    def _take_step(self) -> None:
        if self._round.step is not None:
            self.write(self._round.step, Destination())

    def _share_names(self, block: ir.Block) -> None:
        """Gives a field the name of the variable that it is from, if the next round uses only it.

        That gives `head, xs = xs`.
        """
        variables, _, later, _ = self._round
        for index, statement in enumerate(block.statements):
            match statement:
                case ir.Bind(ir.Deconstruct() as pattern, ir.Get(whole)) if whole in variables:
                    rest = ir.Block(block.statements[index + 1 :], block.result)
                    successors = [r.arguments[variables.index(whole)] for r in restarts(rest)]
                    match successors:
                        case [ir.Get(part), *_] if (
                            part in pattern_locals(pattern)
                            and whole.storage == part.storage == "value"
                            and whole not in _mentioned(rest)
                            and not (whole in later and _leaves_early(rest))
                            and self.module.closures.captured.isdisjoint([whole, part])
                        ):
                            self.scope.share(part, whole)

    def _recur(self, node: ir.Recur) -> None:
        """Assigns one variable at a time, as far as some order allows, and the rest at once."""
        pending = {
            variable: value
            for variable, value in _changes(self._round.variables, node).items()
            if variable is not self._round.counter
            and not (isinstance(value, ir.Get) and self.scope.shares(value.local, variable))
        }
        needs = {variable: self._names_needed(value) for variable, value in pending.items()}
        while variable := self._next_to_assign(pending, needs):
            self.write(pending.pop(variable), Destination(self.scope[variable]))
        if pending:
            values = [value.node for value in self.operands(list(pending.values()))]
            targets: list[ast.expr] = [ast.Name(self.scope[variable]) for variable in pending]
            self.assign(ast.Tuple(targets), ast.Tuple(values))
        self.out.add(ast.Continue())

    def _names_needed(self, value: ir.Expression) -> set[str]:
        """The names that code may read, including those that a call may read through a closure."""
        needed = set(_mentioned(value))
        if not is_stable(value):
            needed |= self.module.closures.captured.intersection(self._round.variables)
        return {self.scope[local] for local in needed if local in self.scope}

    def _next_to_assign(
        self, pending: dict[ir.Local, ir.Expression], needs: dict[ir.Local, set[str]]
    ) -> ir.Local | None:
        after_effect = False
        for variable, value in pending.items():
            has_effect, name = not is_stable(value), self.scope[variable]
            is_needed = any(name in needs[other] for other in pending if other is not variable)
            if not is_needed and not (has_effect and after_effect):
                return variable
            after_effect |= has_effect
        return None


def _continues_in_try(body: ir.Expression) -> bool:
    return any(
        isinstance(inner, ir.Jump) and inner.kind == "continue"
        for node in walk(body, into_functions=False)
        if isinstance(node, ir.Try)
        for inner in walk(node, into_functions=False)
    )


def _head(body: ir.Expression) -> _Head | None:
    if isinstance(body, ir.If):
        if not restarts(body.otherwise):
            return _Head(body.test, True, body.then, body.otherwise)
        if not restarts(body.then):
            return _Head(body.test, False, body.otherwise, body.then)
    return None


def _count(
    variables: Sequence[ir.Local], head: _Head, later: frozenset[ir.Local], starts: _Starts
) -> Count | None:
    recurs = restarts(head.rest)
    changing = {variable for recur in recurs for variable in _changes(variables, recur)}
    for index, variable in enumerate(variables):
        successors = [recur.arguments[index] for recur in recurs]
        count = count_of(head.test, head.stays, variable, successors, starts.get(variable))
        if count and variable.storage == "value" and changing.isdisjoint(used_locals(count.stop)):
            return None if variable in later | _mentioned(head.leave) else count
    return None


def _changes(variables: Sequence[ir.Local], recur: ir.Recur) -> dict[ir.Local, ir.Expression]:
    pairs = zip(variables, recur.arguments, strict=True)
    return {variable: value for variable, value in pairs if not passes_on(value, variable)}


def _mentioned(code: ir.Expression) -> frozenset[ir.Local]:
    return frozenset(used_locals(code)) | held_locals(code)


def _leaves_early(rest: ir.Expression) -> bool:
    return not all(isinstance(tail, ir.Recur) or never_returns(tail) for tail in tails(rest))
