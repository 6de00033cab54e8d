"""The commands in docs/called-from-python.md give the output that it shows."""

import re
import shlex

from support import ROOT
from support.command import datsc, python

PAGE = ROOT / "docs" / "called-from-python.md"
FILE = re.compile(r"^<!-- file: (\S+) -->\n```\w+\n(.*?)^```\n", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n(?:(?!\$ |```).*\n)*", re.MULTILINE)


def test_the_samples(golden, write):
    def with_real_output(command):
        program, *words = shlex.split(command[1])
        status, output, errors = {"datsc": datsc, "python": python}[program](*words)
        assert status == 0, errors
        return f"$ {command[1]}\n{output}{errors}"

    text = PAGE.read_text(encoding="utf-8")
    for name, content in FILE.findall(text):
        write(name, content)
    refreshed, commands = COMMAND.subn(with_real_output, text)
    assert commands
    golden(PAGE, refreshed)
