import importlib.util
import inspect
from functools import cache, partial
from pathlib import Path

import pytest
import trio
import trio.testing

import datsrt
from support.command import datsc

PROGRAMS = Path(__file__).parent / "programs"


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    """Runs an async test on trio. The clock jumps when all tasks wait, so a hang fails at once."""
    test = pyfuncitem.obj
    if not inspect.iscoroutinefunction(test):
        return None

    async def bounded():
        with trio.fail_after(1000):
            await test(**{n: pyfuncitem.funcargs[n] for n in inspect.signature(test).parameters})

    trio.run(bounded, clock=trio.testing.MockClock(autojump_threshold=0))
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
