"""A library function that fails names its cause, at the program's own line."""

import pytest

from support.command import datsc

READABLE = 'fileref_open_exn("fails.dats", file_mode_r)'
WRITABLE = 'fileref_open_exn("out", file_mode_w)'
READ = "ignoret(fileref_getc(f))"
CLOSED = "let val f = %s in %s; fileref_close(f); %s end"
FAILURES = {
    'ignoret(fileref_open_exn("no/such", file_mode_r))': "cannot open no/such: No such file",
    "ignoret(ckastloc_gintGte(g0ofg1(~1), 0))": "out of range",
    'assert_errmsg(g0ofg1(1) > 2, "one is small")': "one is small",
    "ignoret(list0_head_exn<int>(list0_nil()))": "ListSubscriptExn",
    "ignoret(arrszref_get_at(arrszref_make_elt<int>(i2sz(2), 0), ~1))": "ArraySubscriptExn",
    "undefined()": "undefined",
    'ignoret(fileref_open_exn("a\\0b", file_mode_r))': "a path cannot hold \\0",
    f'fprint({READABLE}, "a")': "cannot write fails.dats: it is not open to write",
    f"ignoret(fileref_getc({WRITABLE}))": "cannot read out: it is not open to read",
    CLOSED % (WRITABLE, "()", "fprint(f, 1)"): "cannot write out: it is closed",
    CLOSED % (WRITABLE, "()", "fileref_flush(f)"): "cannot write out: it is closed",
    CLOSED % (READABLE, READ, READ): "cannot read fails.dats: it is closed",
}


@pytest.mark.parametrize(("call", "cause"), FAILURES.items())
def test_failure_is_located(tmp_path, call, cause):
    (tmp_path / "fails.dats").write_text(f"implement main0 () =\n  {call}\n")
    result = datsc("run", "fails.dats", cwd=tmp_path)
    assert result.status == 1
    assert "fails.dats:2" in result.stderr
    assert cause in result.stderr
