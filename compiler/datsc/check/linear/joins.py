"""Where paths part and meet again.

An index that differs between the paths becomes a fresh variable, and what each path knew of it
becomes one side of a disjunction. The joined types are a guess, which each path is checked against.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from datsc.check.linear import variables
from datsc.check.state.context import Context
from datsc.check.state.entities import State, Variable
from datsc.check.state.reasons import Reason
from datsc.check.terms import operators
from datsc.check.terms.counters import next_stamp
from datsc.check.terms.rewriting import (
    identical,
    is_faulty,
    leaves,
    must_be_consumed,
    refined,
    role_of,
    same_labels,
    unfold,
)
from datsc.check.terms.show import Printer
from datsc.check.terms.sorts import INT, Sort
from datsc.check.terms.terms import ERROR, NEVER, App, Lost, Provisional, Record, Term, Uninit, Var
from datsc.check.types.approximate import is_open, loosened, upper_bound, widened
from datsc.check.types.subtyping import coerce
from datsc.check.types.unknowns import is_beyond, opened
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span


class Arm(NamedTuple):
    """The end of one path, relative to its fork."""

    span: Span
    type: Term
    facts: list[Term]
    equalities: list[tuple[Var, Term]]
    states: dict[Variable, State]


class Fork:
    """Check each path and `leave` it, which goes back to the fork; then `join`."""

    def __init__(self, cx: Context) -> None:
        self.cx = cx
        self.arms: list[Arm] = []
        self.stamp = next_stamp()
        self._knowledge = cx.facts.knowledge()
        self._trail = len(cx.path.trail)
        self._was_unreachable, cx.path.unreachable = cx.path.unreachable, False
        cx.mode.frame.forks += 1

    def changed(self) -> dict[Variable, State]:
        """The present state of each older variable that this path has changed."""
        touched = self.cx.path.trail[self._trail :]
        # A slot lasts as long as its node is unfolded, which may be longer than its name.
        return {v: v.state for v, _ in touched if v.stamp < self.stamp or v.role == "slot"}

    def originals(self) -> dict[Variable, State]:
        """The state at the fork of each older variable that this path has changed."""
        touched = reversed(self.cx.path.trail[self._trail :])
        return {variable: state for variable, state in touched if variable.stamp < self.stamp}

    def record(self, span: Span, type: Term) -> None:
        """Notes a path's end, if it can be reached."""
        cx = self.cx
        if not cx.path.unreachable:
            equal = [
                (v, v.equal) for v in cx.facts.equalities[self._knowledge.equalities :] if v.equal
            ]
            facts = cx.facts.solver.since(self._knowledge.facts)
            self.arms.append(Arm(span, type, facts, equal, self.changed()))

    def leave(self, span: Span, type: Term) -> None:
        self.record(span, type)
        self.go_back()

    def go_back(self) -> None:
        variables.roll_back(self.cx, self._trail)
        self.cx.facts.retract(self._knowledge)
        self.cx.path.unreachable = False

    def join(self, span: Span) -> Term:
        """Goes on from all the recorded paths. Gives the type of their common result."""
        cx, arms = self.cx, self.arms
        cx.mode.frame.forks -= 1
        if len(arms) == 1:
            _replay(cx, arms[0])
            for variable, state in arms[0].states.items():
                variables.set_state(cx, variable, state)
        result = _Join(cx, arms, span).run() if len(arms) > 1 else arms[0].type if arms else NEVER
        cx.path.unreachable = self._was_unreachable or not arms
        return result


def _replay(cx: Context, arm: Arm) -> None:
    for fact in arm.facts:
        cx.facts.solver.assume(fact)
    for variable, term in arm.equalities:
        cx.facts.equate(variable, term)


@contextmanager
def _inside(cx: Context, arm: Arm) -> Iterator[None]:
    with cx.facts.supposing():
        _replay(cx, arm)
        yield


class _Join:
    def __init__(self, cx: Context, arms: Sequence[Arm], span: Span) -> None:
        self.cx = cx
        self.arms = arms
        self.span = span
        self.fresh: list[tuple[Var, Sequence[Term | None]]] = []  # with its value on each path
        self.checks: list[list[tuple[Term, Term, Reason]]] = [[] for _ in arms]

    def run(self) -> Term:
        cx, arms = self.cx, self.arms
        reasons = [Reason(arm.span, "the other branch") for arm in arms]
        result = self._merge([arm.type for arm in arms], reasons)
        changed = dict.fromkeys(variable for arm in arms for variable in arm.states)
        states = {variable: self._variable(variable) for variable in changed}
        cases = []
        for number, arm in enumerate(arms):
            if self.checks[number]:
                with _inside(cx, arm):
                    cases.append(operators.conjunction([*arm.facts, *self._define(number)]))
                    for actual, expected, reason in self.checks[number]:
                        coerce(cx, actual, expected, reason)
        if self.fresh:
            cx.facts.solver.assume(operators.disjunction(cases))
        with cx.within(guard=0):  # any change in a guard is already reported
            for variable, (type, since) in states.items():
                variables.set_type(cx, variable, opened(cx, type), since)
        return opened(cx, result)

    def _define(self, number: int) -> list[Term]:
        """Assumes the values that the fresh variables have on one path."""
        facts = []
        for variable, values in self.fresh:
            value = values[number]
            if value and variable.sort.is_index:
                facts.append(operators.equality(variable.sort, variable, value))
                self.cx.facts.solver.assume(facts[-1])
            elif value:
                self.cx.facts.equate(variable, value)
        return facts

    def _variable(self, variable: Variable) -> tuple[Term, Span]:
        states = [arm.states.get(variable, variable.state) for arm in self.arms]
        types = [state.type for state in states]
        if any(type is ERROR for type in types):
            return ERROR, self.span
        if all(identical(type, types[0]) for type in types):
            return types[0], states[0].since
        gone = [number for number, type in enumerate(types) if _is_gone(type)]
        if not gone:
            subject = f"after the other branch, {variable.name}"
            reasons = [
                Reason(arm.span, subject, [Related(states[0].since, "as it is from here")], [value])
                for arm, value in zip(self.arms, [(variable.name, t) for t in types], strict=True)
            ]
            return self._merge(types, reasons), self.span
        for arm, state in zip(self.arms, states, strict=True):
            with _inside(self.cx, arm):
                if variable.role == "alias" and variable.declared and not _is_gone(state.type):
                    owner = Reason(state.since, "its owner", (), [(variable.name, state.type)])
                    coerce(self.cx, state.type, variable.declared, owner)
                elif must_be_consumed(state.type):
                    self._report_uneven(variable, arm, state, states[gone[0]])
                    return ERROR, self.span
        return types[gone[0]], states[gone[0]].since

    def _report_uneven(self, variable: Variable, arm: Arm, kept: State, gone: State) -> None:
        if is_faulty(kept.type):
            return
        name, show = variable.name, Printer()
        absence = gone.type.absence if isinstance(gone.type, Uninit) else None
        if absence and absence.cause == "try":
            message = f"the body of a try must consume {name}, or leave it alone"
            note = "an exception may stop the body at any step, which leaves the state unknown"
            self.cx.error("linear-try", arm.span, message, notes=[note])
            return
        if isinstance(lost := unfold(kept.type), Lost):
            related = [Related(lost.span, "this try uses it, and may stop at any step")]
            note = f"help: {name} is borrowed, so raise again, or use it outside the try"
            message = f"the state of {name} is unknown here"
            self.cx.error("linear-try", arm.span, message, "", related, [note])
            return
        related = [Related(gone.since, f"on another path, {name} has no value from here")]
        message = f"{name} is consumed on another path, and not on this one"
        label = f"{name} is still {show(kept.type)}"
        notes = [variables.way_to_consume(kept.type, show)]
        self.cx.error("linear-branches", arm.span, message, label, related, notes)

    def _merge(self, types: Sequence[Term], reasons: Sequence[Reason]) -> Term:
        if all(identical(type, types[0]) for type in types):
            return types[0]
        seen: list[Term | None] = []
        for arm, type in zip(self.arms, types, strict=True):
            if arm.equalities:
                with _inside(self.cx, arm):
                    type = refined(type)
            seen.append(type)
        merged = self._type(seen, covariant=True)
        for checks, type, reason in zip(self.checks, types, reasons, strict=True):
            checks.append((type, merged, reason))
        return merged

    def _type(self, types: Sequence[Term | None], *, covariant: bool) -> Term:
        given = [type for type in types if type]
        heads = [None if not type or is_open(unfold(type)) else unfold(type) for type in types]
        known = [head for head in heads if head]
        if any(unfold(type) is ERROR for type in given):
            return ERROR
        if not known:
            return next((type for type in given if unfold(type) is not NEVER), NEVER)
        results = [head for head in map(unfold, given) if isinstance(head, Provisional)]
        if covariant and results:
            return self._for_every_call(upper_bound(self.cx, known), results[0])
        first = known[0]
        if all(identical(head, first) for head in known):
            return next(type for type, head in zip(types, heads, strict=True) if type and head)
        if covariant and (absent := next((h for h in known if isinstance(h, Uninit)), None)):
            return absent
        if isinstance(first, Record) and all(
            isinstance(head, Record) and same_labels(head, first) for head in known
        ):
            columns = [_column(heads, position) for position in range(len(first.fields))]
            return first.with_fields([self._type(c, covariant=covariant) for c in columns])
        if isinstance(first, App) and all(
            isinstance(head, App) and head.const is first.const for head in known
        ):
            arguments = []
            for position, sort in enumerate(first.const.parameters or ()):
                column = _column(heads, position)
                if sort.is_index or sort.kind == "data":
                    arguments.append(self._index(column, sort))
                elif covariant and first.const.variances[position] == "+":
                    arguments.append(upper_bound(self.cx, [term for term in column if term]))
                else:
                    arguments.append(self._type(column, covariant=False))
            return App(first.const, tuple(arguments))
        return upper_bound(self.cx, known) if covariant else first

    def _for_every_call(self, type: Term, result: Provisional) -> Term:
        """The type without what holds only in this call of a recursive function."""
        type = widened(type)
        is_own = any(is_beyond(leaf, result) for leaf in leaves(type))
        return loosened(self.cx, type) if is_own else type

    def _index(self, values: Sequence[Term | None], sort: Sort) -> Term:
        given = [value for value in values if value]
        if all(identical(value, given[0]) for value in given):
            return given[0]
        variable = Var("i" if sort is INT else "b", sort, self.cx.facts.depth)
        variable.anonymous = True
        self.fresh.append((variable, values))
        for value in given:
            self.cx.instantiated(variable, value, self.span)
        return variable


def _column(heads: Sequence[Term | None], position: int) -> list[Term | None]:
    return [head and head.parts()[position] for head in heads]


def _is_gone(type: Term) -> bool:
    return isinstance(type, Uninit) or role_of(type) == "spent"
