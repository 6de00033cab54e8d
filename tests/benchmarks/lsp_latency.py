"""Times the language server's answers on a 1,000-line file. docs/editors.md gives the command.

Each request follows an edit at the same place at once, while that edit is being checked.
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

# For each kind of program, a text, and what an edit puts in its place.
EDITS = {
    "many functions": (long_programs.many_functions, "k - 1", "k - 10"),
    "sessions": (long_programs.sessions, "drain(q, 3)", "drain(q, 30)"),
    "sessions, in a generic function": (long_programs.sessions, "put(rest,", "put(ch,"),
    "datasessions": (lambda lines: copies("sized_lists", lines), "k - 1))", "k))"),
    "templates": (lambda lines: templates(lines), "list_nil() => 0", "list_nil() => ()"),
    "their users": (lambda lines: templates(lines), "<int>(xs) +", "<bool>(xs) +"),
    "inferred results": (lambda lines: templates(lines), "x * 2", "x * y"),
    "roles": (lambda lines: copies("two_buyers", lines), "channel_close(", "print("),
    "an unknown name": (long_programs.many_functions, "rest, k", "rests, k"),
    "a syntax error": (long_programs.many_functions, "k - 1", "(k - 1"),
    "a signature": (long_programs.many_functions, "k <= n", "k < n + 9"),
}


def copies(example, lines):
    text = (EXAMPLES / f"{example}.dats").read_text()
    return text.replace("implement main0 ()", "fun run (): void") * (lines // text.count("\n"))


TEMPLATES = """\
extern fun{{a: t@ype}} weight{i} (x: a): int
implement weight{i}<int> (x) = x + {i}
fun{{a: t@ype}} total{i} {{n: nat}} (xs: list(a, n)): int =
  case+ xs of
  | list_nil() => 0
  | list_cons(x, rest) => weight{i}<a>(x) + total{i}<a>(rest) + list_length<a>(rest)
fn double{i} (x: int) = x * 2
extern fun score{i} (xs: List0(int)): int
implement score{i} (xs) = total{i}<int>(xs) + double{i}({i})

"""


def templates(lines):
    numbers = range(lines // 11)
    calls = "".join(f"  val () = println!(score{i}(list_nil()))\n" for i in numbers)
    parts = "".join(TEMPLATES.format(i=i) for i in numbers)
    return f"{parts}implement main0 () = {{\n{calls}}}\n"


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
        times.append(time.perf_counter() - start)
    show(title, times)


def show(title, seconds):
    median, most = 1000 * statistics.median(seconds), 1000 * max(seconds)
    print(f"{title:46} median {median:4.0f} ms, most {most:4.0f} ms")


def main():
    for title, (write, old, wrong) in EDITS.items():
        show(f"diagnostics, {title}", diagnostics_seconds(write(LINES), old, wrong))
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
