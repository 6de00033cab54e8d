"""The helper behind the rule tests can fail."""

import pytest

from support.cases import assert_marked_diagnostics


def test_marks_must_match_the_diagnostics(write):
    assert_marked_diagnostics(write("f.dats", "val x = nowhere // error: name-unknown\n"))
    with pytest.raises(AssertionError, match=r"f.dats:1: error\[name-unknown\] is unexpected"):
        assert_marked_diagnostics(write("f.dats", "val x = nowhere\n"))
    with pytest.raises(AssertionError, match=r"f.dats:2: error\[type-mismatch\] is missing"):
        assert_marked_diagnostics(write("f.dats", "\nval x = 1 // error: type-mismatch\n"))
