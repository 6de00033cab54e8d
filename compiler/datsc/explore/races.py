"""The rules for races, timed waits and cancellation.

A job is a thread with a channel for its one result, and a race holds the other ends. A job whose
race is gone is stopped at a wait. That, and running out of time, are a thread's other step: the
choice `~n` beside the choice `n`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from datsc.core import ir
from datsc.explore.machine import Request, State
from datsc.explore.memory import Memory
from datsc.explore.outside import PAUSES
from datsc.explore.pool import SENDS, WAITS, Pool
from datsc.explore.values import SESSION_FAILED, Cause, End, Node, SessionFailure, Value

# A thread that asks for one of these goes on only when `enabled` finds that it can.
_UNDECIDED = ("prim#race_next", "prim#ready_before", "deliver")
_STOPS_AT = (*WAITS, *PAUSES, "pause", "prim#race_next", "prim#ready_before")


class RacingPool(Pool):
    """A pool with all the rules."""

    def __init__(self, program: ir.Program, arguments: Sequence[str], memory: Memory) -> None:
        super().__init__(program, arguments, memory)
        self._jobs: dict[int, End] = {}  # each job, and its race's end of the result's channel
        self._undecided: dict[int, Request] = {}
        self._takes_other_step = False

    def fork(self) -> RacingPool:
        other = super().fork()
        assert isinstance(other, RacingPool)
        other._jobs, other._undecided = dict(self._jobs), dict(self._undecided)
        return other

    def enabled(self) -> Iterator[int]:
        yield from super().enabled()
        if self.ending:
            return
        self.memory.budget.spend((len(self._jobs) + len(self._undecided)) // 4)
        for number, request in self._undecided.items():
            if self._can_go_on(number, request):
                yield number
            if request.name == "prim#ready_before" and not self._is_stopped(number):
                yield ~number
        for number in filter(self._is_stopped, self._jobs):
            if (asked := self.threads[number].request) and asked.name in _STOPS_AT:
                yield ~number

    def wants_turn(self, choice: int) -> bool:
        """What a job does at a wait does not commute with stopping it."""
        if choice < 0 or choice in self._undecided or super().wants_turn(choice):
            return True
        request = self.threads[choice].request
        if request is None or request.name not in _STOPS_AT:
            return request is not None and request.name == "prim#cancel"
        partner = request.name in WAITS and self._waiting.get(self._peers[request.arguments[0]])
        return choice in self._jobs or partner in self._jobs

    def step(self, number: int) -> None:
        self._takes_other_step = number < 0
        number = max(number, ~number)
        self._undecided.pop(number, None)
        self._enabled[number] = None
        super().step(number)

    def _is_stopped(self, number: int) -> bool:
        return self._jobs.get(number) in self._lost

    def _can_go_on(self, number: int, request: Request) -> bool:
        if request.name == "deliver":
            return self._is_stopped(number) or self._taker(number) is not None
        if request.name == "prim#race_next":
            return False  # the job that delivers takes the step
        awaited = request.arguments[0]
        if isinstance(awaited, End):
            peer = self._peers[awaited]
            return peer in self._lost or (peer in self._waiting and self._asks(peer).name in SENDS)
        ends = self.memory.peek(awaited, 0)
        finished = (job for job, asked in self._undecided.items() if asked.name == "deliver")
        return any(self._jobs[job] in ends for job in finished)

    def _taker(self, job: int) -> int | None:
        """The thread that waits for the next result of this job's race."""
        end = self._jobs[job]
        request = self._undecided.get(owner := self.holders[end])
        if request is None or request.name != "prim#race_next":
            return None
        return owner if end in self.memory.peek(request.arguments[0], 0) else None

    def _block(self, number: int, state: State, request: Request) -> None:
        if request.name == "end" and number in self._jobs:
            request = Request("deliver", request.arguments, None)
        super()._block(number, state, request)
        if request.name in _UNDECIDED:
            del self._enabled[number]
            self._undecided[number] = request

    def _serve(self, number: int, request: Request) -> None:
        if self._takes_other_step and self._is_stopped(number):
            return self._stop(number, request)
        result: Value = None
        match request.name, request.arguments:
            case "prim#race_make", _:
                result = Node(None, [()])
            case "prim#race_free", _:
                pass
            case "prim#race_size", [race]:
                result = len(self.memory.read(race, 0))
            case "prim#race_add", [race, body]:
                self._add(number, race, body)
            case "deliver", [outcome]:
                return self._deliver(number, outcome)
            case "prim#ready_before", _:
                result = not self._takes_other_step
                self.memory.observe(result)
                self._record("wait", number, "finds it ready" if result else "runs out of time")
            case "prim#cancel", [value]:
                what = "race" if isinstance(value, Node) else "channel"
                self._record("cancel", number, f"cancels a {what}")
                kept = self.holders.keys() - self.memory.ends_in([value])
                self._cancel(number, self._cause(f"the {what} was cancelled"), kept)
            case _:
                return super()._serve(number, request)
        return self._resume(number, (None, result, request.context))

    def _add(self, number: int, race: Node, body: Value) -> None:
        job, (near, far) = self._started, (End(), End())
        self._start("race", number, body, 0)
        self._peers |= {near: far, far: near}
        self.holders |= {near: number, far: job}
        self._sets_changed = True
        self._jobs[job] = near
        self.memory.write(race, 0, (*self.memory.read(race, 0), near))

    def _deliver(self, job: int, outcome: Value) -> None:
        """The outcome is the job's result, or the cause of its failure."""
        owner = None if self._is_stopped(job) else self._taker(job)
        end = self._jobs.pop(job)
        self._remove(job)
        if owner is None:
            return self._cancel(job, self._lost[end], ())
        self._record("race", job, f"is the next to finish for thread {owner}")
        asked, waiting = self._undecided.pop(owner), self.threads[owner]
        (race,) = asked.arguments
        self.memory.write(race, 0, tuple(e for e in self.memory.read(race, 0) if e is not end))
        self._discard(end, self._peers[end])
        self.memory.observe(waiting.history)
        self.machine.place = waiting.place
        if isinstance(outcome, Cause):
            failure = SessionFailure(SESSION_FAILED, (str(outcome),), cause=outcome)
            return self._block(owner, waiting.state, Request("raise", [failure], asked.context))
        self._hand_over(outcome, job, owner)
        return self._resume(owner, (None, outcome, asked.context))

    def _stop(self, job: int, request: Request) -> None:
        self.memory.observe("stopped")
        self._waiting = {end: thread for end, thread in self._waiting.items() if thread != job}
        self.machine.unwind(request.context, None)
        self._fail(job, self._lost[self._jobs[job]], is_new=False)

    def _fail(self, number: int, cause: Cause, *, is_new: bool) -> None:
        state = self.threads[number].state
        super()._fail(number, cause, is_new=is_new)
        if number in self._jobs:
            self._block(number, state, Request("deliver", [cause], None))

    def _cancel(self, number: int, cause: Cause, kept: Iterable[End]) -> None:
        """A job keeps its own end until it delivers."""
        own = [self._peers[self._jobs[number]]] if number in self._jobs else []
        super()._cancel(number, cause, [*kept, *own])
