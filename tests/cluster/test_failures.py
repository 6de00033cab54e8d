"""Killed and frozen processes, and a server that goes away."""

import signal
import socket
import time

import pytest

from support.valkey import eventually

DEAD = "has died or stopped answering"
# The lease of a process that is to die: short, so that tests wait little, yet long enough for a
# loaded machine. Several scenarios share one death for the same reason.
SHORT = 1.5


def assert_fails(process, cause):
    status, lines, errors = process.finish()
    assert status == 1
    assert cause in errors
    assert "Traceback" not in errors
    return lines


def test_killed_peers_fail_their_sessions_and_a_worker_outlives_its_client(cluster):
    survivor = cluster.worker(namespace="survivor")
    victim = cluster.session(namespace="survivor", lease=SHORT)
    worker = cluster.worker(lease=SHORT)
    clients = [cluster.start(part, "tally", 100_000) for part in ("session", "threaded")]
    for client in clients:
        client.expect("with ada")
    worker.kill()
    victim.kill()
    for client in clients:
        client.proceed()
    for client in clients:
        assert assert_fails(client, f".{worker.pid}.") == []
        assert DEAD in client.errors
    assert cluster.stored("pipe") == []
    assert all(cluster.server.command("PTTL", key) != -1 for key in cluster.stored())

    eventually(lambda: DEAD in survivor.errors, "the worker to notice")
    assert cluster.start("names", "", 1, namespace="survivor").finish() == (0, ["ada"], "")
    assert survivor.stop()[0] == 0


def test_every_key_expires_when_all_are_killed(cluster):
    worker = cluster.worker()
    client = cluster.start("fill", "", 20_000)
    worker.expect("stalled")
    eventually(lambda: cluster.stored("data"), "messages")
    waiting = cluster.start("names", "", 1)
    eventually(lambda: cluster.stored("queue"), "a request")
    for process in (worker, client, waiting):
        process.kill()
    kinds = {key.split(":")[4] for key in cluster.stored()}
    assert kinds >= {"holds", "pipe", "data", "service", "queue"}
    assert all(cluster.server.command("PTTL", key) != -1 for key in cluster.stored())


def test_a_frozen_worker_fails_all_that_needs_it_and_joins_again_when_thawed(cluster):
    worker = cluster.worker(lease=SHORT)
    clients = [cluster.start(part, "tally", 1) for part in ("session", "drop", "strand")]
    for client in clients:
        client.expect("with ada")
    late = cluster.start("late", "tally été", wait=0).expect("with ada")
    worker.signal(signal.SIGSTOP)
    for client in (late, *clients):
        client.proceed()
    in_session, after_close, in_transit = clients
    assert_fails(in_session, DEAD)
    assert assert_fails(after_close, "the last messages of a session may be lost") == ["closed"]
    assert assert_fails(in_transit, DEAD) == []
    assert "note: the session failed here as a result" in in_transit.errors
    assert_fails(late, 'error: nobody serves "tally été"')

    worker.signal(signal.SIGCONT)
    assert cluster.start("names", "", 1).finish() == (0, ["ada"], "")
    assert "its lease lapsed; joining again" in worker.errors
    assert "the server has lost" not in worker.errors


def test_a_long_computation_or_a_blocking_read_is_not_mistaken_for_death(cluster):
    blocked = cluster.worker(namespace="blocked", lease=SHORT)
    patient = cluster.start("fill", "", 500, namespace="blocked", lease=SHORT)
    blocked.expect("stalled")
    worker = cluster.worker(lease=SHORT)
    # Each squaring takes three times as long as the last, without letting another thread run.
    client = cluster.start("spin", "", 40)
    worker.expect("spinning")
    (lease,) = [key for key in cluster.stored("member") if f".{worker.pid}." in key]
    offer = cluster.stored("service")[0]
    expiries = set()

    def refreshed_twice():
        assert cluster.server.command("EXISTS", lease)
        expiries.add(cluster.server.command("PEXPIRETIME", offer))
        return len(expiries) > 2

    eventually(refreshed_twice, "its keys to be kept")
    assert client.running
    blocked.proceed()
    assert patient.finish() == (0, ["with ada", "500", "total 500"], "")


def test_dropped_connections_lose_and_repeat_nothing(cluster):
    server = cluster.use_own_server()
    cluster.worker()
    client = cluster.session(30_000)
    client.proceed()
    dropped = 0
    for _ in range(6):
        for kind in ("pubsub", "normal"):
            dropped += server.command("CLIENT", "KILL", "TYPE", kind)
        time.sleep(0.05)
    assert dropped >= 6
    assert client.finish() == (0, ["total 30001"], "")


@pytest.mark.parametrize("saved", [False, True])
def test_a_restart_fails_open_sessions_and_workers_come_back(cluster, saved):
    cluster.use_own_server()
    cluster.worker()
    client = cluster.session()
    if saved:
        assert cluster.server.command("SAVE") == "OK"
    cluster.server.kill()
    cluster.server.start()
    client.proceed()
    assert_fails(client, "has restarted")
    assert cluster.start("names", "", 1).finish() == (0, ["ada"], "")


def test_a_dead_or_frozen_server_fails_open_sessions(cluster):
    parties = {}
    for number in (signal.SIGKILL, signal.SIGSTOP):
        server = cluster.use_own_server()
        parties[number] = server, cluster.worker(lease=SHORT), cluster.session(lease=SHORT)
    for number, (server, _, client) in parties.items():
        server.process.send_signal(number)
        client.proceed()
    for server, worker, client in parties.values():
        assert_fails(client, f"cannot reach the server at 127.0.0.1:{server.port}")
        eventually(lambda worker=worker: "joining again" in worker.errors, "the worker to notice")
        assert worker.stop()[0] == 0


def test_no_server_fails_a_request_and_a_publication(cluster):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        options = {"base": f"valkey://127.0.0.1:{deaf.getsockname()[1]}", "lease": 0.2}
        for process in [cluster.start(part, "", 1, **options) for part in ("names", "worker")]:
            assert assert_fails(process, "error: cannot reach the server") == []


def test_a_full_server_fails_the_session(cluster):
    server = cluster.use_own_server()
    cluster.worker()
    client = cluster.session(10)
    assert server.command("CONFIG", "SET", "maxmemory", 1) == "OK"
    client.proceed()
    assert_fails(client, "OOM")


@pytest.mark.parametrize("kind", ["pipe", "data"])
def test_evicted_keys_fail_the_session(cluster, kind):
    worker = cluster.worker()
    client = cluster.start("fill", "", 20_000)
    worker.expect("stalled")
    eventually(lambda: cluster.stored("data"), "messages")
    if kind == "data":  # a batch that a wake-up has not carried, and then a gap
        (pipe,) = [
            k for k in cluster.stored("pipe") if cluster.server.command("HGET", k, "last") != "1"
        ]
        cluster.server.command("HINCRBY", pipe, "last", 1)
    cluster.server.command("DEL", *cluster.stored(kind))
    worker.proceed()
    assert_fails(client, "the server has lost messages of this session")


def test_a_message_over_the_limit_fails_its_session_on_either_side(cluster):
    cluster.worker(limit=20_000)
    sender = cluster.start("mirror", "", 1000, limit=1000)
    assert_fails(cluster.start("mirror", "", 5000), "refused: it is longer than the limit, 20000")
    assert_fails(sender, "error: a message is longer than the limit, 1000 bytes")


def test_a_server_that_forgets_its_scripts_fails_nothing(cluster):
    server = cluster.use_own_server()
    worker = cluster.worker(lease=600)
    client = cluster.session(lease=SHORT)
    assert server.command("SCRIPT FLUSH") == "OK"
    # The client is blocked on its input, so only the thread of its lease can load the script.
    eventually(lambda: "cached_scripts:1" in server.command("INFO memory"), "a renewal")
    assert server.command("SCRIPT FLUSH") == "OK"
    client.proceed()
    assert client.finish() == (0, ["total 2"], "")
    assert worker.stop() == (0, [], "")


def test_a_worker_makes_up_for_wake_ups_that_are_lost_or_garbled(cluster):
    server = cluster.use_own_server()
    worker = cluster.worker(lease=600)  # so that it never polls
    (wake,) = server.command("PUBSUB CHANNELS")
    for notice in ('""', "word", r'"data \xff"'):
        assert server.command("PUBLISH", wake, notice) == 1
    worker.signal(signal.SIGSTOP)
    assert server.command("CLIENT KILL TYPE pubsub") == 1
    client = cluster.start("names", "", 1)
    eventually(lambda: cluster.stored("queue"), "the request")
    worker.signal(signal.SIGCONT)
    assert client.finish() == (0, ["ada"], "")


def test_a_short_lease_does_not_expire_what_a_longer_one_holds(cluster):
    worker = cluster.worker(lease=600)
    client = cluster.session(lease=SHORT)
    (holds,) = [key for key in cluster.stored("holds") if f".{client.pid}." in key]
    first = cluster.server.command("PEXPIRETIME", holds)
    eventually(lambda: cluster.server.command("PEXPIRETIME", holds) > first, "a refresh")
    # Or a worker that looks again only later would say that the server has lost messages.
    for key in cluster.stored("pipe") + cluster.stored("data"):
        assert cluster.server.command("TTL", key) > 600
    client.proceed()
    assert client.finish() == (0, ["total 2"], "")
    assert worker.stop() == (0, [], "")
