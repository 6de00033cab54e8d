"""Runs a program on every schedule."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from datsc.core import ir
from datsc.explore.memory import Budget, Memory
from datsc.explore.pool import WAITS, Event, Pool, line_of
from datsc.explore.races import RacingPool
from datsc.explore.values import BoundReached, Stuck, TooLarge

_LIE = "a cast or an axiom may be false"


class Outcome(NamedTuple):
    """What one schedule printed, and how it ended."""

    output: str
    code: int
    failure: str


class Fault(NamedTuple):
    """A state that the paper's theorems rule out, and a schedule that leads to it."""

    message: str
    schedule: list[Event]
    violation: Event | None  # the step after which the channel sets were not DF-reducible
    details: Sequence[str] = ()


@dataclass
class Exploration:
    outcomes: set[Outcome] = field(default_factory=set)
    deadlock: Fault | None = None  # or another state in which no rule applies; ends the search
    irreducible: Fault | None = None
    complete: bool = True  # the bound was not reached
    too_large: bool = False  # the bound that was reached is on the size of a value
    states: int = 0  # distinct pools at which the schedule had a choice


def explore(
    program: ir.Program,
    bound: int,
    arguments: Sequence[str] = (),
    read_input: Callable[[], bytes] = bytes,
    *,
    every_order: bool = False,
) -> Exploration:
    """Searches depth first, for at most `bound` steps in all.

    Two steps commute unless both print, use shared memory or may end the program. Orders of
    commuting steps lead to the same pool, so only one is tried, unless `every_order` is set.
    """
    found, budget = Exploration(), Budget(bound)
    seen: set[int] = set()
    pool: Pool = RacingPool(program, arguments, Memory(budget, cache(read_input)))
    pending = [(pool, choice) for choice in pool.enabled()]
    try:
        while pending and found.deadlock is None:
            origin, choice = pending.pop()
            pool = origin.fork()
            pool.step(choice)
            choices = _run_to_choice(pool, every_order)
            _note_violation(found, pool)
            if not choices:
                _finish(found, pool)
            elif (key := pool.key()) not in seen:
                seen.add(key)
                pending += [(pool, choice) for choice in reversed(choices)]
    except BoundReached as reason:
        _note_violation(found, pool)
        found.complete, found.too_large = False, isinstance(reason, TooLarge)
    except Stuck:
        found.deadlock = _fault("a thread is stuck: no rule applies to it", pool, [_LIE])
    found.states = len(seen)
    return found


def _run_to_choice(pool: Pool, every_order: bool) -> list[int]:
    while True:
        choices = []
        for number in pool.enabled():
            if not (every_order or pool.wants_turn(number)):
                choices = [number]
                break
            choices.append(number)
            pool.memory.budget.spend(len(choices) % 8 == 0)
        if len(choices) != 1:
            return choices
        pool.step(choices[0])


def _note_violation(found: Exploration, pool: Pool) -> None:
    if pool.violation and not found.irreducible:
        message = "the threads' channel sets are not DF-reducible"
        found.irreducible = Fault(message, _schedule(pool.violation), pool.violation)


def _finish(found: Exploration, pool: Pool) -> None:
    if pool.ending or not (pool.threads or pool.holders):
        found.outcomes.add(Outcome(pool.memory.output, *pool.result()))
        return
    details = [
        f"{line_of(thread.place)}: thread {number} waits "
        + (WAITS[thread.request.name][0] if thread.request.name in WAITS else "in a race")
        for number, thread in pool.threads.items()
        if thread.request
    ]
    gone = sorted(set(pool.holders.values()) - set(pool.threads))
    details += [f"thread {number} has ended, and still holds a channel" for number in gone]
    message = "deadlock: every thread is blocked" if pool.threads else "a channel is never closed"
    found.deadlock = _fault(message, pool, details)


def _fault(message: str, pool: Pool, details: Sequence[str] = ()) -> Fault:
    return Fault(message, _schedule(pool.latest), pool.violation, details)


def _schedule(event: Event | None) -> list[Event]:
    events = []
    while event is not None:
        events.append(event)
        event = event.previous
    return events[::-1]
