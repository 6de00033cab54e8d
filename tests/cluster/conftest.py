"""One server and one built program for all tests; a namespace and its processes for each."""

import ast
import os
import secrets
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path

import pytest

from datsrt.types.fingerprints import protocol_of
from support.command import datsc
from support.forking import Forked
from support.valkey import NO_SERVER, Server, server_program


def _missing():
    if not find_spec("hiredis"):
        return "the extra `cluster` is not installed"
    return "" if server_program() else NO_SERVER


def pytest_collection_modifyitems(items):
    """A mark, unlike a skip in the fixture, gives the reason once for each file."""
    if (missing := _missing()) and not os.environ.get("DATSC_REQUIRE_CLUSTER"):
        for item in items:
            if "installed" in item.fixturenames:
                item.add_marker(pytest.mark.skip(reason=missing))


@pytest.fixture(scope="session")
def installed():
    assert not _missing()


@pytest.fixture(scope="session")
def server(installed):
    with Server() as running:
        yield running


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """`built(name, *options)` gives the module of programs/NAME.dats."""
    folder, programs = tmp_path_factory.mktemp("cluster"), Path(__file__).parent / "programs"

    def build(name, *options):
        module = folder / f"{name}.py"
        if not module.exists():
            result = datsc("build", *options, f"{name}.dats", "-o", module, cwd=programs)
            assert result.status == 0, result.stderr
        return module

    return build


@pytest.fixture(scope="session")
def node(built):
    return built("node")


@pytest.fixture(scope="session")
def protocols(tmp_path_factory):
    """`protocols(declarations, *sessions)` gives what a program knows of each at run time."""

    def compile_all(declarations, *sessions):
        source = tmp_path_factory.mktemp("protocols") / "a.dats"
        lookups = "".join(
            f'val () = keep(service_lookup{{{session}}}("{position}"))\n'
            for position, session in enumerate(sessions)
        )
        keep = 'fn keep {s: type} (s: service(s)): void = print("")'
        source.write_text(f"{declarations}\n{keep}\n{lookups}implement main0 () = ()\n")
        result = datsc("build", source, "-o", "-")
        assert result.status == 0, result.stderr
        nodes = list(ast.walk(ast.parse(result.stdout)))
        constants = {ast.unparse(n.targets[0]): n.value for n in nodes if isinstance(n, ast.Assign)}
        found = {
            ast.literal_eval(call.args[0]): ast.literal_eval(constants[call.args[1].id])
            for call in nodes
            if isinstance(call, ast.Call) and ast.unparse(call.func).endswith("lookup")
        }
        return [protocol_of(found[str(position)]) for position in range(len(sessions))]

    return compile_all


class Cluster:
    def __init__(self, server, node, stack):
        self.server = server
        self.namespace = secrets.token_hex(4)
        self._node = node
        self._stack = stack

    def use_own_server(self, *options):
        self.server = self._stack.enter_context(Server(*options))
        return self.server

    def url(self, base=None, **options):
        options = {"namespace": self.namespace, "wait": 30, **options}
        return f"{base or self.server.url}?" + "&".join(f"{k}={v}" for k, v in options.items())

    def python(self, *arguments, cwd=None, **options):
        """The options go in its URL."""
        process = self._stack.enter_context(Forked(self.url(**options), *arguments, cwd=cwd))
        # pytest shows this if the test fails.
        self._stack.callback(lambda: print(*arguments, process.running, process.errors))
        return process

    def start(self, *arguments, **options):
        """A part of programs/node.dats."""
        return self.python(self._node, *arguments, **options)

    def worker(self, name="ada", **options):
        return self.start("worker", name, **options).expect("ready")

    def session(self, additions=1, *, service="tally", **options):
        """A client that has a session with ada, and goes on when it is told to proceed."""
        return self.start("session", service, additions, **options).expect("with ada")

    def stored(self, kind=""):
        """The keys of this namespace."""
        return self.server.command("KEYS", f"datsc:{self.namespace}:*:{kind}*")


@pytest.fixture
def cluster(server, node):
    with ExitStack() as stack:
        yield Cluster(server, node, stack)
