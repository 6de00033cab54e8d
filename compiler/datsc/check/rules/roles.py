"""`ch.send_LABEL(x)`, `ch.recv_LABEL()` and `case+ ch.offer()`, on the end of a role."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from datsc.check.linear import places
from datsc.check.linear.goals import Goal
from datsc.check.linear.joins import Fork
from datsc.check.protocols import operations
from datsc.check.rules import calls, expressions
from datsc.check.state.context import Abandoned, Context, fail
from datsc.check.state.entities import Typed
from datsc.check.state.walks import mentioned_symbols, with_head, without_statics
from datsc.check.terms import operators
from datsc.check.terms.rewriting import role_of, substitute
from datsc.check.terms.roles import Step, next_step, state_of
from datsc.check.terms.show import Printer, counted
from datsc.check.terms.terms import Term
from datsc.core import ir
from datsc.diagnostics.report import Diagnostic, Related
from datsc.diagnostics.source import Span
from datsc.resolve import tree


def _end(cx: Context, node: tree.Expression) -> tuple[tree.Select, places.Place] | None:
    """The `ch.form` of a call, and the place of `ch`, if it is one of a role's forms."""
    selection = without_statics(node.function) if isinstance(node, tree.Call) else None
    if not isinstance(selection, tree.Select):
        return None
    verb, _, label = selection.label.partition("_")
    if selection.label != "offer" and not (label and verb in ("send", "recv")):
        return None
    place = places.place_of(cx, selection.target)
    if place is None or role_of(place.type) != "chrole":
        return None
    # The program's own overload serves for what is no label.
    found = state_of(place.type)
    if selection.overloads and not (found and (not label or label in found[0].protocol.labels)):
        return None
    return selection, place


def _since(place: places.Place) -> list[Related]:
    return [Related(place.variable.state.since, f"{place.name} has been in this state since here")]


def step(cx: Context, node: tree.Call, hint: Term | None) -> Typed | None:
    """None if the call is no step of a role."""
    if not (found := _end(cx, node)):
        return None
    selection, place = found
    if earlier := _arguments_first(node, selection):
        return expressions.infer(cx, earlier, hint)
    name, end = selection.label, places.look(cx, place)
    state, arguments = operations.known_state(end, name, node.span)
    steps = {each.label: each for each in state.steps_at(arguments)}
    verb, _, label = name.partition("_")
    if name == "offer" and steps and not state.sends:
        notes = ["help: write case+ ch.offer() of | .label(x) => ..."]
        fail("protocol-offer", node.span, "offer() can only be the subject of a case", notes=notes)
    if label not in steps or state.sends != (verb == "send") or (verb == "recv" and len(steps) > 1):
        operations.refuse_step(end, name, node.span, _since(place))
    chosen = steps[label]
    if len(node.arguments) != (wanted := len(chosen.payloads) * state.sends):
        message = f"{name} takes {counted(wanted, 'argument')}, and is given {len(node.arguments)}"
        fail("type-arity", node.span, message, "", _declared(chosen))
    if state.sends:
        symbol = operations.sender(cx, end, state, chosen)
    else:
        symbol = operations.receiver(cx, end, chosen)
    function = with_head(node.function, tree.Name(selection.span, symbol))
    return calls.named_call(cx, function, [selection.target, *node.arguments], node.span, hint)


def _declared(step: Step) -> list[Related]:
    return [Related(step.message.span, f"{step.label} is declared here")]


def _arguments_first(node: tree.Call, selection: tree.Select) -> tree.Block | None:
    """In `ch.send_a(ch.recv_b())`, the state that counts is the one that the arguments leave."""
    end = mentioned_symbols(selection.target)
    if not any(end & mentioned_symbols(argument) for argument in node.arguments):
        return None
    named = [(tree.Symbol("payload", each.span), each) for each in node.arguments]
    values = [tree.Values(x.span, "", False, [(tree.Variable(x.span, s), x)]) for s, x in named]
    call = replace(node, arguments=[tree.Name(x.span, symbol) for symbol, x in named])
    return tree.Block(node.span, values, call)


def offer(cx: Context, node: tree.Case, goal: Goal) -> Typed | None:
    """Chooses by the label, then matches its payloads. None if the subject is no offer."""
    found = _end(cx, node.subject)
    if not found or found[0].label != "offer":
        return None
    (selection, place), call = found, node.subject
    head = node.span.opening(call.span)
    end = places.look(cx, place)
    state, arguments = operations.known_state(end, "offer", call.span)
    if state.sends or not state.steps:
        operations.refuse_step(end, "offer", call.span, _since(place))
    assert isinstance(call, tree.Call)
    if call.arguments or call.function is not selection:
        fail("type-arity", call.span, "offer takes no arguments")
    steps = [*state.steps_at(arguments)]
    clauses = _by_label(node.clauses, steps, next_step(state, arguments, Printer()))
    _check_covered(cx, [each for each in steps if each.label not in clauses], node.mode, head)
    offering = tree.Name(selection.span, operations.offerer(cx, end, steps[0]))
    label = calls.named_call(cx, offering, [selection.target], call.span)
    codes: list[ir.Clause] = []
    fork, by_label = Fork(cx), {each.label: each for each in steps}
    for name, own in clauses.items():
        taking = operations.receiver(cx, end, by_label[name], was_offered=True)
        subject = tree.Call(call.span, tree.Name(selection.span, taking), [selection.target])
        body = expressions.elaborate(cx, _matching(node, subject, own), goal)
        is_last = len(codes) + 1 == len(steps)
        pattern = ir.Anything() if is_last else ir.Deconstruct(state.protocol.labels[name], ())
        codes.append(ir.Clause(pattern, (), body.code))
        fork.leave(expressions.last_span(own[-1].body) if own[-1].body else own[-1].span, body.type)
    return Typed(ir.Match(label.code, codes, ir.Site(head)), fork.join(node.span))


def _matching(node: tree.Case, payload: tree.Call, own: Sequence[tree.Clause]) -> tree.Expression:
    """A lone clause that takes every payload is a `val`, which keeps its names in the code."""
    first = own[0]
    if own[1:] or first.guards or not first.body or not _matches_all(first.pattern):
        return tree.Case(node.span, node.mode, payload, own)
    binding = tree.Values(first.pattern.span, node.mode, False, [(first.pattern, payload)])
    return tree.Block(first.span, [binding], first.body)


def _by_label(
    clauses: Sequence[tree.Clause], steps: Sequence[Step], expected: str
) -> dict[str, list[tree.Clause]]:
    """The clauses that each label may take, with patterns for its payload as one value."""
    found: dict[str, list[tree.Clause]] = {}
    covered: set[str] = set()
    for clause in clauses:
        pattern, span = clause.pattern, clause.pattern.span
        takers = [each for each in steps if each.label not in covered]
        if isinstance(pattern, tree.LabelPattern):
            takers = [each for each in steps if each.label == pattern.label]
            if not takers:
                fail(
                    "protocol-mismatch", span, f"{pattern.label} cannot come here", notes=[expected]
                )
            pattern = _payload_pattern(pattern, takers[0])
        elif isinstance(pattern, tree.Invalid):
            raise Abandoned
        elif not isinstance(pattern, tree.Wildcard):
            message = f"a clause of an offer starts with a label, as in .{steps[0].label}(...)"
            fail("protocol-offer", span, message, notes=[expected])
        if not takers:
            message = "this clause is never taken: the earlier ones match all that it does"
            fail("match-redundant", span, message)
        for taker in takers:
            found.setdefault(taker.label, []).append(replace(clause, pattern=pattern))
            if not clause.guards and _matches_all(pattern):
                covered.add(taker.label)
    return found


def _payload_pattern(pattern: tree.LabelPattern, step: Step) -> tree.Pattern:
    items = pattern.items
    if len(items) != len(step.payloads):
        message = f"{step.label} has {counted(len(step.payloads), 'payload')}, not {len(items)}"
        fail("type-arity", pattern.span, message, "", _declared(step))
    fields = [(str(at), item) for at, item in enumerate(items)]
    return items[0] if len(items) == 1 else tree.RecordPattern(pattern.span, fields, 0)


def _matches_all(pattern: tree.Pattern) -> bool:
    if isinstance(pattern, tree.RecordPattern):
        return all(_matches_all(item) for _, item in pattern.fields)
    if isinstance(pattern, (tree.TypedPattern, tree.OpenPattern, tree.Variable)):
        return pattern.inner is None or _matches_all(pattern.inner)
    return isinstance(pattern, tree.Wildcard)


def _check_covered(cx: Context, left: Sequence[Step], mode: str, span: Span) -> None:
    """A label needs no clause if its guards cannot hold here."""
    missing = []
    for step in () if mode == "-" else left:
        with cx.facts.supposing(deeper=True):
            skolems = {each: cx.skolem(each) for each in step.variables}
            cx.facts.solver.assume(substitute(operators.conjunction(step.guards), skolems))
            if cx.facts.solver.failure(operators.FALSE):
                missing.append(step)
    if missing:
        shown = [f".{each.label}({', '.join('_' * len(each.payloads))})" for each in missing]
        message = f"this case does not cover {', '.join(shown)}"
        related = tuple(place for each in missing[:3] for place in _declared(each))
        notes = ("help: add a clause, or write case- to fail at run time",)
        diagnostic = Diagnostic("match-missing", span, message, "", related, notes)
        cx.report.add(diagnostic if mode == "+" else diagnostic._replace(severity="warning"))
