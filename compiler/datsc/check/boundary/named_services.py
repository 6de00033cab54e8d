"""The rules for a protocol that may cross between processes: a named service's, or a pool's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from datsc.check.boundary.descriptors import Descriptor, Node, describe_later, named_types
from datsc.check.boundary.pairs import clashes
from datsc.check.state.context import Context, fail
from datsc.check.terms.rewriting import refined
from datsc.check.terms.show import show
from datsc.check.terms.terms import Term
from datsc.core import ir

PRIMITIVES = ("check#publish", "check#lookup", "check#pool")

_SCALARS = ("int", "uint", "bool", "char", "string", "bytes", "float")
_DEFINED = ("data", "abstract", "protocol", "role")
_PLAIN_DATA = "help: send plain data, a channel or a service instead"


def call(
    cx: Context,
    primitive: str,
    statics: Sequence[Term],
    arguments: Sequence[ir.Expression],
    site: ir.Site,
) -> ir.Expression:
    """The runtime gets the protocol's descriptor as a last argument, or before a pool's server."""
    operation = primitive.removeprefix("check#")
    if not statics:
        message = f"service_{operation} needs to know its protocol"
        fail(
            "protocol-not-closed",
            site.span,
            message,
            notes=[f"help: write service_{operation}{{...}} with the session type in the braces"],
        )
    (session,) = statics
    judge = partial(_judge, cx, operation, session, site)
    descriptor = describe_later(cx, session, judge, with_meaning=True)
    if operation == "pool":
        return ir.Primitive("prim#pool", [arguments[0], descriptor, arguments[1]], site)
    cx.at_end.append(partial(_make_writable, cx, refined(session)))
    return ir.Primitive(f"prim#{operation}", [*arguments, descriptor], site)


def _make_writable(cx: Context, session: Term) -> None:
    """In one process the peer gets the very nodes, as a type of its own that it may write to."""
    for type in named_types(cx, session):
        for made in type.constructors or ():
            made.code.mutable |= type.sort.linear


def _judge(cx: Context, operation: str, session: Term, site: ir.Site, found: Descriptor) -> None:
    label, cargo = f"the protocol is {show(session)}", _Cargo(found)
    whose = "a pool's" if operation == "pool" else "a named service's"
    if found["free"]:
        names = ", ".join(dict.fromkeys(found["names"][number] for number in found["free"]))
        use = "needed" if operation == "pool" else "compared"
        notes = [
            f"its structure is {use} at run time, where variables have been erased",
            f"help: call service_{operation} where the protocol is known, and pass the service on",
        ]
        message = f"{whose} protocol cannot depend on {names}"
        cx.error("protocol-not-closed", site.span, message, label, notes=notes)
    elif problem := next(cargo.problems(), None):
        message = f"{whose} protocol cannot carry {problem}"
        cx.error("protocol-not-portable", site.span, message, label, notes=[_PLAIN_DATA])
    elif clash := next((c for state in sorted(cargo.roles) for c in clashes(found, state)), None):
        message = f"{whose} protocol cannot carry the role {clash.role} of {clash.protocol}"
        notes = [
            f"the label {clash.label} has payloads of different types, and the messages between "
            f"{clash.role} and {clash.peer} do not show which comes",
            "help: give one of them another label",
        ]
        cx.error("protocol-not-portable", site.span, message, label, notes=notes)


class _Cargo:
    """All that a protocol's messages can hold. A type that is only an index is never sent."""

    def __init__(self, descriptor: Descriptor) -> None:
        self._descriptor = descriptor
        self._definitions = descriptor["definitions"]
        # For each definition that has been reached, the arguments whose values it holds.
        self._held: dict[int, set[int]] = {}
        self.roles: set[int] = set()  # the states in which the end of a role may be sent

    def problems(self) -> Iterator[str]:
        size = -1
        while size != (size := sum(1 + len(held) for held in self._held.values())):
            yield from self._visit(self._descriptor["root"], set())
            for position in list(self._held):
                yield from self._visit_definition(position)

    def _visit_definition(self, position: int) -> Iterator[str]:
        definition = self._definitions[position]
        name = definition["name"]
        if definition["kind"] == "abstract" and not definition["cases"]:
            if definition["form"] == "object" and definition["library"]:
                yield "a Python object"
            if definition["library"]:
                yield f"{name.lstrip('_')}, which has a meaning only inside one process"
            yield f"{name}: an abstract type with no labels and no assume may be a Python object"
        for case in definition["cases"]:
            carried: set[int] = set()
            for field in case["fields"]:
                is_next_state = definition["kind"] == "role" and field is case["fields"][-1]
                yield from self._visit(field, carried, is_next_state=is_next_state)
            for variable in carried:
                places = {i for i, index in enumerate(case["indices"]) if _has(index, variable)}
                if not places:
                    yield self._hidden(variable)
                self._held[position] |= places

    def _visit(
        self, node: Node, variables: set[int], *, is_next_state: bool = False
    ) -> Iterator[str]:
        kind, head, *parts = node
        if kind == "role" and not is_next_state:
            self.roles.add(head)
        if kind == "var":
            variables.add(head)
        elif kind == "function":
            yield "a function or a closure"
        elif kind == "opaque":
            yield f"{head or 'a type'} whose values are not known here"
        elif kind in ("exists", "forall"):
            yield from self._visit(parts[-1], variables, is_next_state=is_next_state)
            yield from map(self._hidden, variables.intersection(head))
        elif kind == "proved":
            yield from self._visit(parts[-1], variables)
        elif kind == "lambda":  # its arguments are visited where it is applied
            yield from self._visit(parts[-1], variables)
            variables.difference_update(head)
        elif kind in _DEFINED:
            for place in sorted(self._held.setdefault(head, set())):
                yield from self._visit(parts[place], variables)
        elif kind not in _SCALARS:
            for part in parts:
                yield from self._visit(part, variables)

    def _hidden(self, variable: int) -> str:
        return f"a value of the hidden type {self._descriptor['names'][variable]}"


def _has(node: Node, variable: int) -> bool:
    return isinstance(node, list) and (
        node == ["var", variable] or any(_has(part, variable) for part in node[2:])
    )
