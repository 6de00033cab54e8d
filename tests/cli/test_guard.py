import gc
import sys

import pytest

from datsc.diagnostics.report import Report
from datsc.guard import guarded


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
