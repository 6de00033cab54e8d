"""Quicker forms of the sends and receives that `channels` has written in a loop.

`datsrt.channels` explains the lanes, runs and handovers that they use.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from datsc.emit import nodes

Fresh: TypeAlias = Callable[[str], str]

# The runtime's own are no smaller.
LANE_SIZE = 512
RUN_SIZE = 256


class _Attempt(NamedTuple):
    """The parts of `if not end.try_send(message)`, or of the same with `try_send_both`."""

    end: str
    method: ast.Attribute
    messages: list[ast.expr]


def _attempt(statement: ast.AST) -> _Attempt | None:
    match statement:
        case ast.If(ast.UnaryOp(ast.Not(), ast.Call(ast.Attribute(ast.Name(end)) as method, sent))):
            if method.attr in ("try_send", "try_send_both"):
                return _Attempt(end, method, sent)
    return None


def _taken_from(node: ast.AST) -> str | None:
    """The end in `end.lane.popleft() if end.lane else await end.take()`."""
    match node:
        case ast.IfExp(orelse=ast.Await(ast.Call(ast.Attribute(ast.Name(end), "take")))):
            return end
    return None


def _head(loop: ast.stmt) -> tuple[str, str] | None:
    """If each round of an endless loop starts with a receive: its variable and its end."""
    match loop:
        case ast.While(ast.Constant(True), [ast.Assign([ast.Name(variable)], value), *_]):
            if end := _taken_from(value):
                return variable, end
    return None


def ask_instead(statement: ast.stmt, end: ast.expr) -> None:
    """For the statement before a receive on this end. If it sends there, it may hand over."""
    if (sent := _attempt(statement)) and isinstance(end, ast.Name) and end.id == sent.end:
        sent.method.attr = sent.method.attr.replace("send", "ask")


def take_last(statement: ast.stmt, end: ast.expr) -> None:
    """For the statement before the close of this end. A last message is not worth a lane."""
    match statement, end:
        case ast.Assign(_, ast.IfExp() as take), ast.Name(name) if _taken_from(take) == name:
            take.test = inbox = nodes.name(f"{name}.inbox")
            take.body = nodes.method(inbox, "pop", ast.Constant(0))
            take.orelse = ast.Await(nodes.call(f"{name}.receive"))


# Sends


def send_in_line(
    suite: list[ast.stmt], fresh: Fresh, loop: ast.stmt | None = None
) -> dict[str, None]:
    """Saves the call in each send of a loop that only answers, or that waits for no answer.

    `loop` is the innermost one around the suite. Gives the variables that must be empty before it.
    """
    needed: dict[str, None] = {}
    done: list[ast.stmt] = []  # the suite stays whole meanwhile, for `_only_sends` to see
    head = loop and _head(loop)
    for statement in suite:
        sent = _attempt(statement)
        if sent and head and len(sent.messages) == 1 and sent.end == head[1]:
            statement = _answer(statement, sent)
        elif sent and loop and len(sent.messages) == 2 and _only_sends(loop, sent.end):
            name, statement = _append(statement, sent, _has_one_label(loop, sent), fresh)
            needed[name] = None
        elif isinstance(statement, ast.For | ast.While):
            inside = send_in_line(statement.body, fresh, statement)
            done += [nodes.assign(ast.Name(name), ast.Tuple([])) for name in inside]
        elif isinstance(statement, ast.If | ast.Try):
            for inner in (statement.body, statement.orelse):
                needed |= send_in_line(inner, fresh, loop)
        done.append(statement)
    suite[:] = done
    return needed


def _answer(usual: ast.stmt, sent: _Attempt) -> ast.stmt:
    """Each round takes a message first, so this cannot fill the asker's buffer without end."""
    is_asked = nodes.compare(nodes.name(f"{sent.end}.asker"), ast.IsNot(), ast.Constant(None))
    append = nodes.call(f"{sent.end}.asker.append", *sent.messages)
    return ast.If(is_asked, [ast.Expr(append)], [usual])


def _append(usual: ast.stmt, sent: _Attempt, as_run: bool, fresh: Fresh) -> tuple[str, ast.stmt]:
    """Gives the variable, and the statement:

    if ch_run and len(ch_run) < 256:          if ch_lane and len(ch_lane) < 511:
        ch_run.append(x)                          ch_lane.append(label)
                                                  ch_lane.append(x)
    else:                                     else:
        ...  # the usual send                     ...
        ch_run = ch.run_of(label)                 ch_lane = ch.peer.lane
    """
    name = fresh(f"{sent.end}_{'run' if as_run else 'lane'}")
    label, message = sent.messages
    if as_run:
        most, messages, found = RUN_SIZE, [message], nodes.call(f"{sent.end}.run_of", label)
    else:
        most, messages, found = LANE_SIZE - 1, [label, message], nodes.name(f"{sent.end}.peer.lane")
    has_room = nodes.compare(nodes.call("len", ast.Name(name)), ast.Lt(), ast.Constant(most))
    test = nodes.junction(ast.And(), ast.Name(name), has_room)
    appends: list[ast.stmt] = [ast.Expr(nodes.call(f"{name}.append", each)) for each in messages]
    return name, ast.If(test, appends, [usual, nodes.assign(ast.Name(name), found)])


def _only_sends(loop: ast.stmt, end: str) -> bool:
    """Whether the name stands for one end all through the loop, which receives nothing on it."""
    return not any(_taken_from(node) == end or end in _bound_by(node) for node in ast.walk(loop))


def _has_one_label(loop: ast.stmt, sent: _Attempt) -> bool:
    """Whether all that the loop sends on this end with a label has the same one, a constant."""
    attempts = (each for each in map(_attempt, ast.walk(loop)) if each and each.end == sent.end)
    labels = {ast.unparse(each.messages[0]) for each in attempts if len(each.messages) == 2}
    return len(labels) == 1 and not any(labels.intersection(_bound_by(n)) for n in ast.walk(loop))


def _bound_by(node: ast.AST) -> Iterator[str]:
    for target in getattr(node, "targets", None) or [getattr(node, "target", None)]:
        if target:
            yield from (name.id for name in ast.walk(target) if isinstance(name, ast.Name))


# Receives


def take_in_runs(statements: Iterable[ast.stmt], fresh: Fresh) -> None:
    """Where a loop goes on for as long as it gets one label and a message, takes many at once:

    while True:
        label = ch.lane.popleft() if ch.lane else await ch.take()
        if label == done:
            ...
        for x in (ch.lane.popleft(),) if ch.lane else await ch.take_run(label):
            sum += x
    """
    for loop in [node for node in _walk(statements) if isinstance(node, ast.While)]:
        if not (head := _head(loop)):
            continue
        label, end = head
        takes = [node for node in _walk(loop.body[1:]) if _taken_from(node) == end]
        if len(takes) != 1:  # labels that alternate make no runs, and would pay for the `for`
            continue
        for suite, start, is_last in _arms(loop.body, 1, label, is_last=True):
            arm = suite[start:]
            if _starts_with(arm[0], takes[0]) and _goes_round(arm, end, takes[0], is_last):
                loop_over_run = _for_each(arm, takes[0], end, label, fresh)
                suite[start:] = [loop_over_run] if is_last else [loop_over_run, ast.Continue()]
                break


def _arms(
    suite: list[ast.stmt], start: int, label: str, *, is_last: bool
) -> Iterator[tuple[list[ast.stmt], int, bool]]:
    """Where only tests of the label lead, and whether the round ends with that suite."""
    for at, statement in enumerate(suite[start:], start):
        match statement:
            case ast.If(ast.Compare(ast.Name(tested), _, [ast.Name() | ast.Constant()])) if (
                tested == label
            ):
                for inner in (statement.body, statement.orelse):
                    yield from _arms(inner, 0, label, is_last=is_last and at + 1 == len(suite))
                if statement.orelse or not isinstance(statement.body[-1], nodes.EXITS):
                    return
            case _:
                yield suite, at, is_last
                return


def _starts_with(node: ast.AST, take: ast.AST) -> bool:
    """Whether only variables and constants are evaluated before the receive."""
    if isinstance(node, ast.Assign | ast.AugAssign | ast.Expr | ast.BinOp | ast.Call | ast.Tuple):
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.expr) and not nodes.is_atom(child):
                return _starts_with(child, take)
    return node is take


def _goes_round(arm: list[ast.stmt], end: str, take: ast.AST, is_last: bool) -> bool:
    """Whether the next use of the end is the loop's next receive, unless something fails."""
    own = set(ast.walk(take))
    if any(
        isinstance(node, ast.Name) and node.id == end and node not in own
        for statement in arm
        for node in ast.walk(statement)
    ):
        return False
    returns = any(isinstance(node, ast.Return) for node in _walk(arm))
    return not (returns or _breaks(arm)) and (is_last or isinstance(arm[-1], ast.Continue))


def _breaks(statements: Iterable[ast.AST]) -> bool:
    """Whether a `break` leaves the loop around them."""
    return any(
        isinstance(node, ast.Break)
        or _breaks(
            node.orelse if isinstance(node, ast.For | ast.While) else ast.iter_child_nodes(node)
        )
        for node in statements
        if isinstance(node, ast.stmt | ast.ExceptHandler)
    )


def _for_each(arm: list[ast.stmt], take: ast.AST, end: str, label: str, fresh: Fresh) -> ast.stmt:
    match arm[0]:
        case ast.Assign([ast.Name(name)], value) if value is take:
            del arm[0]
        case _:
            name = fresh("item")
            nodes.replace_all(arm[0], lambda node: ast.Name(name) if node is take else node)
    assert isinstance(take, ast.IfExp)  # changed in place, since it is marked with its site
    take.body = ast.Tuple([take.body])
    take.orelse = ast.Await(nodes.call(f"{end}.take_run", ast.Name(label)))
    nodes.drop_final(arm, ast.Continue)
    return ast.For(ast.Name(name), take, arm or [ast.Pass()], [], lineno=0)


def _walk(statements: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """All the nodes, but for those of inner functions."""
    for node in statements:
        if not isinstance(node, nodes.FUNCTIONS):
            yield node
            yield from _walk(ast.iter_child_nodes(node))
