"""The end of a role in Python's hands. Each step is checked against the protocol."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from datsrt import hosts, roles
from datsrt.errors import ProtocolError
from datsrt.interop.conversion import ToAts, ToPython, choose_any_object
from datsrt.interop.ends import AnyEnd, _State
from datsrt.interop.scalars import SCALARS
from datsrt.types.constraints import Constraints, Mismatch, Values
from datsrt.types.descriptors import Case, Node, unknowns
from datsrt.types.monitor import Monitor, message_of, monitor_at, parts_of


class RoleEnd(AnyEnd[_State]):
    """One role of a multiparty session. Errors and cancellation are as for an `End`."""

    __slots__ = ()

    async def send(self, label: str, /, *payloads: object, **indices: int) -> None:
        """Sends a message. Keywords give those of its new indices that no payload shows."""
        await hosts.running().checkpoint()
        await self._send(label, payloads, indices)

    async def _send(
        self,
        label: str,
        payloads: Sequence[object],
        indices: Mapping[str, int],
        blame: Callable[[Monitor, Case, Values], None] | None = None,
    ) -> None:
        """`blame` may raise a closer mismatch for payloads that are refused."""
        monitor, wanted = self._expect("send", "send"), Constraints()
        conversion = ToAts(wanted, self._runtime)
        with self._refusing(f"send {label!r}"):
            if (case := monitor.cases.get(label)) is None:
                raise Mismatch(f"the labels are {', '.join(monitor.cases)}")
            given = _named(case, indices)
            try:
                values, following = monitor.step(case, payloads, conversion.convert, wanted, given)
            except Mismatch:
                if blame:
                    blame(monitor, case, given)
                raise
            if self._claim in conversion.claims:
                raise Mismatch("an end cannot be sent over itself")
            for unknown in unknowns(following.state):
                if unknown.sort in SCALARS and wanted.may_choose(unknown):
                    raise Mismatch(f"give its quantifier, as in {unknown.name}=...")
        choose_any_object(wanted)
        with self._giving(conversion), self._runtime.entered():
            await self._put(message_of(case, values), conversion, self._claim.value[case.peer])
        self._go_on(following.state)

    async def recv(self, label: str, /) -> Any:
        """Receives, where only this label can come. Gives None, the payload, or a tuple."""
        await hosts.running().checkpoint()
        monitor = self._expect("recv", "receive")
        with self._refusing(f"recv {label!r}"):
            if list(monitor.cases) != [label]:
                raise Mismatch(f"the next message is {' or '.join(monitor.cases)}")
        _, *payloads = await self._receive(monitor)
        return payloads[0] if len(payloads) == 1 else tuple(payloads) or None

    async def offer(self) -> tuple[Any, ...]:
        """Receives whichever message comes. Gives its label, followed by its payloads."""
        await hosts.running().checkpoint()
        return await self._receive(self._expect("offer", "receive"))

    async def _receive(self, monitor: Monitor) -> tuple[Any, ...]:
        queue = self._claim.value[monitor.state.head.cases[0].peer]
        with self._runtime.entered():
            message = await self._perform(queue.receive())
        with self._learning() as learnt:
            case, payloads = parts_of(monitor, message)
            convert = ToPython(learnt, self._runtime, self._claim.states).convert
            values, following = monitor.step(case, payloads, convert, learnt)
        self._go_on(following.state)
        return case.name, *values

    async def _close(self) -> None:
        self._expect("close", "close")
        roles.close(self._claim.value)
        self._runtime.notify()
        self._claim.end("is closed")

    def _expect(self, operation: str, kind: str) -> Monitor:
        self._require_usable(operation)
        assert isinstance(self._claim.type, Node)
        monitor = monitor_at(self._claim.type.parts[0])
        if monitor.kind != kind:
            due = f"the next step is to {monitor.kind} {' or '.join(monitor.cases)}".rstrip()
            reason = "only ATS can take its next step" if monitor.kind == "hidden" else due
            raise ProtocolError(f"cannot {operation} on {self._claim.shown}: {reason}")
        return monitor


def _named(case: Case, indices: Mapping[str, int]) -> Values:
    new = {each.name: each for each in case.variables[len(case.indices) :] if each.sort in SCALARS}
    for name in indices.keys() - new.keys():
        raise Mismatch(f"it has no quantifier {name}")
    return {new[name]: SCALARS[new[name].sort](value) for name, value in indices.items()}
