"""Every code has an entry, and every example does what its entry says."""

import re
import shlex

import pytest

from datsc.explain.catalogue import FAMILIES, entries
from support import ROOT
from support.command import datsc

ENTRIES = entries()
WITH_EXAMPLES = [code for code, entry in ENTRIES.items() if entry.faulty]


def copies(repetition):
    count, text = repetition.groups()
    return "".join(text.replace("%", str(number + 1)) for number in range(int(count)))


def run(example, write):
    for heading, text in example.files.items():
        name, encoding = re.fullmatch(r"(\S+)(?: \(saved as (\S+)\))?", heading).groups("utf-8")
        text = re.sub(r"«(\d+): (.*?)»", copies, text)
        write(name, text.encode(encoding))
    program, *arguments = shlex.split(example.command)
    assert program == "datsc"
    return datsc(*arguments)


def test_the_entries_are_exactly_the_codes_in_the_compiler():
    quoted = re.compile(rf'"((?:{"|".join(FAMILIES)})-[a-z-]+)"')
    sources = (ROOT / "compiler").rglob("*.py")
    used = {code for path in sources for code in quoted.findall(path.read_text(encoding="utf-8"))}
    assert set(ENTRIES) == used


def test_only_faults_of_the_machine_or_the_compiler_lack_an_example():
    assert set(ENTRIES) - set(WITH_EXAMPLES) == {"limit-memory", "internal-error"}


@pytest.mark.parametrize("code", WITH_EXAMPLES)
def test_the_faulty_example_gives_its_code_and_no_other(code, write):
    status, _, errors = run(ENTRIES[code].faulty, write)
    severity = "warning" if ENTRIES[code].summary.endswith("(a warning)") else "error"
    assert set(re.findall(r"^\S+ (\w+\[[a-z-]+\]):", errors, re.M)) == {f"{severity}[{code}]"}
    assert status == (severity == "error")


@pytest.mark.parametrize("code", WITH_EXAMPLES)
def test_the_repaired_example_is_accepted(code, write):
    status, _, errors = run(ENTRIES[code].repaired, write)
    assert (status, errors) == (0, "")


def test_a_page_shows_both_programs_whole():
    status, page, _ = datsc("explain", "linear-borrowed")
    assert status == 0
    assert page.startswith("linear-borrowed: a borrowed value is consumed")
    assert page.endswith(
        "\n\nFaulty:\n\n    fun finish (ch: !chneg(nil)): void = channel_close(ch)\n"
        "\nRepaired:\n\n    fun finish (ch: chneg(nil)): void = channel_close(ch)\n"
    )
    assert datsc("explain", "error[linear-borrowed]:").stdout == page


def test_a_page_names_the_files_and_the_command_where_they_matter():
    page = datsc("explain", "name-file-missing").stdout
    assert "    // include/shapes.sats\n" in page
    assert page.endswith("    $ datsc check -I include example.dats\n")


def test_the_codes_are_listed():
    assert [line.split()[0] for line in datsc("explain").stdout.splitlines()] == [*ENTRIES]
    listed = datsc("explain", "match").stdout.splitlines()
    assert {line.partition("-")[0] for line in listed} == {"match"}


def test_an_unknown_code_is_wrong_usage():
    status, _, errors = datsc("explain", "linear-leek")
    assert status == 2
    assert "did you mean linear-leak?" in errors
