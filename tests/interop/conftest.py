import gc
import importlib.util
import inspect
import socket
import subprocess
from functools import cache, partial
from pathlib import Path

import pytest

import datsrt
from support import loops
from support.command import datsc

PROGRAMS = Path(__file__).parent / "programs"


@pytest.fixture(autouse=True)
def loop():
    """Which of `support.loops` runs an async test. It is a parameter of each."""


def pytest_generate_tests(metafunc):
    marks = metafunc.definition.iter_markers("parametrize")
    if inspect.iscoroutinefunction(metafunc.function) and all(m.args[0] != "loop" for m in marks):
        metafunc.parametrize("loop", loops.SIMULATED)


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    test, given = pyfuncitem.obj, pyfuncitem.funcargs
    if not inspect.iscoroutinefunction(test):
        return None
    arguments = {name: given[name] for name in inspect.signature(test).parameters}
    loops.run(given["loop"], partial(test, **arguments))
    return True


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """`library(name)` builds programs/NAME.dats with --library, once, and imports it."""
    folder = tmp_path_factory.mktemp("libraries")

    @cache
    def build(name):
        module = folder / f"{name}.py"
        assert datsc("build", "--library", f"{name}.dats", "-o", module, cwd=PROGRAMS) == (
            0,
            "",
            "",
        )
        spec = importlib.util.spec_from_file_location(name, module)
        loaded = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(loaded)
        return loaded

    return build


@pytest.fixture(scope="session")
def mod(library):
    return library("sessions")


@pytest.fixture(params=["buffered", "sync"])
def runtime(request):
    """`open_runtime`, in each mode."""
    return partial(datsrt.open_runtime, channels=request.param, cluster="")


@pytest.fixture
def no_socket_is_left_open():
    def count():
        return sum(s.fileno() >= 0 for s in gc.get_objects() if type(s) is socket.socket)

    gc.freeze()  # so that the count is quick
    gc.disable()
    try:
        yield
        assert count() == 0
    finally:
        gc.enable()
        gc.unfreeze()


@pytest.fixture(scope="module")
def pem(tmp_path_factory):
    """A new certificate for localhost, and its key."""
    folder = tmp_path_factory.mktemp("tls")
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 "
        "-subj /CN=localhost -addext subjectAltName=DNS:localhost -out cert.pem -keyout key.pem"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return str(folder / "cert.pem"), str(folder / "key.pem")
