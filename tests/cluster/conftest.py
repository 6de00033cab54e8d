"""One server and one built program for all tests; a namespace and its processes for each."""

import os
import secrets
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path

import pytest

from support.command import datsc
from support.valkey import NO_SERVER, Process, Server, server_program

# Short, so that tests wait little, yet long enough for a loaded machine.
LEASE = float(os.environ.get("DATSC_TEST_LEASE", "2"))


@pytest.fixture(scope="session")
def installed():
    missing = NO_SERVER if not server_program() else ""
    if not (find_spec("glide") and find_spec("msgspec")):
        missing = "the extra `cluster` is not installed"
    if missing:
        (pytest.fail if os.environ.get("DATSC_REQUIRE_CLUSTER") else pytest.skip)(missing)


@pytest.fixture(scope="session")
def server(installed):
    with Server() as running:
        yield running


@pytest.fixture(scope="session")
def node(tmp_path_factory):
    module = tmp_path_factory.mktemp("cluster") / "node.py"
    built = datsc("build", "node.dats", "-o", module, cwd=Path(__file__).parent / "programs")
    assert built == (0, "", "")
    return module


class Cluster:
    def __init__(self, server, node, stack):
        self.server = server
        self.namespace = secrets.token_hex(4)
        self._node = node
        self._stack = stack

    def use_own_server(self, *options):
        self.server = self._stack.enter_context(Server(*options))

    def url(self, base=None, **options):
        options = {"namespace": self.namespace, "lease": LEASE, "wait": 30, **options}
        return f"{base or self.server.url}?" + "&".join(f"{k}={v}" for k, v in options.items())

    def python(self, *arguments, cwd=None, **options):
        return self._stack.enter_context(Process(self.url(**options), *arguments, cwd=cwd))

    def start(self, *arguments, **options):
        """A part of programs/node.dats. The options go in its URL."""
        return self.python(self._node, *arguments, **options)

    def worker(self, name="ada", **options):
        return self.start("worker", name, **options).expect("ready")

    def session(self, additions=1, *, service="tally", **options):
        """A client that has a session with ada, and goes on when it is told to proceed."""
        return self.start("session", service, additions, **options).expect("with ada")

    def keys(self, kind=""):
        return self.server.command("KEYS", f"datsc:{self.namespace}:*:{kind}*")


@pytest.fixture
def cluster(server, node):
    with ExitStack() as stack:
        yield Cluster(server, node, stack)
