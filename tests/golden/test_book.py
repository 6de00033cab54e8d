"""More on the programs in cases/book, which test_golden.py runs: ATS2 is their reference."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.syntax.lexer import tokenize
from datsc.syntax.parser import parse
from datsc.syntax.surface import Node

PROGRAMS = sorted((Path(__file__).parent / "cases" / "book").glob("*.dats"))
each_program = pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)
# After a space, ATS2 reads these as "less than" and as a fraction.
ATTACHED = ("ANGLE_OPEN", "POSITION")


def shape(part):
    """A surface tree without its places."""
    if isinstance(part, Node):
        return type(part), {key: shape(value) for key, value in vars(part).items() if key != "span"}
    return list(map(shape, part)) if type(part) in (list, tuple) else part


@each_program
def test_line_breaks_between_tokens_change_nothing(program):
    source, report = Source(program.name, program.read_text(encoding="utf-8")), Report()
    tokens = tokenize(source, 0, len(source.text), False, report)
    broken = "".join(("" if each.type in ATTACHED else "\n") + each.span.text for each in tokens)
    assert shape(parse(Source(program.name, broken), report)) == shape(parse(source, report))
    assert not report.diagnostics


@pytest.mark.skipif("DATSC_TEST_PATSCC" not in os.environ, reason="set DATSC_TEST_PATSCC=1")
@each_program
def test_expected_output_is_that_of_ats2(program, tmp_path):
    loaded = re.findall(r'^dynload "(.*)"', program.read_text(encoding="utf-8"), re.MULTILINE)
    sources = [program, *(program.parent / name for name in loaded)]
    build = ["patscc", "-w", "-D_GNU_SOURCE", "-DATS_MEMALLOC_LIBC", *sources, "-latslib", "-lm"]
    subprocess.run(build, cwd=tmp_path, check=True, timeout=300)
    printed = subprocess.check_output(["./a.out"], cwd=tmp_path, timeout=60)
    assert printed == program.with_suffix(".out").read_bytes()
