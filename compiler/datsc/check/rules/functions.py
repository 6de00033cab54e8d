"""Functions: `lam` and its kin, the bodies of all functions, and groups of named ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from datsc.check.linear import closures, places, variables
from datsc.check.linear.goals import Exit, Goal, as_hint, leave_function, unpacked_hint
from datsc.check.rules import expressions, matches
from datsc.check.rules.patterns import Source
from datsc.check.state.containment import CLOSURES
from datsc.check.state.context import Context, fail
from datsc.check.state.entities import Definition, Frame, Role, Typed, Variable
from datsc.check.state.reasons import Reason
from datsc.check.state.templates import Implementation
from datsc.check.terms.rewriting import (
    identical,
    is_linear,
    quantified,
    sort_of,
    under_binders,
    unfold,
    unknowns,
)
from datsc.check.terms.show import counted
from datsc.check.terms.sorts import VIEW, VTYPE
from datsc.check.terms.terms import (
    BOUND,
    ERROR,
    Apply,
    Forall,
    Fun,
    Parameter,
    Provisional,
    Record,
    Term,
    Var,
)
from datsc.check.types import elaborate_types
from datsc.check.types.approximate import widened
from datsc.check.types.effects import require_natural
from datsc.check.types.inference import Inference
from datsc.check.types.obligations import settle
from datsc.check.types.shapes import late_shape
from datsc.check.types.signatures import (
    Signature,
    assume_quantifiers,
    declared_signature,
    signature,
)
from datsc.check.types.subtyping import coerce
from datsc.check.types.unknowns import opened, restrict
from datsc.core import build, ir
from datsc.diagnostics.report import Related
from datsc.resolve import tree


def lambda_(cx: Context, node: tree.Lambda, hint: Term | None, implements: str = "") -> Typed:
    """If this is the body of an `implement`, `implements` is its name and `hint` its type."""
    expected = unpacked_hint(cx, hint)
    annotated = all(isinstance(pattern, tree.TypedPattern) for pattern in node.parameters)
    if node.itself and isinstance(expected, Forall) and not node.quantifiers and not annotated:
        return _quantified_fix(cx, node, node.itself, expected)
    if isinstance(expected, Forall) and (implements or not (node.quantifiers and annotated)):
        return _against_quantifiers(cx, node, expected, implements)
    if isinstance(expected, Fun) and len(expected.parameters) != len(node.parameters):
        wanted, given = counted(len(expected.parameters), "parameter"), len(node.parameters)
        message = f"{implements or 'this function'} must take {wanted}, and takes {given}"
        fail("type-arity", node.span, message)
    function = expected if isinstance(expected, Fun) else None
    if function and implements:
        binders = [binder for quantifier in node.quantifiers for binder in quantifier.binders]
        elaborate_types.name_statics(cx, binders, ())
        made = declared_signature(node, function)
    else:
        made = signature(cx, node, function, cx.facts.depth + 1, named=False)
    if node.itself:
        return _fix(cx, node, node.itself, made)
    code, result = check_body(cx, node, made, implements or "this closure")
    return Typed(code, made.type(result))


def _against_quantifiers(
    cx: Context, node: tree.Lambda, expected: Forall, implements: str
) -> Typed:
    with cx.facts.supposing(deeper=True):
        body = assume_quantifiers(cx, expected, node.quantifiers)
        typed = lambda_(cx, replace(node, quantifiers=()), body, implements)
        if not implements or not isinstance(unfold(body), Fun):
            coerce(cx, typed.type, body, Reason(node.span, "the place of this function"))
    return Typed(typed.code, expected)


def collect_annotations(cx: Context, node: tree.Lambda, wanted: Term, inference: Inference) -> None:
    """Lets the annotations of a `lam` help to choose the type arguments of the call it is in."""
    function = under_binders(wanted)
    if node.quantifiers or not isinstance(function, Fun) or not unknowns(function):
        return
    for pattern, parameter in zip(node.parameters, function.parameters, strict=False):
        if isinstance(pattern, tree.TypedPattern) and not node.result:
            written = elaborate_types.parameter(
                cx, pattern.type, elaborate_types.Kept([], [], BOUND)
            )
            inference.collect(parameter.type, written.type, "upper")
    if node.result:
        made = signature(cx, node, None, cx.facts.depth + 1, named=False)
        inference.collect(function, made.function(made.result or ERROR), "lower")


def check_body(
    cx: Context, node: tree.Lambda, made: Signature, name: str
) -> tuple[ir.Expression, Term]:
    """The function's code, and the type of its result (ty-lam-i and ty-lam-l)."""
    where = node.arrow.span if node.arrow else None
    frame = made.frame = Frame(name, None if made.infers_effects else made.arrow.effects, where)
    closure = closures.Closure(cx, frame)
    if made.arrow.kind == "once":
        with cx.proof_mode(made.arrow.proof):
            closure.capture(node, CLOSURES)
    with cx.proof_mode(made.arrow.proof), closure.body():
        for _, guards in made.layers:
            for guard in guards:
                cx.facts.solver.assume(guard)
        if made.metric and node.metric:
            start = len(cx.facts.obligations)
            require_natural(cx, made.metric, node.metric[0].span.to(node.metric[-1].span))
            settle(cx, start)
        parameters, borrowed = _parameters(cx, made, closure)
        related = [Related(node.result.span, "the result is declared here")] if node.result else []
        reason = Reason(node.span, f"the result of {name}", related)
        if result := made.result:
            exit = Exit(made.function(result), borrowed, reason)
            goal = Goal(as_hint(cx, made.outputs, result), None, exit)
            body = expressions.elaborate(cx, node.body, goal)
        else:
            body = expressions.infer(cx, node.body, made.hint)
            result = closure.generalised(body.type, node.body.span)
            exit = Exit(made.function(body.type), borrowed, reason)
            leave_function(cx, exit, body.type, expressions.last_span(node.body))
        code = closure.finish(parameters, body.code, node.span, exit.function)
    if made.infers_effects:
        made.arrow = made.arrow._replace(effects=frozenset(frame.performed))
    if made.layers and (first := made.layers[0][0]):
        for meta in unknowns(result):
            restrict(meta, first[0].newest - 1)
    return code, result


def _parameters(
    cx: Context, made: Signature, closure: closures.Closure
) -> tuple[list[ir.Local], list[tuple[Variable, Term]]]:
    locals_, borrowed, unmatched = [], [], []
    for position, (pattern, parameter) in enumerate(
        zip(made.patterns, made.parameters, strict=True)
    ):
        role: Role = "reference" if parameter.mode == "&" else "lent" if parameter.mode else "val"
        is_proof = cx.mode.proof or position < made.arrow.proofs
        if role == "lent" and is_proof and sort_of(parameter.type) is VIEW:
            role = "reference"  # a pattern takes it apart, and `prval () = pf := ...` restores it
        elif role == "reference" and is_proof and not sort_of(parameter.type).proof:
            role = "lent"  # a proof never runs, so it cannot change its caller's variable
        role = "val" if parameter.taken else role
        annotated = pattern if isinstance(pattern, tree.TypedPattern) else None
        bare = annotated.inner if annotated else pattern
        symbol = bare.symbol if isinstance(bare, tree.Variable) and not bare.inner else None
        with cx.proof_mode(position < made.arrow.proofs):
            witnesses: list[Var] = []
            type = opened(cx, parameter.type, witnesses)
            variable = variables.declare(cx, symbol, bare.span, role, type)
        variable.is_parameter = True
        variable.local.shape = late_shape(parameter.type)  # as it is written, with its typedef
        if annotated and symbol:
            written = elaborate_types.type_of(cx, annotated.type)
            coerce(cx, type, written, Reason(annotated.type.span, "this annotation"))
        elif not symbol and not isinstance(pattern, tree.Wildcard):
            unmatched.append((pattern, variable, witnesses))
        if role == "reference":
            variable.local.storage, variable.declared = "cell", parameter.type
            variable.final = parameter.final
            if _may_be_emptied(parameter):
                cx.annotations.emptied.add(variable.local)
        if role != "val":
            borrowed.append((variable, parameter.final))
        if position >= made.arrow.proofs:
            locals_.append(variable.local)
    for pattern, variable, witnesses in unmatched:
        place = places.Place(variable, pattern.span)
        source = Source(
            variable.type, place if is_linear(variable.type) else None, None, (), witnesses
        )
        with cx.proof_mode(variable.proof):
            subject = matches.Subject(source, places.peek(place))
            statements = matches.bind(cx, pattern, subject, "")
        closure.prologue += [] if variable.proof else statements
    return locals_, borrowed


def _fix(cx: Context, node: tree.Lambda, symbol: tree.Symbol, made: Signature) -> Typed:
    """A closure that calls itself, and so captures nothing linear (ty-fix)."""
    kind = made.arrow.kind
    made.arrow, made.infers_effects = made.arrow._replace(kind="plain"), False
    group = _Group(cx, [(symbol, node, made)], None, recursive=True)
    defined = group.check_all()
    made.arrow = made.arrow._replace(kind=kind)
    type = made.type(made.result or group.provisional[0])
    code = ir.Block([ir.Define(defined)], ir.Get(defined[0][0])) if defined else build.NOTHING
    return Typed(code, type)


def _quantified_fix(cx: Context, node: tree.Lambda, symbol: tree.Symbol, type: Forall) -> Typed:
    """`val rec f: T = lam ...`, where `T` has all the quantifiers and no place for a metric."""
    function = under_binders(type)
    if (
        not isinstance(function, Fun)
        or cx.mode.proof
        or function.arrow.proof
        or not (node.ascribed or "ntm" in function.arrow.effects)
    ):
        fail("type-effect", node.span, f"{symbol.name} is recursive, so it may not terminate")
    if node.linear or function.arrow.kind != "plain":
        fail("linear-closure", node.span, "a linear closure cannot call itself")
    definition = Definition(symbol, type)
    cx.names.define(symbol, definition)
    code = lambda_(cx, replace(node, itself=None), type, symbol.name).code
    assert isinstance(code, ir.Lambda)
    return Typed(ir.Block([ir.Define([(definition.local, code)])], ir.Get(definition.local)), type)


def define(cx: Context, node: tree.Functions) -> list[ir.Statement]:
    """A group of named functions, each of which may call the others (ty-fix)."""
    with cx.proof_mode(node.proof):
        template = None
        if node.template is not None:
            template = elaborate_types.bind(cx, node.template, (), cx.facts.depth + 1)
        members = []
        for symbol, function in node.functions:
            made = signature(cx, function, None, cx.facts.depth + 1, named=True)
            made.arrow = made.arrow._replace(kind="plain")
            members.append((symbol, function, made))
    group = _Group(cx, members, template, recursive=node.recursive)
    if template is not None and not node.proof:
        return group.as_templates()
    if cx.mode.in_library and cx.mode.top_level:
        cx.library.functions.append((group.definitions, group.check_all))
        return []
    defined = group.check_all()
    return [ir.Define(defined)] if defined else []


class _Group:
    """Named functions that are declared together."""

    def __init__(
        self,
        cx: Context,
        members: Sequence[tuple[tree.Symbol, tree.Lambda, Signature]],
        template: tuple[Sequence[Var], Sequence[Term]] | None,
        *,
        recursive: bool,
    ) -> None:
        self.cx = cx
        self.members = members
        self.template = template
        self.recursive = recursive
        # Stands for a result that is not annotated, in calls that come before its body ends.
        self.provisional = [Provisional("a", VTYPE, cx.facts.depth) for _ in members]
        self.definitions = []
        self.measured = all(made.metric is not None for _, _, made in members)
        for number, (symbol, _, made) in enumerate(members):
            definition = Definition(symbol, self._type(number), proof=made.arrow.proof)
            definition.template = len(template[0]) if template else None
            definition.inner_arguments = template[0] if template else ()
            definition.step = cx.mode.step if cx.mode.top_level and not cx.mode.in_library else None
            cx.names.define(symbol, definition)
            self.definitions.append(definition)

    def _type(self, number: int, *, inner: bool = False) -> Term:
        made = self.members[number][2]
        type = made.type(
            made.result or self.provisional[number], self if inner else None, self.measured
        )
        if self.template is None:
            return type
        wrapped = quantified(Forall, *self.template, type)
        return wrapped if self.template[0] else Forall((), (), type)

    def check_all(self) -> list[tuple[ir.Local, ir.Lambda]]:
        """The code of each function that is no proof."""
        codes = [self._check(number) for number in range(len(self.members))]
        pairs = zip(self.definitions, codes, strict=True)
        return [(definition.local, code) for definition, code in pairs if not definition.proof]

    def as_templates(self) -> list[ir.Statement]:
        cx, anchor = self.cx, None if self.cx.mode.top_level else ir.Define([])
        variables = self.template[0] if self.template else ()
        made = [
            Implementation(
                d, variables, variables, d.span, partial(self._check, number), anchor, d.step
            )
            for number, d in enumerate(self.definitions)
        ]
        return cx.templates.add(made, lazily=cx.mode.in_library and cx.mode.top_level)

    def _check(self, number: int) -> ir.Lambda:
        cx, definition = self.cx, self.definitions[number]
        symbol, node, made = self.members[number]
        for position, member in enumerate(self.definitions if self.recursive else ()):
            member.inner_type = self._type(position, inner=True)
        cx.facts.measure(self, made.metric or ())
        proving = (*cx.mode.proving, definition) if definition.proof else cx.mode.proving
        with cx.within(proving=proving), cx.facts.supposing():
            for guard in self.template[1] if self.template else ():
                cx.facts.solver.assume(guard)
            code, result = check_body(cx, node, made, symbol.name)
        if (frame := made.frame) and not definition.in_library:
            definition.only_reads = not frame.unfolds and frame.lends_to <= {definition}
        for member in self.definitions:
            member.inner_type = None
        if made.result is None and definition.first_use is None:
            made.result = result
            definition.type = self._type(number)
        elif made.result is None:
            reason = Reason(node.body.span, f"the result of {symbol.name}")
            coerce(cx, widened(result), self.provisional[number], reason)
        assert isinstance(code, ir.Lambda)
        return code


def _may_be_emptied(parameter: Parameter) -> bool:
    """Whether some caller gets nothing linear back through a `&` that was given an end."""
    is_unchanged = identical(parameter.type, parameter.final)

    def stays_linear(type: Term) -> bool:
        head = under_binders(type)
        if isinstance(head, Record):
            return any(map(stays_linear, head.fields))
        # A type variable may stand for a type that is not linear.
        return is_linear(head) and (is_unchanged or not isinstance(head, Var | Apply))

    return not stays_linear(parameter.final)
