"""A run as an SVG sequence diagram that needs no script, style sheet or font of its own."""

from __future__ import annotations

from unicodedata import east_asian_width
from xml.etree import ElementTree

from datsc.pictures.sequence import Row, Sequence, sequence_of
from datsrt.tracing.trace import Trace

# In pixels. The font is monospaced, so the width of a text is known without it.
_FONT_SIZE, _CHARACTER = 12, 7.3
_MARGIN, _PADDING, _ROW, _BOX, _LEAST_GAP = 16, 8, 24, 20, 104

_INK, _FAINT, _LIFELINE, _PAPER, _BOX_FILL = "#1f2328", "#6e7781", "#c4ccd4", "#ffffff", "#f3f5f8"
_COLOURS = {
    "create": "#57606a",
    "label": "#8250df",
    "message": "#0969da",
    "delegation": "#bc4c00",
    "link": "#1a7f37",
    "close": "#57606a",
    "cancel": "#9a6700",
    "failure": "#cf222e",
}


def run_as_svg(trace: Trace) -> str:
    return _Drawing(sequence_of(trace)).finish()


def _width(text: str) -> float:
    return _CHARACTER * sum(2 if east_asian_width(each) in "WF" else 1 for each in text)


def _box_width(text: str) -> float:
    return _width(text) + 2 * _PADDING


class _Drawing:
    def __init__(self, sequence: Sequence) -> None:
        self._sequence = sequence
        self._rows = [*sequence.rows, *sequence.late_failures]
        self._root = ElementTree.Element("svg", xmlns="http://www.w3.org/2000/svg")
        self._right = 0.0  # of all that is drawn
        self._gutter = _MARGIN + max((_width(row.place) for row in self._rows), default=0)
        # A thread starts at its row, unless a link brings it a message that was sent earlier.
        first_rows = {row.target: row for row in reversed(sequence.rows)}
        self._starts = {lane: row for lane, row in first_rows.items() if row.kind == "create"}
        self._lanes = self._place_lanes()

    def _place_lanes(self) -> list[float]:
        """Each lane is as far left as the texts between it and the earlier ones allow."""
        titles = self._sequence.lanes
        places = [self._gutter + _MARGIN + _box_width(titles[0]) / 2]
        for lane in range(1, len(titles)):
            least = places[-1] + max(
                _LEAST_GAP, sum(map(_box_width, titles[lane - 1 : lane + 1])) / 2
            )
            for row in self._rows:
                if row.target is not None and max(row.lane, row.target) == lane:
                    box = _box_width(titles[lane]) / 2 if row.kind == "create" else 0
                    room = _box_width(row.text) + _PADDING + box
                    if row.lane != row.target:
                        least = max(least, places[min(row.lane, row.target)] + room)
            places.append(least)
        return places

    def finish(self) -> str:
        sequence = self._sequence
        self._add("title", "The threads of a run, and the messages between them")
        self._add("rect", width="100%", height="100%", fill=_PAPER)
        top = _MARGIN + _BOX / 2
        heights = [top + _ROW * (number + 1.5) for number in range(len(sequence.rows))]
        self._lifelines(top, heights)
        for row, y in zip(sequence.rows, heights, strict=True):
            self._row(row, y)
        y = heights[-1] if heights else top
        if sequence.cut:
            y += _ROW * 1.5
            self._box(sequence.cut, _MARGIN, y, _INK)
        for row in sequence.late_failures:
            y += _ROW
            self._row(row, y)
        y += _ROW * 1.5
        self._legend(y)
        width, height = round(self._right + _MARGIN), round(y + _MARGIN)
        self._root.attrib |= {
            "width": str(width),
            "height": str(height),
            "viewBox": f"0 0 {width} {height}",
            "font-family": "ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace",
            "font-size": str(_FONT_SIZE),
            "xml:space": "preserve",
        }
        ElementTree.indent(self._root, space="")
        return ElementTree.tostring(self._root, encoding="unicode") + "\n"

    def _lifelines(self, top: float, heights: list[float]) -> None:
        """From a thread's creation to its last event."""
        starts, ends = {}, {}
        for row, y in zip(self._sequence.rows, heights, strict=True):
            ends[row.lane] = ends[row.target] = y
            if row is self._starts.get(row.target):
                starts[row.target] = y
        for lane, (x, title) in enumerate(zip(self._lanes, self._sequence.lanes, strict=True)):
            start, end = starts.get(lane, top), ends.get(lane, top) + _ROW / 3
            self._add("line", x1=x, y1=start, x2=x, y2=end, stroke=_LIFELINE, stroke_width=2)
            self._box(title, x - _box_width(title) / 2, start, _INK)

    def _row(self, row: Row, y: float) -> None:
        self._text(row.place, self._gutter - _width(row.place), y + 4, _FAINT)
        x, colour = self._lanes[row.lane], _COLOURS[row.kind]
        if row.target is None:
            left = max(x - _box_width(row.text) / 2, self._gutter + _PADDING)
            self._box(row.text, left, y - 4, colour)  # clear of the text of the next arrow
            return
        end = self._lanes[row.target]
        direction = 1 if end > x else -1
        if row is self._starts.get(row.target):
            end -= direction * _box_width(self._sequence.lanes[row.target]) / 2
        dashes = "4 3" if row.kind in ("create", "close") else "none"
        path = f"M{x:g} {y - 7:g}h14v7H{x:g}" if end == x else f"M{x:g} {y:g}H{end:g}"
        self._add("path", d=path, fill="none", stroke=colour, stroke_dasharray=dashes)
        if row.is_lost:
            cross = f"M{end - 4:g} {y - 4:g}l8 8m0 -8l-8 8"
            self._add("path", d=cross, stroke=_COLOURS["failure"], stroke_width=2)
        else:
            self._add("path", d=f"M{end:g} {y:g}l{-8 * direction} -3.5v7z", fill=colour)
        if end == x:
            self._text(row.text, x + 14 + _PADDING, y, colour)
        else:
            left = x + _PADDING if end > x else x - _PADDING - _width(row.text)
            self._text(row.text, left, y - 5, colour)

    def _legend(self, y: float) -> None:
        kinds = [kind for kind in _COLOURS if any(row.kind == kind for row in self._rows)]
        entries = [(kind, _COLOURS[kind]) for kind in kinds]
        if any(row.is_lost for row in self._rows):
            entries.append(("x never received", _COLOURS["failure"]))
        x = float(_MARGIN)
        for text, colour in entries or [("The run used no channel.", _FAINT)]:
            self._text(text, x, y, colour)
            x += _box_width(text)

    def _box(self, text: str, left: float, middle: float, colour: str) -> None:
        top, width = middle - _BOX / 2, _box_width(text)
        self._add(
            "rect", x=left, y=top, width=width, height=_BOX, rx=4, fill=_BOX_FILL, stroke=colour
        )
        self._text(text, left + _PADDING, middle + 4, colour)

    def _text(self, text: str, left: float, baseline: float, colour: str) -> None:
        self._add("text", text, x=left, y=baseline, fill=colour)
        self._right = max(self._right, left + _width(text) + _PADDING)

    def _add(self, tag: str, text: str | None = None, **attributes: str | float) -> None:
        written = {
            name.replace("_", "-"): value if isinstance(value, str) else f"{round(value, 1):g}"
            for name, value in attributes.items()
        }
        ElementTree.SubElement(self._root, tag, written).text = text
