"""Programs that use the library. Each NAME.out is what ATS2's build of NAME.dats prints."""

import os
import subprocess
from pathlib import Path

import pytest

from support.command import datsc

PROGRAMS = sorted((Path(__file__).parent / "cases").glob("*.dats"))
PATSCC = ["patscc", "-O1", "-D_GNU_SOURCE", "-fno-strict-aliasing", "-DATS_MEMALLOC_LIBC"]
each_program = pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)


def input_of(program):
    path = program.with_suffix(".in")
    return path.read_bytes() if path.exists() else b""


@each_program
def test_prints_what_ats2_prints(program, tmp_path):
    result = datsc("run", program, stdin=input_of(program), cwd=tmp_path)
    assert (result.status, result.stderr) == (0, "")
    assert result.stdout == program.with_suffix(".out").read_text(encoding="utf-8")


@pytest.mark.skipif("DATSC_TEST_PATSCC" not in os.environ, reason="set DATSC_TEST_PATSCC=1")
@each_program
def test_expected_output_is_that_of_ats2(program, tmp_path):
    subprocess.run([*PATSCC, program, "-latslib", "-lm"], cwd=tmp_path, check=True)
    printed = subprocess.check_output(["./a.out"], cwd=tmp_path, input=input_of(program))
    assert printed == program.with_suffix(".out").read_bytes()
