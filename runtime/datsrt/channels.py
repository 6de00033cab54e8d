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

An end's `buffer` is at first its `inbox`, a list, which is small. `take` moves a busy end's buffer
to its `lane`, a deque, which is quick. The other of the two is empty, so any code may try either
before it waits. Modules of the first release try `inbox`, and so do roles.

A peer whose lane is not empty needs no waking, so a loop that only sends appends to it directly.
It may keep that lane in a variable: one that is no longer the peer's is empty.
A send that a receive follows uses `try_ask` or `try_ask_both`, which may hand over to the peer.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable
from types import coroutine

from datsrt.errors import Cause
from datsrt.importing import standard_library_first
from datsrt.support import settle
from datsrt.unwinding import abandon, cancel, session_failed

with standard_library_first():
    from typing import Any

    from datsrt.hosts import in_host as in_trio  # its name in the first release
    from datsrt.limits import has_stack_left
    from datsrt.scheduler import BUFFER_SIZE, Body, Parking, Scheduler, current
    from datsrt.stack import nested

__all__ = ["End", "Service", "as_thread", "create", "create2", "in_trio", "link", "nested", "spawn"]

# Past this many threads that wait to run, a close waits for its peer. Otherwise a client that
# opens session after session, and never needs an answer, would fill memory with its servers.
MOST_READY = 4096
# Of the takes that miss a lane, one in so many opens one. Busy ends are soon picked this way.
TAKES_PER_LANE = 64
LANE_SIZE = 512  # generated code knows it too
_NO_LANE: Any = ()


class End(Parking):
    """One end of a channel. Both polarities are alike at run time."""

    __slots__ = ("buffer", "capacity", "inbox", "lane", "lost", "peer", "unsent")

    peer: End
    can_raise = True  # false for an end that stands for another process

    def __init__(self, scheduler: Scheduler) -> None:
        self.scheduler = scheduler
        self.parked = None
        self.capacity = scheduler.capacity
        self.inbox: list[Any] = []  # not a deque, which takes 760 bytes when empty
        self.lane: deque[Any] = _NO_LANE
        self.buffer: list[Any] | deque[Any] = self.inbox
        self.unsent: tuple[Any] | None = None  # the message of a parked sender
        self.lost: Cause | None = None  # why this end was cancelled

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
        if len(buffer) + 2 > peer.capacity:
            return False
        if peer.parked is not None:
            self.scheduler.ready.append(peer.parked)
            peer.parked = None
        buffer.append(label)
        buffer.append(message)
        return True

    def try_ask(self, message: Any) -> bool:
        """`try_send`, but a parked peer may run here and now, until it parks again.

        Its answer is then in the buffer, so the sender need not park at all.
        """
        peer, scheduler = self.peer, self.scheduler
        thread = peer.parked
        if thread is None:
            return self.try_send(message)
        peer.parked = None
        peer.buffer.append(message)
        left = scheduler.handovers
        if not left & 31 and not (left and has_stack_left()):  # to look each time would show
            scheduler.ready.append(thread)
            return True
        scheduler.handovers = left - 1 if scheduler.nests else 0
        try:
            request = thread.send(None)
        except Exception as error:
            scheduler.end_soon(thread, error)
            return True
        try:
            request.parked = thread
        except AttributeError:
            scheduler.serve_request(request, thread)
        if not scheduler.nests and self.buffer:  # in a chain of servers it gains nothing
            scheduler.handovers = left - 1
        return True

    # Nearly a copy of `try_ask`, since one more call would add a tenth to a round trip.
    def try_ask_both(self, label: Any, message: Any) -> bool:
        peer, scheduler = self.peer, self.scheduler
        thread, buffer, left = peer.parked, peer.buffer, scheduler.handovers
        if thread is None or peer.capacity < 2:
            return self.try_send_both(label, message)
        if not left & 31 and not (left and has_stack_left()):
            return self.try_send_both(label, message)
        peer.parked = None
        buffer.append(label)
        buffer.append(message)
        scheduler.handovers = left - 1 if scheduler.nests else 0
        try:
            request = thread.send(None)
        except Exception as error:
            scheduler.end_soon(thread, error)
            return True
        try:
            request.parked = thread
        except AttributeError:
            scheduler.serve_request(request, thread)
        if not scheduler.nests and self.buffer:  # in a chain of servers it gains nothing
            scheduler.handovers = left - 1
        return True

    @coroutine
    def send(self, message: Any, *, must_wait: bool = False) -> Generator[End, None, None]:
        """Sends at once if it can, and otherwise waits for the peer to take the message."""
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
        return self.inbox.pop(0) if self.inbox else self.lane.popleft()

    @coroutine
    def take(self) -> Generator[End, None, Any]:
        """`receive`, for code that runs often and has found nothing in the lane."""
        if self.inbox:
            return self._take_slowly()
        while self.peer.unsent is None and self.peer.lost is None:
            yield self
            if self.lane:
                return self.lane.popleft()
            if self.inbox:
                return self.inbox.pop(0)
        return self._take_unsent()

    def _take_slowly(self) -> Any:
        """Takes a message for which a lane would have saved the call."""
        scheduler, inbox = self.scheduler, self.inbox
        message = inbox.pop(0)
        scheduler.slow_takes += 1
        if scheduler.slow_takes >= TAKES_PER_LANE and self.capacity == BUFFER_SIZE:
            scheduler.slow_takes = 0
            self.buffer = self.lane = deque(inbox)
            self.capacity = LANE_SIZE
            inbox.clear()
        return message

    def is_ready(self) -> bool:
        return bool(self.buffer) or self.peer.unsent is not None or self.peer.lost is not None

    def try_close(self) -> bool:
        """Closes the negative end if that is possible at once."""
        peer, ready = self.peer, self.scheduler.ready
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
        undelivered = [*self.buffer, self.unsent]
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
        end = End(self.scheduler)
        end.lost, end.capacity = cause, 0
        return end


def create(server: Callable[..., Body]) -> End:
    """Starts a thread on one end of a new channel, and gives the other end."""
    scheduler = current.get()
    positive, negative = End(scheduler), End(scheduler)
    positive.peer, negative.peer = negative, positive
    scheduler.start(server(positive))
    return negative


def create2(server: Callable[..., Body]) -> tuple[End, End]:
    """As `create`, with two channels. Unlike it, this can lead to a deadlock."""
    scheduler = current.get()
    first, second, *positive = (End(scheduler) for _ in range(4))
    for near, far in zip((first, second), positive, strict=True):
        near.peer, far.peer = far, near
    scheduler.start(server(first.peer, second.peer))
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
    for end, unread in ((left, other.buffer), (right, one.buffer)):
        if end.lost is not None:
            cancel(unread, end.lost)
            end.scheduler.failures.review(end.lost)
        elif unread:
            end.buffer.extend(unread)
        unread.clear()  # a sender may still have this lane at hand
        if end.buffer or end.peer.unsent is not None or end.peer.lost is not None:
            end.wake()
