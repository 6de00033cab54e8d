"""Times the language server's answers on a 1,000-line file. docs/editors.md gives the command.

Each request follows an edit at the same place at once, while the whole file is being checked.
"""

import statistics
import tempfile
import time
from functools import partial
from itertools import product
from pathlib import Path

from benchmarks import long_programs
from support import EXAMPLES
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
    edited = (EXAMPLES / "queue.dats").read_text().replace("drain(q, 3)", step)
    copies = long_programs.sessions(LINES)
    return edited + copies if at_start else copies + edited


def diagnostics_seconds(text, old, wrong):
    """From each edit to its diagnostics. Along the file, `old` becomes `wrong` and is put back."""
    path, editor = Path(tempfile.gettempdir()) / "unsaved.dats", Editor()
    editor.write(path, text)
    assert editor.diagnostics(path) == []
    times = []
    for place in range(0, len(text) * 9 // 10, len(text) // 12):
        for edited in (text[:place] + text[place:].replace(old, wrong, 1), text):
            start = time.perf_counter()
            editor.write(path, edited)
            assert bool(editor.diagnostics(path)) == (edited is not text)
            times.append(time.perf_counter() - start)
    editor.quit()
    return times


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
    editor.quit()


if __name__ == "__main__":
    main()
