"""Channel ends and services in Python's hands. Each step is checked against the protocol."""

from __future__ import annotations

from collections.abc import Awaitable, Generator, Iterator, Sequence
from contextlib import contextmanager
from types import TracebackType
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, cast

from datsrt import hosts
from datsrt.errors import Cause, Failure, ProtocolError, SessionFailed
from datsrt.interop.claims import Claim, Held, Owner, runtime_of_caller
from datsrt.interop.conversion import ToAts, ToPython, choose_any_object
from datsrt.interop.scalars import SCALARS
from datsrt.types.constraints import Constraints, Mismatch
from datsrt.types.descriptors import (
    Case,
    Definition,
    Node,
    Term,
    Variable,
    evaluate,
    show,
    variables_in,
)
from datsrt.types.protocols import POSITIVE, Message, exposed, next_message
from datsrt.unwinding import cancel

# The class that `typed` gives. `End` alone is `End[Any]`, which Python 3.11 cannot say itself.
if TYPE_CHECKING:
    import typing_extensions

    _State = typing_extensions.TypeVar("_State", default=Any)
else:
    _State = TypeVar("_State")

_BUSY = "is in use by another task"
_LEAVING = "is being sent"
# For each kind of message: the method that its sender calls, and the one that its receiver calls.
_OPERATIONS = {
    "value": ("send", "recv"),
    "label": ("choose", "offer"),
    "close": ("close", "close"),
    "hidden": ("", ""),
}


class AnyEnd(Held, Generic[_State]):
    """What the end of a channel and that of a role have in common."""

    __slots__ = ("_failure",)

    def __init__(self, claim: Claim) -> None:
        super().__init__(claim)
        self._failure: Cause | None = None

    def typed(self) -> _State:
        """The end's present state, as a class of its library whose methods are the legal steps."""
        claim = self._claim
        if claim.obstacle:
            raise ProtocolError(f"cannot give a typed state: the end {claim.obstacle}")
        assert isinstance(claim.type, Node)
        type = Node(self._side, None, (exposed(claim.type.parts[0]),))
        if not (made := claim.states and claim.states(type)):
            raise ProtocolError(f"the module has no class for the state {claim.shown}")
        return cast("_State", made(self))

    async def close(self) -> None:
        """Ends a session that has no step left. A positive end waits for its peer to do so."""
        await hosts.running().checkpoint()
        await self._close()

    async def _close(self) -> None:
        raise NotImplementedError

    def cancel(self) -> Awaitable[None]:
        """Gives the session up at once, and the peer gets `SessionFailed`.

        Does nothing to an end that is finished or given away. Awaiting the result is optional.
        """
        claim = self._claim
        if claim.obstacle and claim.obstacle != _BUSY and claim.value is not None:
            raise ProtocolError(f"cannot cancel: the end {claim.obstacle}")
        self._cancel(Cause("Python cancelled its end", deliberate=True))
        return _Checkpoint()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        """Closes the end. If that is not possible, cancels it; and raises, unless the block did."""
        try:
            if error is None and self._claim.value is not None:
                await self.close()
        finally:
            why = f"with {type(error).__name__}" if error else "unfinished"
            origin = error if isinstance(error, Exception) else None
            self._cancel(Cause(f"Python left its end {why}", origin=origin))

    @property
    def _runtime(self) -> Owner:
        assert self._claim.runtime is not None
        return self._claim.runtime

    @property
    def _side(self) -> str:
        assert isinstance(self._claim.type, Node)
        return self._claim.type.kind

    def _cancel(self, cause: Cause) -> None:
        if (held := self._claim.value) is not None:
            self._claim.cancel(cause)
            for end in filter(None, held if isinstance(held, tuple) else [held]):
                end.wake()  # a task that waits on it

    def _go_on(self, session: Term) -> None:
        self._claim.type = Node(self._side, None, (evaluate(session),))

    def _require_usable(self, operation: str) -> None:
        if self._failure is not None:
            raise SessionFailed(str(self._failure)) from self._failure.origin
        if self._claim.obstacle:
            raise ProtocolError(f"cannot {operation}: the end {self._claim.obstacle}")

    @contextmanager
    def _giving(self, conversion: ToAts) -> Iterator[None]:
        """Keeps other tasks from the ends in a message while it waits to go."""
        for claim in conversion.claims:
            claim.obstacle = _LEAVING
        try:
            yield
        finally:
            for claim in conversion.claims:
                claim.obstacle = "" if claim.obstacle == _LEAVING else claim.obstacle

    @contextmanager
    def _refusing(self, operation: str) -> Iterator[None]:
        try:
            yield
        except Mismatch as mismatch:
            raise ProtocolError(f"cannot {operation} on {self._claim.shown}: {mismatch}") from None

    @contextmanager
    def _learning(self) -> Iterator[Constraints]:
        learnt = Constraints(trusting=True)
        try:
            yield learnt
            learnt.finish()
        except Mismatch as mismatch:  # an axiom or a cast has lied
            message = f"an impossible message arrived on {self._claim.shown}: {mismatch}"
            self._cancel(Cause(message))
            raise Failure(message) from None

    async def _put(self, message: Any, conversion: ToAts | None = None, queue: Any = None) -> None:
        end = queue or self._claim.value
        if conversion:
            with self._runtime.entered():
                conversion.own_resources()
        try:
            if not end.try_send(message):
                await self._perform(end.send(message), sending=end)
        except self._runtime.host.Cancelled:
            if conversion and self._claim.value is not None:  # the message has been withdrawn
                for resource in conversion.resources:
                    resource.disown()
                conversion = None
            raise
        finally:
            if conversion:  # sent, or lost with the session
                conversion.take_claims()
            self._runtime.notify()

    async def _perform(self, operation: Any, *, sending: Any = None) -> Any:
        """`sending` is the channel's own end, if the operation sends on it."""
        claim = self._claim

        def still_wanted() -> None:
            if claim.value is None:
                raise ProtocolError(f"the end {claim.obstacle} while this task waited on it")

        claim.obstacle = _BUSY
        try:
            return await self._runtime.drive(operation, still_wanted)
        except SessionFailed as error:
            cause = vars(error).pop("flight").cause
            cause.handlers += 1
            self._failure = Cause(str(error), origin=error.__cause__)
            cancel([claim.value], cause)  # a role's other queues
            claim.end("has failed")
            raise error.with_traceback(None) from error.__cause__
        except self._runtime.host.Cancelled as cancellation:
            if sending and sending.unsent is None and claim.value is not None:
                self._runtime.host.postpone(cancellation)  # too late: the peer has it
                return None
            if sending:
                sending.unsent = None
            raise
        finally:
            claim.obstacle = "" if claim.obstacle == _BUSY else claim.obstacle


class End(AnyEnd[_State]):
    """One end of a channel, of either polarity.

    A step that the protocol does not allow raises `ProtocolError`, and one whose task is
    cancelled raises as usual. Both leave the channel as it was. A step that needs a peer that has
    failed raises `SessionFailed`, as does each later one. One task at a time may use an end.
    """

    __slots__ = ()

    async def send(self, value: object) -> None:
        """Sends a value. The ends inside it are given away."""
        await hosts.running().checkpoint()
        step = self._expect("send")
        assert step.payload is not None
        wanted = Constraints()
        conversion = ToAts(wanted, self._runtime)
        with self._refusing("send"):
            message = conversion.convert(value, step.payload)
            if self._claim in conversion.claims:
                raise Mismatch("an end cannot be sent over itself")
            wanted.finish()
        choose_any_object(wanted)
        with self._giving(conversion):
            await self._put(message, conversion)
        self._go_on(step.rest)

    async def recv(self) -> Any:
        """Receives a value."""
        await hosts.running().checkpoint()
        return await self._recv()

    async def _recv(self) -> Any:
        step = self._expect("recv")
        assert step.payload is not None
        message = await self._perform(self._claim.value.receive())
        with self._learning() as learnt:
            value = ToPython(learnt, self._runtime, self._claim.states).convert(
                message, step.payload
            )
        self._go_on(step.rest)
        return value

    async def choose(self, label: str, /, **indices: int) -> None:
        """Picks a label, named without its protocol. Keywords give the label's own quantifiers."""
        await hosts.running().checkpoint()
        step = self._expect("choose")
        protocol, arguments = step.protocol, step.arguments
        wanted = Constraints()
        with self._refusing(f"choose {label!r}"):
            names = [str(label), str(label).removeprefix(f"{protocol.name}_")]
            position = next((protocol.positions[n] for n in names if n in protocol.positions), None)
            if position is None:
                raise Mismatch(f"the labels are {', '.join(protocol.positions)}")
            case = protocol.cases[position]
            try:
                (rest,) = wanted.enter(case, arguments, _quantifiers(case, indices))
                wanted.finish()
            except Mismatch:
                _require_state(protocol, case, arguments)
                raise
        choose_any_object(wanted)
        await self._put(protocol.construct(position))
        self._go_on(rest)

    async def offer(self) -> str:
        """Waits for the peer to pick a label, and gives it."""
        await hosts.running().checkpoint()
        return await self._offer()

    async def _offer(self) -> str:
        step = self._expect("offer")
        protocol, arguments = step.protocol, step.arguments
        position, _ = protocol.deconstruct(await self._perform(self._claim.value.receive()))
        case: Case = protocol.cases[position]
        with self._learning() as learnt:
            (rest,) = learnt.enter(case, arguments)
        self._go_on(rest)
        return case.name

    async def _close(self) -> None:
        self._expect("close")
        end = self._claim.value
        if self._side == POSITIVE:
            await self._perform(end.wait())
        elif not end.try_close():
            await self._perform(end.close(), sending=end)
        self._runtime.notify()
        self._claim.end("is closed")

    def _expect(self, operation: str) -> Message:
        """The next message of the session. Raises unless this operation is the one for it."""
        self._require_usable(operation)
        assert isinstance(self._claim.type, Node)
        step = next_message(self._claim.type.parts[0], exposed)
        sending, receiving = _OPERATIONS[step.kind]
        if (due := sending if step.sender == self._side else receiving) != operation:
            reason = f"the next step is {due}" if due else "only ATS can take its next step"
            raise ProtocolError(f"cannot {operation} on {self._claim.shown}: {reason}")
        return step


class Service(Held, Generic[_State]):
    """Starts a new session each time that it is asked."""

    __slots__ = ()

    async def request(self) -> End[_State]:
        """Opens a session, and gives its negative end."""
        await hosts.running().checkpoint()
        claim, runtime = self._claim, runtime_of_caller(waits=True)
        if runtime is None or runtime.closed or claim.runtime not in (None, runtime):
            raise ProtocolError("a service can be asked only inside the runtime that it came from")
        assert isinstance(claim.type, Node)
        with runtime.entered():
            end = claim.value.request()
        runtime.notify()
        return End(Claim(end, Node("chneg", None, claim.type.parts), runtime, claim.states))


class _Checkpoint:
    def __await__(self) -> Generator[Any, None, None]:
        host = hosts.running()
        try:
            yield from host.checkpoint().__await__()
        except host.Cancelled as cancellation:
            host.postpone(cancellation)


def _require_state(protocol: Definition, case: Case, arguments: Sequence[Term]) -> None:
    """Raises a plainer error if the protocol does not offer the label at these indices."""
    try:
        Constraints().enter(case, arguments)
    except Mismatch:
        raise Mismatch(f"it needs {show(Node('protocol', protocol, case.indices))}") from None


def _quantifiers(case: Case, given: dict[str, int]) -> dict[Variable, Term]:
    """Checks the quantifiers that the caller gave for a label.

    One that the protocol's indices decide is optional; the label's own are required.
    """
    named = {variable.name: variable for variable in case.variables if variable.sort in SCALARS}
    for name in given.keys() - named.keys():
        raise Mismatch(f"it has no quantifier {name}")
    decided = {*variables_in(Node("", None, case.indices))}
    used = {*variables_in(Node("", None, case.guards + case.fields))}
    for name, variable in named.items():
        if name not in given and variable in used - decided:
            raise Mismatch(f"give its quantifier, as in {name}=...")
    return {named[name]: SCALARS[named[name].sort](value) for name, value in given.items()}
