"""What Python holds without seeing inside, and whether it may still use it."""

from __future__ import annotations

from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NoReturn

from datsrt.descriptors import Term, evaluate, is_linear, show
from datsrt.errors import Cause
from datsrt.unwinding import cancel

if TYPE_CHECKING:
    from datsrt.interop.runtime import Runtime

CANCELLED = "was cancelled"

current_runtime: ContextVar[Runtime | None] = ContextVar("datsrt.runtime", default=None)


class Claim:
    """An ATS value in Python's hands, with its present type."""

    def __init__(self, value: Any, type: Term, runtime: Runtime | None) -> None:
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
        """Python no longer answers for the value."""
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
