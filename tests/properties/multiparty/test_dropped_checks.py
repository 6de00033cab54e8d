"""Each check on sessions among roles is needed: without it, an accepted program goes wrong."""

import inspect
from random import Random
from textwrap import dedent

import pytest

from datsc import pipeline
from datsc.check.protocols import multiparty, operations
from datsc.check.protocols.projection import _Projection
from datsc.check.rules import roles as rules
from datsc.resolve.multiparty import _Resolver
from datsrt import roles
from properties.multiparty.oracles import assert_plays, examine, projected
from properties.multiparty.programs import play
from properties.multiparty.protocols import Call, Guard, Message, Part, Protocol, Sum
from properties.oracles import Unsound, accepted, check, clean_outputs, runs

N = Sum(("n",), 0)


def rewrite(monkeypatch, owner, name, old, new):
    """Plants a fault in the text of one function."""
    function = getattr(owner, name)
    text, made = dedent(inspect.getsource(function)), {}
    assert text.count(old) == 1
    exec(
        f"from __future__ import annotations\n{text.replace(old, new)}", function.__globals__, made
    )
    monkeypatch.setattr(function, "__code__", made[name].__code__)


def say(way, label, rest=(), payloads=(), new=(), guards=()):
    return (Message(*way, label, new, guards, payloads, rest),)


def among(body):
    return Protocol("abc", [Part((), body)])


def unseen(one, other):
    """c does not see which of the two follows."""
    return among(say("ab", "l", one) + say("ab", "r", other))


def signed(is_positive):
    return say("ca", "x", (), (N,), ("n",), (Guard(N, is_positive),))


def play_all(protocol):
    machines, _ = projected(protocol)
    for seed in range(3):
        assert_plays(*play(protocol, machines, Random(seed))[:2])


def cases(names, **named):
    return pytest.mark.parametrize(names, named.values(), ids=list(named))


FORM = "(*form[:2], *form[2])"


@cases(
    "rule, plant, protocol",
    one_sender=(
        "two senders",
        ("_compare", "len(senders) > 1", "False"),
        unseen(say("ac", "x"), say("bc", "x")),
    ),
    one_direction=(
        "send or receive",
        ("_fill", "self._compare(menus[0], menu)", "pass"),
        unseen(say("ac", "x"), say("ca", "x")),
    ),
    finished=(
        "finished or not",
        ("_narrowed", "point not in self._can_act", "False"),
        unseen(say("ac", "x"), ()),
    ),
    payloads=(
        "two payloads",
        ("_step", FORM, "form[:2]"),
        unseen(say("ac", "x", (), (Sum((), 1),)), say("ac", "x", (), (Sum((), 2),))),
    ),
    guards=("two guards", ("_step", FORM, "form[2]"), unseen(signed(True), signed(False))),
    sender_knows=(
        "unknown index",
        ("_step", "new not in message.variables", "False"),
        among(say("ab", "x", say("ca", "y", (), (N,)), (N,), ("n",))),
    ),
)
def test_a_rule_of_projection(rule, plant, protocol, monkeypatch):
    assert examine(protocol, None) == {"refused", f"refused: {rule}"}
    rewrite(monkeypatch, _Projection, *plant)
    with pytest.raises(Unsound):
        play_all(protocol)


def test_labels_must_be_united(monkeypatch):
    protocol = unseen(say("ac", "x"), say("ac", "y"))
    play_all(protocol)
    rewrite(monkeypatch, _Projection, "_fill", "in menus for each", "in menus[:1] for each")
    with pytest.raises(Unsound):
        play_all(protocol)


def test_each_pair_needs_a_queue_of_its_own(monkeypatch):
    connect = roles.connect

    def with_one_inbox(*arguments):
        ends = connect(*arguments)
        for first, *others in (filter(None, role) for role in ends):
            for end in others:
                end.inbox = first.inbox
        return ends

    protocol = among(say("bc", "x", say("ac", "y", (), ("int",)), (N,), ("n",)))
    play_all(protocol)
    monkeypatch.setattr(roles, "connect", with_one_inbox)
    with pytest.raises(Unsound):
        play_all(protocol)


@cases(
    "plant, body",
    one_chooser=((multiparty, "_check_choices", "message.sender"), say("ab", "x") + say("ba", "y")),
    distinct_labels=((multiparty, "_check_choices", "message.label"), say("ab", "x") * 2),
    guarded=((multiparty, "_check_recursion", "part in"), say("ab", "x", Call(1))),
    to_another=((_Resolver, "_message", "sender =="), say("ab", "x", say("bb", "y"))),
    takes_part=((multiparty, "_check_roles", "not any"), ()),
)
def test_the_reference_notices_a_lost_rule_of_form(plant, body, monkeypatch):
    owner, name, test = plant
    protocol = Protocol(
        "ab", [Part((), body), Part((), Call(1) if name == "_check_recursion" else ())]
    )
    assert "refused" in examine(protocol, None)
    rewrite(monkeypatch, owner, name, f"if {test}", f"if False and {test}")
    with pytest.raises(AssertionError):
        examine(protocol, None, plays=False)


def program(protocol, a, b, c="channel_close(ch)"):
    return f"""datasession p among a, b, c = {protocol}
    fn positive {{n: pos}} (n: int(n)): void = assertloc(g0ofg1(n) > 0)
    implement main0 () = let val ch = p_create(llam (ch) => ({b}), llam (ch) => ({c})) in {a} end"""


CLOSE = "channel_close(ch)"
EITHER = "a -> c: go() :: (a -> b: x(int) :: nil | a -> b: y(int) :: a -> b: z() :: nil)"
SENDS_Y = f"ch.send_go(); ch.send_y(1); ch.send_z(); {CLOSE}"
GOES = f"ch.recv_go(); {CLOSE}"
STATE_ALLOWS = """if not allows(end, name):
        refuse_step(end, BY_STATE[name], site.span)
    if state.steps:"""
TAKES_X = f"case+ ch.offer() of .x(_) => {CLOSE}"


@cases(
    "plant, text",
    one_menu=(
        (_Projection, "_compare", "one.keys() != other.keys()", "False"),
        program(
            "(a -> b: l() :: c -> a: x(int(1)) :: nil | a -> b: r() :: c -> a: y(int(0)) :: nil)",
            f"ch.send_l(); positive(ch.recv_x()); {CLOSE}",
            f"case+ ch.offer() of _ => {CLOSE}",
            f"ch.send_y(0); {CLOSE}",
        ),
    ),
    lone_label=(
        (rules, "step", "len(steps) > 1", "False"),
        program(EITHER, SENDS_Y, f"ignoret(ch.recv_x()); {CLOSE}", GOES),
    ),
    every_label=(
        (rules, "_check_covered", "if missing:", "if False:"),
        program(EITHER, SENDS_Y, TAKES_X, GOES),
    ),
    close_at_the_end=(
        (operations, "by_state", STATE_ALLOWS, "if False:"),
        program(EITHER, CLOSE, "channel_cancel(ch)", GOES),
    ),
    sender_proves=(
        (operations, "sender", "step.variables, step.guards, type", "step.variables, (), type"),
        program(
            "a -> c: go() :: {n: pos} a -> b: x(int(n)) :: nil",
            f"ch.send_go(); ch.send_x(0); {CLOSE}",
            f"positive(ch.recv_x()); {CLOSE}",
            GOES,
        ),
    ),
    unseen_guard=(
        (
            _Projection,
            "_step",
            "in message.guards]",
            "in (message if sends else next(first_messages(message.rest), message)).guards]",
        ),
        program(
            "a -> c: go() :: {0 > 1} a -> b: x() :: nil",
            "ch.send_go(); channel_cancel(ch)",
            "channel_cancel(ch)",
            f"ch.recv_go(); positive(0); {CLOSE}",
        ),
    ),
    unseen_rounds=(
        (_Projection, "_add", "if variable in visit.known and", "if True or"),
        program(
            "q(1) and q(n: int) ="
            " (a -> b: less() :: q(n - 1) | a -> b: stop() :: a -> c: total(int(n)) :: nil)",
            f"ch.send_less(); ch.send_stop(); ch.send_total(0); {CLOSE}",
            "case- ch.offer() of .less() => (case- ch.offer() of .stop() => channel_close(ch))",
            f"positive(ch.recv_total()); {CLOSE}",
        ),
    ),
)
def test_a_rule_for_programs(plant, text, monkeypatch):
    assert check(text)[0] is None
    rewrite(monkeypatch, *plant)
    monkeypatch.setattr(pipeline, "verify", lambda *_, **__: None)
    with pytest.raises(Unsound):
        clean_outputs(accepted(text))


def test_a_role_must_not_send_early(monkeypatch):
    """With buffers the swap does no harm. As a rendezvous, both roles wait to send."""
    text = program(
        "a -> c: go() :: a -> b: x() :: b -> a: y() :: nil",
        f"ch.send_go(); ch.send_x(); ch.recv_y(); {CLOSE}",
        f"ch.send_y(); ch.recv_x(); {CLOSE}",
        GOES,
    )
    assert check(text)[0] is None
    project = multiparty.project

    def eager(protocol, role):
        machine = project(protocol, role)
        if role == 1:
            first, second, last = machine.states
            (receive,), (send,) = first.steps, second.steps
            first.sends, first.steps = True, [send._replace(target=second)]
            second.sends, second.steps = False, [receive._replace(target=last)]
        return machine

    monkeypatch.setattr(multiparty, "project", eager)
    compiled = accepted(text)
    assert not any(code for mode, code, _, _ in runs(compiled) if mode == "buffered")
    with pytest.raises(Unsound):
        clean_outputs(compiled)
