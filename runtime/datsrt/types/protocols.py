"""Decodes a session type: which message comes next, who sends it, and to whom.

Python's ends and the cluster's gateways both follow a protocol through `next_message`.
`next_turn` does the same for a role of a multiparty session.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from datsrt.types.constraints import Constraints
from datsrt.types.descriptors import Case, Definition, Node, Term, evaluate, representation

# The two roles of a channel, named as the types of their ends.
POSITIVE, NEGATIVE = "chpos", "chneg"
ENDS = (POSITIVE, NEGATIVE)
_SENDERS = {"snd": POSITIVE, "rcv": NEGATIVE}


def opposite(role: str) -> str:
    return NEGATIVE if role == POSITIVE else POSITIVE


def exposed(session: Term) -> Node:
    """A session or a step, without the quantifiers and assumed abstract types around it."""
    session = Constraints(trusting=True).opened(evaluate(session))
    if not isinstance(session, Node):
        return Node("opaque")
    assumed = session.kind == "abstract" and session.head.cases
    return exposed(representation(session)) if assumed else session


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


class Turn(NamedTuple):
    """What a role does next. If it receives, every case has the same peer."""

    kind: Literal["send", "receive", "close", "hidden"]
    state: Node

    @property
    def cases(self) -> list[Case]:
        return [] if self.kind == "hidden" else list(self.state.head.cases)


def next_turn(state: Term, expose: Callable[[Term], Node]) -> Turn:
    """For the state inside a `chrole`. `expose` is as for `next_message`."""
    node = expose(state)
    if node.kind != "role":
        return Turn("hidden", node)
    return Turn("send" if node.head.sends else "receive" if node.head.cases else "close", node)
