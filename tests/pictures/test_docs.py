"""The pictures in the docs are what the commands give today."""

import re

import pytest

from support import ROOT
from support.command import datsc

DOCS = ROOT / "docs"
DRAWING = re.compile(r"(?s)datsc diagram (\S+\.[ds]ats) (\w+).*?```mermaid\n(.*?)(?=```)")
QUEUE = ROOT / "atssrc" / "examples" / "queue.dats"


def test_the_run_of_the_queue(golden, tmp_path):
    assert datsc("run", "--trace", tmp_path / "run.svg", QUEUE).status == 0
    golden(DOCS / "queue-run.svg", (tmp_path / "run.svg").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["pictures.md", "multiparty.md", "ftp.md"])
def test_the_protocols(golden, name):
    def drawn(found):
        status, picture, _ = datsc("diagram", ROOT / found[1], found[2])
        assert status == 0
        return found[0].removesuffix(found[3]) + picture

    page = (DOCS / name).read_text(encoding="utf-8")
    refreshed, blocks = DRAWING.subn(drawn, page)
    assert blocks == page.count("```mermaid") > 0
    golden(DOCS / name, refreshed)
