"""The peer of a local end whose real peer is in another process.

A program holds only ordinary ends, so links, failures and delegation work on them as ever. A
gateway's thread follows the protocol, and moves each message between its local peer and its pipes.
When a link makes two gateways peers, they splice their pipes and this process is out of the way.
An end is delegated in the same way: by linking it to a new gateway.

A role's end has a gateway for each other role, which follows a `Pair`. It does not know whose turn
it is, so it moves whichever message comes. Both sides may send a close, which no role receives.
"""

from __future__ import annotations

from collections.abc import Generator
from types import coroutine
from typing import Any, Protocol

from trio.lowlevel import enable_ki_protection

from datsrt.channels import End, link
from datsrt.cluster import codec
from datsrt.cluster.pipes import FAILED, FINISHED, IN_TRANSIT, LINKED, Inlet, Outlet, Transport
from datsrt.errors import Cause
from datsrt.named_services import Requestable
from datsrt.scheduler import BUFFER_SIZE, Parking, Scheduler
from datsrt.types.constraints import Mismatch
from datsrt.types.protocols import opposite
from datsrt.types.shapes import Pair, Shape, Step
from datsrt.unwinding import cancel

_LONGEST_CAUSE = 2000
_DELIBERATE = "\x18"  # before the place of a cancellation; the first release takes it for a failure
_LEFT = "the peer has left in mid-session"
_BUFFER_BYTES = 1 << 20  # in each direction between a gateway and its local peer


class Keeper(Protocol):
    """Who keeps gateways: a cluster's directory, or a pool's link."""

    scheduler: Scheduler
    limit: int  # of a message's bytes

    def add(self, gateway: Any) -> None: ...

    def remove(self, gateway: Any) -> None: ...

    def export_service(self, service: Requestable, shape: Shape) -> tuple[str, str]: ...

    def adopt_service(self, name: str, fingerprint: str, shape: Shape) -> Requestable: ...


class Gateway(End):
    """Takes no message until it is connected, so the first send fails if a request is refused."""

    inlet: Inlet
    outlet: Outlet
    can_raise = False
    _role_has_closed = False  # the remote one

    def __init__(self, directory: Keeper, step: Step | Pair, polarity: str) -> None:
        self.connected = False
        self._directory = directory
        self._limit = directory.limit
        self._step: Step | Pair | None = step  # None after the close
        self._between_roles = isinstance(step, Pair)
        self._polarity = polarity  # of the local peer
        self._unconfirmed = False  # nothing has come back since the last message went out
        self._delivered_bytes = 0  # since the local peer last had nothing to read
        self._adopted: list[End] = []  # from the message that is being decoded
        # A full gateway parks here and not on its end, since a sender assumes that a parked peer
        # has room.
        self._stalled = Parking()
        self._stalled.scheduler, self._stalled.parked = directory.scheduler, None
        self.pair(directory.scheduler)
        self.capacity = 0

    @property
    def peer(self) -> End:
        return self._local

    @peer.setter
    def peer(self, end: End) -> None:
        """Always wakes the gateway, so that it can splice if its new peer is a gateway too.

        `link` itself wakes only an end that has something to read.
        """
        self._local = end
        self.wake()

    def wake(self) -> None:
        super().wake()
        self._stalled.wake()

    def hear_close(self) -> None:
        self.unsent = None
        self.inbox.append(None)
        self.wake()

    def _heard(self) -> None:
        self.wake()
        self.scheduler.notify()

    def connect(self, member: Transport, inlet: str, outlet: str) -> None:
        """Starts the gateway's thread."""
        self.inlet = Inlet(member, inlet, self._heard)
        self.outlet = Outlet(member, outlet, self._heard)
        self.capacity = 1
        self.connected = True
        self._directory.add(self)
        self.scheduler.start(self._relay())

    async def _relay(self) -> None:
        while waiting_for := self._advance():
            await _park(waiting_for)

    def shut(self, reason: str) -> None:
        """For the end of the process. The remote peer still gets what was sent."""
        self._send_all()
        if self.connected and self._step is None:
            self._leave(FINISHED)
        elif self.connected:
            self._abort(self._local.lost or Cause(reason, foreign=True))

    @enable_ki_protection  # Ctrl-C between taking a message and sending it would leave a gap
    def _advance(self) -> Parking | None:
        """Does all that can be done now, and gives what to wait on, unless the session is over."""
        while self.connected:
            if not self.inlet.messages and self.inlet.ending.startswith(LINKED):
                self._follow_link()
            local, step = self._local, self._step
            if isinstance(local, Gateway) and self._can_splice and local._can_splice:
                self._splice(local)
            elif step is None:
                if not self._finish():
                    return self
            elif self.unsent is not None and local.lost is None:
                return self
            elif waiting_for := self._outward() if self._sends else self._inward(step):
                return waiting_for
        return None

    @property
    def _sends(self) -> bool:
        if isinstance(self._step, Pair):
            return bool(self.inbox) or self._local.unsent is not None
        return self._step is not None and self._step.message.sender == self._polarity

    def _outward(self) -> Parking | None:
        if self._between_roles and self.inbox and self.inbox[0] is None:
            self._send_one()  # even if the remote role has closed first
        elif self.inlet.failed or self.outlet.ending:
            self._fail(self.inlet.ending if self.inlet.failed else self.outlet.ending)
        elif self._local.lost is not None:
            self.shut("")
        elif self.outlet.full:
            return self._stalled
        elif not self._send_one():
            return self
        return None

    def _send_one(self) -> bool:
        if self.inbox:
            message = self.inbox.pop(0)
        elif self._local.unsent is not None:
            message = self._take_unsent()
        else:
            return False
        step, sender, limit = self._step, self._polarity, self._limit
        assert step is not None
        self._unconfirmed |= message is not None if isinstance(step, Pair) else not step.closes
        try:
            if isinstance(step, Pair):
                data, self._step = codec.encode_between(step, sender, message, self, limit)
            else:
                data, self._step = codec.encode(step, message, self, limit)
        except (Mismatch, codec.TooLarge) as error:
            problem = f"a message is longer than the limit, {limit} bytes"
            if isinstance(error, Mismatch):
                problem = "the peer has sent a message out of turn"
            cause = Cause(problem, foreign=True)
            cancel([message], cause)
            self._abort(cause)
        else:
            self.outlet.put(data)
            # A message's size is known only now, so the room for the next ones grows with care.
            self.capacity = min(2 * self.capacity, BUFFER_SIZE, _BUFFER_BYTES // len(data) or 1)
        return True

    def _send_all(self) -> None:
        """Overfills the pipe by no more than the local buffers held."""
        while self.connected and self._sends and self._send_one():
            pass

    def _inward(self, step: Step | Pair) -> Parking | None:
        if self._local.lost is not None:
            self._abort(self._local.lost)
        elif self.inlet.messages:
            self._receive_one(step)
        elif self.inlet.ending:
            self._fail(self.inlet.ending)
        else:
            return self
        return None

    def _receive_one(self, step: Step | Pair) -> None:
        self._unconfirmed = False
        data = self.inlet.take()
        if not self._local.buffer:
            self._delivered_bytes = 0
        try:
            if isinstance(step, Pair):
                sender = opposite(self._polarity)
                message, self._step = codec.decode_between(step, sender, data, self, self._limit)
            else:
                message, self._step = codec.decode(step, data, self, self._limit)
        except (Mismatch, codec.TooLarge) as error:
            problem = str(error) or f"it is longer than the limit, {self._limit} bytes"
            cause = Cause(f"a message from the peer is refused: {problem}", foreign=True)
            cancel(self._adopted, cause)
            self._abort(cause)
        else:
            if self._step is None and self._between_roles:
                self._pass_close()
            elif self._step is None:  # needs no room, so that this thread can end
                self._local.buffer.append(message)
                self._local.wake()
            elif self._delivered_bytes >= _BUFFER_BYTES or not self.try_send(message):
                self.unsent = (message,)
            self._delivered_bytes += len(data)
        self._adopted.clear()

    def _pass_close(self) -> None:
        self._role_has_closed = True
        if isinstance(self._local, Gateway):
            self._local.hear_close()
        else:  # the local role meets this only if the close has come too early
            cancel([self], Cause(_LEFT, foreign=True))

    def _finish(self) -> bool:
        """After the close. Waits until the last messages are known to have arrived."""
        if self._between_roles and self._unconfirmed:
            # The outlet cannot tell: a role that closes does not follow a link to it any more.
            if not (self.inlet.messages or self.inlet.ending):
                return False
            self._unconfirmed = self.inlet.failed and not self.inlet.messages
            if self._unconfirmed:
                self._fail(self.inlet.ending)
                return True
        if self._unconfirmed and not self.outlet.ending:
            return False
        if self._unconfirmed and self.outlet.failed:
            self._fail(self.outlet.ending)
        else:
            self._leave(FINISHED)
        return True

    # Links

    def _follow_link(self) -> None:
        name, taken = self.inlet.ending.removeprefix(LINKED).split()
        old, self.inlet = self.inlet, Inlet(self.inlet.member, name, self._heard, int(taken))
        self.inlet.claim()
        old.leave(FINISHED)

    @property
    def _can_splice(self) -> bool:
        return self.connected and not (
            self._step is None or self.inlet.failed or self.outlet.failed
        )

    def _splice(self, other: Gateway) -> None:
        """Sends each remote peer on to the pipe that the other one writes."""
        self._send_all()
        other._send_all()
        if self._can_splice and other._can_splice:
            for inlet, outlet in ((self.inlet, other.outlet), (other.inlet, self.outlet)):
                outlet.seal()
                inlet.report()
            for inlet, outlet in ((self.inlet, other.outlet), (other.inlet, self.outlet)):
                inlet.leave(IN_TRANSIT + outlet.name)
                outlet.leave(f"{LINKED}{inlet.name} {inlet.taken}")
            self._disconnect()
            other._disconnect()
        other.wake()

    # Endings

    def _fail(self, ending: str) -> None:
        """The remote peer has gone."""
        text = ending[1:] if ending.startswith(FAILED) else _LEFT
        place, _, message = text.rpartition("\0")
        deliberate = place.startswith(_DELIBERATE)
        place = place.removeprefix(_DELIBERATE)
        self._abort(Cause(message, place, foreign=True, deliberate=deliberate))

    def _abort(self, cause: Cause) -> None:
        local = self._local
        unsure = self._unconfirmed or len(self.inbox) > 1
        if unsure and not hasattr(local, "peer") and not cause.deliberate:
            # The local end has closed, so no operation is left that could raise.
            self.scheduler.hold_failure(
                Cause(f"the last messages of a session may be lost: {cause.message}", cause.place)
            )
        message = cause.message[:_LONGEST_CAUSE].replace("\0", " ")
        place = _DELIBERATE * cause.deliberate + cause.place
        text = f"{place}\0{message}".encode(errors="replace").decode()
        cancel([self], cause)
        self._leave(FAILED + text)

    def _leave(self, ending: str) -> None:
        self.outlet.leave(ending)
        self.inlet.leave(ending)
        self._disconnect()

    def _disconnect(self) -> None:
        self.connected = False
        del self.inlet, self.outlet  # which refer back to this gateway
        self._directory.remove(self)

    # Ends and services inside messages

    def export_end(self, end: End, shape: Shape) -> tuple[str, str]:
        member, end = self.outlet.member, end.linkable()
        inlet, outlet = member.new_name(), member.new_name()
        member.change("open", inlet, outlet, IN_TRANSIT + self.outlet.name)
        gateway = type(self)(self._directory, shape.session, opposite(shape.kind))
        gateway.connect(member, inlet, outlet)
        has_closed = not hasattr(end.peer, "peer") or getattr(end.peer, "_role_has_closed", False)
        if gateway._between_roles and has_closed:
            gateway.inbox += end.inbox
            gateway.hear_close()
            del gateway.peer.peer, end.peer
        else:
            link(gateway.peer, end)
        return outlet, inlet

    def adopt_end(self, inlet: str, outlet: str, shape: Shape) -> End:
        member = self.inlet.member
        gateway = type(self)(self._directory, shape.session, shape.kind)
        gateway.connect(member, inlet, outlet)
        gateway.inlet.claim()
        gateway.outlet.claim()
        self._adopted.append(gateway.peer)
        return gateway.peer

    def export_service(self, service: Requestable, shape: Shape) -> tuple[str, str]:
        return self._directory.export_service(service, shape)

    def adopt_service(self, name: str, fingerprint: str, shape: Shape) -> Requestable:
        return self._directory.adopt_service(name, fingerprint, shape)


@coroutine
def _park(parking: Parking) -> Generator[Any, None, None]:
    yield parking
