"""A pool of threads and its rules: PR0 to PR4, link, services and failures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import NamedTuple

from datsc.core import ir
from datsc.diagnostics.source import Span
from datsc.explore.machine import Machine, Request, State
from datsc.explore.memory import Memory, Visible
from datsc.explore.outside import PAUSES
from datsc.explore.reducibility import is_reducible
from datsc.explore.values import (
    SESSION_FAILED,
    Cause,
    End,
    Fatal,
    Node,
    SessionFailure,
    Stuck,
    Value,
)

MAIN = 0

# Each partial redex, what its thread waits for, and the partial redex that it matches.
WAITS = {
    "prim#send": ("to send", "prim#recv"),
    "prim#recv": ("to receive", "prim#send"),
    "prim#choose": ("to send a label", "prim#offer"),
    "prim#offer": ("to receive a label", "prim#choose"),
    "prim#close": ("to close", "prim#wait"),
    "prim#wait": ("for its peer to close", "prim#close"),
    "prim#role_send": ("to send", "prim#role_recv"),
    "prim#role_recv": ("to receive", "prim#role_send"),
    "prim#role_offer": ("to receive", "prim#role_send"),
}
SENDS = {
    "prim#send": ("PR4", "sends to"),
    "prim#role_send": ("PR4", "sends to"),
    "prim#choose": ("PR4", "sends a label to"),
    "prim#close": ("PR4-clos", "closes its channel to"),
}


class Unsupported(Exception):
    """An operation that the evaluator does not have. The arguments are its name and its place."""


class Thread(NamedTuple):
    state: State
    history: int
    place: Span | None
    request: Request | None = None
    wants_turn: bool = False


class Event(NamedTuple):
    """One step of a schedule."""

    rule: str
    thread: int
    action: str
    place: Span | None
    previous: Event | None


class Ending(NamedTuple):
    code: int
    failure: str = ""


class Pool:
    """The threads on one schedule."""

    def __init__(self, program: ir.Program, arguments: Sequence[str], memory: Memory) -> None:
        self.memory = memory
        self.machine = Machine(program, arguments, self.memory)
        self.threads = {MAIN: Thread(self.machine.start, self.memory.history, None)}
        self.holders: dict[End, int] = {}  # the threads' channel sets
        self.latest: Event | None = None
        self.violation: Event | None = None  # the first step that broke the invariant
        self.ending: Ending | None = None  # set when the main thread fails or any thread exits
        self._enabled = {MAIN: None}  # threads that can take a step, oldest first
        self._peers: dict[End, End] = {}
        self._waiting: dict[End, int] = {}
        self._lost: dict[End, Cause] = {}
        self._offered: dict[End, Value] = {}  # payloads whose labels have been read
        self._failures: tuple[Cause, ...] = ()  # that ended a thread
        self._handled: frozenset[SessionFailure] = frozenset()
        self._started = 1
        self._ended = 0  # stands for the threads that are gone
        self._code = 0
        self._sets_changed = False

    def fork(self) -> Pool:
        self.memory.budget.spend((len(self.threads) + len(self._peers)) // 4)
        other = copy(self)
        other.memory = self.memory.fork()
        for name in ("threads", "holders", "_enabled", "_peers", "_waiting", "_lost", "_offered"):
            setattr(other, name, dict(getattr(self, name)))
        return other

    def key(self) -> int:
        """Equal for pools that different schedules have brought to the same state."""
        threads = sorted(thread.history for thread in self.threads.values())
        return hash((*threads, self._ended, self.memory.digest, self.memory.output))

    def enabled(self) -> Iterator[int]:
        """The threads that can step. Of two matching threads, this has the later to block."""
        return iter(() if self.ending else self._enabled)

    def wants_turn(self, choice: int) -> bool:
        """Whether the order of this step and others can matter."""
        return self.threads[choice].wants_turn

    def result(self) -> Ending:
        """How the program ends, once no thread is left."""
        handled = {c.exception or c for failure in self._handled if (c := failure.cause)}
        unseen = sorted(str(c) for c in self._failures if (c.exception or c) not in handled)
        return self.ending or (Ending(1, unseen[0]) if unseen else Ending(self._code))

    def step(self, number: int) -> None:
        """Applies the one rule that fits a thread, and checks the invariant."""
        thread = self.threads[number]
        del self._enabled[number]
        self.machine.memory, self.machine.place = self.memory, thread.place
        self.memory.history, self.memory.has_turn = thread.history, thread.wants_turn
        self.memory.observe("step")
        self.memory.budget.spend(4)
        try:
            if thread.request is None:
                self._compute(number, thread.state)
            else:
                self._serve(number, thread.request)
        except Stuck as error:
            self._record("stuck", number, str(error))
            raise
        except (TypeError, AttributeError, IndexError) as error:
            self._record("stuck", number, "uses a value of the wrong type")
            raise Stuck from error
        if self._sets_changed and self.violation is None:
            self._sets_changed = False
            self.memory.budget.spend(len(self.holders) // 4)
            if not is_reducible(self._channels()):
                self.violation = self.latest

    def _channels(self) -> Iterator[tuple[int, int]]:
        for end, holder in self.holders.items():
            peer = self._peers[end]
            if end.session:  # it joins its roles as a star
                yield from [(holder, -id(end.session))] * end.stands_for_role
            elif id(end) < id(peer) and peer in self.holders:
                yield holder, self.holders[peer]

    def _record(self, rule: str, number: int, action: str) -> None:
        self.latest = Event(rule, number, action, self.machine.place, self.latest)

    def _resume(self, number: int, state: State, *, wants_turn: bool = False) -> None:
        thread = Thread(state, self.memory.history, self.machine.place, None, wants_turn)
        self.threads[number] = thread
        self._enabled[number] = None

    def _compute(self, number: int, state: State) -> None:
        """PR0, up to the next step that involves the pool or needs a turn."""
        step, budget, printed = self.machine.step, self.memory.budget, len(self.memory.output)
        try:
            while state[0] is not None or state[2] is not None:
                budget.spend(1)
                state = step(state)
        except Visible:
            self._resume(number, state, wants_turn=True)
        except Request as request:
            self._block(number, state, _towards_peer(request.with_traceback(None)))
        except Fatal as failure:
            self._block(number, state, Request("fail", (str(failure),), state[2]))
        else:
            self._block(number, state, Request("end", (state[1],), None))
        if text := self.memory.output[printed:]:
            self._record("PR0", number, f"prints {text!r}")

    def _block(self, number: int, state: State, request: Request) -> None:
        # These may end the program, or give a lazy value back to other threads.
        visible = request.name in ("prim#exit", "fail", "raise")
        self.threads[number] = Thread(
            state, self.memory.history, self.machine.place, request, visible
        )
        if request.name in WAITS:
            end = self._own(number, request.arguments[0])
            self._waiting[end] = number
            self._wake(end)
        else:
            self._enabled[number] = None

    def _wake(self, end: End) -> None:
        """Enables the thread that waits on an end, if its peer matches it or is lost."""
        peer = self._peers[end]
        if end in self._waiting and self._waiting.get(peer) not in self._enabled:
            names = [self._asks(each).name for each in (end, peer) if each in self._waiting]
            matches = len(names) == 2 and any(WAITS[a][1] == b for a, b in (names, names[::-1]))
            if matches or peer in self._lost:
                self._enabled[self._waiting[end]] = None

    def _asks(self, end: End) -> Request:
        request = self.threads[self._waiting[end]].request
        assert request is not None
        return request

    def _own(self, number: int, end: Value) -> End:
        if end not in self.holders:
            raise Stuck("uses an end that is gone" if isinstance(end, End) else "uses no channel")
        if end in self._waiting:
            raise Stuck(f"uses the end on which thread {self._waiting[end]} waits")
        if self.holders[end] != number:
            self._record("PR0", number, f"takes an end from thread {self.holders[end]}")
            self.violation = self.violation or self.latest
            self.holders[end] = number
        assert isinstance(end, End)
        return end

    def _serve(self, number: int, request: Request) -> None:
        result: Value = None
        match request.name, request.arguments:
            case name, _ if name in WAITS:
                return self._communicate(number, request)
            case "raise", [exception]:
                return self._raise(number, request, exception)
            case "fail", [message]:
                self.machine.unwind(request.context, None)
                return self._fail(number, self._cause(message), is_new=True)
            case "end", [value]:
                self._record("PR2", number, "ends")
                self._code = (value or 0) % 256 if number == MAIN else self._code
                return self._remove(number)
            case "prim#exit", [code]:
                self.ending = Ending(code % 256)
            case "prim#spawn", [body]:
                self._start("PR1", number, body, 0)
            case "prim#create" | "prim#create_client", [body]:
                (result,) = self._start("PR3", number, body, 1)
            case "prim#create2", [body]:
                result = self._start("create2", number, body, 2)
            case "prim#role_create", bodies:
                result = self._start_roles(number, bodies)
            case "prim#role_take", [end]:
                result = self._offered.pop(self._own(number, end))
            case "prim#role_close", [role]:
                self._record("close", number, "leaves its session")
                for end in filter(None, role):
                    del self.holders[self._own(number, end)]
            case "prim#service" | "prim#pool", [*_, body]:
                result = body
            case "prim#request", [body]:
                (result,) = self._start("service", number, body, 1)
            case "prim#link", [one, other]:
                self._link(number, one, other)
            case "pause", _:
                pass
            case name, [*_, time] if name in PAUSES and (time is None or time >= 0):
                pass  # a timer is None; a negative time is left to Python
            case name, _:
                raise Unsupported(name, self.machine.place)
        return self._resume(number, (None, result, request.context))

    def _hand_over(self, value: Value, giver: int, taker: int) -> None:
        for end in self.memory.ends_in([value]):
            if self.holders.get(end) == giver:
                self.holders[end] = taker
                self._sets_changed = True

    def _spawn(
        self, rule: str, parent: int, body: Value, given: Sequence[Value], at: int = 0
    ) -> int:
        """`at` tells apart the threads that one step starts."""
        child, self._started = self._started, self._started + 1
        self._record(rule, parent, f"starts thread {child}")
        self._hand_over(body, parent, child)
        state = self.machine.call(body, given, None)
        self.threads[child] = Thread(state, hash((self.memory.history, at)), self.machine.place)
        self._enabled[child] = None
        return child

    def _start_roles(self, parent: int, bodies: Sequence[Value]) -> Value:
        session, roles = Node(None, ()), range(len(bodies) + 1)
        ends = {(a, b): End(session, b == (a == 0)) for a in roles for b in roles if a != b}
        self._peers |= {end: ends[b, a] for (a, b), end in ends.items()}
        first, *others = [tuple(ends.get((a, b)) for b in roles) for a in roles]
        self.holders |= dict.fromkeys(filter(None, first), parent)
        for at, (body, role) in enumerate(zip(bodies, others, strict=True)):
            child = self._spawn("PR3", parent, body, [role], at)
            self.holders |= dict.fromkeys(filter(None, role), child)
        self._sets_changed = True
        return first

    def _start(self, rule: str, parent: int, body: Value, channels: int) -> tuple[End, ...]:
        pairs = [(End(), End()) for _ in range(channels)]
        child = self._spawn(rule, parent, body, [positive for positive, _ in pairs])
        for positive, negative in pairs:
            self._peers |= {positive: negative, negative: positive}
            self.holders |= {positive: child, negative: parent}
            self._sets_changed = True
        return tuple(negative for _, negative in pairs)

    def _communicate(self, number: int, request: Request) -> None:
        """PR4: two matching threads step together."""
        end = request.arguments[0]
        peer = self._peers[end]
        if peer in self._lost:
            del self._waiting[end]
            cause = self._lost[peer]
            self.memory.observe(str(cause))
            failure = SessionFailure(SESSION_FAILED, (str(cause),), cause=cause)
            self._block(
                number, self.threads[number].state, Request("raise", [failure], request.context)
            )
            return
        source, target = (end, peer) if request.name in SENDS else (peer, end)
        sending, receiving = self._asks(source), self._asks(target)
        sender, receiver = self._waiting.pop(source), self._waiting.pop(target)
        message = sending.arguments[1] if sending.arguments[1:] else None
        self._hand_over(message, sender, receiver)
        if sending.name == "prim#close":
            self._discard(end, peer)
        if receiving.name == "prim#role_offer":
            message, self._offered[target] = sending.arguments[1]
        elif receiving.name == "prim#role_recv":
            _, message = sending.arguments[1]
        meeting = (self.threads[sender].history, self.threads[receiver].history)
        for party, asked, value in ((receiver, receiving, message), (sender, sending, None)):
            self.memory.history = hash((*meeting, party == sender))
            self.machine.place = self.threads[party].place
            self._resume(party, (None, value, asked.context))
        rule, action = SENDS[sending.name]
        self._record(rule, sender, f"{action} thread {receiver}")

    def _discard(self, *ends: End) -> None:
        for end in ends:
            del self.holders[end], self._peers[end]
        self._sets_changed = True

    def _link(self, number: int, one: Value, other: Value) -> None:
        one, other = self._own(number, one), self._own(number, other)
        left, right = self._peers[one], self._peers[other]
        if one is other or left is other:
            raise Stuck("links a channel to itself")
        self._record("link", number, "links two channels")
        self._discard(one, other)
        self._peers |= {left: right, right: left}
        self._wake(left)
        self._wake(right)

    def _cause(self, message: str, exception: Node | None = None) -> Cause:
        return Cause(message, line_of(self.machine.place), exception)

    def _raise(self, number: int, request: Request, exception: Node) -> None:
        state = self.machine.unwind(request.context, exception)
        inherited = exception.cause if isinstance(exception, SessionFailure) else None
        if isinstance(exception, SessionFailure):
            self._handled = self._handled | {exception} if state else self._handled - {exception}
        if state is None:
            cause = inherited or self._cause(f"uncaught {_describe(exception)}", exception)
            self._fail(number, cause, is_new=inherited is None)
            return
        cause = inherited or self._cause(_describe(exception), exception)
        self._record("failure", number, f"catches {_describe(exception)}")
        kept = self.memory.ends_in(self.machine.live_values(state[2]))
        self._cancel(number, cause, kept)
        self._resume(number, state)

    def _fail(self, number: int, cause: Cause, *, is_new: bool) -> None:
        self._record("failure", number, f"fails: {cause.message}")
        if number == MAIN:
            self.ending = Ending(1, str(cause))
        elif is_new:
            self._failures += (cause,)
        self._cancel(number, cause, ())
        self._remove(number)

    def _cancel(self, number: int, cause: Cause, kept: Iterable[End]) -> None:
        self.memory.budget.spend(len(self.holders) // 4)
        spared = set(kept)
        for end, holder in list(self.holders.items()):
            if holder == number and end not in spared:
                del self.holders[end]
                self._lost[end] = cause
                self._wake(self._peers[end])

    def _remove(self, number: int) -> None:
        del self.threads[number]
        self._ended += self.memory.history


def _towards_peer(request: Request) -> Request:
    """An operation on a role's end, as one on the channel between the role and its peer."""
    match request.name, request.arguments:
        case "prim#role_send", [role, peer, label, payload]:
            return Request(request.name, [role[peer], (label, payload)], request.context)
        case "prim#role_recv" | "prim#role_offer" | "prim#role_take", [role, peer]:
            return Request(request.name, [role[peer]], request.context)
        case "prim#role_ready", [role, peer, timer]:
            return Request("prim#ready_before", [role[peer], timer], request.context)
    return request


def line_of(place: Span | None) -> str:
    return f"{place.source.path}:{place.line}" if place else ""


def _describe(exception: Node) -> str:
    name = exception.tag.name if isinstance(exception.tag, ir.Constructor) else exception.tag
    shown = [repr(x) if isinstance(x, int | float | str) else "..." for x in exception.initial]
    return f"exception {name}({', '.join(shown)})"
