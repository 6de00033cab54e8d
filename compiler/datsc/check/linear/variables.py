"""The state of each variable along one path: its present type, or why it has no value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

from datsc.check.state.containment import ENDS, SHARE, has_room_for_channel, may_hold_channel
from datsc.check.state.context import Context, fail
from datsc.check.state.entities import Role, State, Variable
from datsc.check.state.reasons import Reason
from datsc.check.terms.rewriting import (
    identical,
    is_faulty,
    is_linear,
    must_be_consumed,
    role_of,
    shallow,
    under_binders,
    unfold,
)
from datsc.check.terms.show import Printer
from datsc.check.terms.terms import (
    ERROR,
    Absence,
    App,
    Fun,
    Lost,
    Record,
    Term,
    Unfolded,
    Uninit,
    Var,
)
from datsc.check.types.erasure import scalar_hint
from datsc.check.types.mismatches import next_step
from datsc.check.types.shapes import late_shape
from datsc.check.types.subtyping import coerce
from datsc.core import ir
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span
from datsc.resolve import tree

EXPIRED = "expired"


def declare(
    cx: Context,
    symbol: tree.Symbol | None,
    span: Span,
    role: Role,
    type: Term,
    local: ir.Local | None = None,
) -> Variable:
    """A new variable of an opened type."""
    variable = Variable(
        symbol.name if symbol else "_", span, role, cx.mode.frame, proof=cx.mode.proof
    )
    variable.local, variable.first = local or variable.local, type
    variable.local.hint = scalar_hint(type) if role == "val" or role == "lent" else ""
    variable.local.shape = late_shape(type)
    variable.step = cx.mode.step if cx.mode.top_level else None
    cx.path.variables.append(variable)
    set_type(cx, variable, type, span)
    if symbol:
        cx.names.define(symbol, variable)
        if cx.observer:
            cx.observer.seen(variable, symbol.span)
        head = unfold(type)
        if isinstance(head, App) and head.const.plain and head.const.role != "string1":
            index = shallow(head.arguments[-1])
            if isinstance(index, Var) and index.anonymous:
                index.name, index.anonymous = symbol.name, False
    return variable


def set_type(cx: Context, variable: Variable, type: Term, since: Span) -> None:
    if variable.stamp < cx.mode.guard and type is not ERROR:
        message = f"a when guard cannot consume or change {variable.name}"
        notes = ["if the guard fails, the next clause needs it as it was"]
        cx.error("linear-guard", since, message, notes=[*notes, "help: test with if in the clause"])
    linear = is_linear(type)
    holds = linear and not variable.proof and may_hold_channel(type)
    if linear and variable.step:
        cx.channels.forbid(type, since, "top level")
    if holds and variable.declared and not variable.is_owned:
        expected = variable.declared, variable.final or variable.declared
        if not any(map(has_room_for_channel, expected)):
            cx.channels.forbid(type, since, "no room")
    if (linear or variable.state.linear) and not variable.proof:
        if linear:
            annotate(cx, variable, type)
        if cx.mode.proof:
            variable.frame.retyped[variable] = None
    set_state(cx, variable, State(type, since, linear, holds))
    if cx.path.watchers:
        note_use(cx, variable, type)


def annotate(cx: Context, variable: Variable, type: Term) -> None:
    cx.annotations.local(variable.local, type, owns=variable.is_owned, first=variable.first)


def note_use(cx: Context, variable: Variable, type: Term | None) -> None:
    """Tells each open `try` of a new type, or with None, of a use that may leave any state."""
    for watcher in cx.path.watchers:
        watcher.append((variable, type))
    if cx.path.watchers and variable.lender:
        note_use(cx, variable.lender, None)


@contextmanager
def watching(cx: Context) -> Iterator[list[tuple[Variable, Term | None]]]:
    """Collects what `note_use` is told inside the body of a `try`."""
    cx.path.watchers.append([])
    try:
        yield cx.path.watchers[-1]
    finally:
        cx.path.watchers.pop()


def name_slots(cx: Context, node: ir.Local, slots: Sequence[Variable]) -> None:
    cx.path.slots[node] = slots


def end_path(cx: Context) -> None:
    """No run gets past this point."""
    cx.path.unreachable = True


def forget_earlier_states(cx: Context) -> None:
    """For the top level, where no path goes back."""
    cx.path.trail.clear()


def set_state(cx: Context, variable: Variable, state: State) -> None:
    cx.path.trail.append((variable, variable.state))
    _install(variable, state)


def _install(variable: Variable, state: State) -> None:
    variable.state = state
    frame = variable.frame
    if state.linear:
        frame.linear[variable] = None
    else:
        frame.linear.pop(variable, None)


def roll_back(cx: Context, length: int) -> None:
    while len(cx.path.trail) > length:
        _install(*cx.path.trail.pop())


def poison(cx: Context, variable: Variable) -> None:
    """After a fault, says nothing more about this variable."""
    set_state(cx, variable, State(ERROR, variable.state.since))


def remove(cx: Context, variable: Variable, cause: str, span: Span) -> None:
    set_state(cx, variable, State(Uninit(variable.type, Absence(cause, span)), span))


def absence_of(variable: Variable) -> str:
    """Why the variable has lost its value, or ""."""
    type = variable.type
    return type.absence.cause if isinstance(type, Uninit) and type.absence else ""


def is_expired(variable: Variable) -> bool:
    return absence_of(variable) == EXPIRED


def is_untouched(lender: Variable, writes: bool) -> bool:
    """Whether each named field still has its first type. With `writes`, only tails may be named."""
    return all(
        is_expired(alias)
        or (
            (alias.state.since is alias.span or identical(alias.type, alias.declared or ERROR))
            and (not writes or is_same_list(alias.type, lender.type))
            and is_untouched(alias, writes)
        )
        for alias in lender.aliases
    )


def is_same_list(one: Term, other: Term) -> bool:
    """Whether both are linear lists of the same items, as a list and its tail are."""
    heads = [unfold(one), unfold(other)]
    items = [h.arguments[0] for h in heads if isinstance(h, App) and h.const.role == "list_vt"]
    return len(items) == 2 and identical(*items)


def recall_aliases(cx: Context, lender: Variable, span: Span) -> None:
    """A value is about to be used, so the names of its linear fields end."""
    for alias in lender.aliases:
        end_alias(cx, alias, span)


def end_alias(cx: Context, alias: Variable, span: Span) -> None:
    if is_expired(alias) or alias.type is ERROR or alias.declared is None:
        return
    recall_aliases(cx, alias, span)
    if not cx.path.unreachable:
        owner = alias.lender.name if alias.lender else "its owner"
        related = [Related(alias.span, f"{alias.name} is borrowed from {owner} here")]
        reason = Reason(alias.state.since, owner, related, [(alias.name, alias.type)])
        coerce(cx, alias.type, alias.declared, reason)
    if alias.stamp < cx.mode.guard:
        fail("linear-guard", span, f"a when guard cannot use the owner of {alias.name}")
    remove(cx, alias, EXPIRED, span)
    note_use(cx, alias, alias.type)


def close_scope(cx: Context, start: int, end: Span) -> None:
    """Ends the variables declared since `start`. None may still own a linear value."""
    if len(cx.path.variables) == start:
        return
    check_consumed(cx, cx.path.variables[start:], end)
    for variable in cx.path.variables[start:]:
        if variable.state.linear and variable.role != "slot":
            remove(cx, variable, EXPIRED, end)
        if variable.role == "alias" and variable.lender:
            variable.lender.aliases.remove(variable)
    del cx.path.variables[start:]


def check_consumed(cx: Context, variables: list[Variable], end: Span) -> None:
    """No linear variable may be left over, since ty-var-l and the other leaves leave none."""
    if cx.path.unreachable:
        return
    for variable in reversed(variables):
        if variable.role == "alias":
            end_alias(cx, variable, end)
        elif variable.is_owned and variable.state.linear and must_be_consumed(variable.type):
            _report_leak(cx, variable, end)


def _report_leak(cx: Context, variable: Variable, end: Span) -> None:
    type, name, show = under_binders(variable.type), variable.name, Printer()
    if is_faulty(type):
        return
    related = [Related(end, f"{name} is still {show(variable.type)} here")]
    if isinstance(type, Unfolded):
        notes = [f"help: close it with fold@({name}), or release it with free@({name})"]
        cx.error("linear-unfolded", variable.span, f"{name} is left unfolded", "", related, notes)
    else:
        notes = [way_to_consume(type, show)]
        if variable.is_parameter and not isinstance(type, Fun):
            notes.append(f"help: to leave {name} with the caller, borrow it: !T, or !T >> U")
        cx.error("linear-leak", variable.span, f"{name} is never consumed", "", related, notes)


def way_to_consume(type: Term, show: Printer) -> str:
    type = under_binders(type)
    if isinstance(type, App) and type.const.role in ENDS:
        return next_step(type, show)
    if isinstance(type, App) and type.const.role == "race":
        return "help: take each result with race_next and call race_free, or call race_cancel"
    if isinstance(type, Fun):
        once = type.arrow.kind == "once"
        return "help: call it" if once else "help: free it with cloptr_free"
    if isinstance(type, App) and type.const.constructors is not None:
        return "help: take it apart with a ~ pattern, pass it on, or free it"
    return "a linear value must be used exactly once on every path"


def require_present(variable: Variable, type: Term, span: Span) -> None:
    """Refuses the use of a value, or of a part of one, that is not there."""
    head = unfold(type)
    if isinstance(head, App):
        return
    if isinstance(head, Record) and variable.state.since is not variable.span:
        for field in head.fields:
            require_present(variable, field, span)
    elif isinstance(head, Uninit):
        _report_absent(variable, head.absence, span)
    elif isinstance(head, Lost):
        related = [Related(head.span, "this try uses it, and may stop at any step")]
        fail("linear-try", span, f"the state of {variable.name} is unknown here", "", related)


def _report_absent(variable: Variable, absence: Absence | None, span: Span) -> NoReturn:
    name = variable.name
    if absence is None:
        related = [Related(variable.span, f"{name} is declared here")]
        fail("linear-uninitialised", span, f"{name} may have no value here", "", related)
    if absence.cause == EXPIRED:
        owner = variable.lender.name if variable.lender else "its owner"
        related = [Related(absence.span, f"{owner} is used here")]
        notes = [f"help: finish with {name} first, or take {owner} apart with a ~ pattern"]
        fail(
            "linear-outlives",
            span,
            f"{name} is part of {owner}, and ended with it",
            "",
            related,
            notes,
        )
    if absence.cause == "try":
        related = [Related(absence.span, "this try uses it, and may stop at any step")]
        notes = ["an exception cancels the channels that the body of a try uses"]
        fail("linear-try", span, f"{name} is not available in a handler", "", related, notes)
    related = [Related(absence.span, f"{name} is {absence.cause} here")]
    notes = [SHARE] * (absence.cause == "captured" and role_of(variable.first or ERROR) in ENDS)
    message = f"{name} is used after it was {absence.cause}"
    fail("linear-consumed", span, message, "", related, notes)
