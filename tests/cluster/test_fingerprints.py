"""Which protocols may be published, and which of them count as the same."""

from pathlib import Path

import pytest

from support.cases import assert_marked_diagnostics
from support.command import datsc

QUEUE = """
datatype item = Empty of () | Full of (int, string)
datasession queue (n: int) by chneg =
  | {n: nat} queue_put(n) of rcv(item) :: queue(n + 1)
  | {n: pos} queue_take(n) of snd(item) :: queue(n - 1)
  | queue_stop(0) of nil
"""


def test_the_rules_for_a_named_protocol():
    assert_marked_diagnostics(Path(__file__).parent / "programs/refused.dats")


@pytest.fixture(scope="module")
def original(protocols):
    return protocols(QUEUE, "queue(0)")[0]


@pytest.mark.parametrize(
    ("declarations", "session"),
    [
        (QUEUE.replace("(n", "(size").replace("{n", "{size"), "queue(0)"),
        (QUEUE.replace("queue", "line").replace("item", "entry"), "line(0)"),
        (QUEUE.replace(" ", " (* *)\n ").replace("rcv", "chrcv"), "queue (0)"),
        (f"datatype other = Other of int\n{QUEUE}\ntypedef start = queue(0)", "start"),
    ],
    ids=["variables", "types", "layout", "alias"],
)
def test_spelling_does_not_count(protocols, original, declarations, session):
    assert protocols(declarations, session)[0].fingerprint == original.fingerprint


def test_labels_written_by_hand_are_those_of_a_datasession(protocols, original, write):
    write("queue.dats", QUEUE)
    expanded = datsc("expand", "queue.dats").stdout
    assert "abstype queue" in expanded
    assert protocols(expanded, "queue(0)")[0].fingerprint == original.fingerprint


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("by chneg", "by chpos"),
        ("rcv(item)", "snd(item)"),
        ("{n: pos}", "{n: nat}"),
        ("n + 1", "n + 2"),
        ("queue_take", "queue_peek"),
        ("(int, string)", "(string, int)"),
        ("Empty of () | Full of (int, string)", "Full of (int, string) | Empty of ()"),
        ("of nil", "of nil | queue_wait(0) of queue(0)"),
    ],
)
def test_each_change_of_structure_counts(protocols, original, old, new):
    assert old in QUEUE
    assert protocols(QUEUE.replace(old, new), "queue(0)")[0].fingerprint != original.fingerprint


def test_indices_fields_props_and_parts_count_but_not_their_variables(protocols):
    sessions = [
        "snd([n: nat] int(n)) :: nil",
        "snd([n: pos] int(n)) :: nil",
        "snd(@{x = int}) :: nil",
        "snd(@{y = int}) :: nil",
        "snd((EVEN(2) | int)) :: nil",
        "snd((EVEN(3) | int)) :: nil",
        "snd([n: int] (EVEN(n) | int(n))) :: nil",
        "ssrepeat(lam (n: type) => snd(int) :: n, nil)",
        "ssrepeat(lam (n: type) => snd(int) :: nil, nil)",
        "ssvec(int, 2)",
        "ssvec(int, 3)",
    ]
    renamed = [s.replace("n:", "k:").replace("(n)", "(k)").replace(" n,", " k,") for s in sessions]
    found = protocols("dataprop EVEN (int) = {n: int} Twice (2 * n)", *sessions, *renamed)
    prints = [protocol.fingerprint for protocol in found]
    assert prints[: len(sessions)] == prints[len(sessions) :]
    assert len(set(prints)) == len(sessions)


def test_a_mismatch_in_one_process_names_both_sides(write):
    write(
        "a.dats",
        """implement main0 () = let
          val () = service_publish("a", service_create{nil}(lam (ch) => channel_close(ch)))
          val ch = service_request(service_lookup{rcv(int) :: nil}("a"))
        in channel_send(ch, 1); channel_close(ch) end""",
    )
    status, _, errors = datsc("run", "a.dats")
    assert status == 1
    assert errors.startswith('a.dats:4: error: protocol mismatch: "a" is published as nil [')
    assert "but looked up as rcv(int) :: nil [" in errors


@pytest.mark.parametrize(
    "shape",
    [
        "dataprop GOOD (int) = {n: SORT} Good (n)",
        "dataprop IN (int) = {n: SORT} In (n) dataprop GOOD (int) = {n: int} Good (n) of IN(n)",
        "absprop GOOD (int) assume GOOD (n: int) = [m: SORT | m == n] unit_p",
    ],
    ids=["direct", "nested", "assumed"],
)
def test_what_a_prop_says_counts(protocols, shape):
    def fingerprint(sort, name):
        session = f"snd([n: int] ({name}(n) | int(n))) :: nil"
        return protocols(shape.replace("SORT", sort).replace("GOOD", name), session)[0].fingerprint

    assert fingerprint("pos", "GOOD") == fingerprint("pos", "FINE") != fingerprint("int", "GOOD")


def test_linearity_counts_only_where_values_are_shared(protocols):
    plain, linear = (
        protocols(f"{keyword} cell = Cell of int", "snd(cell) :: nil")[0]
        for keyword in ("datatype", "datavtype")
    )
    assert plain.fingerprint == linear.fingerprint
    assert linear.can_share_values(linear)
    assert not plain.can_share_values(linear)


def test_the_fingerprints_of_release_c3afa18_still_hold(protocols):
    declarations = """datatype item = Empty of () | Full of (int, string)
datavtype cell = Cell of int
absprop SAFE (int)
datasession feed (n: int) by chneg =
  | {n: pos} feed_next(n) of snd(item) :: feed(n - 1)
  | feed_stop(0) of nil
"""
    released = {
        "feed(3)": "b7b3c47d42654c58486f403e0f6ce9ec",
        "snd(cell) :: nil": "430febb6d33ab806b6d1f1166829461f",
        "rcv(List0_vt(int)) :: nil": "7d6d90313aab56c75b9f7a329c05c6a1",
        "snd((SAFE(1) | int)) :: nil": "360aef05ebf361960cfe16b75817fd36",
        "snd([n: int] (MUL(n, n, 4) | int(n))) :: nil": "b9d7eac92b3049ed92ffc21d529995cc",
        "snd(chneg(ssvec(int, 2))) :: nil": "c239149b6c7a753eaecc7b1d7bf2a78d",
    }
    found = protocols(declarations, *released)
    assert [protocol.fingerprint for protocol in found] == list(released.values())
