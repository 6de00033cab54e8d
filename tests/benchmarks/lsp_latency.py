"""Times the language server on a 1,000-line file. docs/editors.md gives the command.

Each request follows an edit at the same place at once, while the whole file is being checked.
"""

import statistics
import tempfile
import time
from functools import partial
from itertools import product
from pathlib import Path

from support import ROOT
from support.editor import CURSOR, Editor

LINES, RUNS = 1000, 21
CASES = {
    "hover": ("hover", f"drain({CURSOR}q, 3)"),
    "definition": ("definition", f"dr{CURSOR}ain(q, 3)"),
    "symbols": ("documentSymbol", "drain(q, 3)"),
    "completion": ("completion", f"chan{CURSOR}; drain(q, 3)"),
    "completion after a syntax error": ("completion", f"(if chan{CURSOR}"),
}


def program(step, *, at_start=False):
    """Copies of the queue example, each with a protocol of its own."""
    example = (ROOT / "atssrc" / "examples" / "queue.dats").read_text()
    copy = example.replace("implement main0 ()", "fun run (): void")
    copies = [copy.replace("ssque", f"queue{n}") for n in range(LINES // copy.count("\n"))]
    edited = example.replace("drain(q, 3)", step)
    return "".join([edited, *copies] if at_start else [*copies, edited])


def report(title, work):
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    print(f"{title:46} median {statistics.median(times):4.0f} ms, most {max(times):4.0f} ms")


def main():
    path, editor = Path(tempfile.gettempdir()) / "unsaved.dats", Editor()
    whole = program("drain(q, 3)")
    editor.write(path, whole)
    assert editor.diagnostics(path) == []
    print(whole.count("\n"), "lines")
    for at_start, (title, (feature, step)) in product((False, True), CASES.items()):
        place = "at the start" if at_start else "at the end"
        report(
            f"{title}, {place}",
            partial(editor.ask, feature, path, program(step, at_start=at_start)),
        )
    report("diagnostics", lambda: (editor.write(path, whole), editor.diagnostics(path)))
    editor.quit()


if __name__ == "__main__":
    main()
