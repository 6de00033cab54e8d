"""Types as plain data, for code that meets values from outside. `datsrt.types` reads them.

A descriptor is a JSON object:

    version       of this format
    root          a term
    definitions   the datatypes, abstract types and protocols that terms refer to by position
    names         of the variables, which terms refer to by position
    sorts         of the variables: int, bool, type, vtype, plain (no channel in it) or other
    free          the variables that nothing binds
    meaning       for a named protocol with props of the program's own: `root` and `definitions`
                  again, where those props are definitions too, and a proof's arrow says so
    own_closures  true for a library whose closures are called in ways that only it knows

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
    chrole                                                   the state
    role                               the definition        the arguments of this state of a role
    nil, cons                                                nothing; a step and the rest
    snd rcv                                                  the payload
    op                                 the operator          the operands
    symbol                             the name              a datasort constructor's arguments
    opaque                             the name              whatever has no meaning at run time

A function's outcome is a tuple of its result and each parameter's final type, perhaps under an
`exists`. A mode is "", "!", "&", or "proof" for a parameter that is erased.

A definition has a `kind`, a `name`, `linear`, `library`, a `form` ("list", "option", "table",
"map", "object" for a type that carries Python objects, or ""), a `layout` ("index", "nullable" or
"tagged": see `ir.DataType`), a `chooser` ("chpos", "chneg" or "") and `cases`. A map also has
`ordered_keys`: the kinds of scalar that the program nowhere gives an order of its own.

A case says that for all `variables` that meet its `guards`, the definition applied to its
`indices` can be made of its `fields`. A datatype has one for each constructor, and a protocol one
for each label, whose field is the continuation. An abstract type has one if it is assumed.

A state of a role also has the name of its `protocol`, the names of all its `roles`, the position of
its own `role`, and whether it `sends`. It has a case for each message that may come next, and none
if it has finished. Such a case also has its label's `number` and `word` and the position of its
`peer`. Its fields are the payloads and then the next state; its indices are the state's parameters.

Positions follow first use and aliases are expanded, so spelling shows only in `names` and `name`.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from typing import Any, NotRequired, TypeAlias, TypedDict

from datsc.check.protocols.protocol import Branch, choice_of
from datsc.check.state.context import Context
from datsc.check.terms.rewriting import PARTIES, refined, sort_of, under_binders, unfold
from datsc.check.terms.roles import State, Step
from datsc.check.terms.show import show
from datsc.check.terms.sorts import BOOL, STORABLE
from datsc.check.terms.terms import (
    App,
    Apply,
    Const,
    Constructor,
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
from datsc.core.analysis.exports import named

VERSION = 1
TYPE_SORTS = ("type", "vtype", "plain")
MAPPINGS = ("table", "map")  # the forms that cross as a dict

Node: TypeAlias = Any  # a term of the format
_Scope: TypeAlias = Mapping[Var, int]

_SCALARS = {"g0int": "int", "g1int": "int", "g0uint": "uint", "g1uint": "uint", "g0float": "float"}
_SCALARS |= {name + digit: name for name in ("bool", "char", "string", "bytes") for digit in "01"}
_SESSIONS = {"chnil": "nil", "chcons": "cons", "chsnd": "snd", "chrcv": "rcv"}
_SESSIONS |= {name: name for name in ("chpos", "chneg", "chrole", "service")}
SENDERS = {_SESSIONS[step]: sender for step, (sender, _) in PARTIES.items()}
_FORMS = {name + kind: name for name in ("list", "option") for kind in ("", "_vt", "0")}
_FORMS |= {"hashtbl": "table", "map": "map"}
_FORMS |= {"pyobject": "object", "pyresource": "object"}


class Case(TypedDict):
    name: str
    variables: list[int]
    guards: list[Node]
    indices: list[Node]
    fields: list[Node]
    number: NotRequired[int]
    word: NotRequired[str]
    peer: NotRequired[int]


class Definition(TypedDict):
    kind: str
    name: str
    linear: bool
    library: bool
    form: str
    layout: str
    chooser: str
    cases: list[Case]
    ordered_keys: NotRequired[list[str]]
    protocol: NotRequired[str]
    roles: NotRequired[list[str]]
    role: NotRequired[int]
    sends: NotRequired[bool]


class Descriptor(TypedDict):
    version: int
    root: Node
    definitions: list[Definition]
    names: list[str]
    sorts: list[str]
    free: list[int]
    meaning: NotRequired[dict[str, Any]]


def describe(
    cx: Context, type: Term, plain: Container[Var] = (), *, with_meaning: bool = False
) -> Descriptor:
    """For the end of checking, when labels are known and unknowns are solved.

    The variables in `plain` get that sort.
    """
    writer = _Writer(cx, plain)
    descriptor = Descriptor(
        version=VERSION,
        root=writer.term(type, {}),
        definitions=writer.definitions,
        names=writer.names,
        sorts=writer.sorts,
        free=list(writer.free.values()),
    )
    if with_meaning and writer.met_proofs:
        writer = _Writer(cx, plain, spells_proofs=True)
        descriptor["meaning"] = {"root": writer.term(type, {}), "definitions": writer.definitions}
    return descriptor


def named_types(cx: Context, type: Term) -> list[Const]:
    """Those that the type's descriptor defines."""
    writer = _Writer(cx, ())
    writer.term(type, {})
    return list(writer.positions)


def as_text(descriptor: Descriptor) -> str:
    return json.dumps(descriptor, separators=(",", ":"))


def describe_later(
    cx: Context,
    type: Term,
    inspect: Callable[[Descriptor], None] | None = None,
    *,
    with_meaning: bool = False,
) -> ir.Constant:
    """An argument for a primitive. At the end of checking it becomes the descriptor's text.

    `inspect` sees the descriptor then, and may report errors.
    """
    constant, known = ir.Constant(""), refined(type)

    def fill() -> None:
        descriptor = describe(cx, known, with_meaning=with_meaning)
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
    def __init__(self, cx: Context, plain: Container[Var], *, spells_proofs: bool = False) -> None:
        self.spells_proofs = spells_proofs
        self.met_proofs = False  # of a kind that only `spells_proofs` describes in full
        self.cx = cx
        self.plain = plain
        self.definitions: list[Definition] = []
        self.names: list[str] = []
        self.sorts: list[str] = []
        self.free: dict[Var | Meta, int] = {}
        self.positions: dict[Const, int] = {}

    def terms(self, terms: Sequence[Term], scope: _Scope) -> list[Node]:
        return [self.term(term, scope) for term in terms]

    def term(self, term: Term, scope: _Scope) -> Node:
        return named(self._unfolded(unfold(term), scope), _alias(term))

    def _unfolded(self, term: Term, scope: _Scope) -> Node:
        if isinstance(term, Int):
            return term.value
        if isinstance(term, Var) and term in scope:
            return ["var", scope[term]]
        if isinstance(term, (Var, Meta)):
            if term not in self.free:
                self.free[term] = self._number(term)
            return ["var", self.free[term]]
        if isinstance(term, App):
            return self._application(term, scope)
        if isinstance(term, (Forall, Exists)):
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
        is_defined = const.constructors is not None or const.representation is not None
        is_own_prop = const.sort.proof and is_defined and not const.in_library
        self.met_proofs |= is_own_prop
        if const.operator:
            head = ["op", const.operator]
        elif const.role in _SESSIONS:
            head = [_SESSIONS[const.role], None]
        elif const.of_datasort or const.sort.kind == "tkind":
            head = ["symbol", const.name]
        elif const.sort.kind != "type" or (
            const.sort.proof and not (is_own_prop and self.spells_proofs)
        ):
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
        self.met_proofs |= function.arrow.proof
        if function.arrow.proof and self.spells_proofs:
            modes.append("prf")
        return ["function", [function.arrow.kind, *modes], *before, outcome]

    def _define(self, const: Const) -> int:
        if const in self.positions:
            return self.positions[const]
        self.positions[const] = len(self.definitions)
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
        if made["form"] == "map":
            made["ordered_keys"] = _ordered_keys(self.cx)
        choice = choice_of(self.cx, const)
        if isinstance(const, State):
            made["kind"], made["protocol"] = "role", const.protocol.name
            made["roles"], made["role"] = list(const.protocol.roles), const.player
            made["sends"] = const.sends
            made["cases"] = [self._step(const, step) for step in const.steps]
        elif choice and choice.is_read:
            tags = [branch.tag for branch in choice.branches if branch.tag]
            made["kind"], made["layout"] = "protocol", _layout(tags)
            made["chooser"] = choice.chooser
            made["cases"] = [self._branch(branch) for branch in choice.branches]
        elif const.constructors is not None:
            made["kind"], made["layout"] = "data", _layout(const.constructors)
            made["cases"] = [self._constructor(each) for each in const.constructors]
        elif whole := const.representation:
            variables = whole.variables if isinstance(whole, Lambda) else ()
            body = whole.body if isinstance(whole, Lambda) else whole
            made["cases"] = [self._case(const.name, variables, (), variables, [body])]
        elif not const.in_library:
            made["form"] = "object"
        return self.positions[const]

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

    def _step(self, state: State, step: Step) -> Case:
        variables, fields = [*state.variables, *step.variables], [*step.payloads, step.after]
        case = self._case(step.label, variables, step.guards, state.variables, fields)
        case["number"] = list(state.protocol.labels).index(step.label)
        case["word"], case["peer"] = step.word, step.peer
        return case

    def _branch(self, branch: Branch) -> Case:
        guards = [*branch.guards, *[App(_SAME, pair) for pair in branch.equations]]
        indices = branch.before.arguments
        case = self._case(branch.label, branch.variables, guards, indices, [branch.after])
        if branch.tag and branch.tag.fields:  # no chooser can send such a tag
            case["guards"].append(False)
        return case


# Equality of two terms of any sort.
_SAME = Const("same", None, BOOL)
_SAME.operator = "same"


def _alias(term: Term) -> str:
    """The program's own typedef for a type. One that takes types stands for no single type."""
    if not isinstance(term, App) or term.const.definition is None or term.const.in_library:
        return ""
    const = term.const
    is_one_type = const.sort.kind == "type" and all(s.is_index for s in const.parameters or ())
    return const.name if is_one_type and not const.abstract else ""


def _ordered_keys(cx: Context) -> list[str]:
    kinds = ["int", "uint", "bool", "char", "string"]
    for each in cx.templates.added:
        is_order = each.template.name in ("compare_key_key", "gcompare_val_val")
        if is_order and each.template.in_library and not each.span.source.in_library:
            key = under_binders(each.pattern[0])
            while isinstance(key, App) and (whole := key.const.representation):
                key = under_binders(whole.body if isinstance(whole, Lambda) else whole)
            if isinstance(key, App):
                kinds = [kind for kind in kinds if kind != _SCALARS.get(key.const.role)]
            elif not isinstance(key, Record):  # an order for every type
                return []
    return kinds


def _layout(constructors: Sequence[Constructor]) -> str:
    return constructors[0].code.type.layout if constructors else "index"
