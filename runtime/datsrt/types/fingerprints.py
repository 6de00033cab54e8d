"""What two programs compare before they open a session."""

from __future__ import annotations

import json
from functools import cache
from hashlib import sha256
from typing import Any, NamedTuple

from datsrt.types.descriptors import Descriptor, Term, read, show

_LONGEST_TEXT = 600


class Protocol(NamedTuple):
    session: Term
    fingerprint: str
    text: str
    # Which of its types are linear. Between processes a message is a copy, so this cannot matter.
    linear: tuple[bool, ...] = ()
    descriptor: str = ""

    def can_share_values(self, other: Protocol) -> bool:
        """Whether two threads of one process, which pass values as they are, may talk."""
        return (self.fingerprint, self.linear) == (other.fingerprint, other.linear)


@cache
def protocol_of(descriptor: str) -> Protocol:
    """A protocol and its fingerprint.

    The names and order of labels and constructors count. The names of types and variables do not.
    """
    data = json.loads(descriptor)
    data = data.get("meaning", data)
    structure = [_unspelt(data["root"])]
    for definition in data["definitions"]:
        structure += [definition["kind"], definition["chooser"], len(definition["cases"])]
        if definition["kind"] == "role":
            structure += [definition["roles"], definition["role"], definition["sends"]]
            structure += [[case["number"], case["peer"]] for case in definition["cases"]]
        for case in definition["cases"]:
            structure += ["" if definition["kind"] == "abstract" else case["name"]]
            structure += [list(map(_unspelt, case[key])) for key in ("guards", "indices", "fields")]
    fingerprint = sha256(json.dumps(structure).encode()).hexdigest()[:32]
    linear = tuple(definition["linear"] for definition in data["definitions"])
    return Protocol(read(descriptor).root, fingerprint, _text(read(descriptor)), linear, descriptor)


def _unspelt(term: Any) -> Any:
    if not isinstance(term, list):
        return term
    kind, head, *parts = term
    # The head of "proved" repeats its props as text, with the names of their variables.
    return [kind, None if kind == "proved" else head, *map(_unspelt, parts)]


def _text(descriptor: Descriptor) -> str:
    """The protocol for an error message.

    It spells out the program's own definitions, since two that differ often have the same name.
    """
    definitions = []
    for definition in descriptor.definitions:
        cases = []
        for case in definition.cases:
            guards = "".join(f"{{{show(guard)}}} " for guard in case.guards)
            cases.append(f"{guards}{case.name}({', '.join(map(show, case.fields))})")
        if cases and not definition.library:
            definitions.append(f"{definition.name} = {' | '.join(cases)}")
    text = " where ".join(filter(None, [show(descriptor.root), "; ".join(definitions)]))
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "..."


def mismatch(name: str, wanted: Protocol, fingerprint: str, text: str) -> str:
    hint = ""
    if text == wanted.text:
        same = fingerprint == wanted.fingerprint
        hint = "; a type is linear in only one" if same else "; their definitions differ"
    return (
        f'protocol mismatch: "{name}" is published as {text} [{fingerprint[:8]}], '
        f"but looked up as {wanted.text} [{wanted.fingerprint[:8]}]{hint}"
    )
