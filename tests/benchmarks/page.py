"""The figures as the tables and the plot of docs/performance.md."""

import os
import platform
import re
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

TIMES = "\N{MULTIPLICATION SIGN}"

_HEADINGS = {
    "concurrent": "Program | Work, and time against asyncio | Over trio | Over asyncio | Target",
    "sequential": "Program | Work, and time against Python | Speed | Target",
    "everyday": "Program | Work, and time against Python | Speed | Target",
    "scale": "Figure | Measured | Result | Target",
    "servers": "Figure | Measured | Result | Target",
    "compile": "Figure | Measured | Result | Target",
}
_PANELS = {
    "concurrent": "Speed over asyncio queues on uvloop",
    "sequential": "Speed over hand-written Python",
    "everyday": "Speed over Python's own containers",
}
_WIDTH, _LEFT, _LONGEST_BAR, _ROW = 640, 90, 470, 24
_INK, _BAR, _TARGET = "#24292f", "#6b9bd1", "#c2410c"


def shown(row):
    if row.value is None:
        return "none"
    digits = 0 if row.value >= 100 or row.unit == " MB" else 1 if row.value >= 5 else 2
    return f"{row.value:.{digits}f}{row.unit}"


def target(row):
    bound = f"≥ {row.least}" if row.least else f"≤ {row.most}" if row.most else ""
    return bound and bound + row.unit + ", **missed**" * row.is_missed


def line(row):
    return f"| {row.name} | {row.detail} | {shown(row)} | {target(row)} |"


def heading(section):
    titles = _HEADINGS[section]
    return f"| {titles} |\n|---|---|" + "--:|" * (titles.count("|") - 1)


def machine():
    processor = platform.machine()
    with suppress(OSError, TypeError):
        processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[1]
    return (
        f"The machine: {processor}, {os.cpu_count()} cores, {platform.system()},"
        f" CPython {platform.python_version()}, trio {version('trio')}"
        f" and uvloop {version('uvloop')}."
    )


def with_figures(text, results):
    """Replaces what stands between `<!-- NAME -->` and `<!-- end -->`."""
    blocks = {name: "\n".join([heading(name), *map(line, rows)]) for name, rows in results.items()}
    for name, block in {**blocks, "machine": machine()}.items():
        before, mark, rest = text.partition(f"<!-- {name} -->\n")
        assert mark, f"the page has no place for {name}"
        text = f"{before}{mark}\n{block}\n\n{rest[rest.index('<!-- end -->') :]}"
    return text


def plot(results):
    parts, y = [], 10
    for section, title in _PANELS.items():
        parts += _panel(title, results[section], y)
        y += (len(results[section]) + 3) * _ROW
    parts += [_tick(_LEFT, y - 14, 14, _TARGET, 2), _text(_LEFT + 8, y - 3, "target")]
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{y + 12}"'
        f' font-family="sans-serif" font-size="13" fill="{_INK}">'
    )
    return "\n".join([head, '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])


def _panel(title, rows, top):
    unit = _LONGEST_BAR / max(1, *[max(row.value, row.least or 0) for row in rows])
    yield _text(_LEFT, top + 16, title, 'font-weight="bold"')
    bottom = top + (len(rows) + 1) * _ROW + 4
    for index, row in enumerate(rows, 1):
        y, length = top + index * _ROW + 4, row.value * unit
        yield _text(_LEFT - 8, y + 14, row.name, 'text-anchor="end"')
        yield f'<rect x="{_LEFT}" y="{y + 2}" width="{length:.0f}" height="16" fill="{_BAR}"/>'
        yield _text(_WIDTH - 12, y + 14, shown(row), 'text-anchor="end"')
        if row.least:
            yield _tick(_LEFT + row.least * unit, y, 20, _TARGET, 2)
    yield _tick(_LEFT + unit, top + _ROW + 2, bottom - top - _ROW, _INK, 1)
    yield _text(_LEFT + unit, bottom + 16, f"the baseline, 1{TIMES}", 'text-anchor="middle"')


def _text(x, y, words, style=""):
    return f'<text x="{x:.0f}" y="{y}" {style}>{words}</text>'


def _tick(x, y, height, colour, width):
    return f'<rect x="{x:.0f}" y="{y}" width="{width}" height="{height}" fill="{colour}"/>'
