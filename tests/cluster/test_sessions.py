"""What works between processes."""

import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support.command import datsc, python
from support.valkey import eventually

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "atssrc/examples"


def text_of(lines):
    return "".join(f"{line}\n" for line in lines)


@pytest.mark.parametrize("channels", ["buffered", "sync"])
def test_one_process_needs_no_cluster(node, golden, channels):
    script = f"import datsrt, node, sys; code = datsrt.run(node.main, channels={channels!r})"
    script += "; sys.exit(code or 'hiredis' in sys.modules or 'msgspec' in sys.modules)"
    status, output, errors = python("-c", script, "alone", cwd=node.parent)
    assert (status, errors) == (0, "")
    golden(HERE / "programs/node.out", output)


def test_the_same_source_gives_the_same_output_across_processes(cluster):
    # With so long a lease, a wake-up that is missed would not be made up for in time.
    worker = cluster.worker(lease=600)
    tour = cluster.start("tour", lease=600).finish()
    failures = cluster.start("failures", lease=600, wait=0).finish()
    assert (tour[0], tour[2], failures[0], failures[2]) == (0, "", 0, "")
    assert text_of(tour[1] + failures[1]) == (HERE / "programs/node.out").read_text()
    status, _, errors = worker.stop()
    assert status == 0
    assert "node.dats:72: error: assertion failed" in errors
    assert cluster.stored("pipe") == cluster.stored("data") == cluster.stored("member") == []


def test_a_shuffled_schedule_and_rendezvous_change_nothing(cluster, monkeypatch):
    monkeypatch.setenv("DATSC_SEED", "7")
    monkeypatch.setenv("DATSC_CHANNELS", "sync")
    cluster.worker()
    status, lines, errors = cluster.start("tour").finish()
    assert (status, errors) == (0, "")
    assert (HERE / "programs/node.out").read_text().startswith(text_of(lines))


def test_workers_share_requests_and_a_survivor_takes_them_all(cluster):
    ada, bob = cluster.start("worker", "ada"), cluster.worker("bob")
    ada.expect("ready")
    assert set(cluster.start("names", "", 30).finish()[1]) == {"ada", "bob"}
    bob.kill()
    assert cluster.start("names", "", 5).finish() == (0, ["ada"] * 5, "")


def test_a_request_waits_for_its_worker_to_start_and_namespaces_stay_apart(cluster):
    client = cluster.start("names", "", 1)
    eventually(lambda: cluster.stored("member"), "the client")
    cluster.worker()
    assert client.finish() == (0, ["ada"], "")
    status, lines, errors = cluster.start("names", "", 1, namespace="other", wait=0.2).finish()
    assert (status, lines) == (1, [])
    assert 'error: nobody serves "tally"' in errors


def test_two_protocols_share_a_name(cluster):
    cluster.start("other").expect("ready")
    status, _, errors = cluster.start("names", "", 1).finish()
    assert status == 1
    assert 'protocol mismatch: "tally" is published as rcv(int) :: numbers' in errors
    cluster.worker()
    assert cluster.start("names", "", 5).finish() == (0, ["ada"] * 5, "")


def test_a_process_that_has_linked_can_leave(cluster):
    relay = cluster.start("relay")
    cluster.worker()
    client = cluster.session(5000, service="relay")
    assert relay.stop() == (0, ["ready"], "")
    client.proceed()
    assert client.finish() == (0, ["total 5101"], "")


def test_links_and_delegations_pile_up_with_messages_in_flight(cluster, built):
    workers = [cluster.python(built("hops"), lease=600).expect("ready") for _ in range(2)]
    status, lines, errors = cluster.python(built("hops"), "client", lease=600).finish()
    assert (status, sorted(lines), errors) == (0, ["10 down, 11 up", "3000 down, 3001 up"], "")
    assert [worker.stop() for worker in workers] == [(0, [], "")] * 2
    assert cluster.stored() == []


def test_a_sender_waits_for_a_reader_that_has_stalled(cluster):
    worker = cluster.worker()
    client = cluster.start("fill", "", 20_000).expect("with ada")
    worker.expect("stalled")

    def stored():
        counts = [cluster.server.command("HGET", key, "last") for key in cluster.stored("pipe")]
        return max(map(int, counts))

    eventually(lambda: stored() >= 4096, "a full pipe")
    # A second client's request waits for the busy worker, which is still alive after a lease.
    patient = cluster.start("names", "", 1, wait=0)
    eventually(lambda: cluster.stored("queue"), "the request")
    assert stored() < 5000
    worker.proceed()
    status, lines, _ = client.finish()
    assert (status, lines[-1]) == (0, "total 20000")
    assert patient.finish() == (0, ["ada"], "")


def test_a_signal_lets_open_sessions_finish_and_takes_no_new_ones(cluster):
    worker = cluster.worker()
    client = cluster.session()
    worker.signal(signal.SIGINT)
    eventually(lambda: not cluster.stored("service"), "the worker to withdraw")
    assert worker.running
    client.proceed()
    assert client.finish() == (0, ["total 2"], "")
    assert worker.finish() == (0, [], "")


def test_a_request_that_is_being_accepted_at_the_signal_is_served(cluster):
    server = cluster.use_own_server()
    worker = cluster.worker(lease=600)
    worker.signal(signal.SIGSTOP)
    client = cluster.start("names", "", 1, lease=600)
    eventually(lambda: cluster.stored("data"), "the request")
    # The pauses only make the race likely. If ada has not asked by then, bob gets the request.
    server.process.send_signal(signal.SIGSTOP)
    worker.signal(signal.SIGCONT)
    time.sleep(0.2)
    worker.signal(signal.SIGTERM)
    time.sleep(0.2)
    server.process.send_signal(signal.SIGCONT)
    assert worker.finish() == (0, [], "")
    cluster.worker("bob")
    assert client.finish() in [(0, ["ada"], ""), (0, ["bob"], "")]


def test_ctrl_c_ends_a_client_and_fails_its_session(cluster):
    worker = cluster.worker(lease=600)
    client = cluster.session(10**9, lease=600)
    client.proceed()
    eventually(lambda: cluster.stored("data"), "messages")
    client.signal(signal.SIGINT)
    assert client.finish() == (130, [], "")
    status, _, errors = worker.stop()
    assert status == 0
    assert "error: the peer's process has ended" in errors


def test_the_deadline_ends_open_sessions(cluster):
    worker = cluster.worker(drain=0.2)
    client = cluster.session()
    assert worker.stop() == (1, [], "error: the deadline for open sessions has passed\n")
    client.proceed()
    status, _, errors = client.finish()
    assert status == 1
    assert "error: the peer's process has ended" in errors


def test_the_deadline_holds_for_a_worker_that_is_busy(cluster):
    worker = cluster.worker(drain=0)
    # Not a blocking call: CPython holds back a signal that comes just before it starts to wait.
    cluster.start("spin", "", 40)
    worker.expect("spinning")
    assert worker.stop() == (1, [], "error: the deadline for open sessions has passed\n")


def test_a_second_signal_ends_a_worker_at_once(cluster):
    worker = cluster.worker(drain=600)
    cluster.start("spin", "", 40)
    worker.expect("spinning")
    eventually(lambda: worker.signal(signal.SIGTERM) or not worker.running, "the worker's end")
    assert worker.finish() == (128 + signal.SIGTERM, [], "error: ended by a second signal\n")


def test_files_move_between_processes(cluster, tmp_path):
    root, source, copy = tmp_path / "root", tmp_path / "source", tmp_path / "copy"
    root.mkdir()
    source.write_bytes(random.Random(1).randbytes(12_345_678))
    folder = EXAMPLES / "file_transfer"
    server = cluster.python("-m", "datsc", "run", "server.dats", root, cwd=folder)
    server.expect(f"serving {root}")

    def client(*words):
        return datsc("run", "--cluster", cluster.url(), "remote.dats", *words, cwd=folder)

    assert client("put", source, "big") == (0, "stored 12345678 bytes\n", "")
    assert client("get", "big", copy) == (0, "received 12345678 bytes\n", "")
    assert copy.read_bytes() == source.read_bytes()
    assert server.stop() == (0, [], "")


def host(cluster, built, part, loop="trio", **options):
    module = built("divider", "--library")
    return cluster.python(HERE / "programs/host.py", part, loop, cwd=module.parent, **options)


@pytest.mark.parametrize("loops", [("trio", "asyncio"), ("asyncio", "uvloop"), ("uvloop", "trio")])
def test_python_holds_ends_and_publishes_through_open_runtime(cluster, built, loops):
    server = host(cluster, built, "serve", loops[0]).expect("ready")
    assert host(cluster, built, "ask", loops[1]).finish() == (0, ["42", "failed"], "")
    server.proceed()
    status, lines, errors = server.finish()
    assert (status, lines) == (0, ["left"])
    assert errors == "divider.dats:4: error: division by zero\n"


def test_pythons_cancel_ends_a_remote_thread_quietly(cluster, built):
    server = host(cluster, built, "serve").expect("ready")
    client = host(cluster, built, "give_up").expect("open")
    eventually(lambda: cluster.stored("pipe") and not cluster.stored("queue"), "the session")
    client.proceed()
    assert client.finish() == (0, [], "")
    server.proceed()
    assert server.finish() == (0, ["left"], "")


def test_each_system_thread_can_have_a_runtime(cluster, built):
    host(cluster, built, "serve").expect("ready")
    assert host(cluster, built, "overlap").finish() == (0, ["21", "21", "42"], "")


def test_open_runtime_sets_no_signal_handler_and_no_timer(cluster, built):
    assert host(cluster, built, "guest").finish() == (0, ["True"], "")


@pytest.mark.parametrize(("drain", "answer"), [(60, "42"), (0, "failed")])
@pytest.mark.parametrize("loop", ["trio", "asyncio"])
def test_leaving_open_runtime_drains_as_a_signal_does(cluster, built, loop, drain, answer):
    server = host(cluster, built, "serve", loop, drain=drain).expect("ready")
    client = host(cluster, built, "linger", loop).expect("open")
    eventually(lambda: cluster.stored("pipe") and not cluster.stored("queue"), "the session")
    server.proceed()
    eventually(lambda: not cluster.stored("service"), "the host to withdraw")
    if not drain:
        server.finish()
    client.proceed()
    assert client.finish() == (0, [answer], "")
    assert server.finish()[0] == 0


def test_the_demo(installed, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(HERE.parent), prepend=":")
    status, output, errors = python(HERE.parent / "tools" / "cluster_demo.py")
    assert (status, errors) == (0, "")
    assert "\n17984 primes in all\n" in output


def test_the_demo_says_what_to_install():
    environment = {"PYTHONPATH": str(HERE.parent), "PATH": str(HERE)}
    command = [sys.executable, HERE.parent / "tools" / "cluster_demo.py"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "apt-get install redis-server" in done.stderr


@pytest.mark.parametrize(("required", "status", "verdict"), [("", 0, "SKIPPED"), ("1", 1, "ERROR")])
def test_without_a_server_tests_are_skipped_unless_required(required, status, verdict):
    environment = {"PATH": str(HERE), "DATSC_REQUIRE_CLUSTER": required}
    command = [sys.executable, "-m", "pytest", "-rEs", "-p", "no:cacheprovider"]
    command += ["--disable-plugin-autoload", f"{__file__}::test_the_demo"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == status
    assert verdict in done.stdout
    assert "install" in done.stdout
