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


def test_functions_that_are_faulty_in_ats2_do_what_their_names_say(tmp_path):
    program = tmp_path / "program.dats"
    program.write_text("""
        implement list_find$pred<int> (x) = x > 3
        implement main0 () = {
          val xs = $list{int}(3, 4, 5)
          val sums = stream_scan_cloref<int><int>(intrange_stream(1, 4), 10, lam (s, x) => s + x)
          val () = println!(stream2list0<int>(sums))
          val () = println!(stream2list0_vt(streamize_list0_choose2<int>(g0ofg1(xs))))
          var found: int?
          val position = list_find<int>(xs, found)
          val () = assertloc(position >= 0)
          val () = println!(position, " ", opt_unsome_get<int>(found))
        }
    """)
    assert datsc("run", program) == (0, "10, 11, 13, 16\n(3, 4), (3, 5), (4, 5)\n1 4\n", "")
