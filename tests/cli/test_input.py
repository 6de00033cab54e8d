"""Files as people save them."""

import pytest

from datsc.files import MAX_FILE_BYTES
from support.command import datsc

PROGRAM = '// Grüße, 世界\nimplement main0 () = {\n  val () = println!("né\\\n世界")\n} // end\n'
SAVED_AS = {
    "plain": lambda text: text,
    "byte-order mark": lambda text: "\ufeff" + text,
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace("  ", "\t"),
    "no final newline": str.rstrip,
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_the_form_of_a_file_changes_nothing(form, write):
    write("données 世界/é.dats", SAVED_AS[form](PROGRAM))
    assert datsc("run", "données 世界/é.dats") == (0, "né世界\n", "")
    write("bad.dats", SAVED_AS[form]("val a = 1\nval b = nowhere\n"))
    assert datsc("check", "bad.dats").stderr.startswith("bad.dats:2:9: error[name-")


@pytest.mark.parametrize(
    ("content", "start", "cause"),
    [
        ("\r\n// café".encode("latin-1"), "f.dats:2:7: error[syntax-encoding]", "0xE9"),
        (PROGRAM.encode("utf-16"), "f.dats:1:1: error[syntax-encoding]", "UTF-16"),
        (PROGRAM.encode("utf-16-be"), "f.dats:1:1: error[syntax-encoding]", "UTF-16"),
        (PROGRAM.encode("utf-32"), "f.dats:1:1: error[syntax-encoding]", "UTF-32"),
        (b"//\n// \0 \xff", "f.dats:2:4: error[syntax-encoding]", "0x00"),
        (b" " * (MAX_FILE_BYTES + 1), "f.dats:1:1: error[limit-file-size]", "16 MiB"),
    ],
    ids=["latin-1", "utf-16", "utf-16 with no mark", "utf-32", "zero", "too large"],
)
def test_a_file_that_cannot_be_a_source_gets_its_cause(content, start, cause, write):
    write("f.dats", content)
    status, _, errors = datsc("check", "f.dats")
    assert status == 1
    assert errors.startswith(start)
    assert cause in errors


def test_an_included_file_that_is_not_utf8_is_named(write):
    write("part.hats", "// café".encode("latin-1"))
    write("f.dats", '#include "part.hats"\n')
    assert "part.hats:1:7: error[syntax-encoding]" in datsc("check", "f.dats").stderr


@pytest.mark.parametrize("command", ["check", "build", "run"])
def test_a_missing_file_or_a_folder_gets_its_cause(command, write):
    write("folder/f.dats", "")
    for path, cause in [("gone.dats", "no such file or directory"), ("folder", "is a directory")]:
        message = f"{path}:1:1: error[name-unreadable-file]: cannot read {path}: {cause}\n"
        assert datsc(command, path) == (1, "", message)


def test_a_file_with_no_main_checks_but_does_not_run(write):
    write("empty.dats", "")
    assert datsc("check", "empty.dats") == (0, "", "")
    for command in ("run", "build"):
        status, _, errors = datsc(command, "empty.dats")
        assert status == 1
        assert "error[name-no-main]" in errors
