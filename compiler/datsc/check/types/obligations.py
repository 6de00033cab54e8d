"""What must be proved about indices, and what is said when it is not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from datsc.check.solver.solver import Failure
from datsc.check.state.context import Context
from datsc.check.state.reasons import Obligation, Reason
from datsc.check.terms import operators
from datsc.check.terms.rewriting import is_faulty, is_linear, leaves, shallow, solved, unknowns
from datsc.check.terms.show import Printer
from datsc.check.terms.sorts import BOOL, INT, Sort
from datsc.check.terms.terms import App, Int, Meta, Term
from datsc.check.types.unknowns import solve_equation

_MOST_FACTS_SHOWN = 8
_GAPS = {operators.LESS: -1, operators.GREATER: 1, operators.AT_MOST: 0, operators.AT_LEAST: 0}


def require(cx: Context, goal: Term, reason: Reason) -> None:
    """Adds an obligation, which `settle` decides once its unknowns are solved."""
    if isinstance(goal, App) and goal.const is operators.AND:
        for part in goal.arguments:
            require(cx, part, reason)
    else:
        cx.facts.owe(goal, reason)


def solve_unknowns(cx: Context, start: int, *, eager: bool = False) -> None:
    progress = True
    while progress:
        progress = False
        for obligation in cx.facts.obligations[start:]:
            goal = shallow(obligation.goal)
            if goal.flexible and isinstance(goal, App) and goal.const.operator in ("==", "iff"):
                progress |= solve_equation(cx, goal.arguments[0], goal.arguments[1], eager=eager)


def settle(cx: Context, start: int) -> None:
    """Decides the obligations from `start` on, but for those that still have unknowns."""
    if len(cx.facts.obligations) <= start:
        return
    solve_unknowns(cx, start)
    waiting = []
    for obligation in cx.facts.obligations[start:]:
        if unknowns(obligation.goal) or not _decide(cx, obligation, may_wait=True):
            waiting.append(obligation)
    cx.facts.drop_obligations(start, keeping=waiting)


def settle_all(cx: Context) -> None:
    """Decides what is left, with values of our choice for unknowns that nothing determines."""
    solve_unknowns(cx, 0, eager=True)
    settle(cx, 0)
    about: dict[Meta, list[Obligation]] = {}
    for obligation in cx.facts.obligations:
        for meta in dict.fromkeys(unknowns(obligation.goal)):
            about.setdefault(meta, []).append(obligation)
    for meta, obligations in about.items():
        if not meta.solution and not cx.mode.trusting:
            _choose(cx, meta, obligations)
    for obligation in cx.facts.obligations:
        _decide(cx, obligation)
    cx.facts.drop_obligations(0)


def _choose(cx: Context, meta: Meta, obligations: Sequence[Obligation]) -> None:
    for _ in _attempts(cx, meta, obligations):
        if all(unknowns(o.goal) or cx.facts.solver.evident(o.goal, o.facts) for o in obligations):
            return
        meta.solution = None


def _attempts(cx: Context, meta: Meta, obligations: Sequence[Obligation]) -> Iterator[None]:
    """Solves the unknown in one way after another."""
    constants: dict[Sort, list[Term]] = {
        INT: [Int(0), Int(1)],
        BOOL: [operators.TRUE, operators.FALSE],
    }
    for constant in constants.get(meta.sort, ()):
        meta.solution = constant
        yield
    for obligation in obligations:
        goal = solved(obligation.goal)
        if isinstance(goal, App) and goal.const in _GAPS and set(unknowns(goal)) == {meta}:
            edge = operators.offset(goal.arguments[1], _GAPS[goal.const])
            if solve_equation(cx, goal.arguments[0], edge):
                yield


def _decide(cx: Context, obligation: Obligation, *, may_wait: bool = False) -> bool:
    """False if the verdict has to wait: a fact speaks of an unknown, as one of a join may."""
    goal, facts, reason = obligation
    failure = None if cx.mode.trusting else cx.facts.solver.failure(goal, facts)
    if failure and may_wait and any(map(unknowns, failure.known)):
        return False
    if failure and not any(is_faulty(type) for _, type in reason.values):
        _report(cx, goal, reason, failure)
    return True


def _report(cx: Context, goal: Term, reason: Reason, failure: Failure) -> None:
    show = Printer()
    if reason.found and reason.expected:
        label = f"expected {show(reason.expected)}, found {show(reason.found)}"
    else:
        wanted = set(leaves(goal))
        shown = [(n, t) for n, t in reason.values if is_linear(t) or wanted.intersection(leaves(t))]
        label = " and ".join(f"{name} is {show(type)}" for name, type in shown[:3])
        label = label and f"here {label}"
    message = f"{reason.subject} needs {show(goal)}"
    code, notes = reason.code, []
    if known := list(dict.fromkeys(map(show, failure.known[-_MOST_FACTS_SHOWN:]))):
        notes.append("known: " + ", ".join(known))
    if open_ones := unknowns(goal):
        code = "index-unknown"
        message += f", and nothing here says what {open_ones[0].name} is"
        notes.append("help: give the static arguments in braces, as in f{n}(x)")
    elif failure.verdict == "unknown":
        code = "limit-solver"
        message += ", which is too hard for the solver"
        notes.append("help: state the missing step as a lemma, or test it with assertloc")
    elif failure.example:
        notes.append("fails when: " + ", ".join(f"{show(t)} = {v}" for t, v in failure.example))
    cx.error(code, reason.span, message, label, reason.related, notes)
