"""Subtyping and equality of types. What they need of indices becomes obligations."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.state.containment import has_room_for_channel
from datsc.check.state.context import Context
from datsc.check.state.reasons import Reason
from datsc.check.terms import operators, sorts
from datsc.check.terms.counters import spend
from datsc.check.terms.rewriting import (
    first_step,
    identical,
    is_linear,
    leaves,
    mentions,
    role_of,
    same_labels,
    shallow,
    sort_of,
    substituter,
    under_binders,
    unfold,
    unknowns,
)
from datsc.check.terms.sorts import Sort
from datsc.check.terms.terms import (
    ERROR,
    NEVER,
    UNTYPED,
    App,
    Apply,
    Binding,
    Exists,
    Forall,
    Fun,
    Lambda,
    Meta,
    Parameter,
    Record,
    Term,
    Unfolded,
    Uninit,
    Var,
)
from datsc.check.types.approximate import (
    changes_generic,
    changes_scalars,
    fits_place,
    may_put_gaps,
    widened,
)
from datsc.check.types.mismatches import Mismatch, describe
from datsc.check.types.obligations import require, settle, solve_unknowns
from datsc.check.types.unknowns import (
    assume_binding,
    closed_over,
    is_beyond,
    opened,
    solve_equation,
    try_solve,
)
from datsc.diagnostics.report import CompileError
from datsc.diagnostics.source import Span

_RECEIVERS = {"chpos": "chpos", "chneg": "chneg", "service": "chneg"}


def is_plainly_below(actual: Term, expected: Term) -> bool:
    """Whether the two are the same, but for an index that is forgotten, as `int(3)` and `int` are.

    Most comparisons are of this kind. They need no `Reason`, since they cannot fail.
    """
    if actual is expected:
        return True
    a, e = unfold(actual), unfold(expected)
    if type(a) is App and type(e) is App and (a.const is e.const or a.const.plain is e.const):
        return all(map(identical, a.arguments, e.arguments))
    return a is e


def subtype(cx: Context, actual: Term, expected: Term, reason: Reason) -> None:
    """Leaves obligations for the caller to settle, or raises a located error."""
    if actual is expected:
        return
    start = len(cx.facts.obligations)
    try:
        Relation(cx, reason, (actual, expected)).below(actual, expected)
    except Mismatch as mismatch:
        cx.facts.drop_obligations(start)
        diagnostic = describe(mismatch, actual, expected, reason)
        poison_unknowns(actual, expected)
        raise CompileError(diagnostic) from None


def coerce(cx: Context, actual: Term, expected: Term, reason: Reason) -> None:
    """Checks that a value of one type may stand where the other is expected, and goes on."""
    start = len(cx.facts.obligations)
    try:
        subtype(cx, actual, expected, reason)
    except CompileError as error:
        cx.recover(error)
    settle(cx, start)


def holds(cx: Context, pairs: Sequence[tuple[Term, Term]], span: Span) -> bool:
    """Whether each first type is evidently below the second. If not, solves no unknown."""
    start = len(cx.facts.obligations)
    touched = [meta for pair in pairs for side in pair for meta in unknowns(side)]
    relation = Relation(cx, Reason(span, ""))
    try:
        for actual, expected in pairs:
            relation.below(actual, expected)
        solve_unknowns(cx, start, eager=True)
        if all(
            cx.facts.solver.evident(goal, facts) for goal, facts, _ in cx.facts.obligations[start:]
        ):
            return True
    except Mismatch:
        pass
    finally:
        cx.facts.drop_obligations(start)
    for meta in touched:
        meta.solution = None
    return False


def poison_unknowns(*terms: Term) -> None:
    """After a fault, keeps the unknowns that it left unsolved from causing more messages."""
    for term in terms:
        for meta in unknowns(term):
            meta.solution = ERROR


def has_unfolded(type: Term) -> bool:
    head = unfold(type)
    return isinstance(head, Unfolded) or (
        isinstance(head, Record) and any(map(has_unfolded, head.fields))
    )


class Relation:
    """One comparison of two types."""

    def __init__(self, cx: Context, reason: Reason, whole: tuple[Term, Term] | None = None) -> None:
        self.cx = cx
        self.reason = reason
        self._whole = whole  # the type found and the one expected, to show if an index is wrong

    def _require(self, goal: Term) -> None:
        reason = self.reason
        if self._whole:
            span, subject, related, values, _, _, code, advice = reason
            reason = Reason(span, subject, related, values, *self._whole, code, advice)
        require(self.cx, goal, reason)

    def below(self, actual: Term, expected: Term) -> None:
        a, e = unfold(actual), unfold(expected)
        if a is e or a is NEVER:
            return
        cx = self.cx
        if type(a) is App and type(e) is App and a.const is e.const:
            self._alike(a, e)
        elif self._is_trivial(actual, a, expected, e, widen=True):
            pass
        elif isinstance(e, Apply) and self._abstract(e, shallow(actual)):  # an alias may be the `f`
            self.below(actual, expected)
        elif isinstance(e, Forall):
            with cx.facts.supposing(deeper=True):
                self.below(a, assume_binding(cx, e))
        elif isinstance(a, Exists):
            with cx.facts.supposing(deeper=True):
                self.below(opened(cx, a), e)
        elif isinstance(e, Exists):
            with cx.facts.supposing(deeper=isinstance(a, Record)):
                self.below(opened(cx, actual), self.instance(e))
        elif isinstance(e, Fun):
            self._functions(a, e)
        elif isinstance(a, Forall):
            self.below(self.instance(a), e)
        elif isinstance(e, Uninit):
            self._uninitialised(a, e)
        elif isinstance(a, App) and isinstance(e, App) and a.const.plain is e.const:
            self._arguments(a.arguments[:-1], e.arguments, e.const.parameters or ())
        elif isinstance(e, App) and e.const.role == "_proof_of" and role_of(a) != "_proof_of":
            self.below(actual, e.arguments[0])
        elif isinstance(e, App) and e.const.role == "cloptr" and _is_freeable(a):
            pass
        else:
            self._structure(a, e, exact=False)

    def _alike(self, a: App, e: App) -> None:
        if a.const.role in _RECEIVERS:
            self._received(_RECEIVERS[a.const.role], a.arguments[0], e.arguments[0])
        else:
            self._structure(a, e, exact=False)

    def equal(self, actual: Term, expected: Term) -> None:
        if identical(actual, expected):
            return
        a, e = unfold(actual), unfold(expected)
        if a is e or self._is_trivial(actual, a, expected, e, widen=False):
            return
        if isinstance(a, Lambda) and isinstance(e, Lambda):
            with self.cx.facts.supposing(deeper=True):
                skolems = [self.cx.skolem(variable) for variable in a.variables]
                left, right = (
                    substituter(dict(zip(side.variables, skolems, strict=True)))(side.body)
                    for side in (a, e)
                )
                self.same(left, right, sort_of(left))
        elif isinstance(a, (Binding, Fun)) or isinstance(e, (Binding, Fun)):
            spend(50)
            self.below(a, e)
            self.below(e, a)
        else:
            self._structure(a, e, exact=True)

    def same(self, actual: Term, expected: Term, sort: Sort) -> None:
        """Equality at any sort."""
        if not sort.is_index:
            self.equal(actual, expected)
        elif not identical(actual, expected):
            if actual.flexible or expected.flexible:
                solve_equation(self.cx, actual, expected)
            if not identical(actual, expected):
                self._require(operators.equality(sort, actual, expected))

    def instance(self, binding: Binding) -> Term:
        """The body with unknowns for the variables, of which the guards must hold."""
        visit = substituter({v: self.cx.unknown(v, self.reason.span) for v in binding.variables})
        for guard in binding.guards:
            self._require(visit(guard))
        return visit(binding.body)

    def _is_trivial(self, actual: Term, a: Term, expected: Term, e: Term, *, widen: bool) -> bool:
        if a is ERROR or e is ERROR:
            poison_unknowns(a, e)
        elif isinstance(e, Meta) and not (isinstance(a, Meta) and _goes_first(a, e)):
            self._solve(e, actual, widen=widen)
        elif isinstance(a, Meta):
            self._solve(a, expected, widen=False)
        else:
            return False
        return True

    def _solve(self, meta: Meta, term: Term, *, widen: bool) -> None:
        check_sort(term, meta.sort, meta.name)
        if mentions(term, meta):
            raise Mismatch(term, meta, "a type cannot contain itself")
        if try_solve(meta, term):
            return
        if widen:
            term = widened(term)
            late = [x for x in leaves(term) if isinstance(x, Var) and is_beyond(x, meta)]
            if try_solve(meta, closed_over(self.cx, term, late)):
                return
        raise Mismatch(term, meta, "help: this type had to be chosen earlier; write it out there")

    def _structure(self, a: Term, e: Term, *, exact: bool) -> None:
        if isinstance(a, App) and isinstance(e, App) and a.const is e.const:
            const = a.const
            for mine, theirs, sort, variance in zip(
                a.arguments, e.arguments, const.parameters or (), const.variances, strict=True
            ):
                if exact or not variance:
                    self.same(mine, theirs, sort)
                    continue
                self.below(*((mine, theirs) if variance == "+" else (theirs, mine)))
                if const.abstract and not const.variance_is_used:
                    const.variance_is_used = not identical(mine, theirs)
        elif isinstance(a, Record) and isinstance(e, Record) and same_labels(a, e):
            for mine, theirs in zip(a.fields, e.fields, strict=True):
                (self.equal if exact else self.below)(mine, theirs)
        elif isinstance(a, Apply) and isinstance(e, Apply):
            self.equal(a.head, e.head)
            self._arguments(a.arguments, e.arguments, sort_of(a.head).parameters)
        elif self._abstract(e, a) or self._abstract(a, e):
            (self.equal if exact else self.below)(a, e)
        elif isinstance(a, Uninit) and isinstance(e, Uninit):
            self.equal(a.type, e.type)
        elif sort_of(a).kind != "data" or not self.cx.facts.solver.evident(operators.FALSE):
            raise Mismatch(a, e)

    def _abstract(self, applied: Term, other: Term) -> bool:
        """Solves `f` in `f(a)` from a type such as `list(int, 2)`, as `lam x => list(x, 2)`."""
        if not isinstance(applied, Apply) or not isinstance(other, App):
            return False
        head = unfold(applied.head)
        if not isinstance(head, Meta):
            return False
        variables: list[Var] = []
        arguments = list(other.arguments)
        for position, sort in enumerate(other.const.parameters or ()):
            wanted = head.sort.parameters[len(variables) :]
            if wanted and sorts.same_kind(sort, wanted[0]):
                variables.append(Var("x", sort))
                arguments[position] = variables[-1]
        if len(variables) < len(head.sort.parameters):
            return False
        self._solve(head, Lambda(variables, (), App(other.const, tuple(arguments))), widen=False)
        return True

    def _received(self, receiver: str, actual: Term, expected: Term) -> None:
        """Equality of sessions, but that an end may forget the indices of what it receives."""
        while (mine := first_step(actual)) and (theirs := first_step(expected)):
            if actual is expected or mine.receiver != theirs.receiver:
                break
            forgets = mine.receiver == receiver and _forgets_index(mine.payload, theirs.payload)
            (self.below if forgets else self.equal)(mine.payload, theirs.payload)
            actual, expected = mine.rest, theirs.rest
        self.equal(actual, expected)

    def _arguments(self, mine: Sequence[Term], theirs: Sequence[Term], of: Sequence[Sort]) -> None:
        for actual, expected, sort in zip(mine, theirs, of, strict=True):
            self.same(actual, expected, sort)

    def _uninitialised(self, a: Term, e: Uninit) -> None:
        if is_linear(a):
            raise Mismatch(a, e, "a linear value would be lost", "linear-leak")
        inner = a.type if isinstance(a, Uninit) else a
        wanted = unfold(e.type)
        if isinstance(wanted, Meta) and inner is not UNTYPED:
            self._solve(wanted, widened(inner), widen=True)
        elif not fits_place(inner, wanted):
            raise Mismatch(a, e)

    def _functions(self, actual: Term, e: Fun) -> None:
        cx = self.cx
        with cx.facts.supposing(deeper=True):
            # Opened first, so that a quantified function can be instantiated to them.
            given = [opened(cx, parameter.type) for parameter in e.parameters]
            a = actual
            while isinstance(a, Forall):
                a = unfold(self.instance(a))
            if not isinstance(a, Fun) or len(a.parameters) != len(given):
                raise Mismatch(actual, e)
            _compare_arrows(a, e)
            for argument, parameter, theirs in zip(given, a.parameters, e.parameters, strict=True):
                self.below(argument, parameter.type)
                if parameter.mode == "&" and _widens_place(argument, theirs, parameter):
                    raise Mismatch(a, e, "the two differ in what they may put in a & parameter")
            with cx.facts.supposing(deeper=True):
                produced = _outcome(a)
                self.below(opened(cx, produced), _outcome(e))


def _forgets_index(actual: Term, expected: Term) -> bool:
    """A session that is inferred from a send has the very type of that value, such as `int(3)`."""
    return not isinstance(unfold(actual), Exists) and not unknowns(expected)


def _widens_place(given: Term, promised: Parameter, parameter: Parameter) -> bool:
    """Whether a function that raises could leave a value in its `&` that its caller rules out."""
    taken = parameter.type
    empties = may_put_gaps(parameter) and not may_put_gaps(promised)
    more_room = has_room_for_channel(taken) and not has_room_for_channel(given)
    changes = changes_scalars(given, taken) or changes_generic(promised.type, taken)
    return empties or more_room or changes


def _outcome(function: Fun) -> Term:
    """All that a call gives back, as one type."""
    fields = [function.result, *[p.final for p in function.parameters if p.mode]]
    outcome = Record(("",) * len(fields), fields) if len(fields) > 1 else function.result
    if function.outputs or function.guards:
        return Exists(function.outputs, function.guards, outcome)
    return outcome


def _compare_arrows(a: Fun, e: Fun) -> None:
    for mine, theirs in zip(a.parameters, e.parameters, strict=True):
        if mine.mode != theirs.mode or mine.taken != theirs.taken:
            raise Mismatch(a, e, "the two differ in what they borrow")
    if a.arrow.proofs != e.arrow.proofs or a.arrow.proof != e.arrow.proof:
        raise Mismatch(a, e, "the two differ in what is a proof")
    if a.arrow.kind == "once" and e.arrow.kind != "once":
        note = "a linear closure runs exactly once, and this function may run many times"
        raise Mismatch(a, e, note, "linear-closure")
    if a.arrow.kind == "cloptr" and e.arrow.kind == "plain":
        raise Mismatch(a, e, "a cloptr closure must be freed", "linear-closure")
    if extra := a.arrow.effects - e.arrow.effects:
        raise Mismatch(
            a, e, f"the effects {', '.join(sorted(extra))} are not allowed", "type-effect"
        )


def _is_freeable(type: Term) -> bool:
    type = under_binders(type)
    if isinstance(type, Fun):
        return type.arrow.kind != "once"
    return isinstance(type, App) and type.const.role == "spent"


def _goes_first(meta: Meta, other: Meta) -> bool:
    """Whether to solve `meta` as `other`. The one with the stricter sort, or the older, stays."""
    if meta.sort.proof != other.sort.proof:
        return other.sort.proof
    return meta.stamp > other.stamp


def check_sort(term: Term, sort: Sort, name: str) -> None:
    """Whether the term may stand for the variable `name` of this sort."""
    if sort.kind == "type":
        if not sort.linear and is_linear(term):
            note = f"{name} stands for a type whose values can be copied and dropped"
            raise Mismatch(term, None, note, "linear-type-argument")
        if has_unfolded(term):
            raise Mismatch(term, None, "help: close the node with fold@ first", "linear-unfolded")
        if sort.proof and not sorts.is_subsort(sort_of(term), sorts.VIEW):
            raise Mismatch(term, None, f"{name} stands for a proposition")
    elif not sorts.is_subsort(sort_of(shallow(term)), sort):
        raise Mismatch(term, None, f"{name} has the sort {sort.name}")
