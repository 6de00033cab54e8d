import os
import re
from pathlib import Path

import black
import pytest

from support import EXAMPLES
from support.command import datsc, python

HELLO = 'implement main0 () = println!("hello")\n'


def test_the_module_is_formatted_and_runs(write):
    write("src/hello.dats", HELLO)
    assert datsc("build", "src/hello.dats") == (0, "", "")
    assert sorted(os.listdir("src")) == ["hello.dats", "hello.py"]
    assert python("src/hello.py") == (0, "hello\n", "")
    text = Path("src/hello.py").read_text()
    assert black.format_str(text, mode=black.Mode()) == text
    assert datsc("build", "src/hello.dats", "-o", "-") == (0, text, "")


def test_a_module_imports_nothing_of_the_compiler(write):
    def imported(module):
        result = python("-X", "importtime", module)
        assert result.status == 0
        return set(re.findall(r"\| +(\w+)$", result.stderr, re.MULTILINE))

    datsc("build", EXAMPLES / "sieve.dats", "-o", "sieve.py")
    assert imported("sieve.py") & {"datsrt", "datsc", "black", "ply", "z3"} == {"datsrt"}
    datsc("build", write("hello.dats", HELLO))
    assert "trio" not in imported("hello.py")


def test_a_module_may_have_the_name_of_one_that_trio_imports(write):
    expected = datsc("run", EXAMPLES / "queue.dats")
    for name in ("queue.py", "random.py", "select.py"):
        datsc("build", EXAMPLES / "queue.dats", "-o", name)
        assert python(name) == expected


def test_errors_leave_the_output_alone(write):
    write("bad.dats", "implement main0 () = nowhere()\n")
    old = write("old.py", "kept")
    assert datsc("build", "bad.dats").status == 1
    assert datsc("build", "bad.dats", "-o", "old.py").status == 1
    assert sorted(os.listdir()) == ["bad.dats", "old.py"]
    assert old.read_text() == "kept"


@pytest.mark.parametrize("output", ["f.dats", "./f.dats", "link.py", "part.txt", "other.sats"])
def test_a_source_is_never_overwritten(output, write):
    write("f.dats", '#include "part.txt"\n')
    write("part.txt", HELLO)
    write("other.sats", "")
    os.symlink("f.dats", "link.py")
    before = Path(output).read_bytes()
    status, _, errors = datsc("build", "f.dats", "-o", output)
    assert status == 2
    assert "names a source file" in errors
    assert Path(output).read_bytes() == before


def test_only_o_replaces_a_module_that_datsc_did_not_write(write):
    write("hello.dats", HELLO)
    module = write("hello.py", "mine = 1\n")
    module.chmod(0o750)
    assert datsc("build", "hello.dats").status == 2
    assert module.read_text() == "mine = 1\n"
    assert datsc("build", "hello.dats", "-o", "hello.py").status == 0
    assert datsc("build", "hello.dats").status == 0
    assert module.stat().st_mode & 0o777 == 0o750


@pytest.mark.parametrize(
    ("output", "cause"), [("gone/out.py", "no such file or directory"), (".", "is a directory")]
)
def test_an_unwritable_output_gets_its_cause(output, cause, write):
    write("hello.dats", HELLO)
    message = f"datsc build: error: cannot write {output}: {cause}\n"
    assert datsc("build", "hello.dats", "-o", output) == (1, "", message)
    assert datsc("build", "hello.dats", "-o", "folder/").status == 1
    assert os.listdir() == ["hello.dats"]


def test_a_part_of_a_program_is_checked_alone_but_not_built(write):
    write("part.dats", "extern fun size (): int extern val most: int fn f () = size() < most")
    status, _, errors = datsc("check", "part.dats")
    assert (status, errors.count("warning[name-unimplemented]")) == (0, 2)
    status, _, errors = datsc("build", "--library", "part.dats")
    assert (status, errors.count("error[name-unimplemented]")) == (1, 2)


@pytest.mark.parametrize("name", ["datsrt.dats", "__future__.dats"])
def test_a_module_may_not_hide_its_first_imports(write, name):
    write(name, "implement main0 () = ()")
    status, _, errors = datsc("build", name)
    assert (status, "import itself" in errors, os.listdir()) == (2, True, [name])
    assert datsc("build", name, "-o", "other.py") == (0, "", "")


@pytest.mark.parametrize("name", ["coding=b", "coding: utf-7", 'a"""\nb\\'])
def test_a_file_name_never_breaks_its_module(write, name):
    write(f"{name}.dats", 'implement main0 () = println!("é+", 1 / (0: int))')
    assert datsc("build", f"{name}.dats", "-o", "a.py") == (0, "", "")
    status, output, errors = python("a.py")
    assert (status, output) == (1, "é+")
    assert errors.endswith(".dats:1: error: division by zero\n")
