"""A library function that fails names its cause, at the program's own line."""

import pytest

from support.command import datsc

FAILURES = {
    'ignoret(fileref_open_exn("no/such", file_mode_r))': "cannot open no/such: No such file",
    "ignoret(ckastloc_gintGte(g0ofg1(~1), 0))": "out of range",
    'assert_errmsg(g0ofg1(1) > 2, "one is small")': "one is small",
    "ignoret(list0_head_exn<int>(list0_nil()))": "ListSubscriptExn",
    "ignoret(arrszref_get_at(arrszref_make_elt<int>(i2sz(2), 0), ~1))": "ArraySubscriptExn",
    "undefined()": "undefined",
}


@pytest.mark.parametrize(("call", "cause"), FAILURES.items())
def test_failure_is_located(tmp_path, call, cause):
    (tmp_path / "fails.dats").write_text(f"implement main0 () =\n  {call}\n")
    result = datsc("run", "fails.dats", cwd=tmp_path)
    assert result.status == 1
    assert "fails.dats:2" in result.stderr
    assert cause in result.stderr
