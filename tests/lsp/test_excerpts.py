"""An excerpt that reuses earlier parses has the declarations that a fresh parse has."""

import random

from datsc.diagnostics.source import Source
from datsc.lsp.excerpts import Excerpts
from support import ROOT

INSERTIONS = [" ", "\nval x = 1\n", "\nand g (): int = 1\n", "(* ", " *)", "\n\n", "// "]


def places(excerpt):
    return [(type(each), each.span.start, each.span.text) for each in excerpt.declarations]


def test_reuse_changes_nothing():
    rng, excerpts, reused = random.Random(0), Excerpts(), 0
    original = (ROOT / "atssrc/examples/queue.dats").read_text()
    for _ in range(150):
        at = original.index("\n", rng.randrange(len(original)))
        source = Source("q.dats", original[:at] + rng.choice(INSERTIONS) + original[at:])
        offset = rng.randrange(len(source.text))
        found = excerpts.up_to(source, offset, interface=False)
        assert places(found) == places(Excerpts().up_to(source, offset, interface=False))
        assert offset in found.current
        for each in found.declarations:
            assert (each.span.source is source) == (each.span.start in found.current)
        reused += found.current.start > 0
    assert reused > 30
