"""Calls from ATS to Python, as generated code makes them for `py#` and `pyasync#`."""

from __future__ import annotations

import builtins
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from types import BuiltinFunctionType, CoroutineType, ModuleType
from typing import Any

from datsrt.errors import Cause, Failure, PythonError, first_of
from datsrt.importing import standard_library_first
from datsrt.interop.conversion import ToAts, ToPython
from datsrt.interop.folders import Folder
from datsrt.interop.scalars import SCALARS
from datsrt.limits import call_limited
from datsrt.types.constraints import Constraints, Mismatch
from datsrt.types.descriptors import Node, Term, evaluate, read
from datsrt.unwinding import cancel

__all__ = ["Folder", "Function", "json_decoder", "json_encoder", "search"]

_VOID = Node("tuple")
_NOT_AWAITABLE = object()
_OF_TRIO = ("trio.", "datsrt.interop.tcp.")


def search(module_file: str, *folders: str) -> None:
    """For early modules, whose functions do not say which folder is theirs."""
    for folder in folders:
        Folder(folder, module_file)


def json_encoder(descriptor: str) -> Callable[[Any], str]:
    with standard_library_first():
        from datsrt.interop.json import Encoder  # late, as few programs need it
    return Encoder(descriptor)


def json_decoder(descriptor: str) -> Callable[[str], Any]:
    with standard_library_first():
        from datsrt.interop.json import Decoder
    return Decoder(descriptor)


class Function:
    """A Python function with its declared type. Nothing is imported before the first call."""

    def __init__(self, name: str, descriptor: str, folder: Folder | None = None) -> None:
        self._name, _, keywords = name.partition("(")
        self._keywords = keywords.replace("=", " ").replace(",", " ").removesuffix(")").split()
        self._folder = folder
        self._type, _, self._free = read(descriptor)
        self._module = ""  # its full name, once it has been imported
        self._attributes: Sequence[str] = ()
        self._is_math = name.startswith("math.")
        # With only scalars, and none indexed in the result, there is nothing to solve.
        self._simple_result = _simple_result(self._type)

    def __call__(self, *arguments: Any) -> Any:
        function = self._target(arguments)
        given, outcome = self._prepare(arguments)
        if self._keywords:
            function, given = self._with_keywords(function, given)
        try:
            if self._is_math and self._simple_result and type(function) is BuiltinFunctionType:
                result = function(*given)  # it cannot recurse
            else:
                result = call_limited(function, given)
        except Exception as error:
            raise _translated(error) from error
        except BaseExceptionGroup as group:
            raise _unwrapped(group) from None
        if type(result) is CoroutineType:
            result.close()
            raise Failure(f"{self._name} is a coroutine function: declare it with pyasync#")
        return self._accept(result, outcome)

    async def wait(self, *arguments: Any) -> Any:
        """Parks the thread while a task of the host awaits the function."""
        from datsrt.hosts import in_host, running

        function = self._target(arguments)
        if self._name.startswith(_OF_TRIO) and running().name == "asyncio":
            from datsrt.interop.stand_ins import STAND_INS

            function = STAND_INS.get(self._name, function)
        given, outcome = self._prepare(arguments)
        if self._keywords:
            function, given = self._with_keywords(function, given)
        return await in_host(self._await, function, given, outcome)

    async def _await(self, function: Any, given: Sequence[Any], outcome: Term) -> Any:
        """Accepts the result here, so that a resource has an owner even if the thread is gone."""
        try:
            awaitable = function(*given)
            waits = hasattr(awaitable, "__await__")
            result = await awaitable if waits else _NOT_AWAITABLE
        except Exception as error:
            raise _translated(error) from error
        except BaseExceptionGroup as group:
            raise _unwrapped(group) from None
        except BaseException as error:
            from datsrt.hosts import running

            if not isinstance(error, GeneratorExit) and running().is_stray(error):
                raise PythonError(type(error).__name__, str(error)) from error
            raise
        if result is _NOT_AWAITABLE:
            raise Failure(f"{self._name} gave nothing to await: declare it with py#")
        return self._accept(result, outcome)

    def _with_keywords(self, function: Any, given: Sequence[Any]) -> tuple[Any, Sequence[Any]]:
        count = len(given) - len(self._keywords)
        named = dict(zip(self._keywords, given[count:], strict=True))
        return lambda *first: function(*first, **named), given[:count]

    def _target(self, arguments: Sequence[Any]) -> Any:
        """Looked up at each call, as Python would, so that a patch comes and goes."""
        try:
            try:
                found = sys.modules[self._module]
                for attribute in self._attributes:
                    found = getattr(found, attribute)
                return found
            except (KeyError, AttributeError):
                pass
            return call_limited(self._import, ())
        except Exception as error:
            cancel(arguments, Cause(f"cannot import {self._name}"))
            raise _translated(error) from error

    def _import(self) -> Any:
        """What the dotted name means. It may start with a built-in, as `str.upper` does."""
        module, *attributes = self._name.split(".")
        with standard_library_first() as moved:  # or a built statistics.py would import itself
            # A module may share its name with a built-in, as filter.py does.
            if not attributes or (
                module in vars(builtins) and hasattr(vars(builtins)[module], attributes[0])
            ):
                module, attributes = "builtins", [module, *attributes]
            elif self._folder:
                module = self._folder.load(module, moved)
            found: Any = import_module(module)
            for attribute in attributes:
                is_package = isinstance(found, ModuleType) and hasattr(found, "__path__")
                if is_package and not hasattr(found, attribute):
                    import_module(f"{found.__name__}.{attribute}")
                found = getattr(found, attribute)
        self._attributes, self._module = attributes, module
        return found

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


def _unwrapped(group: BaseExceptionGroup[BaseException]) -> BaseException:
    """The exit or the interrupt that nurseries have wrapped. A cancellation stays in its group."""
    leaving = group.subgroup((SystemExit, KeyboardInterrupt))
    return first_of(leaving) if leaving else group


def _translated(error: Exception) -> PythonError:
    while isinstance(error, ExceptionGroup) and len(error.exceptions) == 1:
        error = error.exceptions[0]
    try:
        # Quoting it again would double its length at each crossing.
        text = ": ".join(error.args) if type(error) is PythonError else str(error)
    except Exception:  # it may hold a huge integer
        text = ""
    return PythonError(type(error).__name__, text.encode("utf-8", "backslashreplace").decode())
