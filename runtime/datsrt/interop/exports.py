"""Calls from Python to ATS, as a module that was built with `--library` makes them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from threading import RLock
from types import CoroutineType
from typing import Any, TypeAlias, TypeVar, cast

from datsrt.errors import Cause, Failure, ProtocolError, Raised
from datsrt.interop.claims import (
    CANCELLED,
    Claim,
    Held,
    Owner,
    States,
    claim_of,
    open_runtimes,
    runtime_of_caller,
)
from datsrt.interop.conversion import ToAts, ToPython, choose_any_object
from datsrt.limits import any_digits, deep, needs_any_digits
from datsrt.line_table import SourceLines
from datsrt.types.constraints import Constraints, Mismatch
from datsrt.types.descriptors import Node, Term, evaluate, read
from datsrt.unwinding import cancel, unwind

# Each takes a tuple of arguments, and gives a tuple of one result.
Entries: TypeAlias = Mapping[str, Callable[[Sequence[Any]], Any]]
# The function that computes the program's top-level values, and its exports.
Definitions: TypeAlias = tuple[Callable[[], Any], Entries]
Program: TypeAlias = Callable[[], Definitions]  # defines them afresh
# The result type in an export's annotation. The result is converted by the same ATS type.
_Declared = TypeVar("_Declared")


class _WrongArgument(ProtocolError, TypeError, ValueError):
    """Also a `TypeError` and a `ValueError`, as a Python function would raise."""


class Library:
    """A program's exports. Each runtime has its own copy of the program's top-level values."""

    def __init__(self, program: Program, descriptor: str, states: States | None = None) -> None:
        self._states = states
        self._program = program
        functions, exceptions = read(descriptor).root.parts
        self._types, self._exceptions = _by_label(functions), _by_label(exceptions)
        self._outside: dict[object, Entries] = {}  # the copy for calls outside any runtime
        self._lock = RLock()

    @cached_property
    def _digits(self) -> AbstractContextManager[None]:
        """Not known before the first call, since the module is still being defined."""
        return any_digits if needs_any_digits(self._program.__globals__) else nullcontext()

    def _begin(self, runtime: Owner | None) -> Definitions:
        if runtime and self._digits is any_digits:
            runtime.digits = any_digits  # its threads may run at any time from now on
        return self._program()

    def call(self, name: str, /, **arguments: Any) -> _Declared:  # type: ignore[type-var]
        runtime = runtime_of_caller(waits=False)
        with runtime.entered() if runtime else nullcontext():
            return cast("_Declared", self._call(name, arguments, runtime))

    def _call(self, name: str, arguments: Mapping[str, Any], runtime: Owner | None) -> Any:
        call = _Call(name, self._types[name], runtime)
        try:
            with deep, self._digits:
                entry = self._entries(runtime)[name]
        except Exception as error:
            raise self._for_python(error, runtime) from error.__cause__
        values = call.begin(arguments)
        try:
            with deep, self._digits:
                (result,) = _at_once(entry(values))
        except Exception as error:
            raise self._for_python(error, runtime, call) from error.__cause__
        return call.finish(result, self._states)

    async def call_async(self, name: str, /, **arguments: Any) -> _Declared:
        if runtime := runtime_of_caller(waits=True):
            await runtime.host.checkpoint()
        if runtime is None or runtime.closed:
            several = ", as several are open" * (len(open_runtimes) > 1)
            raise RuntimeError(
                f"{name} must be called inside `async with datsrt.open_runtime()`{several}"
            )
        with runtime.entered():
            return cast("_Declared", await self._call_async(name, arguments, runtime))

    async def _call_async(self, name: str, arguments: Mapping[str, Any], runtime: Owner) -> Any:
        call = _Call(name, self._types[name], runtime)
        try:
            entry = (await self._entries_async(runtime))[name]
        except Exception as error:
            raise self._for_python(error, runtime) from error.__cause__
        values = call.begin(arguments)
        try:
            (result,) = await runtime.drive(_eventually(entry, values))
        except Exception as error:
            raise self._for_python(error, runtime, call) from error.__cause__
        except BaseException:
            call.fail(Cause(f"Python cancelled its call to {name}"))
            raise
        return call.finish(result, self._states)

    def _entries(self, runtime: Owner | None) -> Entries:
        copies: dict[object, Entries] = runtime.programs if runtime else self._outside
        with self._lock:
            if self not in copies:
                initialise, entries = self._begin(runtime)
                _at_once(initialise())
                copies[self] = entries
        return copies[self]

    async def _entries_async(self, runtime: Owner) -> Entries:
        copies: dict[object, Entries] = runtime.programs
        if self not in copies:
            async with runtime.starting(self):
                if self not in copies:
                    initialise, entries = self._begin(runtime)
                    await runtime.drive(_eventually(initialise))
                    copies[self] = entries
        return copies[self]

    def _for_python(
        self, error: Exception, runtime: Owner | None, call: _Call | None = None
    ) -> Exception:
        """Unwinds the ATS frames that an exception has left."""
        has_source_lines = isinstance(self._program.__globals__.get("__lines__"), SourceLines)
        frames = error.__traceback__ if has_source_lines else None
        flight = unwind(error)
        flight.cause.handlers += 1
        if call:
            call.fail(flight.cause)
        if not isinstance(error, Raised):
            return Failure(str(flight.cause)).with_traceback(frames)
        fields, name = error.args, type(error).__name__
        if type(error).__module__ == self._program.__module__ and name in self._exceptions:
            conversion = ToPython(Constraints(trusting=True), runtime, self._states)
            fields = conversion.convert(fields, self._exceptions[name]) or ()
        fresh = type(error)(*fields)
        if flight.place:
            fresh.add_note(f"raised at {flight.place}")
        return fresh.with_traceback(frames)


class _Call:
    """The arguments and the result of one call."""

    def __init__(self, name: str, type: Term, runtime: Owner | None) -> None:
        self._name = name
        self._runtime = runtime
        self._constraints = Constraints()
        function = self._constraints.opened(type, "forall")
        assert isinstance(function, Node)
        self._function = function
        self._lent: dict[int, Claim] = {}
        self._borrowed: list[Any] = []

    def begin(self, arguments: Mapping[str, Any]) -> list[Any]:
        """Checks the arguments, and only then takes the linear ones."""
        conversion = ToAts(self._constraints, self._runtime)
        given = list(arguments.items())
        values: list[Any] = [None] * len(given)
        where = ""
        try:
            # Ends and handles know their types, so they go first and settle the type variables.
            for position in sorted(range(len(given)), key=lambda i: not _has_type(given[i][1])):
                where = f"argument {given[position][0]}: "
                values[position] = self._take(conversion, position, given[position][1])
            where = ""
            self._constraints.finish()
        except Mismatch as mismatch:
            raise _WrongArgument(f"{self._name}: {where}{mismatch}") from None
        choose_any_object(self._constraints)
        for claim in self._lent.values():
            del conversion.claims[claim]
            claim.obstacle = f"is lent to {self._name}"
        conversion.commit()
        return values

    def _take(self, conversion: ToAts, position: int, argument: Any) -> Any:
        claims, resources = len(conversion.claims), len(conversion.resources)
        value = conversion.convert(argument, self._function.parts[position])
        if self._function.head[1 + position] == "!":
            self._borrowed += conversion.resources[resources:]
            if len(conversion.claims) > claims:
                if not isinstance(argument, Held):
                    raise Mismatch("an end or a linear handle cannot be lent inside other data")
                if not argument._can_be_lent:
                    raise Mismatch("a typed state cannot be lent; lend its end")
                self._lent[position] = claim_of(argument)
        return value

    def fail(self, cause: Cause) -> None:
        """Cancels what was lent to the failed call, since its state is now unknown."""
        cancel(self._borrowed, cause)
        for claim in self._lent.values():
            claim.cancel(cause)
        if self._runtime:
            self._runtime.notify()

    def finish(self, result: Any, states: States | None) -> Any:
        learnt = Constraints(trusting=True)
        outcome = learnt.opened(self._function.parts[-1])
        assert isinstance(outcome, Node)
        for resource in self._borrowed:
            resource.disown()
        for position, claim in self._lent.items():
            # Always a new object, by which the end's typed states know that they are spent.
            claim.type = evaluate(learnt.opened(outcome.parts[1 + position]))
            if claim.obstacle != CANCELLED:
                claim.obstacle = ""
        try:
            value = ToPython(learnt, self._runtime, states).convert(result, outcome.parts[0])
            learnt.finish()
        except Mismatch as mismatch:  # an axiom or a cast has lied
            raise Failure(f"wrong result from {self._name}: {mismatch}") from None
        return value


def _has_type(argument: Any) -> bool:
    first = argument[0] if isinstance(argument, tuple | list) and argument else argument
    return isinstance(first, Held)


def _by_label(record: Term) -> dict[str, Term]:
    assert isinstance(record, Node)
    return dict(zip(record.head or (), record.parts, strict=True))


def _at_once(result: Any) -> Any:
    """The value of a call that cannot block, even if it was compiled as a coroutine."""
    if type(result) is not CoroutineType:
        return result
    try:
        result.send(None)
    except StopIteration as stop:
        return stop.value
    raise AssertionError("a plain function has blocked")


async def _eventually(function: Callable[..., Any], *arguments: Any) -> Any:
    result = function(*arguments)
    return await result if type(result) is CoroutineType else result
