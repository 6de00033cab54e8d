import gc
import sys
import threading

import pytest

from datsc.diagnostics.report import Report
from datsc.guard import guarded
from support.command import python


def codes_from(work):
    report = Report()
    assert guarded(work, report, "f.dats") is None
    return [diagnostic.code for diagnostic in report.diagnostics]


def depth_through_c(levels):
    return levels and 1 + sum(map(depth_through_c, [levels - 1]))


def depth_in_python(levels):
    return levels and 1 + depth_in_python(levels - 1)


def test_deep_recursion_has_room_and_the_settings_are_restored():
    before = sys.getrecursionlimit(), gc.isenabled()
    # These two versions have a fixed limit of their own for calls that pass through C.
    depth = depth_in_python if sys.version_info[:2] in ((3, 12), (3, 13)) else depth_through_c
    assert guarded(lambda: depth(20_000), Report(), "f.dats") == 20_000
    assert (sys.getrecursionlimit(), gc.isenabled()) == before


def test_endless_recursion_is_a_limit_and_not_a_segfault():
    assert codes_from(lambda: depth_through_c(-1)) == ["limit-nesting"]


def test_lack_of_memory_is_a_limit():
    assert codes_from(lambda: bytes(2**62)) == ["limit-memory"]


@pytest.mark.parametrize("setting", ["", "1"])
def test_a_bug_shows_its_traceback_only_on_request(setting, monkeypatch, capsys):
    monkeypatch.setenv("DATSC_TRACEBACK", setting)
    assert codes_from(lambda: 1 // 0) == ["internal-error"]
    assert ("Traceback" in capsys.readouterr().err) == bool(setting)


def test_a_platform_may_refuse_a_large_stack_as_windows_does(monkeypatch):
    real = threading.stack_size

    def stack_size(size=0):
        if size >= 2**28:
            raise ValueError(size)
        return real(size)

    monkeypatch.setattr(threading, "stack_size", stack_size)
    assert guarded(lambda: depth_in_python(100_000), Report(), "f.dats") == 100_000


def limited(megabytes, code):
    limit = f"resource.setrlimit(resource.RLIMIT_AS, ({megabytes} * 2**20,) * 2)"
    return python("-c", f"import resource; {limit}\n{code}")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
class TestLimitedMemory:
    @pytest.mark.parametrize("megabytes", [560, 620])
    def test_the_stack_leaves_room_for_the_rest(self, write, megabytes):
        proof = "prfn square {n: int} (): [n * n >= 0] void = ()"  # loads Z3
        write("a.dats", f"{proof} implement main0 () = ()")
        build = "from datsc.cli import main; exit(main(['build', 'a.dats']))"
        assert limited(megabytes, build) == (0, "", "")

    def test_z3_is_not_started_without_room(self):
        start = """from datsc.check.solver import smt
held = []
try:
    while True: held.append(bytes(2**22))
except MemoryError:
    held.pop()
smt.new_context()"""
        assert limited(300, start).stderr.endswith("\nMemoryError\n")

    def test_any_failure_without_room_is_a_limit(self):
        fail = "from datsc.guard import diagnose; print(diagnose(ImportError(), 'a').code)"
        assert limited(64, fail).stdout == "limit-memory\n"
