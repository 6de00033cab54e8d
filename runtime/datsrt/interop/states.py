"""The base of the classes that a built library has for the states of its sessions.

Their methods say how many messages a step has. All is checked as for an `End`, but for the whole
step at once, before its first message goes.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property, partial
from types import TracebackType
from typing import Any, Self, TypeVar, cast

from datsrt.errors import Cause, ProtocolError
from datsrt.interop.claims import Claim, Held
from datsrt.interop.conversion import ToAts
from datsrt.interop.ends import AnyEnd, End
from datsrt.interop.role_ends import RoleEnd
from datsrt.interop.steps import convert_named, send_all
from datsrt.types.constraints import Constraints, Values
from datsrt.types.descriptors import Case, Definition, Node, Term, read, reduced
from datsrt.types.monitor import Monitor, monitor_at

# The result type in a method's annotation. The values are converted by the same ATS types.
_Declared = TypeVar("_Declared")
_SPENT = "is spent: go on with the state that its step gave"


class State(Held):
    """An end at one point of its session. A step spends it, and gives the next one."""

    __slots__ = ("_end", "_type")
    _can_be_lent = False  # no state would come back

    def __init__(self, end: AnyEnd[Any]) -> None:
        self._end = end
        self._type = end._claim.type  # every step of the end puts a new object there

    @property
    def _claim(self) -> Claim:  # type: ignore[override]
        claim = self._end._claim
        if claim.type is self._type or claim.value is None:
            return claim
        spent = Claim(None, self._type, None)
        spent.end(_SPENT)
        return spent

    def __repr__(self) -> str:
        state = f", which {self._claim.obstacle}" if self._claim.obstacle else ""
        return f"<{type(self).__name__} {self._claim.shown}{state}>"

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        """As for the end itself, in whatever state it is by then."""
        await self._end.__aexit__(kind, error, traceback)

    async def _step(
        self,
        label: str | None = None,
        *,
        indices: Mapping[str, int | None] = {},
        send: Mapping[str, object] = {},
        receive: int = 0,
        then: type[Held] | None,
    ) -> _Declared:
        """Picks the label, sends, and receives. Without a state to go on in, it also closes."""
        await self._end._runtime.host.checkpoint()
        self._require_current(label or ("send" if send else "recv" if receive else "close"))
        given = {name: value for name, value in indices.items() if value is not None}
        with self._whole():
            results = await self._finish(await self._exchange(label, given, send, receive), then)
        return cast("_Declared", results[0] if len(results) == 1 else tuple(results) or None)

    async def _offer(
        self, branches: Mapping[str, tuple[Callable[..., object], int, type[Held] | None]]
    ) -> _Declared:
        """For each label: the class of the result, how many values follow, and the next state."""
        await self._end._runtime.host.checkpoint()
        self._require_current("offer")
        with self._whole():
            label, values = await self._offered()
            make, receive, then = branches[label]
            values += await self._exchange(None, {}, {}, receive - len(values))
            return cast("_Declared", make(*await self._finish(values, then)))

    async def _exchange(
        self, label: str | None, indices: Mapping[str, int], send: Mapping[str, object], count: int
    ) -> list[Any]:
        """Sends, and then receives so many values."""
        end = cast("End[Any]", self._end)
        if label is not None or send:
            await send_all(end, label, indices, send)
        return [await end._recv() for _ in range(count)]

    async def _offered(self) -> tuple[str, list[Any]]:
        """The peer's label, and the values that come in the same message."""
        return await cast("End[Any]", self._end)._offer(), []

    async def _finish(self, values: list[Any], then: type[Held] | None) -> list[Any]:
        end = self._end
        if then is None:
            await end._close()
            return values
        return [*values, then(end) if issubclass(then, State) else end]

    def _require_current(self, operation: str) -> None:
        if self._claim.obstacle == _SPENT:
            raise ProtocolError(f"cannot {operation}: this {type(self).__name__} {_SPENT}")
        if self._claim.obstacle and self._end._failure is None:
            raise ProtocolError(f"cannot {operation}: the end {self._claim.obstacle}")

    @contextmanager
    def _whole(self) -> Iterator[None]:
        """A step that stops halfway leaves no state to go on from, so it cancels the session."""
        try:
            yield
        except BaseException:
            if self._end._claim.type is not self._type:
                self._end._cancel(Cause("Python cancelled a step halfway"))
            raise


class RoleState(State):
    """A state of a role, whose label and payloads are one message."""

    __slots__ = ()
    _end: RoleEnd[Any]

    async def _exchange(
        self, label: str | None, indices: Mapping[str, int], send: Mapping[str, object], count: int
    ) -> list[Any]:
        if label is None:
            return []
        assert isinstance(self._type, Node)
        if monitor_at(self._type.parts[0]).kind == "receive":
            return (await self._offered())[1]
        await self._end._send(label, [*send.values()], indices, partial(self._blame, send))
        return []

    def _blame(
        self, payloads: Mapping[str, object], monitor: Monitor, case: Case, given: Values
    ) -> None:
        """Raises a mismatch that names the field at fault, if one field is."""
        wanted = Constraints()
        conversion = ToAts(wanted, self._end._runtime)

        def convert(payload: tuple[str, object], type: Term) -> Any:
            wanted.finish(lenient=True)  # the state may rule the label out
            return convert_named(conversion, *payload, type, by_field=True)

        monitor.step(case, [*payloads.items()], convert, wanted, given)

    async def _offered(self) -> tuple[str, list[Any]]:
        label, *values = await self._end._receive(self._end._expect("receive", "receive"))
        return label, values


class StateTable:
    """The classes of one library, each with its shape: a term in which null matches anything."""

    def __init__(self, shapes: Mapping[type[Any], str], descriptor: str) -> None:
        self._texts = shapes
        self._definitions = read(descriptor).definitions

    @cached_property
    def _shapes(self) -> list[tuple[type[Any], Any]]:
        shapes = [(made, json.loads(text)) for made, text in self._texts.items()]
        return sorted(shapes, key=lambda pair: -_size(pair[1]))  # `ssvec(int)` before `ssvec(a)`

    def __call__(self, end: Term) -> type[Any] | None:
        """The class for an evaluated type."""
        return next((made for made, shape in self._shapes if self._fits(shape, end)), None)

    def _fits(self, shape: Any, type: Term) -> bool:
        if shape is None:
            return True
        while isinstance(type := reduced(type), Node) and type.kind in ("exists", "proved"):
            type = type.parts[-1]
        kind, head, *parts = shape
        if not isinstance(type, Node) or type.kind != kind:
            return False
        if isinstance(type.head, Definition) and type.head is not self._definitions[head]:
            return False
        if kind in ("tuple", "record") and len(parts) != len(type.parts):
            return False
        if kind == "record" and head != list(type.head):
            return False
        return all(map(self._fits, parts, type.parts))


def _size(shape: Any) -> int:
    return 0 if shape is None else 1 + sum(map(_size, shape[2:]))
