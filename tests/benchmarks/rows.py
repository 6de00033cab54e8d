"""What every section shares: a row of figures, and the programs that it runs."""

import math
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import measure
from support import ROOT

PYTHON = sys.executable
DATSC = (PYTHON, "-m", "datsc")


class Row(NamedTuple):
    name: str
    detail: str
    value: float | None  # None if there is nothing to compare with
    unit: str
    least: float | None = None
    most: float | None = None

    @property
    def is_missed(self):
        if self.value is None:
            return False
        return not (self.least or -math.inf) <= self.value <= (self.most or math.inf)


def built(name):
    """The command that runs a program of atssrc/bench. It is built in the current folder."""
    module = Path(f"{name}_built.py")
    if not module.exists():
        measure([*DATSC, "build", ROOT / f"atssrc/bench/{name}.dats", "-o", module])
    return [PYTHON, module]
