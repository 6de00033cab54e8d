"""Warns of a multiparty session's guards that never hold, or that leave their sender no branch."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.protocols.sessions import never_holds
from datsc.check.state.context import Context
from datsc.check.terms import operators
from datsc.check.terms.rewriting import leaves
from datsc.check.terms.roles import Body, Choice, Message, Part, Protocol
from datsc.check.terms.show import show
from datsc.check.terms.terms import Term, Var
from datsc.diagnostics.report import Diagnostic


def warn_of_guards(cx: Context, protocol: Protocol) -> None:
    for part in protocol.parts:
        pending: list[tuple[Body, tuple[Message, ...]]] = [(part.body, ())]
        while pending:
            choice, guarded = pending.pop()
            if isinstance(choice, Choice):
                cx.counters.begin(choice.span)
                written = [each for each in choice.branches if isinstance(each, Message)]
                live = [each for each in written if not _warn_if_dead(cx, each)]
                if live and len(written) == len(choice.branches):
                    _warn_if_stuck(cx, protocol, part, live, guarded)
                pending += [(m.rest, (*guarded, m) if m.guards else guarded) for m in written[::-1]]


def _variables(terms: Sequence[Term]) -> list[Var]:
    return list(dict.fromkeys(x for term in terms for x in leaves(term) if isinstance(x, Var)))


def _is_impossible(cx: Context, guards: Sequence[Term]) -> bool:
    return never_holds(cx, _variables(guards), guards)


def _warn_if_dead(cx: Context, message: Message) -> bool:
    if not message.guards or not _is_impossible(cx, message.guards):
        return False
    text = f"the label {message.label} can never be chosen"
    problem = f"{show(operators.conjunction(message.guards))} never holds"
    cx.report.add(
        Diagnostic("protocol-dead-label", message.span, text, problem, severity="warning")
    )
    return True


def _warn_if_stuck(
    cx: Context, protocol: Protocol, part: Part, live: Sequence[Message], earlier: Sequence[Message]
) -> None:
    """A guard on the sender's own new indices is taken to be met, if it ever can be."""
    if not all(message.guards for message in live):
        return
    sender = live[0].sender
    facts = [g for each in earlier if sender in (each.sender, each.receiver) for g in each.guards]
    ways = [each for each in live if not (facts and _is_impossible(cx, [*facts, *each.guards]))]
    tests = [
        operators.conjunction([g for g in each.guards if not {*leaves(g)} & {*each.variables}])
        for each in ways
    ]
    some = operators.disjunction(tests)
    # A parameter carries no invariant, so the values that leave a gap may never come.
    if ways and (
        {*_variables([*facts, some])} & {*part.parameters}
        or operators.TRUE in tests
        or _is_impossible(cx, [*facts, operators.negation(some)])
    ):
        return
    text = f"these guards can leave {protocol.roles[sender]} with no message to send"
    problem = f"nothing shows that {show(some)}" if ways else "earlier guards rule them all out"
    note = "help: add a branch for the other values, or rule them out in an earlier guard"
    warning = Diagnostic("protocol-no-branch", live[0].span, text, problem, notes=(note,))
    cx.report.add(warning._replace(severity="warning"))
