"""ATS values that Python holds but cannot look into, and whether it may still use them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, AbstractContextManager
from contextvars import ContextVar
from threading import get_ident
from typing import TYPE_CHECKING, Any, NoReturn, Protocol, TypeAlias

from datsrt.errors import Cause
from datsrt.types.descriptors import Term, evaluate, is_linear, show
from datsrt.unwinding import cancel

if TYPE_CHECKING:
    from datsrt.hosts import Host

CANCELLED = "was cancelled"
# Finds the class that a library has for the type of an end.
States: TypeAlias = Callable[[Term], type[Any] | None]


class Owner(Protocol):
    """An `open_runtime` block, as claims, ends and exports see it."""

    host: Host
    closed: bool
    claims: dict[Claim, None]  # the linear values that Python has yet to finish
    programs: dict[object, Any]  # each library's top-level values, which `exports` keeps here
    digits: AbstractContextManager[None]  # around its threads; see `limits.needs_any_digits`

    def notify(self) -> None: ...

    def starting(self, library: object) -> AbstractAsyncContextManager[None]: ...

    def entered(self) -> AbstractContextManager[None]: ...

    async def drive(self, call: Any, check: Callable[[], None] | None = None) -> Any: ...


current_runtime: ContextVar[Owner | None] = ContextVar("datsrt.runtime", default=None)
open_runtimes: dict[Owner, int] = {}  # each with the system thread of its loop


def runtime_of_caller(*, waits: bool) -> Owner | None:
    """The block around the caller, or else the only one that is open on the caller's loop.

    So a runtime that a server's lifespan has opened serves its request handlers. A call that never
    waits may also come from a worker thread. Under trio such a call joins no block from outside,
    since programs rely on its having top-level values of its own there.
    """
    runtime = current_runtime.get()
    if runtime is not None or not open_runtimes:
        return runtime
    homes = {r: home for r, home in open_runtimes.copy().items() if waits or r.host.name != "trio"}
    found = [r for r, home in homes.items() if home == get_ident()] or ([] if waits else [*homes])
    return found[0] if len(found) == 1 else None


class Claim:
    """An ATS value in Python's hands, with its present type."""

    def __init__(
        self, value: Any, type: Term, runtime: Owner | None, states: States | None = None
    ) -> None:
        self.states = states
        self.value = value
        self.type = type
        self.runtime = runtime
        self.linear = is_linear(evaluate(type))
        self.obstacle = ""  # completes "it ...", while the value cannot be used
        if self.linear and runtime:
            runtime.claims[self] = None

    @property
    def shown(self) -> str:
        return show(evaluate(self.type))

    def end(self, obstacle: str) -> None:
        """Takes the value away from Python. `obstacle` says why, for later errors."""
        self.obstacle, self.value = obstacle, None
        if self.runtime:
            self.runtime.claims.pop(self, None)

    def cancel(self, cause: Cause) -> None:
        value = self.value
        self.end(CANCELLED)
        cancel([value], cause)
        if self.runtime:
            self.runtime.notify()


class Held:
    """The base of the classes through which Python sees a claim."""

    __slots__ = ("_claim",)
    _can_be_lent = True

    def __init__(self, claim: Claim) -> None:
        self._claim = claim

    def __repr__(self) -> str:
        state = f", which {self._claim.obstacle}" if self._claim.obstacle else ""
        return f"<datsrt.{type(self).__name__} {self._claim.shown}{state}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a datsrt.{type(self).__name__} cannot be copied or pickled")


class Handle(Held):
    """An ATS value that has no Python form, such as an array or a closure.

    Python can only pass it back, and a linear one only once.
    """

    __slots__ = ()


def claim_of(held: Held) -> Claim:
    return held._claim
