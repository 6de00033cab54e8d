"""The ends of roles in other processes: on a cluster, and in a pool."""

import shutil
from types import SimpleNamespace

import pytest
from msgspec.msgpack import encode as pack

from datsrt.cluster import codec
from datsrt.types.constraints import Mismatch
from datsrt.types.protocols import NEGATIVE, POSITIVE
from datsrt.types.shapes import step_of
from support import EXAMPLES
from support.command import datsc, python

SHORT, LONG = "total 12 and 7", "total 120000 and 7"
TOTALS = {"plain": SHORT, "back": SHORT, "moving": LONG, "late": "total 3 and 7"}
TOTALS["later"] = TOTALS["late"]


def workers(cluster, built, count=2, **options):
    options = {"lease": 600, **options}  # so that no poll makes up for a lost wake-up
    return [cluster.python(built("roles"), **options).expect("ready") for _ in range(count)]


def client(cluster, built, plan, **options):
    return cluster.python(built("roles"), "cluster", plan, **{"lease": 600, **options})


def test_roles_move_on_and_come_back_with_messages_in_flight(cluster, built):
    serving = workers(cluster, built)
    for plan, total in TOTALS.items():
        assert client(cluster, built, plan).finish() == (0, [total], ""), plan
    assert [worker.stop() for worker in serving] == [(0, [], "")] * 2
    assert cluster.stored() == []


def test_a_failure_reaches_a_role_through_another(cluster, built):
    serving = workers(cluster, built)
    status, (line,), errors = client(cluster, built, "fail").finish()
    assert (status, errors) == (0, "")
    assert line.startswith("failed: ") and "roles.dats:38" in line
    assert "roles.dats:38" in "".join(worker.stop()[2] for worker in serving)
    assert cluster.stored() == []


@pytest.mark.parametrize("plan", ["cancel", "quit"])
def test_a_cancellation_ends_the_other_roles_quietly(cluster, built, plan):
    serving = workers(cluster, built)
    status, lines, errors = client(cluster, built, plan).finish()
    assert (status, errors) == (0, "")
    assert ["cancel" in line for line in lines] == [True] * (plan == "cancel")
    assert [worker.stop() for worker in serving] == [(0, [], "")] * 2
    assert cluster.stored() == []


def test_a_killed_role_fails_the_session(cluster, built):
    (worker,) = workers(cluster, built, 1, lease=1.5)
    waiting = client(cluster, built, "wait", lease=1.5).expect("waiting")
    worker.kill()
    waiting.proceed()
    status, lines, errors = waiting.finish()
    assert (status, lines) == (1, [])
    assert "has died or stopped answering" in errors and "Traceback" not in errors


def test_the_example_in_three_processes(cluster, tmp_path, monkeypatch):
    folder = shutil.copytree(EXAMPLES / "three_processes", tmp_path / "example")
    seller, bob = (
        cluster.python("-m", "datsc", "run", f"{role}.dats", cwd=folder).expect("ready")
        for role in ("seller", "bob")
    )
    assert datsc("build", "--library", "market.dats", cwd=folder) == (0, "", "")
    monkeypatch.syspath_prepend(folder)  # as Python does for a script
    ann = cluster.python("ann.py", "Proofs and Types", "Opticks", cwd=folder)
    told = ["Proofs and Types: paid 10 of 30", "Opticks: 90 is too much for Bob"]
    assert ann.finish() == (0, told, "")
    status, lines, errors = seller.stop()
    assert (status, errors) == (0, "")
    assert sorted(lines) == ["Opticks: not sold", "Proofs and Types: sold for 20 + 10"]
    assert bob.stop() == (0, [], "")
    assert cluster.stored() == []


@pytest.mark.parametrize("plan", [*TOTALS, "quit"])
def test_roles_cross_to_a_pools_workers(built, plan):
    output = f"{TOTALS[plan]}\n" if plan in TOTALS else ""
    assert python(built("roles"), "pool", plan) == (0, output, "")


@pytest.mark.parametrize(("plan", "cause"), [("spill", "roles.dats:51"), ("cancel", "cancel")])
def test_a_handler_takes_the_failure_of_a_role_in_a_pool(built, plan, cause):
    status, output, errors = python(built("roles"), "pool", plan)
    assert (status, errors) == (0, "")
    assert output.startswith("failed: ") and cause in output


def test_a_pool_reports_a_failure_that_only_a_third_role_passes_on(built):
    status, output, errors = python(built("roles"), "pool", "fail")
    assert status == 1 and "roles.dats:38" in output and "roles.dats:38" in errors


def test_a_role_on_a_wire_crosses_too(built):
    lines = ["0: total 3", "1: the peer has closed the connection", "2: cut off"]
    status, output, errors = python(built("wired"))
    assert (status, output.splitlines(), errors) == (0, lines, "")


DECLARATION = """
datasession trade among a, b, c =
  ( c -> a: left() :: c -> b: left() :: {n: pos} a -> b: give(int(n)) ::
    a -> b: give(string, bool) :: nil
  | c -> a: right() :: c -> b: right() :: b -> a: take(chrole(other_x)) :: nil )
"""
OTHER = "datasession other among x, y = x -> y: done() :: nil"
GIVE, TAKE = 1, 3


@pytest.fixture(scope="module")
def pair(protocols):
    """What a, as the positive side, and b say to each other."""
    (protocol,) = protocols(OTHER + DECLARATION, "snd(chrole(trade_a)) :: nil")
    return step_of(protocol.session).payload.fields[1].session


def test_earlier_labels_decide_a_payloads_type(pair):
    message, after = codec.decode_between(pair, POSITIVE, pack([GIVE, 5]), None, 99)
    assert message == (GIVE, 5)
    data, _ = codec.encode_between(after, POSITIVE, (GIVE, ("x", True)), None, 99)
    assert data == pack([GIVE, b"x", True])
    assert codec.decode_between(after, POSITIVE, data, None, 99)[0] == (GIVE, ("x", True))


@pytest.mark.parametrize(
    ("sender", "tokens", "problem"),
    [
        (NEGATIVE, [GIVE, 5], "its label cannot come here"),
        (POSITIVE, [0], "its label cannot come here"),
        (POSITIVE, [b"give"], "expected a label"),
        (POSITIVE, [GIVE, True], "expected int"),
        (POSITIVE, [GIVE, 0], "needs n > 0"),
        (POSITIVE, [GIVE, 1, 2], "longer than its type"),
        (NEGATIVE, [TAKE, b"a:b", b"c"], "expected a channel"),
    ],
)
def test_what_a_pair_refuses(pair, sender, tokens, problem):
    with pytest.raises(Mismatch, match=problem):
        codec.decode_between(pair, sender, pack(tokens), SimpleNamespace(adopt_end=None), 99)
