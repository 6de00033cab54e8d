"""Channels, threads and services, as generated code uses them.

Each operation is a method to await. Code that runs often first tries without a coroutine:

    if not end.try_send(message):
        await end.send(message)
    if not end.try_send_both(label, message):
        await end.send(label)
        await end.send(message)
    message = end.lane.popleft() if end.lane else await end.take()
    if not end.try_close():
        await end.close()
    await end.wait()

Any kind of end has to offer just that. A sender that finds the buffer full keeps its message and
parks. The receiver must then call `receive` to get it, so taking from a buffer never has to wake
anyone. With no buffer at all, this is a rendezvous.

An end's `buffer` has three forms. Code may try `inbox` or `lane` at any time before it waits.

- At first it is the `inbox`, a list, which is small. Roles and the earliest modules try that.
- `take` moves a busy end's buffer to its `lane`, a deque, which is quick.
- Messages that all have one label make a *run*: a list of them, with that label left out between
  them. It follows at most one message, which is in the inbox. `take_run` gives it whole, and for
  anything else it is unrolled into the lane.

A peer with unread messages needs no waking, so a loop that only sends appends to its lane or its
run directly. It may keep either in a variable: one that is out of use is empty.

A send that a receive follows uses `try_ask` or `try_ask_both`, which may hand over to the peer.
Meanwhile the peer's `asker` is the sender's buffer, where an answer needs neither room nor waking.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from types import coroutine

from datsrt.errors import Cause
from datsrt.importing import standard_library_first
from datsrt.support import settle
from datsrt.unwinding import abandon, cancel, session_failed

with standard_library_first():
    from typing import Any, TypeAlias, cast

    from datsrt.hosts import in_host as in_trio  # its name in the first release
    from datsrt.scheduler import BUFFER_SIZE, Body, Ending, Parking, Scheduler, current
    from datsrt.stack import nested

__all__ = [
    "End", "Service", "as_thread", "create", "create2", "create_and_run", "in_trio", "link",
    "nested", "spawn",
]  # fmt: skip

# Past this many threads that wait to run, a close waits for its peer. Otherwise a client that
# opens session after session, and never needs an answer, would fill memory with its servers.
MOST_READY = 4096
# Of the takes that miss a lane, one in so many opens one. Busy ends are soon picked this way.
TAKES_PER_LANE = 16
# Built modules have these two as literals, so they can only grow.
LANE_SIZE = 512
RUN_SIZE = 256
_IN_RUN = -1  # as a capacity, it turns away whatever would overtake the run
_NO_LANE: Any = ()
_LEFT: Any = object()  # stands for a parked thread: see `End.try_leave`

Buffer: TypeAlias = list[Any] | deque[Any]


class End(Parking):
    """One end of a channel. Both polarities are alike at run time."""

    __slots__ = (
        *("asker", "buffer", "capacity", "inbox", "lane", "lost", "peer", "unsent"),
        *("_label", "_taken"),
    )

    peer: End
    capacity: int
    buffer: Buffer
    inbox: list[Any]  # not a deque, which takes 760 bytes when empty
    lane: deque[Any]
    asker: Buffer | None
    unsent: tuple[Any] | None  # the message of a parked sender
    lost: Cause | None  # why this end was cancelled
    _label: Any  # that of the run
    _taken: Iterator[Any]  # what the receiver has yet to see of the last run
    can_raise = True  # false for an end that stands for another process

    # Two calls of an `__init__` would take twice as long.
    def pair(self, scheduler: Scheduler) -> End:
        """Makes a channel out of this new end and another, which it gives."""
        peer = End()
        self.scheduler = peer.scheduler = scheduler
        self.capacity = peer.capacity = scheduler.capacity
        self.parked = self.asker = self.unsent = self.lost = None
        peer.parked = peer.asker = peer.unsent = peer.lost = None
        self.lane = peer.lane = _NO_LANE
        self.inbox = self.buffer = []
        peer.inbox = peer.buffer = []
        self.peer, peer.peer = peer, self
        return peer

    def try_send(self, message: Any) -> bool:
        """Sends if that is possible at once."""
        peer = self.peer
        if peer.parked is not None:
            self.scheduler.ready.append(peer.parked)
            peer.parked = None
        elif len(peer.buffer) >= peer.capacity:
            return False
        peer.buffer.append(message)
        return True

    def try_send_both(self, label: Any, message: Any) -> bool:
        """Sends both if there is room for both, and otherwise neither."""
        peer = self.peer
        buffer = peer.buffer
        unread = len(buffer)
        if unread + 2 > peer.capacity:
            if peer.capacity != _IN_RUN or peer._label is not label or unread >= RUN_SIZE:
                return False
        elif 0 < unread < 3 and buffer is peer.lane:
            if unread == 2:
                peer.inbox.append(peer.lane.popleft())
            peer.buffer = buffer = [buffer.pop()]
            peer.capacity, peer._label = _IN_RUN, label
            self.asker = None  # which is the lane
        else:
            if peer.parked is not None:
                self.scheduler.ready.append(peer.parked)
                peer.parked = None
            buffer.append(label)
        buffer.append(message)
        return True

    def run_of(self, label: Any) -> Any:
        """The peer's run, if it has one with this label, and otherwise something empty."""
        peer = self.peer
        return peer.buffer if peer.capacity == _IN_RUN and peer._label is label else ()

    def try_ask(self, message: Any) -> bool:
        """`try_send`, but a parked peer may run here and now, until it parks again.

        Its answer is then in the buffer, so the sender need not park at all.
        """
        peer, scheduler = self.peer, self.scheduler
        thread = peer.parked
        if thread is None:
            return self.try_send(message)
        if scheduler.handovers:
            scheduler.handovers -= 1
        elif not scheduler.allows_handover(peer):
            return self.try_send(message)
        peer.parked = None
        peer.asker = self.buffer
        peer.buffer.append(message)
        try:
            request = thread.send(None)
        except Exception as error:
            request = Ending(thread, error)
        peer.asker = None
        try:
            request.parked = thread
        except AttributeError:
            scheduler.serve_request(request, thread)
        return True

    # Nearly a copy of `try_ask`, since one more call would add a tenth to a round trip.
    def try_ask_both(self, label: Any, message: Any) -> bool:
        peer, scheduler = self.peer, self.scheduler
        thread = peer.parked
        if thread is None:
            return self.try_send_both(label, message)
        if scheduler.handovers:
            scheduler.handovers -= 1
        elif not scheduler.allows_handover(peer):
            return self.try_send_both(label, message)
        peer.parked = None
        peer.asker = self.buffer
        peer.buffer.append(label)
        peer.buffer.append(message)
        try:
            request = thread.send(None)
        except Exception as error:
            request = Ending(thread, error)
        peer.asker = None
        try:
            request.parked = thread
        except AttributeError:
            scheduler.serve_request(request, thread)
        return True

    @coroutine
    def send(self, message: Any, *, must_wait: bool = False) -> Generator[End, None, None]:
        """Sends at once if it can, and otherwise waits for the peer to take the message."""
        peer = self.peer
        if peer.capacity == _IN_RUN and len(peer.buffer) < RUN_SIZE:
            peer._unroll()
        if not must_wait and self.try_send(message):
            return
        self.unsent = (message,)
        while self.unsent is not None:
            if self.peer.lost is not None:
                raise self._failure(self.peer.lost)
            yield self

    @coroutine
    def send_both(self, label: Any, message: Any) -> Generator[End, None, None]:
        """Sends a label and its message, which is lost if the label fails."""
        try:
            if not self.try_send(label):
                yield from self.send(label)
        except Exception:
            abandon(message)
            raise
        if not self.try_send(message):
            yield from self.send(message)

    @coroutine
    def receive(self) -> Generator[End, None, Any]:
        while not self.buffer:
            peer = self.peer
            if peer.unsent is not None or peer.lost is not None:
                return self._take_unsent()
            yield self
        return self.inbox.pop(0) if self.inbox else self._take_buffered()

    @coroutine
    def arrival(self) -> Generator[End, None, Any]:
        """For a role's end, which has no lane. Gives the inbox once that has a message."""
        while not self.inbox:
            if self.peer.unsent is not None or self.peer.lost is not None:
                self.inbox.append(self._take_unsent())
            else:
                yield self
        return self.inbox

    @coroutine
    def take(self) -> Generator[End, None, Any]:
        """`receive`, for code that runs often and has found nothing in the lane."""
        while not self.buffer:
            if self.peer.unsent is not None or self.peer.lost is not None:
                return self._take_unsent()
            yield self
            if self.lane:
                return self.lane.popleft()
        scheduler = self.scheduler
        scheduler.slow_takes += 1
        if scheduler.slow_takes >= TAKES_PER_LANE and self.capacity == BUFFER_SIZE:
            scheduler.slow_takes = 0
            self.buffer = self.lane = deque(self.inbox)
            self.capacity = LANE_SIZE
            self.inbox.clear()
        return self.inbox.pop(0) if self.inbox else self._take_buffered()

    @coroutine
    def take_run(self, label: Any) -> Generator[End, None, Iterable[Any]]:
        """The message after this label, and perhaps those after more of it. None may be left."""
        while not self.is_ready():
            yield self
        if self.capacity != _IN_RUN or self.inbox or self._label is not label:
            return [(yield from self.receive())]
        self._taken = iter(self._end_run())
        return self._taken

    def _take_buffered(self) -> Any:
        self._unroll()
        return self.lane.popleft()

    def _unroll(self) -> None:
        """Moves the run, if there is one, to the lane."""
        if self.capacity == _IN_RUN:
            run = self._end_run()
            messages = [self._label] * (2 * len(run) - 1)
            messages[::2] = run
            self.lane += self.inbox
            self.lane += messages
            self.inbox.clear()

    def _end_run(self) -> list[Any]:
        run = [*self.buffer]
        self.buffer.clear()  # the sender may still have it at hand
        self.buffer, self.capacity = self.lane, LANE_SIZE
        return run

    def is_ready(self) -> bool:
        return bool(self.buffer) or self.peer.unsent is not None or self.peer.lost is not None

    def try_close(self) -> bool:
        """Closes the negative end if that is possible at once."""
        peer = self.peer
        if peer.parked is not _LEFT:
            ready = self.scheduler.ready
            if peer.parked is not None:
                ready.append(peer.parked)
                peer.parked = None
            elif len(peer.buffer) >= peer.capacity or len(ready) > MOST_READY:
                return False
            peer.buffer.append(None)
        del self.peer  # breaks the cycle, so that the channel is freed without the collector
        return True

    @coroutine
    def close(self) -> Generator[End, None, None]:
        """Closes at once if it can, and otherwise waits for the peer to take the close."""
        if self.try_close():
            return
        try:
            for request in self.send(None, must_wait=True):  # noqa: UP028 (a deadlock names this frame)
                yield request
        except Exception:
            abandon(self)  # the caller has given it up
            raise
        del self.peer

    # To wait for the close is to receive it. The separate name shows in a report of deadlock.
    @coroutine
    def wait(self) -> Generator[End, None, None]:
        try:
            while not self.buffer:
                if self.peer.unsent is not None or self.peer.lost is not None:
                    self._take_unsent()
                    return
                yield self
        except Exception:
            abandon(self)  # the caller has given it up
            raise

    def try_leave(self) -> bool:
        """Lets a thread end where its last act would be `wait`, which saves it a switch.

        If anything but the close comes, `wake` starts another thread to wait in its place.
        """
        peer = self.peer
        if self.buffer or peer.unsent is not None or peer.lost is not None:
            return False
        self.parked = _LEFT
        return True

    def wake(self) -> None:
        if self.parked is _LEFT:
            self.parked = None
            self.scheduler.start(cast("Body", self.wait()))
        super().wake()

    def leave(self) -> None:
        """For a finished role. Nobody sends to it or waits for it, so no thread is told."""
        lost = self.peer.lost
        self.peer.hear_close()
        del self.peer  # breaks the cycle, and this end is no witness of a failure any more
        if lost is not None:
            self.scheduler.failures.review(lost)

    def linkable(self) -> End:
        """An end for `link`, in this one's place. A wire has to make one."""
        return self

    def _take_unsent(self) -> Any:
        peer = self.peer
        if peer.unsent is None:
            assert peer.lost is not None
            raise self._failure(peer.lost)
        (message,), peer.unsent = peer.unsent, None
        peer.wake()
        return message

    def _failure(self, cause: Cause) -> Exception:
        """The session is over: whatever this end was about to send is lost too."""
        cancel([self], cause)
        return session_failed(cause)

    def hear_close(self) -> None:
        """The role at the other side has finished. Only another process needs to be told."""

    def has_witness(self) -> bool:
        """Whether an operation on the peer of this lost end may still raise `SessionFailed`."""
        peer: End | None = getattr(self, "peer", None)
        return peer is not None and peer.can_raise and peer.lost is None and hasattr(peer, "peer")

    def abandon(self, cause: Cause) -> Iterable[object]:
        if self.lost is not None or not hasattr(self, "peer"):
            return ()
        self.peer.wake()
        self._unroll()
        undelivered = [*getattr(self, "_taken", ()), *self.buffer, self.unsent]
        self.lost = cause
        self.capacity = 0
        self.buffer.clear()
        self.unsent = None
        cause.reached_peer = True
        if (earlier := self.peer.lost) is None:
            cause.ends.append(self)
        else:
            self.scheduler.failures.review(earlier)
            self._part(earlier)
        return undelivered

    def _part(self, earlier: Cause) -> None:
        """Breaks the cycles of a channel that has lost both ends, as a close does.

        The peer was lost first, and its cause may hold it, also through a Python traceback.
        """
        peer = self.peer
        if self.can_raise and peer.can_raise:
            peer.lost = Cause(
                earlier.message, earlier.place, foreign=True, deliberate=earlier.deliberate
            )
            self.peer, peer.peer = self._stand_in(earlier), self._stand_in(peer.lost)

    def _stand_in(self, cause: Cause) -> End:
        end = End().pair(self.scheduler)
        del end.peer
        end.lost, end.capacity = cause, 0
        return end


def create(server: Callable[..., Body]) -> End:
    """Starts a thread on one end of a new channel, and gives the other end."""
    scheduler, end = current.get(), End()
    thread = server(end.pair(scheduler))
    scheduler.threads[thread] = None  # `Scheduler.start`, without the call
    scheduler.ready.append(thread)
    return end


def create_and_run(server: Callable[..., Body]) -> End:
    """`create`, for a thread that only sends, links or closes. Most end without being queued."""
    scheduler = current.get()
    if not scheduler.is_plain:
        return create(server)
    end = End()
    thread = server(end.pair(scheduler))
    try:
        request = thread.send(None)
    except StopIteration:
        return end
    except Exception as error:
        scheduler.ready.append(Ending(thread, error))
    else:
        request.parked = thread
    scheduler.threads[thread] = None
    return end


def create2(server: Callable[..., Body]) -> tuple[End, End]:
    """As `create`, with two channels. Unlike it, this can lead to a deadlock."""
    scheduler, first, second = current.get(), End(), End()
    scheduler.start(server(first.pair(scheduler), second.pair(scheduler)))
    return first, second


def spawn(body: Callable[..., Body]) -> None:
    current.get().start(body())


class Service:
    """Starts a thread for each request."""

    __slots__ = ("server",)

    def __init__(self, server: Callable[..., Body]) -> None:
        self.server = server

    def request(self) -> End:
        return create(self.server)


def as_thread(function: Callable[..., Any]) -> Callable[..., Body]:
    """Wraps a function as a coroutine, so that `create` or `spawn` does not run it at once."""

    async def thread(*arguments: End) -> Any:
        return await settle(function(*arguments))

    return thread


def link(one: End, other: End) -> None:
    """Connects the peers of two ends to each other, and forwards the messages still unread."""
    left, right = one.peer, other.peer
    del one.peer, other.peer
    left.peer, right.peer = right, left
    if (
        (one.buffer or other.buffer or left.buffer or right.buffer)
        or (left.unsent or right.unsent)
        or (left.lost or right.lost)
    ):
        _forward(other, left)
        _forward(one, right)


def _forward(linked: End, end: End) -> None:
    linked._unroll()
    end._unroll()
    if end.lost is not None:
        cancel(linked.buffer, end.lost)
        end.scheduler.failures.review(end.lost)
    elif linked.buffer:
        end.buffer.extend(linked.buffer)
    linked.buffer.clear()  # a sender may still have this lane at hand
    if end.is_ready():
        end.wake()
