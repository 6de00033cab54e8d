"""Reads the entries, which stand in one text file for each family of codes.

An entry is a line `== CODE: summary`, some paragraphs, a line `--`, and an example. The example is
a diff: its lines start with `- ` if only faulty, `+ ` if only repaired, or two spaces. After that
mark, `$ ` starts the command and `@ ` starts a file; both have defaults.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

FAMILIES = (
    *("syntax", "name", "type", "linear", "index", "match", "protocol"),
    *("unsupported", "limit", "internal"),
)
MAIN_FILE = "example.dats"
USUAL_COMMAND = f"datsc check {MAIN_FILE}"


class Example(NamedTuple):
    command: str
    files: dict[str, str]  # by heading: a name, then perhaps a remark in parentheses


class Entry(NamedTuple):
    code: str
    summary: str
    text: str
    faulty: Example | None  # None where no program can be blamed
    repaired: Example | None


def entries() -> dict[str, Entry]:
    found = {}
    for family in FAMILIES:
        text = Path(__file__).with_name(f"{family}.txt").read_text(encoding="utf-8")
        for section in re.split(r"^== ", text, flags=re.MULTILINE)[1:]:
            entry = _entry(section)
            found[entry.code] = entry
    return found


def _entry(section: str) -> Entry:
    heading, _, rest = section.partition("\n")
    code, _, summary = heading.partition(": ")
    text, _, diff = rest.partition("\n--\n")
    return Entry(code, summary, text.strip(), _side(diff, "-"), _side(diff, "+"))


def _side(diff: str, mark: str) -> Example | None:
    if not diff:
        return None
    command, heading = USUAL_COMMAND, MAIN_FILE
    files: dict[str, str] = {}
    for line in (line[2:] for line in diff.rstrip().split("\n") if line[:1] in ("", " ", mark)):
        if line.startswith("$ "):
            command = line[2:]
        elif line.startswith("@ "):
            heading = line[2:]
        else:
            files[heading] = f"{files.get(heading, '')}{line}\n"
    return Example(command, files)
