"""Values to bytes and back, and the bytes that are refused."""

from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.msgpack import encode as pack

from datsrt.cluster import codec
from datsrt.lib.data import items_of
from datsrt.types.constraints import Mismatch
from datsrt.types.shapes import step_of

LIMIT = 1 << 20
DECLARATIONS = """
datatype tree = Leaf of () | Node of (tree, int, tree) | Note of (string)
datasession choice by chneg = choice_stop of nil | {n: pos} choice_go of rcv(int(n)) :: nil
"""
PAYLOADS = [
    "int",
    "uint",
    "char",
    "tree",
    "List0(int)",
    "intBtw(0, 10)",
    "[n: nat] (int(n), list(bool, n))",
    "(int, bool, double, string, bytes)",
    "chneg(nil)",
]
SESSIONS = ["nil", "choice", "ssrepeat(ssrcv(intGte(1)), nil)"]


@pytest.fixture(scope="module")
def steps(protocols):
    found = protocols(DECLARATIONS, *[f"snd({each}) :: nil" for each in PAYLOADS], *SESSIONS)
    return {name: step_of(p.session) for name, p in zip(PAYLOADS + SESSIONS, found, strict=True)}


def decoded(step, data, limit=LIMIT):
    return codec.decode(step, data, None, limit)[0]


def encoded(step, value, limit=LIMIT):
    return codec.encode(step, value, None, limit)[0]


@pytest.mark.parametrize("bits", [0, 7, 8, 63, 64, 65, 71, 72, 100_000])
def test_integers_of_any_size(steps, bits):
    for value in (sign * (1 << bits) + offset for sign in (1, -1) for offset in (-1, 0, 1)):
        assert decoded(steps["int"], encoded(steps["int"], value)) == value


@settings(max_examples=50, deadline=None)
@given(st.integers(), st.booleans(), st.floats(), st.binary(), st.binary())
def test_scalars(steps, number, truth, real, text, data):
    step = steps["(int, bool, double, string, bytes)"]
    value = number, truth, real, text.decode(errors="surrogateescape"), data
    assert repr(decoded(step, encoded(step, value))) == repr(value)


def test_long_lists_need_no_recursion(steps):
    step, tokens = steps["List0(int)"], [token for n in range(20_000) for token in (1, n)]
    data = pack([*tokens, 0])
    value = decoded(step, data)
    assert list(items_of(value)) == list(range(20_000))
    assert encoded(step, value) == data


def test_the_format_of_this_version(steps):
    """If this has to change, so has WIRE_VERSION."""
    data = bytes.fromhex("95 01 00 c409 010000000000000000 02 c402 c3a9")
    assert encoded(steps["tree"], decoded(steps["tree"], data)) == data
    assert data == pack([1, 0, (1 << 64).to_bytes(9), 2, "é".encode()])


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("int", [1], [True]),
        ("int", [1], [1.0]),
        ("int", [1], ["1"]),
        ("int", [1], [[1]]),
        ("int", [1], {"value": 1}),
        ("int", [1], []),
        ("int", [1], [1, 2]),
        ("uint", [0], [-1]),
        ("char", [b"a"], [b"ab"]),
        ("tree", [0], [3]),
        ("tree", [0], [-1]),
        ("tree", [1, 0, 5, 0], [1, 0, 5]),
        ("intBtw(0, 10)", [9], [10]),
        ("[n: nat] (int(n), list(bool, n))", [1, 1, True, 0], [2, 1, True, 0]),
        ("nil", [], [0]),
        ("choice", [1], [2]),
    ],
)
def test_a_message_must_have_its_type(steps, name, good, bad):
    assert encoded(steps[name], decoded(steps[name], pack(good))) == pack(good)
    with pytest.raises(Mismatch):
        decoded(steps[name], pack(bad))


@pytest.mark.parametrize(("name", "label"), [("choice", 1), (SESSIONS[-1], 0)])
def test_guards_are_checked_after_a_label(steps, name, label):
    step = steps[name].after_label(label)
    assert decoded(step, pack([1])) == 1
    with pytest.raises(Mismatch):
        decoded(step, pack([0]))


def test_a_repeated_part_comes_back_to_the_same_step(steps):
    first = steps[SESSIONS[-1]].after_label(0)
    second = first.after_value.after_label(0)
    assert second.after_value.after_label(0) is second


def test_an_end_cannot_name_another_key(steps):
    step, carrier = steps["chneg(nil)"], SimpleNamespace(adopt_end=lambda *names: names[:2])
    assert codec.decode(step, pack([b"a.1", b"a.2"]), carrier, LIMIT)[0] == ("a.1", "a.2")
    with pytest.raises(Mismatch):
        codec.decode(step, pack([b"a.1", b"service:a"]), carrier, LIMIT)


@settings(max_examples=100, deadline=None)
@given(st.binary(max_size=12) | st.lists(st.integers(-1, 3) | st.binary(max_size=2)).map(pack))
def test_any_bytes_are_a_value_or_a_mismatch(steps, data):
    try:
        value = decoded(steps["tree"], data)
    except Mismatch:
        return
    assert decoded(steps["tree"], encoded(steps["tree"], value)) == value


def test_the_limit_holds_on_both_sides(steps):
    step, value = steps["int"], 1 << 8000
    data = encoded(step, value)
    assert decoded(step, encoded(step, value, len(data)), len(data)) == value
    with pytest.raises(codec.TooLarge):
        encoded(step, value, len(data) - 1)
    with pytest.raises(codec.TooLarge):
        decoded(step, data, len(data) - 1)


def test_a_value_with_shared_nodes_meets_the_limit_before_it_fills_memory(steps):
    step = steps["tree"]
    value, tree = decoded(step, pack([0])), step.payload.definition
    for _ in range(100):
        value = tree.construct(1, [value, 0, value])
    with pytest.raises(codec.TooLarge):
        encoded(step, value, 1000)
