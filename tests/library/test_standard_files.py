"""The lines that load ATS2's own files: what each brings into scope, and what stays outside."""

import pytest

from support.command import datsc

QUEUE = "val q = qlist_make_nil{int}() val () = qlist_free_nil(q)"
ML_STRING = 'val text: string = string_append("a", "b")'
LINEAR_STRING = 'val () = strptr_free(string_append("a", "b"))'
ML_LINE = "val text: string = fileref_get_line_string(stdin_ref)"
LINEAR_LINE = "val () = strptr_free(fileref_get_line_string(stdin_ref))"

# A line, code that needs it, and the fault without it.
BRINGS = [
    ('staload "libats/SATS/qlist.sats"', QUEUE, "name-unknown"),
    ('#staload "$PATSHOME/libats/SATS/qlist.sats"', QUEUE, "name-unknown"),
    ('staload "{$PATSLIBATS}/SATS/qlist.sats"', QUEUE, "name-unknown"),
    ('staload Q = "{$LIBATS}/SATS/qlist.sats" staload $Q', QUEUE, "name-unknown"),
    ('staload "libc/SATS/float.sats"', "val gap: double = DBL_EPSILON", "name-unknown"),
    ('staload "{$LIBATSML}/SATS/gvalue.sats"', "val () = print(GVint(1))", "name-unknown"),
    ('#include "share/atspre_staload_libats_ML.hats"', "val x = GVnil()", "name-unknown"),
    ('#include "share/HATS/atspre_staload_libats_ML.hats"', ML_LINE, "type-mismatch"),
    ('staload "libats/ML/SATS/string.sats"', f"{ML_STRING} {LINEAR_LINE}", "type-mismatch"),
    ('staload "libats/ML/SATS/filebas.sats"', f"{ML_LINE} {LINEAR_STRING}", "type-mismatch"),
]


def check(write, head, body):
    return datsc("check", write("a.dats", f"{head}\nimplement main0 () = {{ {body} }}\n"))


@pytest.mark.parametrize(("line", "body", "code"), BRINGS, ids=[case[0] for case in BRINGS])
def test_a_line_brings_its_names(write, line, body, code):
    assert check(write, line, body) == (0, "", "")
    assert f"error[{code}]" in check(write, "", body).stderr


@pytest.mark.parametrize(
    "name", ["ptr0_is_null", "$UN.ptr0_get", "arrayptr2ptr", "array_getref_at", "list_vt_getref_at"]
)
def test_a_function_on_addresses_is_unsupported(write, name):
    assert "error[unsupported-pointer]" in check(write, "", f"val _ = {name}").stderr


def test_a_file_that_datsc_lacks_matters_only_when_a_name_is_unknown(write):
    line = 'staload "libats/libc/SATS/signal.sats"'
    assert check(write, line, "") == (0, "", "")
    refused = check(write, line, "val _ = SIGINT").stderr
    assert "error[unsupported-library]" in refused
    assert "libats/libc/SATS/signal.sats" in refused


def test_only_real_operations_have_a_name_for_each_kind(write):
    assert check(write, "", "val x: llint = g0int2int_int_llint(g0int_neg_int(1))").status == 0
    assert "error[name-unknown]" in check(write, "", "val x = g0int_twice_int(1)").stderr
    assert "error[type-mismatch]" in check(write, "", "val x: int = g0int2int_int_lint(1)").stderr


def test_main1_is_main(write):
    assert datsc("run", write("a.dats", "implement main1 () = 3\n")).status == 3
