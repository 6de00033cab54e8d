"""Types with their indices set aside. These only guide choices, which subtyping then checks."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.state.containment import ENDS
from datsc.check.state.context import Context
from datsc.check.terms.rewriting import (
    identical,
    is_faulty,
    quantified,
    rebuilt,
    role_of,
    same_labels,
    shallow,
    sort_of,
    under_binders,
    unfold,
)
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import (
    BOUND,
    ERROR,
    NEVER,
    UNTYPED,
    App,
    Apply,
    Const,
    Exists,
    Fun,
    Int,
    Meta,
    Parameter,
    Record,
    Term,
    Unfolded,
    Uninit,
    Var,
)
from datsc.check.types.unknowns import known_signs

SCALARS = ("g0int", "g0uint", "g0float", "bool0", "char0", "string0")
_ANY_END = App(Const("an end", None, VTYPE))


def is_open(term: Term) -> bool:
    """Whether the head of an unfolded type could be anything."""
    if isinstance(term, Var):
        return term.depth == BOUND
    return term is ERROR or term is NEVER or term is UNTYPED or isinstance(term, (Meta, Apply))


def fits(actual: Term, expected: Term, kinds: dict[Var, Term] | None = None) -> bool:
    """Whether `actual` could be a subtype. Without `kinds`, `int` also fits `int(n)`."""
    actual, expected = under_binders(actual), under_binders(expected)
    if type(actual) is App and type(expected) is App and UNTYPED not in (actual, expected):
        return actual is expected or _fits_applied(actual, expected, kinds)
    if kinds is not None and isinstance(expected, Var) and expected.sort.kind == "tkind":
        return is_open(actual) or (
            identical(kinds.setdefault(expected, actual), actual)
            if is_open(expected)
            else actual is expected
        )
    if isinstance(actual, Apply) and plain(expected) and not is_open(unfold(actual.head)):
        return False
    if actual is expected or is_open(actual) or is_open(expected):
        return True
    if isinstance(actual, Unfolded):
        return fits(actual.folded, expected, kinds)
    if isinstance(expected, Unfolded):
        return fits(actual, expected.folded, kinds)
    if isinstance(expected, Uninit):
        return fits(actual.type if isinstance(actual, Uninit) else actual, expected.type, kinds)
    if isinstance(actual, Uninit):
        return kinds is None and fits(actual.type, expected)
    if isinstance(actual, Record) and isinstance(expected, Record):
        pairs = zip(actual.fields, expected.fields, strict=False)
        return same_labels(actual, expected) and all(fits(a, e, kinds) for a, e in pairs)
    if isinstance(actual, Fun) and isinstance(expected, Fun):
        return len(actual.parameters) == len(expected.parameters)
    return False


def _fits_applied(actual: App, expected: App, kinds: dict[Var, Term] | None) -> bool:
    mine, theirs = actual.const, expected.const
    if theirs not in (mine, mine.plain) and (kinds is not None or theirs.plain is not mine):
        return False
    triples = zip(actual.arguments, expected.arguments, mine.parameters or (), strict=False)
    return all(sort.kind not in ("type", "tkind") or fits(a, e, kinds) for a, e, sort in triples)


def fits_place(actual: Term, place: Term) -> bool:
    """Whether an empty place can take the value. One that held an end can take any other."""
    return fits(actual, place) or fits(_without_sessions(actual), _without_sessions(place))


def _without_sessions(type: Term) -> Term:
    head = under_binders(type)
    if role_of(head) in ENDS:
        return _ANY_END
    return rebuilt(head, _without_sessions) if sort_of(head).kind == "type" else head


def plain(type: Term) -> App | None:
    """`int` for any integer type, and likewise for the other scalars."""
    head = under_binders(type)
    if not isinstance(head, App):
        return None
    if head.const.plain:
        return App(head.const.plain, head.arguments[:-1])
    return head if head.const.role in SCALARS else None


def scalar_shape(type: Term) -> Term | None:
    """The type of all that can be assigned to a place, if it holds only scalars."""
    head = under_binders(type)
    if isinstance(head, Uninit):  # a place that had a value cannot lose it
        return scalar_shape(head.type)
    if not isinstance(head, Record):
        return plain(type)
    fields = [field for field in map(scalar_shape, head.fields) if field]
    return head.with_fields(fields) if len(fields) == len(head.fields) else None


def has_gaps(type: Term) -> bool:
    """Whether the value, or a field at any depth, is not there."""
    head = under_binders(type)
    return any(map(has_gaps, head.fields)) if isinstance(head, Record) else isinstance(head, Uninit)


def may_be_scalars(type: Term) -> bool:
    """Whether it holds only scalars, for some choice of its type variables."""
    head = under_binders(type)
    if isinstance(head, (Record, Uninit)):
        return all(map(may_be_scalars, head.parts()))
    return isinstance(head, (Var, Apply)) or plain(head) is not None


def may_put_gaps(parameter: Parameter) -> bool:
    """Whether the callee may overwrite a value with a missing one, which it takes for an `a`."""
    type = under_binders(parameter.type)
    type = type.type if parameter.generic == "a?" and isinstance(type, Uninit) else type
    return bool(parameter.generic) and has_gaps(type)


def with_gaps(shape: Term, types: Sequence[Term]) -> Term:
    """The shape, without each field that is missing in one of these types of that shape."""
    heads = [under_binders(type) for type in types]
    if any(isinstance(head, Uninit) for head in heads):
        return Uninit(shape)
    if not isinstance(shape, Record):
        return shape
    rows = [head.fields for head in heads if isinstance(head, Record)]
    return shape.with_fields(
        [with_gaps(field, [row[at] for row in rows]) for at, field in enumerate(shape.fields)]
    )


def changes_scalars(before: Term, after: Term) -> bool:
    """Whether a place for scalars may get other values. A handler counts on it that none does."""
    shape = scalar_shape(before)
    if shape is None or is_faulty(after):
        return False
    return not identical(shape, scalar_shape(after) or ERROR)


def changes_generic(before: Term, after: Term) -> bool:
    """Like `changes_scalars`, for a place whose type variables may stand for scalars."""
    mine, theirs = under_binders(before), under_binders(after)
    if isinstance(mine, Uninit):
        return changes_generic(mine.type, theirs)
    if isinstance(theirs, Uninit):
        return changes_generic(mine, theirs.type)
    if scalar_shape(mine):
        return changes_scalars(mine, theirs)
    if not may_be_scalars(mine) or is_faulty(theirs) or role_of(theirs) == "opt":
        return False
    if isinstance(mine, Record) and isinstance(theirs, Record) and same_labels(mine, theirs):
        return any(map(changes_generic, mine.fields, theirs.fields))
    if isinstance(mine, Var) and mine.depth == BOUND:  # the place itself hides the type
        return False
    return not identical(mine, theirs)


def widened(type: Term, *, literals_only: bool = False) -> Term:
    """A supertype without the indices of its scalars. Containers lose only those of literals."""
    head = unfold(type)
    if isinstance(head, Record):
        return head.with_fields([widened(f, literals_only=literals_only) for f in head.fields])
    if not isinstance(head, App):
        return type
    if head.const.plain:
        index = shallow(head.arguments[-1])
        literal = isinstance(index, Int) or (isinstance(index, App) and not index.arguments)
        return type if literals_only and not literal else plain(head) or type
    if "+" not in head.const.variances:
        return type
    pairs = zip(head.arguments, head.const.variances, strict=True)
    wider = App(
        head.const, tuple(widened(a, literals_only=True) if v == "+" else a for a, v in pairs)
    )
    return type if identical(wider, head) else wider


def loosened(cx: Context, type: Term) -> Term:
    """A supertype that other values of the same shape are likely to have too."""
    head = unfold(widened(type))
    if isinstance(head, Record):
        return head.with_fields([loosened(cx, field) for field in head.fields])
    if not isinstance(head, App):
        return head
    arguments = list(head.arguments)
    hidden, values = [], []
    for position, sort in enumerate(head.const.parameters or ()):
        if sort.is_index or sort.kind == "data":
            hidden.append(Var("n", sort, cx.facts.depth))
            values.append(arguments[position])
            arguments[position] = hidden[-1]
    body = App(head.const, tuple(arguments))
    return quantified(Exists, hidden, known_signs(cx, hidden, values), body)


def upper_bound(cx: Context, types: Sequence[Term]) -> Term:
    """A likely supertype of them all."""
    known = [type for type in types if not is_open(unfold(type))] or types
    if all(identical(type, known[0]) for type in known):
        return known[0]
    if scalar := plain(known[0]):
        return scalar
    packed = next((type for type in known if isinstance(unfold(type), Exists)), None)
    heads = [unfold(type) for type in known]
    first = heads[0]
    if isinstance(first, Record):
        records = [h for h in heads if isinstance(h, Record) and same_labels(h, first)]
        columns = zip(*[record.fields for record in records], strict=True)
        return packed or first.with_fields([upper_bound(cx, column) for column in columns])
    if isinstance(first, Fun):
        effects = [head.arrow.effects for head in heads if isinstance(head, Fun)]
        arrow = first.arrow._replace(effects=frozenset().union(*effects))
        result = upper_bound(cx, [head.result for head in heads if isinstance(head, Fun)])
        return first if first.outputs else Fun(first.parameters, arrow, result)
    if packed or not isinstance(first, App):
        return packed or known[0]
    alike = [head for head in heads if isinstance(head, App) and head.const is first.const]
    arguments, differ = list(first.arguments), False
    for position, variance in enumerate(first.const.variances):
        column = [head.arguments[position] for head in alike]
        if variance == "+":
            arguments[position] = upper_bound(cx, column)
        else:
            differ |= not all(identical(argument, column[0]) for argument in column)
    merged = App(first.const, tuple(arguments))
    return loosened(cx, merged) if differ else merged
