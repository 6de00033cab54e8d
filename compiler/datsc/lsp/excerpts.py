"""Parses only as much of a changing file as a request at one place needs."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from datsc.diagnostics.source import Source
from datsc.syntax.repair import parse_repaired
from datsc.syntax.surface import Declaration


class Excerpt(NamedTuple):
    """A file up to the declaration at the cursor."""

    declarations: list[Declaration]
    # The offsets that it can answer for. Declarations before them have an earlier text's spans.
    current: range


class Excerpts:
    def __init__(self) -> None:
        self._known: dict[tuple[str, bool], tuple[str, list[Declaration]]] = {}

    def up_to(self, source: Source, offset: int, *, interface: bool) -> Excerpt:
        key, end = (source.path, interface), len(source.text)
        earlier_text, earlier = self._known.get(key, ("", []))

        def has_changed(declaration: Declaration) -> bool:
            return not source.text.startswith(earlier_text[: declaration.span.end + 1], 0, offset)

        # The new text may continue the last that is unchanged, as with `and`.
        kept = earlier[: max(bisect_left(earlier, True, key=has_changed) - 1, 0)]
        start = earlier[len(kept)].span.start if kept else 0
        rest, was_sound = parse_repaired(source, interface=interface, start=start)
        # A repair depends on the text after it, so it is never kept.
        if was_sound:
            self._known[key] = source.text, kept + rest
        later = next((each.span.start for each in rest if each.span.start > offset), end + 1)
        needed = [each for each in rest if each.span.start < later]
        return Excerpt(kept + needed, range(start, later))
