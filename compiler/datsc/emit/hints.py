"""Python's annotations for the types of a descriptor, as `datsrt.interop.conversion` sees them."""

from __future__ import annotations

import json
from collections.abc import Callable, Container, Mapping
from typing import Any

_SCALARS = {"int": "int", "uint": "int", "float": "float", "bool": "bool", "bytes": "bytes"}
_SCALARS |= {"char": "str", "string": "str"}
_HELD = {"chpos": "datsrt.End", "chneg": "datsrt.End", "service": "datsrt.Service"}
_ANY = "typing.Any"


class Hints:
    """`fresh` names a new global. `shadowed` are the built-in names that the module defines."""

    def __init__(
        self, descriptor: Mapping[str, Any], fresh: Callable[[str], str], shadowed: Container[str]
    ) -> None:
        self.declarations: list[str] = []  # of the aliases that the hints so far have used
        self._definitions = descriptor["definitions"]
        self._fresh = fresh
        self._shadowed = shadowed
        self._names: dict[object, str] = {}

    def of(self, type: Any, *, given: bool = False) -> str:
        """With `given`, for a value that Python provides, and so may be any sequence."""
        kind, head, *parts = type
        if kind in _SCALARS:
            return self._built_in(_SCALARS[kind])
        if kind in ("exists", "proved"):
            return self.of(parts[-1], given=given)
        if kind == "tuple":
            return self._tuple([self.of(part, given=given) for part in parts])
        if kind == "record":
            return self._record(head, [self.of(part) for part in parts])
        if kind in ("data", "abstract"):
            return self._defined(head, parts, given)
        return _ANY if kind == "var" else _HELD.get(kind, "datsrt.Handle")

    def _built_in(self, name: str) -> str:
        return f"builtins.{name}" if name in self._shadowed else name

    def _tuple(self, items: list[str]) -> str:
        return f"{self._built_in('tuple')}[{', '.join(items)}]" if items else "None"

    def _defined(self, position: int, arguments: list[Any], given: bool) -> str:
        definition = self._definitions[position]
        if definition["form"] == "list":
            sequence = "typing.Sequence" if given else self._built_in("list")
            return f"{sequence}[{self.of(arguments[0], given=given)}]"
        if definition["form"] == "option":
            item = self.of(arguments[0], given=given)
            return f"{self._tuple([item]) if item.endswith('None') else item} | None"
        if definition["form"] == "object":
            return _ANY
        if definition["kind"] == "abstract" or definition["library"]:
            return "datsrt.Handle"
        if position not in self._names:
            name = self._names[position] = self._fresh(definition["name"].title().replace("_", ""))
            cases = " | ".join(map(self._case, definition["cases"])) or "typing.NoReturn"
            self.declarations.append(f"{name}: typing.TypeAlias = {cases!r}")
        return self._names[position]

    def _case(self, case: Mapping[str, Any]) -> str:
        name = f"typing.Literal[{case['name']!r}]"
        return self._tuple([name, *map(self.of, case["fields"])]) if case["fields"] else name

    def _record(self, labels: list[str], hints: list[str]) -> str:
        fields = json.dumps(dict(zip(labels, hints, strict=True)))
        if fields not in self._names:
            name = self._names[fields] = self._fresh("Record")
            self.declarations.append(f"{name} = typing.TypedDict({name!r}, {fields})")
        return self._names[fields]
