"""The programs in the README and the docs give the output that is shown after them."""

import re
import shlex

import pytest

from support import ROOT
from support.command import datsc

MARK = "<!-- output of: datsc "
SAMPLE = re.compile(
    rf"^{MARK}(?P<command>[^\n]*) -->\n```ats\n(?P<source>.*?)^```\n"
    r".*?^```text\n(?P<output>.*?)(?=^```\n)",
    re.MULTILINE | re.DOTALL,
)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, golden, write):
    def with_real_output(sample):
        words = shlex.split(sample["command"])
        write(next(word for word in words if word.endswith(".dats")), sample["source"])
        _, output, errors = datsc(*words)
        return sample[0].removesuffix(sample["output"]) + output + errors

    text = page.read_text(encoding="utf-8")
    refreshed, samples = SAMPLE.subn(with_real_output, text)
    assert samples == text.count(f"\n{MARK}")
    golden(page, refreshed)
    for target in re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)", text):
        assert (page.parent / target).exists()
