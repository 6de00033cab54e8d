"""This process as a member of a cluster, from taking a lease until it ends or is lost.

Whatever the process has to do on the server is queued here, and one task sends it in exchanges.
Only one is under way at a time, so batches form by themselves. Exchanges are numbered, so one
whose reply was lost can be sent again.
"""

from __future__ import annotations

import os
import re
import secrets
import socket
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from itertools import count
from typing import Any, Protocol, TypeVar

from trio.lowlevel import enable_ki_protection

from datsrt.cluster.address import Address
from datsrt.cluster.client import RETRY_SECONDS, Client, Disconnected, Unreachable
from datsrt.cluster.lease import RENEWALS_PER_LEASE, renewed
from datsrt.cluster.pipes import FAILED, Inlet, Outlet, Pipe
from datsrt.hosts import Host, Signal

_EXCHANGE_BYTES = 8 << 20  # the server does nothing else while it runs one
_FIRST_BATCH = 2  # among the script's arguments, which Lua counts from 1

_Result = TypeVar("_Result")
Step = tuple[str | int, ...]


class Listener(Protocol):
    """What a member needs of the directory of services."""

    owns_process: bool
    host: Host

    @property
    def load(self) -> int:
        """How many sessions this process is serving."""

    def called(self, service: str) -> None:
        """A request may be waiting."""

    def poll(self) -> None:
        """Looks for all that a wake-up would have announced."""

    def accepted(self, member: Member, service: str, inlet: str, outlet: str) -> None: ...

    def deferred(self, service: str, seconds: float) -> None:
        """A request is left for another worker, for a while."""

    async def between_exchanges(self, member: Member) -> None: ...


class Member:
    def __init__(self, address: Address, listener: Listener) -> None:
        self.address = address
        self.inlets: dict[str, Inlet] = {}
        self.outlets: dict[str, Outlet] = {}
        self.joined = False
        self.failure: Disconnected | None = None  # why this membership has ended
        self._listener = listener
        self._host = listener.host
        self._token = secrets.token_hex(8)
        host = re.sub(r"[^A-Za-z0-9]+", "-", socket.gethostname()).strip("-")[:32] or "host"
        self._client = Client(address, f"{host}.{os.getpid()}.{self._token}")
        self._names = count(1)
        self._serials = count(1)
        self._changes: deque[tuple[Step, bytes | None]] = deque()
        self._writing: list[Outlet] = []
        self._looking: dict[Pipe, None] = {}
        self._postponed: list[Pipe] = []  # the last reply had no room for their batches
        self._asked: dict[str, tuple[Signal, list[bytes]]] = {}  # each list takes the answer
        self._early: list[bytes] | None = None  # notices that overtook the exchange under way
        self._idle = self._host.signal()
        self._quitting = False
        self._has_ended = False
        self._ending = self._host.signal()

    def new_name(self) -> str:
        return f"{self._token}.{next(self._names)}"

    def change(self, *step: str | int) -> None:
        self._queue(step, None)

    async def ask(self, subject: str, *step: str) -> list[bytes]:
        """Makes a change, and waits for the answer that it gives about the subject."""
        answered, answer = self._asked[subject] = self._host.signal(), []
        self.change(*step)
        if not self.failure:
            await answered.wait()
        if answer:
            return answer
        assert self.failure
        raise type(self.failure)(*self.failure.args)

    async def settled(self) -> None:
        """Waits until every earlier change has been answered, or never will be."""
        subject = self.new_name()
        with suppress(Disconnected):
            await self.ask(subject, "ping", subject)

    def write(self, pipe: str, before: int, last: int, batch: bytes) -> None:
        # As text, since Lua's numbers are floats, which the server is slow to print.
        self._queue(("write", pipe, str(before), str(last)), batch)

    def will_write(self, outlet: Outlet) -> None:
        """The outlet's batch stays open until the next exchange."""
        self._writing.append(outlet)
        self.wake()

    def look(self, pipe: Pipe) -> None:
        self._looking[pipe] = None
        self.wake()
        if self.failure:
            pipe.end(f"{FAILED}{self.failure}")

    def look_at_all(self) -> None:
        """Polls every pipe.

        The server does not announce a lapsed lease, and a wake-up is lost while the client
        reconnects.
        """
        self._looking |= dict.fromkeys([*self.inlets.values(), *self.outlets.values()])
        self.change("ping", "")  # finds a lost server or lease even when no pipe is open

    def forget(self, pipe: Pipe) -> None:
        (self.inlets if isinstance(pipe, Inlet) else self.outlets).pop(pipe.name, None)
        self._looking.pop(pipe, None)

    def wake(self) -> None:
        self._idle.wake()

    async def quit(self) -> None:
        """Ends `live`, once all that is queued has reached the server."""
        self._quitting = True
        self.wake()
        if self.joined and not self._has_ended:
            await self._ending.wait()

    async def live(self) -> None:
        """Returns after `quit`, or with `failure` set and every pipe failed."""
        lease = self.address.lease
        try:
            await self._persist(self._client.join)
            self.joined = True
            async with self._host.background() as tasks:
                tasks.start(self._listen)
                try:
                    with renewed(self._client, lease, owns_process=self._listener.owns_process):
                        await self._exchange_all()
                except Disconnected as error:  # here, or the block would wrap it
                    self._fail(error)
        except Disconnected as error:
            self._fail(error)
        finally:
            try:
                with self._host.stopper(self._host.now() + lease / RENEWALS_PER_LEASE, shield=True):
                    if self.joined:
                        with suppress(Disconnected):
                            await self._client.call("quit")
            finally:  # asyncio has no shield against a second cancellation
                self._client.close()
                self._has_ended = True
                self._ending.wake()

    @enable_ki_protection  # Ctrl-C goes to the scheduler, and peers are told
    async def _listen(self) -> None:
        await self._client.listen(self._hear, self._listener.poll)

    def _fail(self, error: Disconnected) -> None:
        self.failure = error
        for pipe in [*self.inlets.values(), *self.outlets.values()]:
            pipe.end(f"{FAILED}{error}")
        for answered, _ in self._asked.values():
            answered.wake()

    def _queue(self, step: Step, batch: bytes | None) -> None:
        if not self.failure:
            self._changes.append((step, batch))
            self.wake()

    async def _exchange_all(self) -> None:
        while True:
            await self._listener.between_exchanges(self)
            if self._changes or self._writing or self._looking:
                await self._exchange()
            elif self._quitting:
                return
            else:
                await self._idle.wait()

    async def _exchange(self) -> None:
        changes, batches = self._next_changes()
        questions = []
        if not self._changes:  # a question may be about a pipe that a later change claims
            questions = [pipe.question() for pipe in self._looking]
            self._looking.clear()
        steps = str(next(self._serials)), str(self._listener.load), changes, questions
        self._early = []
        verb = "exchange" if questions or len(changes) > len(batches) else "write"
        answers = await self._persist(self._client.call, verb, steps, batches)
        if answers is None:
            raise Disconnected("this process was silent for so long that its lease lapsed")
        for kind, subject, *details in answers:
            self._dispatch(kind, subject.decode(), details)
        if self._postponed:  # these go first, or a busy pipe could fill every reply
            self._looking = dict.fromkeys([*self._postponed, *self._looking])
            self._postponed.clear()
        early, self._early = self._early, None
        for notice in early:
            self._hear(notice)

    def _next_changes(self) -> tuple[list[Step], list[bytes]]:
        for outlet in self._writing:
            outlet.seal()
        self._writing.clear()
        changes: list[Step] = []
        batches: list[bytes] = []
        size = 0
        while self._changes and (size < _EXCHANGE_BYTES or self._changes[0][1] is None):
            step, batch = self._changes.popleft()
            if batch is not None:
                step = (*step, _FIRST_BATCH + len(batches))
                batches.append(batch)
                size += len(batch)
            changes.append(step)
        return changes, batches

    async def _persist(self, call: Callable[..., Awaitable[_Result]], *arguments: Any) -> _Result:
        """Tries for as long as a lease lasts, and at least twice: the loop may have been busy."""
        deadline = self._host.now() + self.address.lease
        retrying = False
        while True:
            try:
                return await call(*arguments)
            except Unreachable:
                if retrying and self._host.now() > deadline:
                    raise
            retrying = True
            await self._host.sleep(RETRY_SECONDS)

    def _dispatch(self, kind: bytes, subject: str, details: list[Any]) -> None:
        if kind in (b"read", b"probed"):
            pipe = (self.inlets if kind == b"read" else self.outlets).get(subject)
            if pipe is not None:
                pipe.answered(details[0].decode(errors="replace"), *details[1:])
        elif kind == b"postponed":
            if inlet := self.inlets.get(subject):
                self._postponed.append(inlet)
        elif kind == b"accepted":
            self._listener.accepted(self, subject, details[0].decode(), details[1].decode())
        elif kind == b"later":
            self._listener.deferred(subject, details[0] / 1000)
        elif asked := self._asked.pop(subject, None):
            answered, answer = asked
            answer += [kind, *details]
            answered.wake()

    def _hear(self, notice: bytes) -> None:
        with suppress(ValueError, IndexError):  # anyone on the server can publish anything
            self._act_on(notice)

    def _act_on(self, notice: bytes) -> None:
        kind, name, *details = notice.split(b" ", 3)
        subject = name.decode()
        inlet, outlet = self.inlets.get(subject), self.outlets.get(subject)
        if kind == b"data" and inlet:
            inlet.pushed(int(details[0]), details[1])
        elif kind == b"room" and outlet:
            outlet.answered("", int(details[0]))
        elif kind == b"call":
            self._listener.called(subject)
        elif kind == b"look" and (inlet or outlet):
            for pipe in filter(None, (inlet, outlet)):
                self.look(pipe)
        elif self._early is not None:
            self._early.append(notice)
