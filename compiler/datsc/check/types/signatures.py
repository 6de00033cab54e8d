"""A function's type, from its annotations and from what is expected of it."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.state.context import Context
from datsc.check.state.entities import Frame
from datsc.check.terms.rewriting import sort_of, under_layers, unfold, unknowns
from datsc.check.terms.sorts import INT, UNKNOWN, VTYPE
from datsc.check.terms.terms import (
    PURE,
    Arrow,
    Forall,
    Fun,
    Meta,
    Metric,
    Parameter,
    Record,
    Term,
    Var,
    label_order,
)
from datsc.check.types import elaborate_types
from datsc.check.types.effects import arrow_of, names_kind
from datsc.check.types.unknowns import assume_binding
from datsc.resolve import tree


class Signature:
    """The quantified variables are free here, as the body sees them."""

    def __init__(self) -> None:
        self.layers: list[tuple[Sequence[Var], Sequence[Term]]] = []
        self.metric: tuple[Term, ...] | None = None
        self.parameters: list[Parameter] = []
        self.patterns: list[tree.Pattern] = []  # without the annotations that became parameters
        self.arrow = Arrow()
        self.infers_effects = False
        self.frame: Frame | None = None  # of the body, once that is checked
        self.is_taken_to_end = False  # assumed to terminate, as in ATS2; never for a proof
        self.outputs: Sequence[Var] = ()
        self.guards: Sequence[Term] = ()
        self.result: Term | None = None  # None until the body gives it
        self.hint: Term | None = None

    def function(self, result: Term) -> Fun:
        return Fun(self.parameters, self.arrow, result, self.outputs, self.guards)

    def type(self, result: Term, group: object = None, measured: bool = False) -> Term:
        """With `group`, the type that the functions of one recursive group see."""
        arrow, metric = self.arrow, None
        if group and measured and self.metric is not None:
            metric = Metric(group, self.metric)
        elif group and not self.is_taken_to_end and "ntm" not in arrow.effects:
            arrow = arrow._replace(effects=arrow.effects | {"ntm"})
        function = Fun(self.parameters, arrow, result, self.outputs, self.guards, metric)
        return under_layers(Forall, self.layers, function)


def signature(
    cx: Context, node: tree.Lambda, expected: Fun | None, depth: int, *, named: bool
) -> Signature:
    """`depth` is that of the function's body."""
    made = Signature()
    for quantifier in node.quantifiers:
        made.layers.append(elaborate_types.bind(cx, quantifier.binders, quantifier.guards, depth))
    if node.metric is not None:
        made.metric = tuple(_metric_term(cx, term) for term in node.metric)
    made.arrow = _arrow(cx, node, expected)
    made.is_taken_to_end = node.ascribed and not made.arrow.proof
    with cx.proof_mode(made.arrow.proof):
        if node.result:
            made.outputs, made.guards, made.result = elaborate_types.function_result(
                cx, node.result
            )
        kept = elaborate_types.Kept([], [], depth)
        for position, pattern in enumerate(node.parameters):
            with cx.proof_mode(position < made.arrow.proofs):
                wanted = expected.parameters[position] if expected else None
                _add_parameter(cx, made, pattern, wanted, kept)
        if kept.variables:
            made.layers.append((kept.variables, kept.guards))
    if expected and expected.outputs and node.result:
        # The expected states name the expected outputs, which this result does not bind.
        written = [_is_lent(pattern) for pattern in node.parameters]
        pairs = zip(made.parameters, written, strict=True)
        made.parameters = [
            p if own else p._replace(after=p.after if p.taken else None) for p, own in pairs
        ]
    elif expected and not node.result:
        if expected.outputs or expected.guards or not unknowns(expected.result):
            made.outputs, made.guards = expected.outputs, expected.guards
            made.result = expected.result
        made.hint = expected.result
    elif not node.result and isinstance(node.body, tree.Lambda) and _has_result(node.body):
        inner = signature(cx, node.body, None, depth + 1, named=named)
        made.result = inner.type(inner.result) if inner.result else None
        made.arrow = made.arrow._replace(effects=PURE)
    made.infers_effects = not (named or expected or node.arrow or made.arrow.proof)
    return made


def declared_signature(node: tree.Lambda, declared: Fun) -> Signature:
    """An `implement` has the type that was declared. Its annotations are only checked."""
    made = Signature()
    made.parameters, made.arrow = list(declared.parameters), declared.arrow._replace(kind="plain")
    made.outputs, made.guards, made.result = declared.outputs, declared.guards, declared.result
    for pattern in node.parameters:
        if isinstance(pattern, tree.TypedPattern) and _is_lent(pattern):
            pattern = pattern.inner
        made.patterns.append(pattern)
    return made


def assume_quantifiers(cx: Context, type: Term, written: Sequence[tree.Quantifier]) -> Term:
    """The type under its quantifiers, whose variables get the names that are written."""
    skolems: list[Var] = []
    group_ends = []
    while isinstance(head := unfold(type), Forall):
        type = assume_binding(cx, head, skolems)
        group_ends.append(len(skolems))
    binders: list[tree.Binder] = []
    ends = iter(group_ends)
    for quantifier in written:
        binders += quantifier.binders
        end = next((end for end in ends if end >= len(binders)), 0)
        if quantifier.skips:
            binders += [tree.Binder(quantifier.span, None, None)] * (end - len(binders))
    for skolem in skolems:
        skolem.anonymous = True
    elaborate_types.name_statics(cx, binders, skolems)
    for skolem in skolems:
        skolem.anonymous = False
    return type


def _is_lent(pattern: tree.Pattern) -> bool:
    return isinstance(pattern, tree.TypedPattern) and isinstance(pattern.type, tree.Lent)


def _has_result(node: tree.Lambda) -> bool:
    return bool(node.result) or (isinstance(node.body, tree.Lambda) and _has_result(node.body))


def _metric_term(cx: Context, node: tree.Static) -> Term:
    term = elaborate_types.static(cx, node)
    sort = sort_of(term)
    if sort is not INT and sort is not UNKNOWN and sort.kind != "data":
        cx.error(
            "type-sort", node.span, "a termination metric needs integers, or terms of a datasort"
        )
    return term


def _arrow(cx: Context, node: tree.Lambda, expected: Fun | None) -> Arrow:
    arrow = arrow_of(cx, node.arrow, node.proofs or (expected.arrow.proofs if expected else 0))
    if expected and node.arrow is None:
        arrow = arrow._replace(
            effects=expected.arrow.effects, proof=cx.mode.proof or expected.arrow.proof
        )
    if node.linear and names_kind(node.arrow) and arrow.kind == "plain":
        message = "llam makes a closure that runs once, and this arrow says that it may run often"
        cx.error(
            "linear-closure",
            node.span._replace(end=node.span.start + 4),
            message,
            notes=["help: write lam, or the arrow =<lincloptr1>"],
        )
    if node.linear:
        return arrow._replace(kind="once")
    return arrow


def _add_parameter(
    cx: Context,
    made: Signature,
    pattern: tree.Pattern,
    expected: Parameter | None,
    kept: elaborate_types.Kept,
) -> None:
    if isinstance(pattern, tree.TypedPattern) and (
        _is_lent(pattern) or not (expected and expected.mode)
    ):
        made.parameters.append(elaborate_types.parameter(cx, pattern.type, kept))
        made.patterns.append(pattern.inner)
    else:
        made.parameters.append(expected or Parameter(_pattern_type(cx, pattern)))
        made.patterns.append(pattern)


def _pattern_type(cx: Context, pattern: tree.Pattern) -> Term:
    if isinstance(pattern, tree.TypedPattern):
        return elaborate_types.type_of(cx, pattern.type)
    if isinstance(pattern, tree.RecordPattern) and not pattern.partial:
        fields = sorted(pattern.fields, key=lambda field: label_order(field[0]))
        types = [_pattern_type(cx, field) for _, field in fields]
        return Record(tuple(label for label, _ in fields), types, pattern.proofs)
    return Meta("a", VTYPE, cx.facts.depth)
