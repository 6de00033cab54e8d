"""`while` and `for`. Each round starts from types that the round before must restore."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.linear import places, variables
from datsc.check.linear.joins import Fork
from datsc.check.rules import conditions, expressions
from datsc.check.state.context import FAULTS, Context, fail
from datsc.check.state.entities import LoopScope, Typed, Variable
from datsc.check.state.reasons import Reason
from datsc.check.state.walks import descendants, without_fields, without_statics
from datsc.check.terms import operators
from datsc.check.terms.rewriting import substituter, under_binders, unfold
from datsc.check.terms.terms import NEVER, UNTYPED, VOID, Exists, Fun, Record, Term, Uninit, Var
from datsc.check.types.approximate import loosened
from datsc.check.types.effects import perform, require_natural, require_smaller
from datsc.check.types.elaborate_types import bind, static, type_of
from datsc.check.types.obligations import require, settle
from datsc.check.types.subtyping import subtype
from datsc.check.types.unknowns import opened
from datsc.core import build, ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree


class _Invariant:
    """What holds at one point of every round."""

    def __init__(self, cx: Context, node: tree.Invariant | None) -> None:
        self.cx = cx
        self.statics: list[Var] = []
        self.guards: list[Term] = []
        self.metric: list[Term] | None = None
        self.types: dict[Variable, Term] = {}
        if node is None:
            return
        for quantifier in node.quantifiers:
            statics, guards = bind(cx, quantifier.binders, quantifier.guards, cx.facts.depth)
            self.statics += statics
            self.guards += guards
        if node.metric is not None:
            self.metric = [static(cx, term) for term in node.metric]
        for name, type in node.states:
            place = places.place_of(cx, name)
            if place is None or place.variable.frame is not cx.mode.frame:
                fail("type-not-assignable", name.span, "this is not a variable of this function")
            places.access(cx, place)
            self.types[place.variable] = type_of(cx, type)

    def establish(self, span: Span, subject: str, *, again: bool = False) -> None:
        cx, start = self.cx, len(self.cx.facts.obligations)
        if cx.path.unreachable:
            return
        visit = substituter({variable: cx.unknown(variable, span) for variable in self.statics})
        for variable, type in self.types.items():
            _restore(cx, variable, visit(type), span, subject)
        reason = Reason(span, subject)
        for guard in self.guards:
            require(cx, visit(guard), reason)
        if again and self.metric is not None:
            require_smaller(cx, [visit(term) for term in self.metric], self.metric, reason)
        settle(cx, start)

    def assume(self, span: Span) -> None:
        for guard in self.guards:
            self.cx.facts.solver.assume(guard)
        for variable, type in self.types.items():
            variables.set_type(self.cx, variable, opened(self.cx, type), span)


def _restore(cx: Context, variable: Variable, type: Term, span: Span, subject: str) -> bool:
    reason = Reason(span, f"for {variable.name}, {subject}", (), [(variable.name, variable.type)])
    try:
        subtype(cx, variable.type, type, reason)
    except FAULTS as fault:
        cx.recover(fault)
        return False
    return True


def loop(cx: Context, node: tree.Loop) -> Typed:
    head = node.span._replace(end=node.span.start).to(node.test.span)
    invariant, after = _Invariant(cx, node.invariant), _Invariant(cx, node.after)
    for variable in _assigned(cx, node):
        places.access(cx, places.Place(variable, head))
        invariant.types.setdefault(variable, _general(cx, variable.type, variable.declared))
    invariant.establish(head, "the loop")
    invariant.assume(head)
    if invariant.metric is None:
        perform(cx, frozenset({"ntm"}), head, "a loop without a metric")
    else:
        start = len(cx.facts.obligations)
        require_natural(cx, invariant.metric, head)
        settle(cx, start)
    frame, exits = cx.mode.frame, Fork(cx)
    outer, frame.loop = frame.loop, None
    test, fact = conditions.condition(cx, node.test, "a loop")
    if fact is not operators.TRUE:
        with cx.facts.supposing():
            cx.facts.solver.assume(operators.negation(fact) if fact else operators.TRUE)
            exits.record(head, VOID)
    cx.facts.solver.assume(fact or operators.TRUE)
    rounds = Fork(cx)
    frame.loop = LoopScope(exits.record, rounds.record, len(cx.path.variables), frame.operands)
    body = expressions.check(cx, node.body, VOID, Reason(node.span, "the body of a loop"))
    frame.loop = None
    rounds.leave(expressions.last_span(node.body), VOID)
    rounds.join(head)
    reason = Reason(node.span, "a loop's step")
    step = expressions.check(cx, node.step, VOID, reason) if node.step else None
    frame.loop = outer
    faulty = _go_round(cx, invariant, exits, head)
    exits.go_back()
    exits.join(head)
    for variable in faulty:
        variables.poison(cx, variable)
    after.establish(head, "the end of the loop")
    after.assume(head)
    if fact is operators.TRUE and not isinstance(test, ir.Constant):  # only a jump ends it
        test, body = ir.Constant(True), ir.Block([build.effect(test, head)], body)
    return Typed(ir.Loop(test, body, step), VOID)


def _go_round(cx: Context, invariant: _Invariant, exits: Fork, head: Span) -> list[Variable]:
    """Checks the end of a round. Gives the variables that fail to keep their types."""
    if cx.path.unreachable:
        return []
    subject = "the loop's next round"
    invariant.establish(head, subject, again=True)
    start = len(cx.facts.obligations)
    faulty = [
        variable
        for variable, state in exits.originals().items()
        if variable not in invariant.types and not _restore(cx, variable, state.type, head, subject)
    ]
    settle(cx, start)
    return faulty


def _general(cx: Context, type: Term, declared: Term | None) -> Term:
    """The type that a variable is taken to have in every round."""
    head = unfold(type)
    if isinstance(head, Uninit):
        return type
    if isinstance(head, Record) and any(isinstance(field, Uninit) for field in head.fields):
        return head.with_fields([_general(cx, field, None) for field in head.fields])
    declared = declared.type if isinstance(declared, Uninit) else declared
    return declared if declared and declared is not UNTYPED else loosened(cx, type)


def _assigned(cx: Context, node: tree.Loop) -> list[Variable]:
    """The variables whose types the loop is likely to change. Any other must keep its type."""
    targets: list[tree.Expression] = []
    for inner in descendants(node):
        if isinstance(inner, tree.Assign):
            targets += [inner.target, inner.value] if inner.swap else [inner.target]
        elif isinstance(inner, tree.Call):
            targets += _changed_arguments(cx, inner)
    found: dict[Variable, None] = {}
    for target in map(without_fields, targets):
        variable = cx.names.values.get(target.symbol) if isinstance(target, tree.Name) else None
        if not isinstance(variable, Variable) or variable.frame is not cx.mode.frame:
            continue
        if variable.is_assignable or variable.state.linear:
            found[variable] = None
    return sorted(found, key=lambda variable: variable.stamp)


def _changed_arguments(cx: Context, call: tree.Call) -> Sequence[tree.Expression]:
    function = without_statics(call.function)
    symbols = [function.symbol] if isinstance(function, tree.Name) else []
    if isinstance(function, tree.Overloaded):
        symbols = [symbol for symbol, _ in function.candidates]
    changed = []
    for symbol in symbols:
        type = (
            under_binders(cx.value(symbol).type)
            if symbol in cx.names.values or symbol.entry
            else None
        )
        if isinstance(type, Fun) and len(type.parameters) == len(call.arguments):
            for parameter, argument in zip(type.parameters, call.arguments, strict=True):
                packed = len(symbols) == 1 and isinstance(unfold(parameter.final), Exists)
                if parameter.mode == "&" or (parameter.mode and packed):
                    changed.append(argument)
    return changed


def jump(cx: Context, node: tree.Jump) -> Typed:
    scope = cx.mode.frame.loop
    if scope is None or cx.mode.proof:
        fail("type-no-loop", node.span, f"${node.kind} is not inside the body of a loop")
    if cx.mode.frame.operands > scope.operands:
        fail("linear-leak", node.span, f"${node.kind} would lose an argument that is linear")
    variables.check_consumed(cx, cx.path.variables[scope.variables :], node.span)
    (scope.record_exit if node.kind == "break" else scope.record_round)(node.span, VOID)
    variables.end_path(cx)
    return Typed(ir.Jump(node.kind), NEVER)
