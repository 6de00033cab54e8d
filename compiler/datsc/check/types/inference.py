"""Chooses the type arguments of one call, from its arguments and from what is expected of it.

The choices are guesses: subtyping checks the call afterwards.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

from datsc.check.state.context import Context
from datsc.check.terms.counters import next_stamp
from datsc.check.terms.rewriting import (
    identical,
    leaves,
    same_labels,
    shallow,
    solved,
    under_binders,
    unfold,
    unknowns,
)
from datsc.check.terms.terms import (
    BOUND,
    NEVER,
    UNTYPED,
    App,
    Exists,
    Fun,
    Meta,
    Record,
    Term,
    Uninit,
    Var,
)
from datsc.check.terms.variance import INPUT, outcome_polarity
from datsc.check.types.approximate import fits, is_open, plain, upper_bound, widened
from datsc.check.types.mismatches import Mismatch
from datsc.check.types.subtyping import check_sort, holds
from datsc.check.types.unknowns import restrict, try_solve
from datsc.diagnostics.source import Span

Side = Literal["lower", "upper", "exact", "hint"]
_OPPOSITE: dict[Side, Side] = {"lower": "upper", "upper": "lower", "exact": "exact", "hint": "hint"}
_OPEN = 1 << 62


class _Bounds:
    def __init__(self) -> None:
        self.lower: list[tuple[Term, bool]] = []  # with whether it is the type of a value at hand
        self.upper: list[Term] = []
        self.hint: Term | None = None
        self.fixed: Term | None = None  # by an invariant place, or one marked with INV
        self.own: Term | None = None  # in a template's call of itself, the argument that it has


class Inference:
    def __init__(self, cx: Context, span: Span) -> None:
        self.cx = cx
        self.span = span
        self.metas: list[Meta] = []
        self.bounds: dict[Meta, _Bounds] = {}

    def unknown(self, variable: Var, own: Term | None = None) -> Meta:
        """An unknown that may depend on what the call's arguments open. `own` is tried first."""
        meta = self.cx.unknown(variable, self.span)
        meta.horizon = _OPEN
        self.metas.append(meta)
        if variable.sort.kind == "type":
            self.bounds[meta] = _Bounds()
            self.bounds[meta].own = own
        return meta

    def close(self) -> None:
        """Ends the call. An unknown that is still unsolved may not use any later variable."""
        now = next_stamp()
        for meta in self.metas:
            restrict(meta, now)

    def collect(self, pattern: Term, given: Term, side: Side, *, direct: bool = True) -> None:
        """Notes what `given` says of the unknowns in `pattern`."""
        if not self.bounds or not pattern.flexible or given is UNTYPED:
            return
        marked = isinstance(pattern, App) and pattern.const.role == "INV" and side != "hint"
        pattern = under_binders(pattern)
        if isinstance(pattern, Meta):
            if pattern in self.bounds:
                if marked or side == "exact":
                    self._fix(pattern, given)
                self._note(pattern, given, side, direct=direct)
            return
        given = under_binders(given)
        if isinstance(pattern, App) and isinstance(given, App) and pattern.const is given.const:
            const = pattern.const
            triples = zip(pattern.arguments, given.arguments, const.variances, strict=True)
            for position, (mine, theirs, variance) in enumerate(triples):
                # ATS2 infers no variance, so there an unmarked parameter fixes its argument.
                if side != "hint" and not (const.in_library or position in const.marked):
                    self._fix(under_binders(mine), theirs)
                inner = side if variance == "+" else _OPPOSITE[side] if variance else "exact"
                self.collect(mine, theirs, "hint" if side == "hint" else inner, direct=False)
        elif isinstance(pattern, Record) and isinstance(given, Record):
            if same_labels(pattern, given):
                for mine, theirs in zip(pattern.fields, given.fields, strict=True):
                    self.collect(mine, theirs, side, direct=direct)
        elif isinstance(pattern, Fun) and isinstance(given, Fun):
            for wanted, offered in zip(pattern.parameters, given.parameters, strict=False):
                self.collect(wanted.type, offered.type, _OPPOSITE[side], direct=False)
            self.collect(pattern.result, given.result, side, direct=False)
        elif isinstance(pattern, Uninit):
            self.collect(pattern.type, given.type if isinstance(given, Uninit) else given, side)

    def _fix(self, pattern: Term, given: Term) -> None:
        if isinstance(pattern, Meta) and (bounds := self.bounds.get(pattern)):
            bounds.fixed = bounds.fixed or given

    def _note(self, meta: Meta, given: Term, side: Side, *, direct: bool) -> None:
        if _dangles(given):
            given = widened(given)
            if _dangles(given):
                return
        bounds = self.bounds[meta]
        if side == "exact":
            _choose(meta, given)
        elif side == "lower":
            bounds.lower.append((given, direct))
        elif side == "upper":
            bounds.upper.append(given)
        elif not bounds.hint and not unknowns(given):
            bounds.hint = given

    def is_guess(self, term: Term) -> bool:
        """Whether this argument was chosen among several that would do."""
        bounds = self.bounds.get(term) if isinstance(term, Meta) else None
        if bounds is None or isinstance(shallow(term), Var):
            return False
        if bounds.own and identical(term, bounds.own):
            return False
        return not (bounds.fixed and identical(unfold(term), unfold(bounds.fixed)))

    def preview(self, type: Term) -> Term:
        """The type as it is likely to turn out, as a hint for an argument."""
        if not self.bounds or not type.flexible:
            return type
        hints = [(m, b.hint or b.own) for m, b in self.bounds.items() if not m.solution]
        guessed = [(meta, hint) for meta, hint in hints if hint]
        if not guessed:
            return type
        for meta, hint in guessed:
            meta.solution = hint
        type = solved(type)
        for meta, _ in guessed:
            meta.solution = None
        return type

    def decide(self, function: Fun, *, widen: bool) -> None:
        """Solves each unknown that has a bound. Without `widen`, `int(3)` may stay as it is."""
        for meta, bounds in self.bounds.items():
            if not meta.solution:
                loose = widen or bool(outcome_polarity(function, meta) & INPUT)
                any(_choose(meta, term) for term in self._candidates(bounds, widen=loose))

    def _candidates(self, bounds: _Bounds, *, widen: bool) -> Iterator[Term]:
        lower = [(type, direct) for type, direct in bounds.lower if unfold(type) is not NEVER]
        upper = next((type for type in bounds.upper if not is_open(unfold(type))), None)
        hint, own = bounds.hint, bounds.own
        others = [type for type, _ in lower] + [type for type in (upper, hint) if type]
        if own and all(fits(type, own) for type in others):
            yield own
        likely = hint and all(fits(type, hint, {}) for type, _ in lower)
        if hint and likely and (upper is None or holds(self.cx, [(hint, upper)], self.span)):
            yield hint
        if upper:
            yield upper
        known = [(type, direct) for type, direct in lower if not isinstance(shallow(type), Meta)]
        if not known:
            return
        for type, direct in known:
            packed = not direct and isinstance(unfold(type), Exists)
            if packed and holds(self.cx, [(other, type) for other, _ in lower], self.span):
                yield type
        if widen or len(known) < len(lower):
            known = [
                ((plain(t) or widened(t)) if direct else widened(t, literals_only=True), direct)
                for t, direct in known
            ]
        yield upper_bound(self.cx, [type for type, _ in known])


def _dangles(term: Term) -> bool:
    if not term.newest and not term.flexible:
        return False
    return any(isinstance(leaf, Var) and leaf.depth == BOUND for leaf in leaves(term))


def _choose(meta: Meta, term: Term) -> bool:
    try:
        check_sort(term, meta.sort, meta.name)
    except Mismatch:  # subtyping will meet it again, and say where
        return False
    return try_solve(meta, term)
