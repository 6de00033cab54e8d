"""The rules for a role that is played over a byte stream.

The runtime gets the descriptor of the end's type as a first argument.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from datsc.check.boundary import foreign, json
from datsc.check.boundary.descriptors import Case, Descriptor, Node, describe_later
from datsc.check.boundary.evaluable import Evaluability, Unevaluable
from datsc.check.state.context import Context
from datsc.check.state.entities import Definition
from datsc.check.terms.rewriting import is_faulty
from datsc.check.terms.roles import Protocol, state_of
from datsc.check.terms.show import show
from datsc.check.terms.terms import Term
from datsc.core import ir
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span

_ON_A_LINE = ("int", "uint", "float", "bool", "string")
_CARRIED = {
    "wire_lines": "it carries numbers, bools and strings; try wire_json or wire_codec",
    "wire_json": "it carries what json_encode takes",
    "wire_codec": "it carries what json_encode takes",
}


def call(
    cx: Context, function: Definition, end: Term, arguments: Sequence[ir.Expression], site: ir.Site
) -> ir.Expression:
    name = function.primitive.removeprefix("check#")
    descriptor = describe_later(cx, end, partial(_judge, cx, name, end, site.span))
    return ir.Primitive("ioasync#" + name.replace("_", "."), [descriptor, *arguments], site)


def _judge(cx: Context, name: str, end: Term, span: Span, descriptor: Descriptor) -> None:
    if is_faulty(end):
        return
    if (found := state_of(end)) is None:
        help = f"help: write {name}{{PROTOCOL_ROLE}}, for a datasession among two roles"
        label = f"this gives {show(end)}"
        cx.error("protocol-wire-role", span, f"{name} needs to know its role", label, (), [help])
        return
    protocol = found[0].protocol
    if (count := len(protocol.roles)) != 2:
        message = f"a wire joins two roles, but {protocol.name} has {count}"
        help = "help: declare the wire's own protocol among two roles, and relay its messages"
        cx.error("protocol-wire-role", span, message, notes=[help])
        return
    for state, sends, cases in _states(descriptor):
        for code, message, labels, help in _faults(name, descriptor, cases, sends=sends):
            places = _places(protocol, found[0].player, state, labels)
            cx.error(code, span, message, "", places, [f"help: {help}"])
            return
    try:
        Evaluability(descriptor, foreign=True).wire(descriptor["root"][2])
    except Unevaluable as fault:
        help = "let the index cross the wire in a payload, such as int(n)"
        foreign.report_unevaluable(cx, fault, name, span, help)


def _faults(
    name: str, descriptor: Descriptor, cases: Sequence[Case], *, sends: bool
) -> Iterator[tuple[str, str, list[str], str]]:
    """The code, the message, the labels to show and the help of each fault of one state."""
    by_word: dict[bytes, Case] = {}
    for case in cases:
        label, word = case["name"], case["word"]
        first = by_word.setdefault(word.encode("utf-8", "surrogatepass").lower(), case)
        if first is not case and not sends:
            message = f'{first["name"]} and {label} both arrive as "{word}"'
            help = "give one another word with `as`; letter case does not count"
            yield "protocol-wire-word", message, [first["name"], label], help
        if name != "wire_json" and (word != word.strip(" ") or {"\r", "\n"} & set(word)):
            message = f"the word of {label} has a line's end in it, or a space at one end"
            yield "protocol-wire-word", message, [label], "the wire adds those itself"
        for payload in case["fields"][:-1]:
            if what := _obstacle(name, descriptor, payload, incoming=not sends):
                message = f"{name} cannot carry a payload of {label}: {what}"
                yield "unsupported-wire-payload", message, [label], _CARRIED[name]


def _states(descriptor: Descriptor) -> Iterator[tuple[str, bool, list[Case]]]:
    """The name of each, whether it sends, and its cases with the session's types filled in."""
    pending, seen = [descriptor["root"][2]], set()
    while pending:
        _, position, *arguments = pending.pop()
        if position not in seen:
            seen.add(position)
            definition = descriptor["definitions"][position]
            cases = [_instance(descriptor, case, arguments) for case in definition["cases"]]
            pending += [case["fields"][-1] for case in cases]
            yield definition["name"], definition["sends"], cases


def _instance(descriptor: Descriptor, case: Case, arguments: Sequence[Node]) -> Case:
    given = zip(case["variables"], arguments, strict=False)
    types = {n: type for n, type in given if descriptor["sorts"][n] not in ("int", "bool")}

    def filled(term: Node) -> Node:
        if not isinstance(term, list):
            return term
        return types.get(term[1], term) if term[0] == "var" else [*term[:2], *map(filled, term[2:])]

    return {**case, "fields": list(map(filled, case["fields"]))}


def _obstacle(name: str, descriptor: Descriptor, type: Node, *, incoming: bool) -> str:
    for term in foreign.converted(descriptor, [type]):
        if foreign.is_unknown(descriptor, term):
            return f"the type {descriptor['names'][term[1]]} is not known here"
    if name != "wire_lines":
        what = json.obstacle(descriptor, type, incoming=incoming)
        return what and f"JSON has no form for {what}"
    while type[0] not in _ON_A_LINE:
        made = descriptor["definitions"][type[1]] if type[0] in ("data", "abstract") else None
        if type[0] in ("exists", "proved"):
            type = type[-1]
        elif made and type[0] == "abstract" and made["cases"] and not made["library"]:
            type = _instance(descriptor, made["cases"][0], type[2:])["fields"][0]
        else:
            return f"a line has no form for the type {made['name'] if made else type[0]}"
    return ""


def _places(protocol: Protocol, role: int, name: str, labels: Sequence[str]) -> list[Related]:
    (state,) = (each for each in protocol.machines[role].states if each.name == name)
    steps = [step for step in state.steps if step.label in labels]
    return [Related(step.message.span, f"{step.label} is declared here") for step in steps]
