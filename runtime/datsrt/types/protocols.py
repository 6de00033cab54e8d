"""Decodes a session type: which message comes next, who sends it, and to whom.

Python's ends and the cluster's gateways both follow a protocol through `next_message`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from datsrt.types.descriptors import Definition, Node, Term

# The two roles of a channel, named as the types of their ends.
POSITIVE, NEGATIVE = "chpos", "chneg"
ENDS = (POSITIVE, NEGATIVE)
_SENDERS = {"snd": POSITIVE, "rcv": NEGATIVE}


def opposite(role: str) -> str:
    return NEGATIVE if role == POSITIVE else POSITIVE


class Message(NamedTuple):
    """The next message of a session. It is "hidden" if the type does not say, as a variable."""

    kind: Literal["value", "label", "close", "hidden"]
    sender: str
    receiver: str
    session: Node  # the whole type, from this message on
    payload: Term | None = None  # the type of a value

    @property
    def rest(self) -> Term:
        """The session after a value."""
        return self.session.parts[1]

    @property
    def protocol(self) -> Definition:
        """For a label. Each case is a branch, and its one field is the session that follows."""
        definition: Definition = self.session.head
        return definition

    @property
    def arguments(self) -> tuple[Term, ...]:
        """For a label: what the protocol is applied to."""
        return self.session.parts


def next_message(session: Term, expose: Callable[[Term], Node]) -> Message:
    """`expose` removes the quantifiers and abstract types around a type.

    The caller supplies it because only some callers keep track of indices.
    """
    node = expose(session)
    if node.kind == "protocol":
        return Message("label", node.head.chooser, opposite(node.head.chooser), node)
    if node.kind == "cons" and (action := expose(node.parts[0])).kind in _SENDERS:
        sender = _SENDERS[action.kind]
        return Message("value", sender, opposite(sender), node, action.parts[0])
    return Message("close" if node.kind == "nil" else "hidden", NEGATIVE, POSITIVE, node)
