"""Types at run time, in the format of the compiler's `check/boundary/descriptors.py`."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import count
from typing import Any, NamedTuple, TypeAlias

from datsrt.errors import Failure
from datsrt.support import quotient

VERSION = 1
BINDERS = ("exists", "forall", "lambda")


class Variable(NamedTuple):
    number: int
    name: str
    sort: str


class Node(NamedTuple):
    """A type or an index. `head` holds the `Variable` or `Definition` itself, not its number."""

    kind: str
    head: Any = None
    parts: tuple[Term, ...] = ()


class Unknown:
    """Stands for a bound variable once its binder is opened, until its value is known."""

    __slots__ = ("name", "owner", "sort", "value")

    def __init__(self, like: Variable | Unknown, owner: object = None) -> None:
        self.name: str = like.name
        self.sort: str = like.sort
        self.owner = owner  # who may choose its value
        self.value: Term | None = None


Term: TypeAlias = int | Node | Unknown  # a bool is an int


class Case(NamedTuple):
    """A constructor, a label, or what an abstract type is assumed to be."""

    name: str
    variables: tuple[Variable, ...]
    guards: tuple[Term, ...]
    indices: tuple[Term, ...]
    fields: tuple[Term, ...]
    # Of a role's message: its label at run time and on a wire, and the other party.
    number: int = -1
    word: str = ""
    peer: int = -1


class Definition:
    """A datatype, an abstract type, a protocol or a state of a role."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        self.kind: str = data["kind"]
        self.name: str = data["name"]
        self.linear: bool = data["linear"]
        self.library: bool = data["library"]
        self.form: str = data["form"]
        self.layout: str = data["layout"]
        self.chooser: str = data["chooser"]
        self.ordered_keys: Sequence[str] = data.get("ordered_keys", ())
        self.protocol: str = data.get("protocol", "")
        self.roles: Sequence[str] = data.get("roles", ())
        self.role: int = data.get("role", -1)
        self.sends: bool = data.get("sends", False)
        self.cases: list[Case] = []
        self.positions = {case["name"]: index for index, case in enumerate(data["cases"])}

    def construct(self, position: int, fields: Sequence[Any] = ()) -> Any:
        """The value, or the tag, of a case. A node is a list, as the program may write to it."""
        if self.layout == "index":
            return position
        return [position, *fields] if self.layout == "tagged" else list(fields) or None

    def deconstruct(self, value: Any) -> tuple[int, Sequence[Any]]:
        if self.layout == "index":
            return value, ()
        if self.layout == "tagged":
            return value[0], value[1:]
        return int(bool(self.cases[0].fields) == (value is None)), value or ()


class Descriptor(NamedTuple):
    root: Node
    definitions: Sequence[Definition]
    free: Sequence[Variable]


@cache
def read(text: str) -> Descriptor:
    data = json.loads(text)
    if data["version"] != VERSION:
        raise Failure("this module was built by another version of datsc; build it again")
    variables = [*map(Variable, count(), data["names"], data["sorts"])]
    definitions = [Definition(each) for each in data["definitions"]]
    own = [object()] if data.get("own_closures") else []  # equal to no other module's

    def term(item: Any) -> Any:
        if not isinstance(item, list):
            return item
        kind, head, *parts = item
        if kind == "var":
            head = variables[head]
        elif kind in ("data", "abstract", "protocol", "role"):
            head = definitions[head]
        elif kind in BINDERS:
            head = [variables[number] for number in head]
        elif kind == "function":
            head = [*head, *own]
        return Node(kind, tuple(head) if type(head) is list else head, tuple(map(term, parts)))

    for definition, written in zip(definitions, data["definitions"], strict=True):
        for case in written["cases"]:
            bound = tuple(variables[number] for number in case["variables"])
            terms: list[Any] = [tuple(map(term, case[k])) for k in ("guards", "indices", "fields")]
            routing = {key: case[key] for key in ("number", "word", "peer") if key in case}
            definition.cases.append(Case(case["name"], bound, *terms, **routing))
    return Descriptor(term(data["root"]), definitions, [variables[n] for n in data["free"]])


OPERATORS: dict[str, Any] = {
    "not": lambda a: not a,
    "||": lambda a, b: a or b,
    "&&": lambda a, b: a and b,
    "~": lambda a: -a,
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": quotient,
    "ndiv": lambda a, b: a // b,
    "ifint": lambda test, a, b: a if test else b,
    "<": lambda a, b: a < b,
    "<=": lambda a, b: a <= b,
    ">": lambda a, b: a > b,
    ">=": lambda a, b: a >= b,
    **dict.fromkeys(["==", "iff", "same"], lambda a, b: a == b),
    **dict.fromkeys(["!=", "xor"], lambda a, b: a != b),
}
_NO_VALUES: Mapping[Variable, Term] = {}


def evaluate(term: Term, values: Mapping[Variable, Term] = _NO_VALUES) -> Term:
    """Fills in variables and solved unknowns, and computes each index that it can."""
    if isinstance(term, int):
        return term
    if isinstance(term, Unknown):
        return term if term.value is None else evaluate(term.value)
    kind, head, parts = term
    if kind == "var":
        return evaluate(values[head]) if head in values else term
    if not parts:
        return term
    if kind in BINDERS and any(variable in values for variable in head):
        values = {variable: value for variable, value in values.items() if variable not in head}
    parts = tuple([evaluate(part, values) for part in parts])
    return _operation(head, parts) if kind == "op" else Node(kind, head, parts)


def _operation(operator: str, operands: tuple[Term, ...]) -> Term:
    """Computes an operation if it can. A division by zero has no value, and is left as it is."""
    first = operands[0]
    if all(isinstance(operand, int) for operand in operands):
        if operator not in ("/", "ndiv") or operands[1] != 0:
            result: int = OPERATORS[operator](*operands)
            return result
    elif operator == "ifint" and isinstance(first, int):
        return operands[1] if first else operands[2]
    elif operator in ("||", "&&") and (decisive := operator == "||") in operands:
        return decisive
    return Node("op", operator, operands)


def reduced(term: Term) -> Term:
    """An evaluated term, with any function of types at its head applied.

    `evaluate` leaves this undone, since under a binder it could capture a variable.
    """
    while isinstance(term, Node) and term.kind == "apply":
        function, *arguments = term.parts
        function = reduced(function)
        if not isinstance(function, Node) or function.kind != "lambda":
            break
        term = evaluate(function.parts[0], dict(zip(function.head, arguments, strict=True)))
    return term


def unknowns(term: Term) -> Iterator[Unknown]:
    """The unknowns in an evaluated term, once for each occurrence."""
    if isinstance(term, Unknown):
        yield term
    elif isinstance(term, Node):
        for part in term.parts:
            yield from unknowns(part)


def variables_in(term: Term) -> Iterator[Variable]:
    if isinstance(term, Node):
        if term.kind == "var":
            yield term.head
        for part in term.parts:
            yield from variables_in(part)


def representation(type: Node) -> Term:
    """What an assumed abstract type stands for."""
    (case,) = type.head.cases
    return evaluate(case.fields[0], dict(zip(case.variables, type.parts, strict=True)))


def is_linear(type: Term) -> bool:
    """Whether a value of an evaluated type must be used exactly once."""
    if not isinstance(type, Node):
        return isinstance(type, Unknown) and type.sort == "vtype"
    if type.kind == "apply":
        return (result := reduced(type)) is type or is_linear(result)
    if type.kind in ("data", "abstract"):
        return bool(type.head.linear)
    if type.kind == "function":
        return bool(type.head[0] != "plain")
    if type.kind in ("tuple", "record", "exists", "forall", "proved"):
        return any(map(is_linear, type.parts))
    is_end = type.kind in ("chpos", "chneg", "chrole")
    return is_end or (type.kind == "var" and type.head.sort == "vtype")


def mentions_channel(type: Term) -> bool:
    """Whether a channel, a race or a service occurs in an evaluated type, or in its definitions."""
    pending, seen = [type], set()
    while pending:
        if isinstance(term := pending.pop(), Node):
            if term.kind in ("chpos", "chneg", "chrole", "service"):
                return True
            pending += term.parts
            if isinstance(term.head, Definition) and term.head not in seen:
                if term.head.library and term.head.name == "race":
                    return True
                seen.add(term.head)
                pending += [field for case in term.head.cases for field in case.fields]
    return False


def show(term: Term, *, nested: bool = False) -> str:
    """A term as ATS writes it."""
    if isinstance(term, int):
        return "..." if term.bit_length() > 256 else str(term).lower().replace("-", "~")
    if isinstance(term, Unknown):
        return term.name if term.value is None else show(term.value, nested=nested)
    kind, head, parts = term
    if kind == "cons" or (kind == "op" and len(parts) == 2 and head != "ndiv"):
        symbol = {None: "::", "iff": "==", "same": "==", "xor": "!="}.get(head, head)
        text = f"{show(parts[0], nested=True)} {symbol} {show(parts[1], nested=kind == 'op')}"
        return f"({text})" if nested else text
    shown = [show(part) for part in parts]
    if kind in ("exists", "forall"):
        names = ", ".join(variable.name for variable in head)
        inside = " | ".join(filter(None, [names, "; ".join(shown[:-1])]))
        return f"[{inside}] {shown[-1]}" if kind == "exists" else f"{{{inside}}} {shown[-1]}"
    if kind == "lambda":
        return f"lam ({', '.join(variable.name for variable in head)}) => {shown[0]}"
    if kind == "apply":
        result = reduced(term)
        return f"{shown[0]}({', '.join(shown[1:])})" if result is term else show(result)
    if kind == "tuple":
        return f"({', '.join(shown)})" if shown else "void"
    if kind == "record":
        return f"@{{{', '.join(map('{} = {}'.format, head, shown))}}}"
    if kind == "proved":
        return f"({head} | {shown[-1]})"
    if kind == "function":
        return f"({', '.join(shown[:-1])}) -> ..."
    name = getattr(head, "name", head) or kind
    name = {"not": "~", "float": "double"}.get(name, name)
    return f"{name}({', '.join(shown)})" if shown else str(name)
