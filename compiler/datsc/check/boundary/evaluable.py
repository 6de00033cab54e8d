"""Decides whether the indices and guards of values from Python can be checked at run time.

Indices are erased, so the runtime knows a variable only if some value has shown it: a number, a
length, a constructor. This follows the values in the order in which they cross.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from datsc.check.boundary.descriptors import (
    MAPPINGS,
    SENDERS,
    TYPE_SORTS,
    Descriptor,
    Node,
    subterms,
)

Known = frozenset[int]

_SCALARS = ("int", "uint", "float", "bool", "char", "string", "bytes")
_INVERTIBLE = ("+", "-", "~", "not")


class Unevaluable(Exception):
    """Its arguments are what cannot be checked, and why."""


class _Values:
    """What is in some values that cross together."""

    def __init__(self) -> None:
        self.variables: set[int] = set()
        self.guards: list[Node] = []
        self.indices: list[Node] = []  # each is measured, and has to agree
        self.shown: list[Node] = []  # each is known, with nothing to check
        self.optional: list[Node] = []  # the types of parts that may be absent
        self.data: list[Node] = []
        self.ends: list[Node] = []


class Evaluability:
    """With `foreign`, assumed types show, and the indices of Python's objects are trusted."""

    def __init__(self, descriptor: Descriptor, *, foreign: bool) -> None:
        self._definitions = descriptor["definitions"]
        self._names = descriptor["names"]
        self._sorts = descriptor["sorts"]
        self._foreign = foreign
        self._types = frozenset(n for n, sort in enumerate(self._sorts) if sort in TYPE_SORTS)
        self._measured: dict[int, set[int]] = {}
        self._seen: set[object] = set()
        self._payloads: set[tuple[int, bool]] = set()  # type variables, and if Python gives one

    def function(self, type: Node) -> None:
        """Python gives the arguments of an export, and the result of a foreign function."""
        self._seen.clear()
        self._payloads.clear()
        variables, guards = [], []
        while type[0] == "forall":
            variables += type[1]
            guards += type[2:-1]
            type = type[-1]
        (_, *modes), parameters = type[1], type[2:-1]
        guards += [p for mode, p in zip(modes, parameters, strict=True) if mode == "proof"]
        parameters = [p for mode, p in zip(modes, parameters, strict=True) if mode != "proof"]
        if self._foreign:
            known = self._cross(parameters, self._types, None)
            self._cross([type[-1]], known, frozenset())
        else:
            known = self._cross(parameters, self._types, frozenset(variables), guards)
            self._cross([type[-1]], known, None)

    def wire(self, state: Node) -> None:
        """The program plays the role of this state, and the other one is outside."""
        self._role(state, self._types, on_wire=True)

    def _cross(
        self,
        types: Iterable[Node],
        known: Known,
        open: Known | None,
        guards: Sequence[Node] = (),
        indices: Sequence[Node] = (),
    ) -> Known:
        """What is known afterwards. `open` is what Python may choose, or None if ATS gives them."""
        values = _Values()
        values.guards, values.indices = list(guards), list(indices)
        for type in types:
            self._gather(type, values, from_python=open is not None)
        if open is not None:
            open |= values.variables
        known = self._solve(values, known, open)
        if open is not None:
            free = [["var", n] for n in open - known]
            for guard in values.guards:
                self._require(guard, known, "the guard")
            for index in values.indices:
                if index not in free:
                    self._require(index, known, "the index")
        for type in values.optional:
            self._cross([type], known, open)
        for type in values.data:
            self._cases(type, known, from_python=open is not None)
        for end in values.ends:
            if end[0] == "chrole":
                self._role(end[2], known, on_wire=False)
            else:
                self._session(end[2], known, "chpos" if end[0] == "chpos" else "chneg")
        return known

    def _gather(self, type: Node, values: _Values, *, from_python: bool) -> None:
        if not isinstance(type, list):
            return
        kind, head, *parts = type
        if kind in _SCALARS:
            values.indices += parts
        elif kind == "var":
            self._payloads.add((head, from_python))
        elif kind in ("tuple", "record", "exists", "proved"):
            if kind == "exists":
                values.variables.update(head)
                values.guards += parts[:-1]
            elif kind == "proved":
                values.guards.append(["opaque", head])
            for part in parts[-1:] if kind in ("exists", "proved") else parts:
                self._gather(part, values, from_python=from_python)
        elif self._foreign and kind in ("data", "abstract") and self._is_mapping(head):
            values.optional += parts
        elif kind in ("data", "abstract") and self._is_transparent(head):
            values.indices += [parts[position] for position in sorted(self._measures(head))]
            values.optional += parts
            values.data.append(type)
        elif kind in ("chpos", "chneg", "chrole", "service") and not from_python:
            values.ends.append(type)
        elif self._foreign or (from_python and not self._is_object(type)):
            # A handle or an end brings its own type along.
            values.shown += [part for inner in subterms(type) for part in inner[2:]]
        elif kind in ("data", "abstract") and not from_python:
            values.shown += [parts[position] for position in self._measures(head)]

    def _is_object(self, type: Node) -> bool:
        return bool(type[0] == "abstract" and self._definitions[type[1]]["form"] == "object")

    def _is_mapping(self, position: int) -> bool:
        return self._definitions[position]["form"] in MAPPINGS

    def _is_transparent(self, position: int) -> bool:
        definition = self._definitions[position]
        if definition["kind"] == "data":
            return definition["form"] in ("list", "option") or not definition["library"]
        return self._foreign and bool(definition["cases"])

    def _measures(self, position: int) -> set[int]:
        """The arguments of a definition that each of its values shows."""
        cases = self._definitions[position]["cases"]
        if position not in self._measured:
            measured = self._measured[position] = set(range(len(cases and cases[0]["indices"])))
            while lost := {i for case in cases for i in measured if not self._shows(case, i)}:
                measured -= lost
        return self._measured[position]

    def _shows(self, case: Node, position: int) -> bool:
        values = _Values()
        values.guards += case["guards"]
        for field in case["fields"]:
            self._gather(field, values, from_python=False)
        return _is_known(case["indices"][position], self._solve(values, frozenset(), None))

    def _cases(self, type: Node, known: Known, *, from_python: bool) -> None:
        _, position, *arguments = type
        mask = tuple(_is_known(argument, known) for argument in arguments)
        if self._is_new(position, mask, from_python):
            for case in self._definitions[position]["cases"]:
                given = [index for index, is_in in zip(case["indices"], mask, strict=True) if is_in]
                open = frozenset(case["variables"]) if from_python else None
                self._cross(case["fields"], self._types, open, case["guards"], given)

    def _session(self, session: Node, known: Known, side: str) -> None:
        """Follows a session whose end on this side Python holds."""
        while isinstance(session, list) and session[0] in ("cons", "exists", "lambda"):
            step = session[2]
            if session[0] == "cons" and step[0] in SENDERS:
                sends = SENDERS[step[0]] == side
                known = self._cross([step[2]], known, frozenset() if sends else None)
            session = session[-1]
        if not isinstance(session, list) or session[0] not in ("protocol", "abstract", "apply"):
            return
        for argument in session[2:]:
            self._session(argument, known, side)
        if session[0] != "apply":
            self._labels(session, known, side)
            self._type_arguments(session, known)

    def _role(self, state: Node, known: Known, *, on_wire: bool) -> None:
        """Python names the new indices of what it sends. A wire's peer has only its payloads."""
        while state[0] == "exists":
            state = state[-1]
        if state[0] != "role":
            return
        _, position, *arguments = state
        definition = self._definitions[position]
        is_checked = definition["sends"] != on_wire
        mask = tuple(_is_known(argument, known) for argument in arguments)
        for case in definition["cases"] if self._is_new(position, mask) else ():
            *payloads, rest = case["fields"]
            new = frozenset(case["variables"][len(mask) :])
            inner = self._types | {n for n, i in zip(case["variables"], mask, strict=False) if i}
            if is_checked and not on_wire:
                inner |= {n for n in new if self._sorts[n] in ("int", "bool")}
            try:
                inner = self._cross(payloads, inner, new if is_checked else None, case["guards"])
                self._role(rest, inner, on_wire=on_wire)
            except Unevaluable as fault:
                what, why, *where = fault.args
                label = f" of the label {case['name']} of {definition['protocol']}"
                raise Unevaluable(what, why, *(where or [label])) from None
        self._type_arguments(state, known)

    def _type_arguments(self, session: Node, known: Known) -> None:
        """A type argument crosses in each direction in which the protocol sends its parameter."""
        _, position, *arguments = session
        for case in self._definitions[position]["cases"]:
            for index, argument in zip(case["indices"], arguments, strict=True):
                variable = index[1] if isinstance(index, list) and index[0] == "var" else None
                for from_python in (False, True):
                    if variable in self._types and (variable, from_python) in self._payloads:
                        self._cross([argument], known, frozenset() if from_python else None)

    def _labels(self, session: Node, known: Known, side: str) -> None:
        _, position, *arguments = session
        definition = self._definitions[position]
        mask = tuple(_is_known(argument, known) for argument in arguments)
        for case in definition["cases"] if self._is_new(position, mask, side) else ():
            given = [index for index, is_in in zip(case["indices"], mask, strict=True) if is_in]
            hidden = [index for index in case["indices"] if index not in given]
            try:
                if definition["chooser"] == side:
                    inner = self._choice(case, given, hidden)
                else:
                    inner = self._cross((), self._types, None, case["guards"], given)
                self._session(case["fields"][0], inner, side)
            except Unevaluable as fault:
                what, why, *where = fault.args
                label = f" of the label {case['name']} of {definition['name']}"
                raise Unevaluable(what, why, *(where or [label])) from None

    def _choice(self, case: Node, given: Sequence[Node], hidden: Sequence[Node]) -> Known:
        """Python names the quantifiers of a label that it chooses."""
        for index in hidden:
            if not isinstance(index, list) or index[0] != "var":
                raise Unevaluable(f"the index {self._text(index)}", "nothing shows the protocol's")
        unknown = {index[1] for index in hidden}
        named = {n for n in case["variables"] if self._sorts[n] in ("int", "bool")} - unknown
        open = frozenset(case["variables"]) - unknown
        return self._cross((), self._types | named, open, case["guards"], given)

    def _is_new(self, *state: object) -> bool:
        new = state not in self._seen
        self._seen.add(state)
        return new

    def _solve(self, values: _Values, known: Known, open: Known | None) -> Known:
        equations = [g[2:] for g in values.guards if isinstance(g, list) and g[1] in ("==", "same")]
        while True:
            terms = [*values.indices, *values.shown]
            for left, right in equations:
                terms += [left] * _is_known(right, known) + [right] * _is_known(left, known)
            found = {n for term in terms for n in _solved_by(term, known)} - known
            if not (found := found if open is None else found & open):
                return known
            known |= found

    def _require(self, term: Node, known: Known, noun: str) -> None:
        for inner in subterms(term):
            if inner[0] in ("opaque", "lambda", "apply"):
                raise Unevaluable(f"{noun} {self._text(term)}", "it has no meaning at run time")
            if inner[0] == "var" and inner[1] not in known:
                why = f"no value shows what {self._names[inner[1]]} is"
                raise Unevaluable(f"{noun} {self._text(term)}", why)

    def _text(self, term: Node, nested: bool = False) -> str:
        if not isinstance(term, list):
            return str(term).lower().replace("-", "~")
        kind, head, *parts = term
        if kind == "op" and len(parts) == 2 and not head.isalpha():
            text = f"{self._text(parts[0], True)} {head} {self._text(parts[1], True)}"
            return f"({text})" if nested else text
        name = self._names[head] if kind == "var" else head if isinstance(head, str) else kind
        return f"{name}({', '.join(map(self._text, parts))})" if parts else name


def _is_known(term: Node, known: Known) -> bool:
    return all(inner[1] in known for inner in subterms(term) if inner[0] == "var")


def _solved_by(term: Node, known: Known) -> list[int]:
    """The variables that follow from the value of a term."""
    if not isinstance(term, list):
        return []
    kind, head, *parts = term
    if kind == "var":
        return [head]
    unknown = [part for part in parts if not _is_known(part, known)]
    scales = head == "*" and any(isinstance(part, int) and part for part in parts)
    if kind == "symbol" or (kind == "op" and len(unknown) == 1 and (head in _INVERTIBLE or scales)):
        return [n for part in unknown for n in _solved_by(part, known)]
    return []
