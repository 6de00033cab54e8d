"""Killed and frozen processes, and a server that goes away."""

import signal
import time

import pytest

from support.valkey import eventually, free_port

DEAD = "has died or stopped answering"


def assert_fails(process, cause):
    status, lines, errors = process.finish()
    assert status == 1
    assert cause in errors
    assert "Traceback" not in errors
    return lines


def test_a_killed_worker_fails_its_sessions_and_its_keys_expire(cluster):
    worker = cluster.worker(lease=1)
    clients = [cluster.start(part, "tally", 100_000) for part in ("session", "threaded")]
    for client in clients:
        client.expect("with ada")
    worker.kill()
    for client in clients:
        client.proceed()
    for client in clients:
        assert assert_fails(client, f".{worker.pid}.") == []
        assert DEAD in client.errors
    assert cluster.keys("pipe") == []
    assert all(cluster.server.command("PTTL", key) != -1 for key in cluster.keys())


def test_every_key_expires_when_all_are_killed(cluster):
    worker = cluster.worker()
    client = cluster.start("fill", "", 20_000)
    worker.expect("stalled")
    eventually(lambda: cluster.keys("data"), "messages")
    waiting = cluster.start("names", "", 1)
    eventually(lambda: cluster.keys("queue"), "a request")
    for process in (worker, client, waiting):
        process.kill()
    kinds = {key.split(":")[4] for key in cluster.keys()}
    assert kinds >= {"holds", "pipe", "data", "service", "queue"}
    assert all(cluster.server.command("PTTL", key) != -1 for key in cluster.keys())


def test_a_killed_client_leaves_the_worker_serving(cluster):
    worker = cluster.worker()
    cluster.session().kill()
    eventually(lambda: DEAD in worker.errors, "the worker to notice")
    assert cluster.start("names", "", 1).finish() == (0, ["ada"], "")
    assert worker.stop()[0] == 0


def test_a_frozen_worker_fails_its_sessions_and_joins_again_when_thawed(cluster):
    worker = cluster.worker()
    client = cluster.session()
    worker.signal(signal.SIGSTOP)
    client.proceed()
    assert_fails(client, DEAD)
    worker.signal(signal.SIGCONT)
    assert cluster.start("names", "", 1).finish() == (0, ["ada"], "")
    assert "its lease lapsed; joining again" in worker.errors


def test_messages_that_are_lost_after_the_close_are_reported(cluster):
    worker = cluster.worker()
    client = cluster.start("drop").expect("with ada")
    worker.signal(signal.SIGSTOP)
    client.proceed()
    assert assert_fails(client, "the last messages of a session may be lost") == ["closed"]


def test_an_end_in_transit_fails_with_the_process_that_was_to_get_it(cluster):
    worker = cluster.worker()
    client = cluster.start("strand").expect("with ada")
    worker.signal(signal.SIGSTOP)
    client.proceed()
    assert assert_fails(client, DEAD) == []
    assert "note: the session failed here as a result" in client.errors


def test_one_long_operation_is_not_mistaken_for_death(cluster):
    worker = cluster.worker(lease=1)
    client = cluster.start("spin", "", 40)
    worker.expect("spinning")
    (lease,) = [key for key in cluster.keys("member") if f".{worker.pid}." in key]
    # Each squaring takes three times as long as the last, without letting another thread run.
    for _ in range(70):
        time.sleep(0.1)
        assert cluster.server.command("EXISTS", lease)
    assert cluster.keys("service"), "keys are kept for longer than they would last by themselves"
    assert client.running


def test_dropped_connections_lose_and_repeat_nothing(cluster):
    cluster.use_own_server()
    cluster.worker()
    client = cluster.session(100_000)
    client.proceed()
    for _ in range(8):
        assert cluster.server.command("CLIENT", "KILL", "TYPE", "pubsub") >= 0
        time.sleep(0.1)
    assert client.finish() == (0, ["total 100001"], "")


@pytest.mark.parametrize("saved", [False, True])
def test_a_restart_fails_open_sessions_and_workers_come_back(cluster, saved):
    cluster.use_own_server()
    cluster.worker(lease=10)
    client = cluster.session(lease=10)
    if saved:
        assert cluster.server.command("SAVE") == "OK"
    cluster.server.kill()
    cluster.server.start()
    client.proceed()
    assert_fails(client, "has restarted")
    assert cluster.start("names", "", 1).finish() == (0, ["ada"], "")


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP])
def test_a_dead_or_frozen_server_fails_open_sessions(cluster, number):
    cluster.use_own_server()
    worker = cluster.worker()
    client = cluster.session()
    cluster.server.process.send_signal(number)
    client.proceed()
    assert_fails(client, f"cannot reach the server at 127.0.0.1:{cluster.server.port}")
    assert worker.stop()[0] == 0


def test_no_server_fails_a_request_and_a_publication(cluster):
    base = f"valkey://127.0.0.1:{free_port()}"
    for process in [
        cluster.start(part, "", 1, base=base, lease=0.5) for part in ("names", "worker")
    ]:
        assert assert_fails(process, "error: cannot reach the server") == []


@pytest.mark.parametrize("kind", ["pipe", "data"])
def test_evicted_keys_fail_the_session(cluster, kind):
    worker = cluster.worker()
    client = cluster.start("fill", "", 20_000)
    worker.expect("stalled")
    eventually(lambda: cluster.keys("data"), "messages")
    if kind == "data":  # a batch that a wake-up has not carried, and then a gap
        (pipe,) = [
            k for k in cluster.keys("pipe") if cluster.server.command("HGET", k, "last") != "1"
        ]
        cluster.server.command("HINCRBY", pipe, "last", 1)
    cluster.server.command("DEL", *cluster.keys(kind))
    worker.proceed()
    assert_fails(client, "the server has lost messages of this session")


def test_a_message_over_the_limit_fails_its_session_on_either_side(cluster):
    cluster.worker(limit=20_000)
    sender = cluster.start("mirror", "", 1000, limit=1000)
    assert_fails(cluster.start("mirror", "", 5000), "refused: it is longer than the limit, 20000")
    assert_fails(sender, "error: a message is longer than the limit, 1000 bytes")
