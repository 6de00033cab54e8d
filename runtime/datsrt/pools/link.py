"""The two pipes between a program and one of its workers, and the gateways on them.

A frame is a length and then a marshalled tuple, whose first item names the `on_` method that takes
it. Both processes run the same code, so each trusts the other.

Nothing is spliced. A delegated end is relayed by each process that it has passed through.
"""

from __future__ import annotations

import marshal
import os
import sys
from contextlib import suppress
from itertools import count
from typing import Any

from datsrt.channels import End, link
from datsrt.cluster.gateway import Gateway
from datsrt.cluster.pipes import FAILED, IN_TRANSIT, Inlet, Outlet, Pipe
from datsrt.errors import Cause
from datsrt.named_services import Requestable
from datsrt.scheduler import Scheduler
from datsrt.types.protocols import NEGATIVE, POSITIVE
from datsrt.types.shapes import Pair, Shape, Step, step_of

SERVER = "server"  # the name of the pool's own service in a worker

_LENGTH_BYTES = 4
_READ_BYTES = 1 << 16
_UNCLAIMED = FAILED + "the other end was lost with the session that carried it"


class _Outbox(list[Any]):
    """A gateway's inbox. It sends at once, since the sender may go on to compute for hours."""

    __slots__ = ("gateway",)

    gateway: LinkGateway

    def append(self, message: Any) -> None:
        super().append(message)
        self.gateway.send_waiting()


class LinkGateway(Gateway):
    _directory: Link
    name = ""  # that of its inlet
    session = ""  # its name, if this side has requested it
    failure: Cause | None = None  # what has ended the peer's thread, which nobody has reported

    def __init__(self, owner: Link, step: Step | Pair, polarity: str) -> None:
        super().__init__(owner, step, polarity)
        self.inbox = self.buffer = outbox = _Outbox()
        outbox.gateway = self

    @property
    def _can_splice(self) -> bool:
        return False

    def send_waiting(self) -> None:
        while self.inbox and self.connected and self._sends and self.peer.lost is None:
            if self.outlet.full or self.outlet.ending or self.inlet.failed:
                return
            self._send_one()

    def _send_one(self) -> bool:
        sent = super()._send_one()
        if self.connected:
            self.outlet.seal()
            self._directory.flush()
        return sent

    def _fail(self, ending: str) -> None:
        if self.failure is None:
            super()._fail(ending)
        else:
            self._unconfirmed = False  # the failure itself is reported, if nobody handles it
            self._abort(self.failure)

    def _abort(self, cause: Cause) -> None:
        if self.peer.lost is cause:
            self._directory.given_up(self, cause)
        super()._abort(cause)

    def _leave(self, ending: str) -> None:
        super()._leave(ending)
        self._directory.flush()
        # A role has several gateways, and a handler may be behind any of them.
        others = self._directory.gateways.values()
        if self.failure and not any(other.failure is self.failure for other in others):
            self.scheduler.hold_failure(self.failure)


class _FarService:
    """A service that the other process has sent."""

    def __init__(self, owner: Link, name: str, step: Step) -> None:
        self.owner, self.name, self._step = owner, name, step

    def request(self) -> End:
        gateway = self.owner.request(self._step, "request", self.name)
        self.owner.flush()
        return gateway.peer


class Link:
    """One side of it. To the cluster's code, this is both a `Transport` and a `Keeper`."""

    limit = 1 << 30

    def __init__(self, scheduler: Scheduler, reading: int, writing: int, prefix: str) -> None:
        self.scheduler = scheduler
        self.inlets: dict[str, Inlet] = {}
        self.outlets: dict[str, Outlet] = {}
        self.gateways: dict[str, LinkGateway] = {}  # by the name of each one's inlet
        self.services: dict[str, tuple[Requestable, Step]] = {}  # that the other side may request
        self.sent = self.received = 0  # frames
        self.has_sent_service = False  # the other side has
        self.lost = ""  # why the other process has gone
        self._reading, self._writing = reading, writing
        self._names = (f"{prefix}{number}" for number in count(1))
        self._service_names: dict[tuple[Requestable, Step], str] = {}
        self._unclaimed: dict[str, list[tuple[Any, ...]]] = {}  # each such pipe's early frames
        self._carried: dict[str, list[tuple[str, str]]] = {}  # the ends in transit in an inlet
        self._unread = bytearray()
        self._unwritten = bytearray()
        self._is_blocked = False

    # Frames

    def send(self, *frame: Any) -> None:
        """It goes with the next `flush`."""
        if not self.lost:
            data = marshal.dumps(frame)
            self._unwritten += len(data).to_bytes(_LENGTH_BYTES)
            self._unwritten += data
            self.sent += 1

    def flush(self) -> None:
        if not self._unwritten or self._is_blocked:
            return
        with suppress(OSError, ValueError, AttributeError):  # so that prints keep their order
            sys.stdout.flush()
        try:
            while self._unwritten:
                del self._unwritten[: os.write(self._writing, self._unwritten)]
        except BlockingIOError:
            self._is_blocked = True
            self.blocked()
        except BrokenPipeError:  # the other pipe tells of it too
            self._unwritten.clear()

    def blocked(self) -> None:
        """The pipe is full, and `write_rest` has to run."""
        self.scheduler.tasks.start(self.write_rest)

    async def write_rest(self) -> None:
        await self.scheduler.host.until_ready(self._writing, True)
        self._is_blocked = False
        self.flush()

    async def listen(self) -> None:
        """Returns when the other process has gone."""
        unread = self._unread
        while True:
            await self.scheduler.host.until_ready(self._reading, False)
            if not (data := os.read(self._reading, _READ_BYTES)):
                return
            unread += data
            while len(unread) >= (end := _LENGTH_BYTES + int.from_bytes(unread[:_LENGTH_BYTES])):
                frame = marshal.loads(unread[_LENGTH_BYTES:end])
                del unread[:end]
                self.received += 1
                self._take(*frame)
            self.flush()
            self.heard()
            self.scheduler.notify()

    def _take(self, kind: str, *details: Any) -> None:
        getattr(self, f"on_{kind}")(*details)

    def heard(self) -> None:
        """Some frames have been taken."""

    def fail(self, reason: str) -> None:
        self.lost = reason
        self._unwritten.clear()
        for pipe in [*self.inlets.values(), *self.outlets.values()]:
            pipe.end(FAILED + reason)
        self.scheduler.notify()

    # Pipes

    def new_name(self) -> str:
        return next(self._names)

    def change(self, *step: Any) -> None:
        kind, name, *details = step
        if kind == "claim":
            for frame in self._unclaimed.pop(name):
                self._take(*frame)
        elif kind == "leave":
            self.send("leave", name, details[-1])
            self._drop_carried(name, details[-1])
        else:
            self.send(*step)
            if kind == "take":
                self.flush()

    def write(self, pipe: str, before: int, last: int, batch: bytes) -> None:
        self.send("write", pipe, last, batch)

    def will_write(self, outlet: Outlet) -> None:
        """The gateway seals each message by itself."""

    def look(self, pipe: Pipe) -> None:
        if self.lost:
            pipe.end(FAILED + self.lost)

    def forget(self, pipe: Pipe) -> None:
        del (self.inlets if isinstance(pipe, Inlet) else self.outlets)[pipe.name]

    def on_write(self, name: str, last: int, batch: bytes) -> None:
        if name in self._unclaimed:
            self._unclaimed[name].append(("write", name, last, batch))
        elif inlet := self.inlets.get(name):
            inlet.pushed(last, batch)

    def on_take(self, name: str, taken: int) -> None:
        if outlet := self.outlets.get(name):
            outlet.answered("", taken)

    def on_leave(self, name: str, ending: str) -> None:
        if name in self._unclaimed:
            self._unclaimed[name].append(("leave", name, ending))
        elif pipe := self.inlets.get(name) or self.outlets.get(name):
            pipe.end(ending)

    def on_open(self, outlet: str, inlet: str, holder: str) -> None:
        """An end is on its way, in a message that may never be read."""
        carrier = holder.removeprefix(IN_TRANSIT)
        self.expect(inlet, outlet)
        self._carried.setdefault(carrier, []).append((inlet, outlet))
        if carrier not in self.inlets and carrier not in self._unclaimed:
            self._drop_carried(carrier, _UNCLAIMED)
        elif len(carried := self._carried[carrier]) > 1 and carried[0][0] not in self._unclaimed:
            carried[:] = [pair for pair in carried if pair[0] in self._unclaimed]

    def expect(self, inlet: str, outlet: str) -> None:
        self._unclaimed |= {inlet: [], outlet: []}

    def _drop_carried(self, carrier: str, ending: str) -> None:
        ending = ending if ending.startswith(FAILED) else _UNCLAIMED
        pending = self._carried.pop(carrier, [])
        while pending:
            for name in pending.pop():
                if self._unclaimed.pop(name, None) is not None:
                    self.send("leave", name, ending)
                    pending += self._carried.pop(name, ())

    # Sessions

    def add(self, gateway: LinkGateway) -> None:
        self.gateways[gateway.inlet.name] = gateway
        gateway.name = gateway.inlet.name
        self.look(gateway.inlet)
        self.look(gateway.outlet)

    def remove(self, gateway: LinkGateway) -> None:
        del self.gateways[gateway.name]

    def given_up(self, gateway: LinkGateway, cause: Cause) -> None:
        """The gateway's local peer has been cancelled, or has failed."""

    def request(self, step: Step, kind: str, *service: str) -> LinkGateway:
        """A session is named after the pipe that its server reads."""
        gateway = LinkGateway(self, step, NEGATIVE)
        inlet, gateway.session = self.new_name(), self.new_name()
        gateway.connect(self, inlet, gateway.session)
        self.send(kind, gateway.session, inlet, *service)
        return gateway

    def on_request(self, inlet: str, outlet: str, name: str) -> None:
        self.expect(inlet, outlet)
        self.serve(inlet, outlet, *self.services[name])

    def serve(self, inlet: str, outlet: str, service: Requestable, step: Step) -> None:
        gateway = LinkGateway(self, step, POSITIVE)
        gateway.connect(self, inlet, outlet)
        gateway.inlet.claim()
        gateway.outlet.claim()
        link(gateway.peer, service.request())

    def export_service(self, service: Requestable, shape: Shape) -> tuple[str, str]:
        if isinstance(service, _FarService) and service.owner is self:
            return service.name, "yours"
        offer = service, step_of(shape.node.parts[0])
        if offer not in self._service_names:
            self.services[name := self.new_name()] = offer
            self._service_names[offer] = name
        return self._service_names[offer], "mine"

    def adopt_service(self, name: str, fingerprint: str, shape: Shape) -> Requestable:
        if fingerprint == "yours":
            return self.services[name][0]
        self.has_sent_service = True
        return _FarService(self, name, step_of(shape.node.parts[0]))
