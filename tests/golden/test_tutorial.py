"""The programs of the session pages run in both channel modes, and the faulty ones are refused.

tests/golden/test_docs.py compares what they print with what the pages show.
"""

import re

import pytest

from support import ROOT
from support.command import datsc

SAMPLE = re.compile(r"^<!-- output of: datsc (\w+) (\S+) -->\n```ats\n(.*?)^```", re.M | re.S)
PAGES = [(ROOT / "docs" / name).read_text("utf-8") for name in ("tutorial.md", "sessions.md")]
SAMPLES = [sample for page in PAGES for sample in SAMPLE.findall(page)]


def test_the_tutorial_has_no_untested_code():
    assert len(SAMPLE.findall(PAGES[0])) == PAGES[0].count("```ats")


@pytest.mark.parametrize(("command", "name", "text"), SAMPLES, ids=[each[1] for each in SAMPLES])
def test_sample(command, name, text, tmp_path):
    path = tmp_path / name
    path.write_text(text, "utf-8")
    if command == "check":
        result = datsc("check", path)
        assert result.status == 1
        assert len(re.findall(r"error\[(?:protocol|linear|index|match)-", result.stderr)) == 1
        assert result.stderr.count("error[") == 1
    elif command == "expand":
        assert datsc("expand", path).status == 0
    else:
        result = datsc("run", path)
        assert (result.status, result.stderr) == (0, "")
        assert datsc("run", "--channels", "sync", path) == result
