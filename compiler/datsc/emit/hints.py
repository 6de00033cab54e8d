"""Python's annotations for the types of a descriptor, as `datsrt.interop.conversion` sees them."""

from __future__ import annotations

import json
import keyword
import re
from collections.abc import Container, Iterable, Mapping
from typing import Any

from datsc.core.analysis.exports import alias_of
from datsc.emit.state_graph import ENDS, State, StateGraph, Term

_SCALARS = {"int": "int", "uint": "int", "float": "float", "bool": "bool", "bytes": "bytes"}
_SCALARS |= {"char": "str", "string": "str"}
BUILT_IN = (*_SCALARS.values(), "dict", "list", "tuple")
_ANY = "typing.Any"


class PublicNames:
    """Python's names for those of the source, which stay as they are wherever that is possible."""

    def __init__(self, taken: Iterable[str]) -> None:
        self.taken = {*taken, *keyword.kwlist}

    def fresh(self, wanted: str, joint: str = "_") -> str:
        name = re.sub(r"^(?=\d)|[^A-Za-z0-9_]", "_", wanted)
        stem, number = name.rstrip("_"), 1
        while name in self.taken:
            number += 1
            name = f"{name}_" if keyword.iskeyword(name) else f"{stem}{joint}{number}"
        self.taken.add(name)
        return name


def camel_case(words: Iterable[str]) -> str:
    return "".join(part[:1].upper() + part[1:] for word in words for part in word.split("_")) or "T"


def end_class(end: Term) -> str:
    return "RoleEnd" if end[0] == "chrole" else "End"


class Hints:
    """`names` are the module's globals. `shadowed` are those that may hide a built-in name."""

    def __init__(
        self,
        descriptor: Mapping[str, Any],
        graph: StateGraph,
        names: PublicNames,
        shadowed: Container[str],
    ) -> None:
        self.declarations: dict[str, str] = {}  # of the aliases that the hints so far have used
        self.needs_builtins = False
        self.states = {state: names.fresh(camel_case(state.words), "") for state in graph.states}
        self._definitions = descriptor["definitions"]
        self._graph = graph
        self._fresh = names.fresh
        self._shadowed = shadowed
        self._names: dict[object, str] = {}

    def of(self, type: Term, *, given: bool = False) -> str:
        """With `given`, for a value that Python provides, and so may be any sequence."""
        hint, alias = self._spelt_out(type, given), alias_of(type)
        is_named = hint in self.declarations and hint.partition("_")[0] == camel_case([alias])
        if not alias or is_named or (given and hint != self._spelt_out(type, given=False)):
            return hint
        return hint if self._is_end(type) else self._alias(camel_case([alias]), hint)

    def parameter(self, type: Term, mode: str) -> str:
        """A typed state cannot be lent, since no state would come back."""
        while type[0] in ("exists", "proved") and self._is_end(type):
            type = type[-1]
        if mode == "!" and type[0] in ENDS:
            return self._given_end(type, lent=True)
        return self.of(type, given=True)

    def tuple_of(self, items: list[str]) -> str:
        return f"{self.built_in('tuple')}[{', '.join(items)}]" if items else "None"

    def _spelt_out(self, type: Term, given: bool) -> str:
        kind, head, *parts = type
        if kind in _SCALARS:
            return self.built_in(_SCALARS[kind])
        if kind in ("exists", "proved"):
            if parts[-1][0] == "record" and alias_of(type):
                return self._record(parts[-1], alias_of(type))
            return self.of(parts[-1], given=given)
        if kind == "tuple":
            return self.tuple_of([self.of(part, given=given) for part in parts])
        if kind == "record":
            return self._record(type, alias_of(type))
        if kind in ("data", "abstract"):
            return self._defined(head, parts, given)
        if kind in ENDS and given:
            return self._given_end(type, lent=False)
        if kind in ENDS:
            return self._held(end_class(type), self._graph.state_of(type))
        if kind == "service":
            return self._held("Service", self._graph.state_of(["chneg", None, *parts]))
        return _ANY if kind == "var" else "datsrt.Handle"

    def _is_end(self, type: Term) -> bool:
        return self._is_end(type[-1]) if type[0] in ("exists", "proved") else type[0] in ENDS

    def _held(self, kind: str, state: State | None) -> str:
        if state is None:
            return f"datsrt.{kind}"
        name = self.states[state] + kind.removeprefix("Role")
        return self._alias(name, f"datsrt.{kind}[{self.states[state]}]")

    def _given_end(self, type: Term, *, lent: bool) -> str:
        """An `End` keeps its annotation as it steps, so one that began earlier may fit by now."""
        state, kind = self._graph.state_of(type), end_class(type)
        if self._graph.is_generic(type) or state is None:
            return f"datsrt.{kind}" + " | _states.State" * bool(self.states and not lent)
        ends = [self._held(kind, entry) for entry in self._graph.entries_before(state)]
        return " | ".join(ends if lent else [*ends, self.states[state]])

    def _alias(self, wanted: str, hint: str) -> str:
        if (wanted, hint) not in self._names:
            name = self._names[wanted, hint] = self._fresh(wanted)
            self.declarations[name] = f"{name}: typing.TypeAlias = {hint!r}"
        return self._names[wanted, hint]

    def built_in(self, name: str) -> str:
        self.needs_builtins |= name in self._shadowed
        return f"builtins.{name}" if name in self._shadowed else name

    def _defined(self, position: int, arguments: list[Term], given: bool) -> str:
        definition = self._definitions[position]
        if definition["form"] == "list":
            sequence = "typing.Sequence" if given else self.built_in("list")
            return f"{sequence}[{self.of(arguments[0], given=given)}]"
        if definition["form"] == "option":
            item = self.of(arguments[0], given=given)
            return f"{self.tuple_of([item]) if self._may_be_none(arguments[0]) else item} | None"
        if definition["form"] in ("table", "map"):
            key, item = (self.of(argument, given=given) for argument in arguments)
            if given:
                return f"typing.Mapping[{key}, {item}] | datsrt.Handle"
            if _is_readable(self._definitions, arguments):
                return f"datsrt.MappingHandle[{key}, {item}]"
        if definition["form"] == "object":
            return _ANY
        if definition["kind"] == "abstract" or definition["library"]:
            return "datsrt.Handle"
        if position not in self._names:
            name = self._names[position] = self._fresh(definition["name"].title().replace("_", ""))
            cases = " | ".join(map(self._case, definition["cases"])) or "typing.NoReturn"
            self.declarations[name] = f"{name}: typing.TypeAlias = {cases!r}"
        return self._names[position]

    def _may_be_none(self, type: Term) -> bool:
        if type[0] in ("exists", "proved"):
            return self._may_be_none(type[-1])
        is_option = type[0] == "data" and self._definitions[type[1]]["form"] == "option"
        return bool(is_option or type == ["tuple", None])

    def _case(self, case: Mapping[str, Any]) -> str:
        name = f"typing.Literal[{case['name']!r}]"
        return self.tuple_of([name, *map(self.of, case["fields"])]) if case["fields"] else name

    def _record(self, type: Term, alias: str) -> str:
        fields = json.dumps(dict(zip(type[1], map(self.of, type[2:]), strict=True)))
        key = ("record", alias, fields)
        if key not in self._names:
            name = self._names[key] = self._fresh(camel_case([alias or "record"]))
            self.declarations[name] = f"{name} = typing.TypedDict({name!r}, {fields})"
        return self._names[key]


def _is_readable(definitions: list[Any], arguments: list[Any]) -> bool:
    """Whether the handle of a table with these types of key and item is a `Mapping`."""

    def is_key(type: Any) -> bool:
        kind, head, *parts = type
        if kind in ("exists", "proved"):
            return is_key(parts[-1])
        if kind == "data":
            return definitions[head]["layout"] == "index" and not definitions[head]["library"]
        return all(map(is_key, parts)) if kind == "tuple" else kind in _SCALARS and kind != "float"

    def is_linear(type: Any) -> bool:
        kind, head, *parts = type
        if kind in ("data", "abstract"):
            return bool(definitions[head]["linear"])
        if kind in ("tuple", "record", "exists", "proved"):
            return any(map(is_linear, parts if kind in ("tuple", "record") else parts[-1:]))
        return bool(kind == "function" and head[0] != "plain")

    return is_key(arguments[0]) and not is_linear(arguments[1])
