"""The operations on channels. Each must be its end's next step, as the path has followed it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from datsc.core import ir
from datsc.core.types import UNKNOWN, Kind, Type
from datsc.verify.agreement import agree
from datsc.verify.states import Refusal, instance, one_of, reduced, show


class Operands(NamedTuple):
    types: Sequence[Type]
    code: Sequence[ir.Expression]
    strict: bool

    def session(self, kind: Kind, side: str = "", at: int = 0) -> Type | None:
        """That of an end, which must start in this way. None if generic code hides it."""
        end = self.types[at]
        session = reduced(end.parts[0]) if end.kind == "end" else end
        is_hidden = session.kind in ("variable", "apply") and not self.strict
        if is_hidden or (session.kind == "unknown" and (end.linear or not self.strict)):
            return None
        self.require(end.kind == "end" and session.kind == kind and side in ("", end.head))
        return session

    def require(self, holds: bool) -> None:
        if not holds:
            raise Refusal(f"this is not the next step of {show(self.types[0])}")

    def going_on(self, session: Type) -> Type:
        end = self.types[0]
        return end.with_parts([session]) if end.kind == "end" else end


class Outcome(NamedTuple):
    end: Type | None = None  # what the first operand becomes, if it is lent
    result: Type = UNKNOWN


def _send(given: Operands) -> Outcome:
    if message := given.session("message"):
        given.require(message.head == given.types[0].head)
        given.require(agree(given.types[1], message.parts[0], strict=given.strict))
    return Outcome(given.going_on(message.parts[1] if message else UNKNOWN))


def _receive(given: Operands) -> Outcome:
    if message := given.session("message"):
        given.require(message.head != given.types[0].head)
        return Outcome(given.going_on(message.parts[1]), message.parts[0])
    return Outcome(given.going_on(UNKNOWN))


def _after(choice: Type, tag: ir.Constructor) -> Type:
    arguments, rest = choice.head.branches.get(tag, ((), UNKNOWN))
    return instance(arguments, choice.parts, [rest])[0]


def _choose(given: Operands) -> Outcome:
    if choice := given.session("protocol"):
        label = given.code[1]
        assert isinstance(label, ir.Construct)
        given.require(choice.head.chooser == given.types[0].head)
        given.require(label.constructor in choice.head.branches)
        return Outcome(given.going_on(_after(choice, label.constructor)))
    return Outcome(given.going_on(UNKNOWN))


def _offer(given: Operands) -> Outcome:
    choice = given.session("protocol")
    if choice:
        given.require(choice.head.chooser != given.types[0].head)
    if not (choice and choice.head.branches):
        return Outcome(given.going_on(UNKNOWN))
    return _offered(given, choice, tuple(next(iter(choice.head.branches)).type.constructors))


def _offered(given: Operands, choice: Type, tags: Sequence[ir.Constructor]) -> Outcome:
    offer = object()
    ends = [given.going_on(_after(choice, tag)) for tag in tags]
    return Outcome(one_of(ends, "offered", (offer, tags)), Type("tag", offer))


def _send_either(given: Operands) -> Outcome:
    label = given.code[1]
    is_label = isinstance(label, ir.Construct) and label.constructor.type.kind == "tag"
    session = [reduced(part).kind for part in given.types[0].parts]
    return _choose(given) if is_label and session != ["message"] else _send(given)


def _send_both(given: Operands) -> Outcome:
    end = _choose(given).end
    assert end
    return _send(Operands([end, given.types[2]], given.code, given.strict))


def _finish(side: str) -> Callable[[Operands], Outcome]:
    def finish(given: Operands) -> Outcome:
        given.session("nil", side)
        return Outcome()

    return finish


def _link(given: Operands) -> Outcome:
    one, other = given.types
    if one.kind == other.kind == "end":
        given.require(one.head != other.head)
        given.require(agree(one.parts[0], other.parts[0], strict=given.strict))
    return Outcome()


def _create(given_side: str, kept_side: str) -> Callable[[Operands], Outcome]:
    def create(given: Operands) -> Outcome:
        body, session = given.types[0], UNKNOWN
        if body.kind == "function" and body.head and body.head.parameters:
            mode, end, _ = body.head.parameters[0]
            if mode or (end.kind == "end" and end.head != given_side):
                raise Refusal(f"this new thread must take a {given_side}")
            session = end.parts[0] if end.kind == "end" else UNKNOWN
        return Outcome(None, Type("end", kept_side, [session], linear=True, holds=True))

    return create


def _role_create(given: Operands) -> Outcome:
    """The threads take the other roles of one session, in order, each at its start."""
    sessions = []
    for body in given.types:
        end = UNKNOWN
        if body.kind == "function" and body.head and body.head.parameters:
            mode, end, _ = body.head.parameters[0]
            if mode or (end.kind == "end" and end.head != "chrole"):
                raise Refusal("this new thread must take a chrole")
        sessions.append(reduced(end.parts[0]) if end.kind == "end" else UNKNOWN)
    first = UNKNOWN
    if state := next((each for each in sessions if each.kind == "protocol"), None):
        starts = state.head.starts
        first, *others = instance(starts[1:], sessions, starts) or [UNKNOWN]
        if len(others) != len(sessions) or not all(
            agree(*pair, strict=False) for pair in zip(sessions, others, strict=True)
        ):
            raise Refusal("these threads do not start the other roles of one session")
    return Outcome(None, Type("end", "chrole", [first], linear=True, holds=True))


def _with_peer(given: Operands, *, sends: bool) -> Type | None:
    """A role's state, in which it sends its label to this peer, or receives every label from it."""
    state, peer = given.session("protocol", "chrole"), given.code[1]
    assert isinstance(peer, ir.Constant)
    if state:
        tags = [x.constructor for x in given.code[2:3] if isinstance(x, ir.Construct)]
        peers = {state.head.peers.get(tag) for tag in (tags if sends else state.head.branches)}
        given.require(peers == {peer.value} and sends == (state.head.chooser == "chrole"))
    return state


def _role_send(given: Operands) -> Outcome:
    _with_peer(given, sends=True)
    end, _, *message = given.types
    return _send_both(Operands([end, *message], given.code[1:], given.strict))


def _role_receive(given: Operands) -> Outcome:
    if not (state := _with_peer(given, sends=False)):
        return Outcome(given.going_on(UNKNOWN))
    given.require(len(state.head.branches) == 1)
    end = given.going_on(_after(state, *state.head.branches))
    return _receive(given._replace(types=[end]))


def _role_offer(given: Operands) -> Outcome:
    if not (state := _with_peer(given, sends=False)):
        return Outcome(given.going_on(UNKNOWN))
    return _offered(given, state, tuple(state.head.branches))


def _role_ready(given: Operands) -> Outcome:
    _with_peer(given, sends=False)
    return Outcome(given.types[0])


def _role_close(given: Operands) -> Outcome:
    if state := given.session("protocol", "chrole"):
        given.require(not state.head.branches)
    return Outcome()


STEPS: dict[str, Callable[[Operands], Outcome]] = {
    "prim#send": _send,
    "prim#recv": _receive,
    "prim#choose": _choose,
    "prim#offer": _offer,
    "prim#send_plainly": _send_either,
    "prim#try_send_both": _send_both,  # on the path where it gives true
    "prim#wait": _finish("chpos"),
    "prim#close": _finish("chneg"),
    "prim#link": _link,
    "prim#role_create": _role_create,
    "prim#role_send": _role_send,
    "prim#role_recv": _role_receive,
    "prim#role_offer": _role_offer,
    "prim#role_take": _receive,
    "prim#role_ready": _role_ready,
    "prim#role_close": _role_close,
    "prim#create": _create("chpos", "chneg"),
    "prim#create_client": _create("chneg", "chpos"),
}


def narrowed(end: Type, tag: ir.Constructor, *, is_it: bool) -> Type | None:
    """An offered end, once a test has looked at its tag. None if no tag is left."""
    offer, tags = end.head
    left = {
        each: part for each, part in zip(tags, end.parts, strict=True) if (each is tag) == is_it
    }
    return one_of([*left.values()], "offered", (offer, tuple(left))) if left else None
