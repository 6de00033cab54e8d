"""Named services on a cluster, and all of one run's state there.

Nothing connects until the program first publishes or requests. A run that has lost its lease or
its server joins again as a new member, and offers again what it had published.
"""

from __future__ import annotations

import secrets
import sys
from collections import deque
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager, suppress
from typing import NamedTuple
from urllib.parse import quote

from trio.lowlevel import enable_ki_protection

from datsrt.channels import End, link
from datsrt.cluster.address import Address
from datsrt.cluster.client import Disconnected, Unreachable
from datsrt.cluster.gateway import Gateway
from datsrt.cluster.lease import RENEWALS_PER_LEASE
from datsrt.cluster.member import Member
from datsrt.cluster.shutdown import OVERDUE, draining_on_signal
from datsrt.errors import Cause, report
from datsrt.hosts import Tasks, in_host
from datsrt.named_services import Directory, NamedService, Requestable, refuse, unserved
from datsrt.scheduler import Scheduler, current
from datsrt.types.descriptors import Term, show
from datsrt.types.fingerprints import Protocol, mismatch
from datsrt.types.protocols import NEGATIVE, POSITIVE
from datsrt.types.shapes import Shape, step_of
from datsrt.unwinding import session_failed

# The fingerprint of a service that was sent in a message. The message's type already fixes its
# protocol, so there is nothing to compare.
_PRIVATE = "private"
_POLL_SECONDS = 0.1


class _Offer(NamedTuple):
    protocol: Protocol
    services: deque[Requestable]  # which take turns


def _key(name: str, protocol: Protocol) -> str:
    return f"{quote(name, safe='', errors='surrogateescape')}/{protocol.fingerprint}"


class ClusterDirectory(Directory):
    _tasks: Tasks

    def __init__(self, scheduler: Scheduler, address: Address, *, owns_process: bool) -> None:
        self.scheduler = scheduler
        self.host = scheduler.host
        self.address = address
        self.limit = address.limit
        self.owns_process = owns_process
        self._member: Member | None = None
        self._offers: dict[str, _Offer] = {}
        self._private: dict[tuple[Requestable, Term], NamedService] = {}
        self._called: dict[str, None] = {}  # the offers for which a request may be waiting
        self._accepting: dict[str, _Offer] = {}  # one may be withdrawn before the answer comes
        self._just_accepted = False
        self._gateways: dict[Gateway, None] = {}
        self._served: set[Gateway] = set()
        self._serving = self._draining = self._holding = self._ended = False
        self._released = self.host.signal()
        self._signals = ExitStack()

    @asynccontextmanager
    async def opened(self) -> AsyncIterator[None]:
        self.scheduler.directory = self
        ending: BaseException | None = None
        with self._signals:
            async with self.host.background() as self._tasks:
                self._tasks.start(self._tick)
                try:
                    yield
                except BaseException as error:  # not raised yet, which would cancel the member
                    ending = error
                await self._quit()
        if ending is not None:
            raise ending

    async def _quit(self) -> None:
        self._ended = True
        for key in list(self._offers):
            self._withdraw(key)
        for gateway in list(self._gateways):
            gateway.shut("the peer's process has ended")
        if self._member:
            await self._member.quit()
        if self.scheduler.is_server:
            self.scheduler.report_failures()

    # Publishing

    async def publish(self, name: str, service: Requestable, protocol: Protocol) -> None:
        if self._draining:
            return
        key = _key(name, protocol)
        member = self._joined()
        offer = self._offers.setdefault(key, _Offer(protocol, deque()))
        offer.services.append(service)
        try:
            subject = member.new_name()
            await in_host(member.ask, subject, "publish", key, protocol.text, subject)
        except Disconnected as error:
            offer.services.remove(service)
            if not offer.services:
                self._withdraw(key)
            raise session_failed(Cause(str(error), foreign=True)) from None
        self.called(key)
        self.scheduler.is_server = True
        if self.owns_process and not (self._serving or self._draining):
            self._serving = True
            self._signals.enter_context(draining_on_signal(self.drain, self.address.drain))
            self._hold()

    def export_service(self, service: Requestable, shape: Shape) -> tuple[str, str]:
        if not isinstance(service, NamedService):
            service = self._publish_privately(service, shape.node.parts[0])
        return service.name, service.protocol.fingerprint

    def adopt_service(self, name: str, fingerprint: str, shape: Shape) -> Requestable:
        (session,) = shape.node.parts
        return NamedService(name, Protocol(session, fingerprint, show(session)))

    def _publish_privately(self, service: Requestable, session: Term) -> NamedService:
        """Under a name that only the receivers of a message learn, until this run ends."""
        if (service, session) not in self._private:
            named = NamedService(secrets.token_hex(16), Protocol(session, _PRIVATE, ""))
            key = _key(named.name, named.protocol)
            self._joined().change("publish", key, "", "")
            self._offers[key] = _Offer(named.protocol, deque([service]))
            self._private[service, session] = named
        return self._private[service, session]

    def _withdraw(self, key: str) -> None:
        if self._offers.pop(key, None) and self._member:
            self._member.change("withdraw", key)

    def drain(self) -> None:
        """Takes no more requests, so that the program ends with its threads."""
        self._draining = True
        for key, offer in list(self._offers.items()):
            if offer.protocol.fingerprint != _PRIVATE:
                self._withdraw(key)
        if self.scheduler.is_server:
            self._serving = True
            self._hold()
            self._tasks.start(self._wind_down)

    async def _wind_down(self) -> None:
        deadline = self.host.now() + self.address.drain
        if self._member and self._member.joined:
            with self.host.stopper(self.host.now() + self.address.lease):
                await self._member.settled()  # a request that was just accepted is on its way here
        self._serving = False
        self._released.wake()
        await self.host.sleep(max(deadline - self.host.now(), _POLL_SECONDS))
        if self.owns_process:
            self.scheduler.stop(OVERDUE)
        else:  # Python's other threads are not ours to end
            for gateway in list(self._gateways):
                gateway.shut(OVERDUE)
            self.scheduler.notify()

    # Accepting: what a member asks of its listener

    @property
    def load(self) -> int:
        return len(self._served)

    def called(self, service: str) -> None:
        self._called[service] = None
        if self._member:
            self._member.wake()

    def poll(self) -> None:
        if self._member:
            self._member.look_at_all()
            self._called |= dict.fromkeys(self._offers)

    def deferred(self, service: str, seconds: float) -> None:
        async def call_again() -> None:
            await self.host.sleep(seconds)
            self.called(service)

        self._tasks.start(call_again)

    def accepted(self, member: Member, service: str, inlet: str, outlet: str) -> None:
        if self._ended:  # by a failure; the client learns of it when the lease is given up
            return
        offer = self._accepting[service]
        gateway = Gateway(self, step_of(offer.protocol.session), POSITIVE)
        gateway.connect(member, inlet, outlet)
        self._served.add(gateway)
        offer.services.rotate(-1)
        link(gateway.peer, offer.services[-1].request())
        self._just_accepted = True
        self.scheduler.notify()

    async def between_exchanges(self, member: Member) -> None:
        if self._just_accepted:
            # The new session goes first. If it computes, the next request is for another worker.
            self._just_accepted = False
            await self.host.checkpoint()
            await self.host.checkpoint()
        if self._called:
            for key in filter(self._offers.__contains__, self._called):
                self._accepting[key] = self._offers[key]
                member.change("accept", key)
            self._called.clear()

    # Requesting

    def request(self, name: str, protocol: Protocol) -> End:
        gateway = Gateway(self, step_of(protocol.session), NEGATIVE)
        self.scheduler.start(self._request(gateway, name, protocol))
        return gateway.peer

    async def _request(self, gateway: Gateway, name: str, protocol: Protocol) -> None:
        private = protocol.fingerprint == _PRIVATE
        deadline = self.host.now() + self.address.wait
        while True:
            member = self._joined()
            inlet, outlet = member.new_name(), member.new_name()
            try:
                answer, *other = await in_host(
                    member.ask, inlet, "request", _key(name, protocol), inlet, outlet
                )
            except Disconnected as error:
                # Nothing has been sent, so a session can start afresh on a server that is back.
                problem, final = str(error), isinstance(error, Unreachable) or not member.joined
            else:
                if answer == b"queued":
                    gateway.connect(member, inlet, outlet)
                    member.look(gateway.inlet)
                    return
                problem, final = unserved(name), private or bool(other)
                if private:
                    problem = "the process that made this service has gone"
                elif other:
                    problem = mismatch(name, protocol, *(part.decode() for part in other))
            if final or self.host.now() >= deadline:
                refuse(gateway, problem)
                return
            await self.scheduler.waits.sleep_until(self.host.now() + _POLL_SECONDS)

    # Staying alive

    def add(self, gateway: Gateway) -> None:
        self._gateways[gateway] = None
        self._hold()

    def remove(self, gateway: Gateway) -> None:
        del self._gateways[gateway]
        self._served.discard(gateway)
        if not (self._gateways or self._serving):
            self._released.wake()

    def _hold(self) -> None:
        """Keeps the run alive. A wait for another process would otherwise look like a deadlock."""

        async def wait() -> None:
            while self._gateways or self._serving:
                await self._released.wait()

        async def hold() -> None:
            while self._gateways or self._serving:
                await in_host(wait)
            self._holding = False

        if not self._holding:
            self._holding = True
            self.scheduler.start(hold())

    def _joined(self) -> Member:
        if self._member is None or self._member.failure:
            self._member = Member(self.address, self)
            for key, offer in self._offers.items():
                self._member.change("publish", key, offer.protocol.text, "")
                self.called(key)
            self._tasks.start(self._live, self._member)
        return self._member

    @enable_ki_protection  # Ctrl-C goes to the scheduler, and peers are told
    async def _live(self, member: Member) -> None:
        current.set(self.scheduler)  # for the threads of accepted sessions
        await member.live()
        if member.failure:
            if member.joined and self.scheduler.is_server and not self._draining:
                report("", "warning", f"{member.failure}; joining again")
            await self.host.sleep(_POLL_SECONDS if member.joined else self.address.lease / 5)
            if self._offers:
                self._joined()

    @enable_ki_protection
    async def _tick(self) -> None:
        while True:
            await self.host.sleep(self.address.lease / RENEWALS_PER_LEASE)
            self.poll()
            if self.scheduler.is_server:  # a server may run for days, so it flushes as it goes
                with suppress(OSError):
                    sys.stdout.flush()
