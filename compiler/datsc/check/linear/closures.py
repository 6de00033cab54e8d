"""The scope of a function's body, and the linear variables that a linear closure takes over."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from datsc.check.linear import places, variables
from datsc.check.state.context import FAULTS, Context, fail
from datsc.check.state.entities import Frame, Typed, Variable
from datsc.check.state.walks import mentioned_symbols
from datsc.check.terms.counters import next_stamp
from datsc.check.terms.rewriting import leaves, refined, unfold
from datsc.check.terms.terms import ERROR, Fun, Record, Term, Var
from datsc.check.types.erasure import scalar_hint
from datsc.check.types.shapes import late_shape
from datsc.check.types.subtyping import has_unfolded
from datsc.check.types.unknowns import closed_over
from datsc.core import build, ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree


class Closure:
    def __init__(self, cx: Context, frame: Frame) -> None:
        self.cx = cx
        self.frame = frame
        self.prologue: list[ir.Statement] = []
        self._outside: list[ir.Statement] = []
        self._captured: list[tuple[tree.Symbol, Variable, Term, ir.Local]] = []
        self._owns: list[ir.Local] = []
        self._outer = cx.mode.frame
        self._variables = 0
        self._stamp = 0

    def capture(self, node: tree.Node, destination: Var) -> None:
        """Takes each linear value that the closure names, on any of its paths (ty-lam-l)."""
        cx = self.cx
        if not cx.mode.frame.linear:
            return
        named = [
            (symbol, variable)
            for symbol in mentioned_symbols(node)
            if isinstance(variable := cx.names.values.get(symbol), Variable)
            and variable in cx.mode.frame.linear
            and variable.role == "val"
        ]
        for symbol, variable in sorted(named, key=lambda pair: pair[1].stamp):
            try:
                self._take(symbol, variable, node.span, destination)
            except FAULTS as fault:
                cx.recover(fault)
                variables.poison(cx, variable)

    def _take(self, symbol: tree.Symbol, variable: Variable, span: Span, destination: Var) -> None:
        cx, local, place = self.cx, variable.local, places.Place(variable, span)
        variables.recall_aliases(cx, variable, span)
        type = variable.type
        if has_unfolded(type):
            fail(
                "linear-unfolded",
                span,
                f"a closure cannot capture {variable.name}, which is unfolded",
            )
        places.move(cx, place, "captured")
        cx.channels.flow(destination, type, span)
        places.clear_for_capture(variable)
        passed = local
        if isinstance(unfold(type), Record) and not (variable.proof or cx.mode.proof):
            # Taking a field out assigns to the variable, and no closure may share such a one.
            copy, read = places.named(cx, variable.name, Typed(ir.Get(local, True), type), span)
            passed, local = read.local, ir.Local(variable.name)
            self._outside.append(copy)
            self.prologue.append(build.bound(local, read, span))
        if not (variable.proof or cx.mode.proof):
            self._owns.append(passed)
        self._captured.append((symbol, variable, type, local))

    @contextmanager
    def body(self) -> Iterator[None]:
        cx = self.cx
        was_unreachable, cx.path.unreachable = cx.path.unreachable, False
        self._variables, self._stamp = len(cx.path.variables), next_stamp()
        try:
            with cx.within(frame=self.frame, top_level=False), cx.facts.supposing(deeper=True):
                for symbol, variable, type, local in self._captured:
                    with cx.proof_mode(variable.proof):
                        variables.declare(cx, symbol, variable.span, "val", type, local)
                yield
        finally:
            del cx.path.variables[self._variables :]
            cx.path.unreachable = was_unreachable
            for symbol, variable, _, _ in self._captured:
                cx.names.define(symbol, variable)

    def generalised(self, type: Term, span: Span, kept: Sequence[Var] = ()) -> Term:
        """An inferred result's type, without what differs from one call to the next."""
        if has_unfolded(type):
            self.cx.error("linear-unfolded", span, "a function cannot return an unfolded node")
            return ERROR
        type = refined(type) if self.cx.facts.equalities else type
        inner = [leaf for leaf in leaves(type, self._stamp) if isinstance(leaf, Var)]
        return closed_over(self.cx, type, [leaf for leaf in inner if leaf not in kept])

    def close(self, span: Span) -> None:
        variables.close_scope(self.cx, self._variables, span.last_character)

    def finish(
        self, parameters: Sequence[ir.Local], body: ir.Expression, span: Span, type: Fun
    ) -> ir.Expression:
        cx, frame = self.cx, self.frame
        self.close(span)
        if cx.mode.proof:  # it is never called
            return ir.Lambda(parameters, build.NOTHING, span)
        body = build.block(self.prologue, body)
        function = ir.Lambda(parameters, body, span, scalar_hint(type.result), self._owns)
        function.result_shape = late_shape(type.result)
        has_outputs = any(output.sort.result.kind == "type" for output in type.outputs)
        function.inlinable = frame.refines == frame.stamp and not has_outputs
        self._outer.refines = min(self._outer.refines, frame.refines)
        cx.annotations.signature(function, type)
        return build.block(self._outside, function)
