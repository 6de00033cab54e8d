"""Multiparty sessions, as generated code uses them.

A role's end is a tuple with an `End` for each other role, at that role's position, and None at its
own. So each ordered pair of roles has a queue, and a failure cancels the ends as in any tuple.
A message is a pair of its label's number and its payload: None, the only one, or a tuple.

    if not ch[peer].try_send((label, payload)):
        await ch[peer].send((label, payload))
    payload = (ch[peer].inbox.pop(0) if ch[peer].inbox else await ch[peer].receive())[1]

An offer leaves the message at the head of the inbox, where the clause for its label takes it:

    label = (ch[peer].inbox or await ch[peer].arrival())[0][0]
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from datsrt.channels import MOST_READY, End
from datsrt.scheduler import Body, Scheduler, current, give_way

__all__ = ["create", "finish"]

RoleEnd = Sequence[Any]


def connect(scheduler: Scheduler, roles: int) -> list[RoleEnd]:
    """The ends of a new session, one for each role."""
    ends: list[list[End | None]] = [[None] * roles for _ in range(roles)]
    for role in range(roles):
        for peer in range(role):
            near = ends[role][peer] = End()
            ends[peer][role] = near.pair(scheduler)
    return [tuple(each) for each in ends]


def create(*players: Callable[..., Body]) -> RoleEnd:
    """Starts a thread for each role but the first, and gives the first role's end."""
    scheduler = current.get()
    first, *others = connect(scheduler, len(players) + 1)
    for player, end in zip(players, others, strict=True):
        scheduler.start(player(end))
    return first


def close(role: RoleEnd) -> None:
    for end in role:
        if end is not None:
            end.leave()


async def finish(role: RoleEnd) -> None:
    """Closes, and gives way in a crowd, or a loop of sessions would fill memory with threads."""
    close(role)
    if len(current.get().ready) > MOST_READY:
        await give_way()
