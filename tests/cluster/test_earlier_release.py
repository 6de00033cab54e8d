"""Today's processes beside one of each earlier release.

The test plays that process. It runs the release's own script on the server, and it sends and
expects the bytes that the release does. Never update either.
"""

import json
import re
import socket
from itertools import count
from pathlib import Path

import pytest

from support.valkey import SECONDS

HERE = Path(__file__).parent
SCRIPTS = sorted(HERE.parent.glob("releases/*/exchange.lua"))
DIVIDER = "divider/73d0e38d5aaab6d2fe6ac365783119dd"
# Batches of messages.
TWO, ZERO = b"\x91\xc4\x02\x91\x02", b"\x91\xc4\x02\x91\x00"
FORTY_TWO, CLOSE = b"\x91\xc4\x02\x91\x2a", b"\x91\xc4\x01\x90"


class OldMember:
    def __init__(self, cluster, script, calls, notices):
        import hiredis  # which may be missing where these tests are skipped

        self._pack = hiredis.pack_command
        self._readers = {calls: hiredis.Reader(), notices: hiredis.Reader()}
        self._calls, self._notices = calls, notices
        run = re.search(r"run_id:(\w{8})", cluster.server.command("INFO server"))[1]
        prefix = f"datsc:{cluster.namespace}:1:{run}:"
        self._script = f"local PREFIX = '{prefix}' {script.read_text('utf-8')}"
        self._serials = count(1)
        notices.sendall(self._pack(("SUBSCRIBE", f"{prefix}wake:old")))
        self._reply(notices)
        self._call("join", "600000")

    def _reply(self, connection):
        while (reply := self._readers[connection].gets()) is False:
            self._readers[connection].feed(connection.recv(4096))
        assert not isinstance(reply, Exception)
        return reply

    def _call(self, verb, given, *batches):
        request = json.dumps([verb, "old", "3600000", given])
        self._calls.sendall(self._pack(("EVAL", self._script, 0, request, *batches)))
        return self._reply(self._calls)

    def change(self, *changes, batches=()):
        return self._call("exchange", [str(next(self._serials)), "0", changes, []], *batches)

    def write(self, pipe, before, batch):
        self.change(["write", pipe, str(before), str(before + 1), 2], batches=[batch])

    def read(self, pipe, received):
        """Waits for news of the pipe. Gives how its writer has left, and the new batches."""
        question = ["read", pipe, received]
        while not (news := self._call("exchange", [str(next(self._serials)), "0", [], [question]])):
            self.notice()
        ((_, _, ending, _, batches),) = news
        return ending, [batch for _, batch in batches]

    def notice(self):
        return self._reply(self._notices)[2]

    def accept(self, service):
        while self.notice() != f"call {service}".encode():
            pass
        (_, _, inlet, outlet), *_ = self.change(["accept", service])
        return inlet.decode(), outlet.decode()

    def leave(self, inlet, outlet, ending):
        self.change(["leave", outlet, "writer", ending], ["leave", inlet, "reader", ending])


@pytest.fixture(params=SCRIPTS, ids=lambda path: path.parent.name)
def old(cluster, request):
    place = "127.0.0.1", cluster.server.port
    with (
        socket.create_connection(place, SECONDS) as calls,
        socket.create_connection(place, SECONDS) as notices,
    ):
        yield OldMember(cluster, request.param, calls, notices)


def today(cluster, built, part):
    # With so long a lease, a wake-up that is not understood would not be made up for in time.
    folder = built("divider", "--library").parent
    return cluster.python(HERE / "programs/host.py", part, cwd=folder, lease=600)


def test_an_old_worker_serves_a_new_client(cluster, built, old):
    old.change(["publish", DIVIDER, "rcv(int) :: snd(int) :: nil", ""])
    client = today(cluster, built, "ask")
    inlet, outlet = old.accept(DIVIDER)
    assert old.read(inlet, 0) == (b"", [TWO])
    old.write(outlet, 0, FORTY_TWO)
    assert old.read(inlet, 1)[1] == [CLOSE]
    old.leave(inlet, outlet, ".")

    inlet, outlet = old.accept(DIVIDER)
    assert old.read(inlet, 0) == (b"", [ZERO])
    old.leave(inlet, outlet, "!divider.dats:4\0division by zero")
    assert client.finish() == (0, ["42", "failed"], "")


@pytest.mark.parametrize("old", [HERE.parent / "releases/c3afa18/exchange.lua"], indirect=True)
def test_an_old_worker_gets_no_request_with_roles(cluster, built, old):
    old.change(["publish", DIVIDER.replace("divider", "hire"), "rcv(int) :: snd(int) :: nil", ""])
    status, _, errors = cluster.python(built("roles"), "cluster", "plain").finish()
    assert status == 1 and 'protocol mismatch: "hire" is published as rcv(int)' in errors
    assert cluster.stored("queue") == []


def test_a_new_worker_serves_an_old_client(cluster, built, old):
    worker = today(cluster, built, "serve").expect("ready")
    assert old.change(["request", DIVIDER, "a.1", "a.2"]) == [[b"queued", b"a.1"]]
    old.write("a.2", 0, TWO)
    assert old.notice() == b"data a.1 1 " + FORTY_TWO
    assert old.read("a.1", 0) == (b"", [FORTY_TWO])
    old.write("a.2", 1, CLOSE)
    assert old.read("a.1", 1) == (b".", [])
    old.leave("a.1", "a.2", ".")

    old.change(["request", DIVIDER, "a.3", "a.4"])
    old.write("a.4", 0, ZERO)
    assert old.read("a.3", 0) == (b"!divider.dats:4\0division by zero", [])
    old.leave("a.3", "a.4", ".")
    worker.proceed()
    assert worker.finish()[:2] == (0, ["left"])
    assert cluster.stored("pipe") == []
