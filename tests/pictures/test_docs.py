"""The pictures in the docs are what the commands give today."""

import re

from support import ROOT
from support.command import datsc

DOCS = ROOT / "docs"
QUEUE = ROOT / "atssrc" / "examples" / "queue.dats"


def test_the_run_of_the_queue(golden, tmp_path):
    assert datsc("run", "--trace", tmp_path / "run.svg", QUEUE).status == 0
    golden(DOCS / "queue-run.svg", (tmp_path / "run.svg").read_text(encoding="utf-8"))


def test_the_protocol_of_the_queue(golden):
    status, machine, _ = datsc("diagram", QUEUE, "ssque")
    page = (DOCS / "pictures.md").read_text(encoding="utf-8")
    page, blocks = re.subn(r"(?s)(?<=```mermaid\n).*?(?=```)", lambda _: machine, page)
    assert (status, blocks) == (0, 1)
    golden(DOCS / "pictures.md", page)
