"""Whole programs through the command line. docs/testing.md describes the files of a case."""

import re
from pathlib import Path

import pytest

from support import EXAMPLES
from support.cases import directive, directives, has_twin, repaired
from support.command import datsc, python

CASES = Path(__file__).parent / "cases"
# Each source, and the name that its expected results have before their suffix.
STEMS = {
    **{path: path.with_suffix("") for path in sorted(CASES.glob("*/*.dats"))},
    **{path: CASES / "examples" / path.stem for path in sorted(EXAMPLES.glob("*.dats"))},
}
BOTH_CHANNEL_MODES = [["--channels", "buffered"], ["--channels", "sync"]]


class Case:
    def __init__(self, source):
        self.source = source
        self.folder = source.parent
        self.text = source.read_text(encoding="utf-8", errors="replace")
        self.only_checked = has_twin(self.text) or directive(self.text, "command") == ["check"]
        self.status = int(next(iter(directive(self.text, "exit")), has_twin(self.text)))
        self.arguments = directive(self.text, "args")
        self.flags = directive(self.text, "flags")
        usual_modes = BOTH_CHANNEL_MODES if self.folder == EXAMPLES else [[]]
        self.modes = directives(self.text, "mode") or usual_modes
        self.stdin = self.file(".in").read_bytes() if self.file(".in").exists() else b""

    def file(self, suffix):
        return Path(f"{STEMS[self.source]}{suffix}")

    def datsc(self, command, *options):
        arguments = self.arguments if command == "run" else []
        words = [command, *self.flags, *options, self.source.name, *arguments]
        result = datsc(*words, stdin=self.stdin, cwd=self.folder)
        assert not re.search(r"error\[internal|Traceback", result.stderr), result.stderr
        return result


def case_name(source):
    return STEMS[source].relative_to(CASES).as_posix()


@pytest.mark.parametrize("source", STEMS, ids=case_name)
@pytest.mark.usefixtures("second_opinion")
def test_case(source, golden, tmp_path):
    case = Case(source)
    if case.only_checked:
        result, *others = [case.datsc("check")]
    else:
        result, *others = [case.datsc("run", *mode) for mode in case.modes]
    assert result.status == case.status, result.stderr
    for other in others:
        assert other == result
    if has_twin(case.text):
        assert_twin_is_accepted(case, tmp_path)
    elif case.status and not case.only_checked:
        assert case.datsc("check").status == 0, "the program was to fail only when it runs"
    golden(case.file(".out"), result.stdout)
    golden(case.file(".err"), result.stderr)
    if case.file(".gen.py").exists():
        golden(case.file(".gen.py"), built_module(case, result, tmp_path))


def assert_twin_is_accepted(case, tmp_path):
    twin = tmp_path / case.source.name
    twin.write_text(repaired(case.text), encoding="utf-8")
    result = datsc("check", *case.flags, "-I", ".", twin, cwd=case.folder)
    assert result.status == 0, f"the repaired twin is refused:\n{result.stderr}"


def built_module(case, expected, tmp_path):
    """The text of the built module, which must behave as `datsc run` did."""
    module = tmp_path / "built.py"
    build = case.datsc("build", "-o", module)
    assert build.status == 0, build.stderr
    result = python(module, *case.arguments, stdin=case.stdin, cwd=case.folder)
    assert (result.status, result.stdout) == (expected.status, expected.stdout), result.stderr
    return module.read_text(encoding="utf-8")


def test_every_expected_result_has_a_case():
    stems = set(STEMS.values())
    for suffix in (".out", ".err", ".in", ".gen.py"):
        for path in CASES.glob(f"*/*{suffix}"):
            assert Path(str(path).removesuffix(suffix)) in stems
