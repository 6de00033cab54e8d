"""Types as plain data, for code that meets values from outside. `datsrt.descriptors` reads them.

A descriptor is a JSON object:

    version       of this format
    root          a term
    definitions   the datatypes, abstract types and protocols that terms refer to by position
    names         of the variables, which terms refer to by position
    sorts         of the variables: int, bool, type, vtype, plain (no channel in it) or other
    free          the variables that nothing binds

A term is an integer, a boolean, or a list `[kind, head, *parts]`, whose parts are terms:

    kind                               head                  parts
    int uint bool char string bytes                          the index, if there is one
    float
    tuple                                                    the fields; void has none
    record                             the sorted labels     the fields
    proved                             its props, as text    the props, then the type that is left
    exists forall                      the variables         the guards, then the body
    lambda                             the variables         the body of this function of types
    apply                                                    such a function, then its arguments
    var                                the variable
    data abstract protocol             the definition        the arguments
    function                           [arrow, *modes]       the parameters, then the outcome
    chpos chneg service                                      the session
    nil, cons                                                nothing; a step and the rest
    snd rcv                                                  the payload
    op                                 the operator          the operands
    symbol                             the name              a datasort constructor's arguments
    opaque                             the name              whatever has no meaning at run time

A function's outcome is a tuple of its result and each parameter's final type, perhaps under an
`exists`. A mode is "", "!", "&", or "proof" for a parameter that is erased.

A definition has a `kind`, a `name`, `linear`, `library`, a `form` ("list", "option", "object" for
a type that carries Python objects, or ""), a `layout` ("index", "nullable" or "tagged": see
`emit.data`), a `chooser` ("chpos", "chneg" or "") and `cases`.

A case says that for all `variables` that meet its `guards`, the definition applied to its
`indices` can be made of its `fields`. A datatype has one for each constructor, and a protocol one
for each label, whose field is the continuation. An abstract type has one if it is assumed.

Positions follow first use and aliases are expanded, so spelling shows only in `names` and `name`.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeAlias, TypedDict

from datsc.check.context import Context
from datsc.check.entities import Constructor
from datsc.check.entities import Definition as Function
from datsc.check.labels import Label, check_labels
from datsc.check.rewriting import refined, sort_of, substituter, unfold
from datsc.check.show import show
from datsc.check.sorts import BOOL, STORABLE
from datsc.check.terms import (
    App,
    Apply,
    Binding,
    Const,
    Exists,
    Forall,
    Fun,
    Int,
    Lambda,
    Meta,
    Record,
    Term,
    Var,
)
from datsc.core import ir

VERSION = 1
TYPE_SORTS = ("type", "vtype", "plain")

Node: TypeAlias = Any  # a term of the format
_Scope: TypeAlias = Mapping[Var, int]

_SCALARS = {"g0int": "int", "g1int": "int", "g0uint": "uint", "g1uint": "uint", "g0float": "float"}
_SCALARS |= {name + digit: name for name in ("bool", "char", "string", "bytes") for digit in "01"}
_SESSIONS = {"chnil": "nil", "chcons": "cons", "chsnd": "snd", "chrcv": "rcv"}
_SESSIONS |= {name: name for name in ("chpos", "chneg", "service")}
_FORMS = {name + kind: name for name in ("list", "option") for kind in ("", "_vt", "0")}
_FORMS |= {"pyobject": "object", "pyresource": "object"}


class Case(TypedDict):
    name: str
    variables: list[int]
    guards: list[Node]
    indices: list[Node]
    fields: list[Node]


class Definition(TypedDict):
    kind: str
    name: str
    linear: bool
    library: bool
    form: str
    layout: str
    chooser: str
    cases: list[Case]


class Descriptor(TypedDict):
    version: int
    root: Node
    definitions: list[Definition]
    names: list[str]
    sorts: list[str]
    free: list[int]


def describe(cx: Context, type: Term, plain: Container[Var] = ()) -> Descriptor:
    """For the end of checking, when labels are known and unknowns are solved.

    The variables in `plain` get that sort.
    """
    writer = _Writer(cx, plain)
    return Descriptor(
        version=VERSION,
        root=writer.term(type, {}),
        definitions=writer.definitions,
        names=writer.names,
        sorts=writer.sorts,
        free=list(writer.free.values()),
    )


def as_text(descriptor: Descriptor) -> str:
    return json.dumps(descriptor, separators=(",", ":"))


def describe_later(
    cx: Context, type: Term, inspect: Callable[[Descriptor], None] | None = None
) -> ir.Constant:
    """An argument for a primitive. At the end of checking it becomes the descriptor's text.

    `inspect` sees the descriptor then, and may report errors.
    """
    constant, known = ir.Constant(""), refined(type)

    def fill() -> None:
        descriptor = describe(cx, known)
        constant.value = as_text(descriptor)
        if inspect:
            inspect(descriptor)

    cx.at_end.append(fill)
    return constant


def subterms(node: Node) -> Iterator[list[Any]]:
    """A term and all that is inside it, apart from literals and definitions."""
    if isinstance(node, list):
        yield node
        for part in node[2:]:
            yield from subterms(part)


class _Writer:
    def __init__(self, cx: Context, plain: Container[Var]) -> None:
        self.cx = cx
        self.plain = plain
        self.definitions: list[Definition] = []
        self.names: list[str] = []
        self.sorts: list[str] = []
        self.free: dict[Var | Meta, int] = {}
        self._positions: dict[Const, int] = {}

    def terms(self, terms: Sequence[Term], scope: _Scope) -> list[Node]:
        return [self.term(term, scope) for term in terms]

    def term(self, term: Term, scope: _Scope) -> Node:
        term = unfold(term)
        if isinstance(term, Int):
            return term.value
        if isinstance(term, Var) and term in scope:
            return ["var", scope[term]]
        if isinstance(term, Var | Meta):
            if term not in self.free:
                self.free[term] = self._number(term)
            return ["var", self.free[term]]
        if isinstance(term, App):
            return self._application(term, scope)
        if isinstance(term, Forall | Exists):
            numbers, scope = self._bind(term.variables, scope)
            kind = "forall" if isinstance(term, Forall) else "exists"
            return [kind, numbers, *self.terms(term.parts(), scope)]
        if isinstance(term, Record):
            return self._record(term, scope)
        if isinstance(term, Fun):
            return self._function(term, scope)
        if isinstance(term, Lambda):
            numbers, scope = self._bind(term.variables, scope)
            return ["lambda", numbers, self.term(term.body, scope)]
        if isinstance(term, Apply):
            sort = sort_of(term)
            kind = "apply" if sort.kind in ("type", "arrow") and not sort.proof else "opaque"
            return [kind, "", *self.terms(term.parts(), scope)]
        return ["opaque", show(term)]

    def _number(self, variable: Var | Meta) -> int:
        sort = variable.sort
        self.names.append(variable.name)
        if sort is STORABLE or variable in self.plain:
            self.sorts.append("plain")
        elif sort.kind == "type":
            self.sorts.append("vtype" if sort.linear else "type")
        else:
            self.sorts.append(sort.kind if sort.is_index else "other")
        return len(self.names) - 1

    def _bind(self, variables: Sequence[Var], scope: _Scope) -> tuple[list[int], _Scope]:
        numbers = [self._number(variable) for variable in variables]
        return numbers, {**scope, **dict(zip(variables, numbers, strict=True))}

    def _application(self, term: App, scope: _Scope) -> Node:
        const = term.const
        if const.operator in ("true", "false"):
            return const.operator == "true"
        if const.role in _SCALARS:
            indices = term.arguments[const.role.startswith("g") :]  # after the kind of number
            return [_SCALARS[const.role], None, *self.terms(indices, scope)]
        head: list[Node]
        if const.operator:
            head = ["op", const.operator]
        elif const.role in _SESSIONS:
            head = [_SESSIONS[const.role], None]
        elif const in const.sort.constructors or const.sort.kind == "tkind":
            head = ["symbol", const.name]
        elif const.sort.kind != "type" or const.sort.proof:
            head = ["opaque", const.name]
        else:
            position = self._define(const)
            head = [self.definitions[position]["kind"], position]
        return [*head, *self.terms(term.arguments, scope)]

    def _record(self, record: Record, scope: _Scope) -> Node:
        labels, fields = record.labels[record.proofs :], record.fields[record.proofs :]
        parts = self.terms(fields, scope)
        node = ["tuple", None, *parts]
        if record.is_bare:
            node = parts[0]
        elif not all(label.isdecimal() for label in labels):
            node = ["record", list(labels), *parts]
        if record.proofs:
            props = record.fields[: record.proofs]
            return ["proved", ", ".join(map(show, props)), *self.terms(props, scope), node]
        return node

    def _function(self, function: Fun, scope: _Scope) -> Node:
        parameters, proofs = function.parameters, function.arrow.proofs
        modes = ["proof" if i < proofs else p.mode for i, p in enumerate(parameters)]
        before = self.terms([parameter.type for parameter in parameters], scope)
        numbers, inner = self._bind(function.outputs, scope)
        after = [self.term(p.final, inner) if p.mode else ["tuple", None] for p in parameters]
        outcome = ["tuple", None, self.term(function.result, inner), *after]
        if numbers or function.guards:
            outcome = ["exists", numbers, *self.terms(function.guards, inner), outcome]
        return ["function", [function.arrow.kind, *modes], *before, outcome]

    def _define(self, const: Const) -> int:
        if const in self._positions:
            return self._positions[const]
        self._positions[const] = len(self.definitions)
        made = Definition(
            kind="abstract",
            name=const.name,
            linear=const.sort.linear,
            library=const.in_library,
            form=_FORMS.get(const.role, ""),
            layout="",
            chooser="",
            cases=[],
        )
        self.definitions.append(made)
        reader = _reader(self.cx, const)
        if reader and reader.tags:
            tags = reader.tags.constructors or ()
            made["kind"], made["layout"] = "protocol", _layout(tags)
            made["chooser"] = "chneg" if reader.side == "chpos" else "chpos"
            made["cases"] = [self._label(reader.definition.type, tag) for tag in tags]
        elif const.constructors is not None:
            made["kind"], made["layout"] = "data", _layout(const.constructors)
            made["cases"] = [self._constructor(each) for each in const.constructors]
        elif whole := const.representation:
            variables = whole.variables if isinstance(whole, Lambda) else ()
            body = whole.body if isinstance(whole, Lambda) else whole
            made["cases"] = [self._case(const.name, variables, (), variables, [body])]
        elif not const.in_library:
            made["form"] = "object"
        return self._positions[const]

    def _case(
        self,
        name: str,
        variables: Sequence[Var],
        guards: Sequence[Term],
        indices: Sequence[Term],
        fields: Sequence[Term],
    ) -> Case:
        numbers, scope = self._bind(variables, {})
        return Case(
            name=name,
            variables=numbers,
            guards=self.terms(guards, scope),
            indices=self.terms(indices, scope),
            fields=self.terms(fields, scope),
        )

    def _constructor(self, made: Constructor) -> Case:
        """A proof field counts as a guard, which is opaque."""
        guards = [*made.guards, *made.fields[: made.proofs]]
        fields = made.fields[made.proofs :]
        return self._case(made.name, made.variables, guards, made.indices, fields)

    def _label(self, reader: Term, tag: Constructor) -> Case:
        """What the reader concludes from this tag, which is all that a chooser has to make true."""
        variables: list[Var] = []
        function = _opened(reader, variables, [])
        assert isinstance(function, Fun)
        variables += function.outputs
        guards = [*tag.guards, *function.guards]
        result = _opened(function.result, variables, guards)
        mapping: dict[Var, Term] = {}
        equations = []
        for read, made in zip(map(unfold, result.parts()), tag.indices, strict=True):
            if isinstance(read, Var) and read in variables and read not in mapping:
                mapping[read] = made
            else:
                equations.append(App(_SAME, (read, made)))
        visit = substituter(mapping)
        (parameter,) = function.parameters
        before, after = (unfold(end).parts()[0] for end in (parameter.type, parameter.final))
        name = tag.name
        for prefix in ("chanpos_", "channeg_", "chpos_", "chneg_"):
            name = name.removeprefix(prefix)
        protocol = unfold(before)
        assert isinstance(protocol, App)
        case = self._case(
            name.removeprefix(f"{protocol.const.name}_"),
            [*[variable for variable in variables if variable not in mapping], *tag.variables],
            [*map(visit, [*guards, *equations])],
            [*map(visit, protocol.arguments)],
            [visit(after)],
        )
        case["guards"] += [False] * bool(tag.fields)  # no chooser can send such a tag
        return case


# Equality of two terms of any sort.
_SAME = Const("same", None, BOOL)
_SAME.operator = "same"


def _reader(cx: Context, protocol: Const) -> Label | None:
    """The program need not have named the reader of one of the library's protocols."""
    for prefix in ("chanpos_", "channeg_") if protocol.in_library and protocol.abstract else ():
        with suppress(KeyError):
            symbol = cx.library.value(prefix + protocol.name)
            if symbol not in cx.values and isinstance(f := cx.value(symbol), Function):
                check_labels(cx, [f])
    return next((label for label in cx.protocols.get(protocol, ()) if label.tags), None)


def _opened(term: Term, variables: list[Var], guards: list[Term]) -> Term:
    while isinstance(term := unfold(term), Binding):
        variables += term.variables
        guards += term.guards
        term = term.body
    return term


def _layout(constructors: Sequence[Constructor]) -> str:
    with_fields = sum(constructor.code.arity > 0 for constructor in constructors)
    if with_fields == 0:
        return "index"
    return "nullable" if with_fields == 1 and len(constructors) <= 2 else "tagged"
