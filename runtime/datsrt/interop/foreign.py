"""Calls from ATS to Python, as generated code makes them for `py#` and `pyasync#`."""

from __future__ import annotations

import builtins
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from types import BuiltinFunctionType, CoroutineType, ModuleType
from typing import Any

from datsrt.errors import Cause, Failure, PythonError
from datsrt.importing import standard_library_first
from datsrt.interop.conversion import ToAts, ToPython
from datsrt.interop.limits import await_limited, call_limited
from datsrt.interop.scalars import SCALARS
from datsrt.types.constraints import Constraints, Mismatch
from datsrt.types.descriptors import Node, Term, evaluate, read
from datsrt.unwinding import cancel

_VOID = Node("tuple")
_NOT_AWAITABLE = object()


def search(module_file: str, *folders: str) -> None:
    """Makes the modules in some folders importable, after those that already are."""
    for folder in folders:
        path = os.path.abspath(os.path.join(os.path.dirname(module_file), folder))
        if path not in sys.path:
            sys.path.append(path)


class Function:
    """A Python function with its declared type. Nothing is imported before the first call."""

    def __init__(self, name: str, descriptor: str) -> None:
        self._name = name
        self._type, _, self._free = read(descriptor)
        self._target: Any = None
        self._is_leaf = False  # a C function on scalars, such as math.sqrt
        # With only scalars, and none indexed in the result, there is nothing to solve.
        self._simple_result = _simple_result(self._type)

    def __call__(self, *arguments: Any) -> Any:
        function = self._target or self._find(arguments)
        given, outcome = self._prepare(arguments)
        try:
            result = function(*given) if self._is_leaf else call_limited(function, given)
        except Exception as error:
            raise _translated(error) from error
        if type(result) is CoroutineType:
            result.close()
            raise Failure(f"{self._name} is a coroutine function: declare it with pyasync#")
        return self._accept(result, outcome)

    async def wait(self, *arguments: Any) -> Any:
        """Parks the thread while a trio task awaits the function."""
        from datsrt.scheduler import in_trio

        function = self._target or self._find(arguments)
        given, outcome = self._prepare(arguments)
        return await in_trio(self._await, function, given, outcome)

    async def _await(self, function: Any, given: Sequence[Any], outcome: Term) -> Any:
        """Accepts the result here, so that a resource has an owner even if the thread is gone."""
        try:
            awaitable = call_limited(function, given)
            waits = hasattr(awaitable, "__await__")
            result = await await_limited(awaitable) if waits else _NOT_AWAITABLE
        except Exception as error:
            raise _translated(error) from error
        if result is _NOT_AWAITABLE:
            raise Failure(f"{self._name} gave nothing to await: declare it with py#")
        return self._accept(result, outcome)

    def _find(self, arguments: Sequence[Any]) -> Any:
        try:
            with standard_library_first():  # or a built statistics.py would import itself
                self._target = call_limited(resolve, (self._name,))
        except Exception as error:
            cancel(arguments, Cause(f"cannot import {self._name}"))
            raise _translated(error) from error
        self._is_leaf = bool(self._simple_result) and type(self._target) is BuiltinFunctionType
        return self._target

    def _prepare(self, arguments: Sequence[Any]) -> tuple[Sequence[Any], Term]:
        """The arguments as Python values, and the outcome's type with their indices filled in."""
        if self._simple_result:
            return arguments, self._simple_result
        known = Constraints(trusting=True)
        function = known.opened(evaluate(self._type, known.bind(self._free, ())), "forall")
        assert isinstance(function, Node)
        pairs = zip(function.head[1:], function.parts, strict=False)
        parameters = [(mode, type) for mode, type in pairs if mode != "proof"]
        conversion, given = ToPython(known, sealed=False), []
        try:
            for (mode, type), argument in zip(parameters, arguments, strict=True):
                conversion.lending = bool(mode)
                given.append(conversion.convert(argument, type))
            known.finish()
        except Mismatch as mismatch:  # an axiom or a cast has lied
            raise Failure(f"wrong argument for {self._name}: {mismatch}") from None
        return given, function.parts[-1]

    def _accept(self, result: Any, outcome: Term) -> Any:
        """Whatever a function that is declared void returns is dropped."""
        conversion = None
        try:
            if simple := self._simple_result:
                return SCALARS[simple.kind](result) if simple != _VOID else None
            wanted = Constraints()
            conversion = ToAts(wanted, sealed=False)
            outcome = wanted.opened(outcome)
            assert isinstance(outcome, Node)
            type = wanted.opened(outcome.parts[0])
            value = None if type == _VOID else conversion.convert(result, type)
            # The compiler has made sure that only indices of abstract types can stay open.
            wanted.finish(lenient=True)
        except Mismatch as mismatch:
            message = f"wrong result from {self._name}: {mismatch}"
            if conversion:
                conversion.commit()
                cancel(conversion.resources, Cause(message))
            raise Failure(message) from None
        conversion.commit()
        return value


def _simple_result(type: Term) -> Node | None:
    while isinstance(type, Node) and type.kind == "forall":
        type = type.parts[-1]
    assert isinstance(type, Node)
    outcome = type.parts[-1]
    assert isinstance(outcome, Node)
    if outcome.kind != "tuple" or not isinstance(result := outcome.parts[0], Node):
        return None
    if not all(isinstance(p, Node) and p.kind in SCALARS for p in type.parts[:-1]):
        return None
    return result if result == _VOID or (result.kind in SCALARS and not result.parts) else None


def resolve(dotted: str) -> Any:
    """What a dotted name means. It may start with a built-in, as `str.upper` does."""
    first, *rest = dotted.split(".")
    # A module may share its name with a built-in, as filter.py does.
    is_built_in = not rest or (first in vars(builtins) and hasattr(vars(builtins)[first], rest[0]))
    found = getattr(builtins, first) if is_built_in else import_module(first)
    for part in rest:
        if (
            isinstance(found, ModuleType)
            and hasattr(found, "__path__")
            and not hasattr(found, part)
        ):
            import_module(f"{found.__name__}.{part}")
        found = getattr(found, part)
    return found


def _translated(error: Exception) -> PythonError:
    while isinstance(error, ExceptionGroup) and len(error.exceptions) == 1:
        error = error.exceptions[0]
    message = str(error).encode("utf-8", "backslashreplace").decode()
    return PythonError(type(error).__name__, message)
