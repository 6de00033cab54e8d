"""What a picture of a run shows: a lane for each thread, and a row for each event that fits."""

from __future__ import annotations

import os
from typing import NamedTuple

from datsrt.tracing.payloads import clipped, printable
from datsrt.tracing.trace import MOST_LATE_FAILURES, Event, Kind, Thread, Trace

MOST_ROWS = 300
MOST_LANES = 24
_MOST_CHARACTERS = {"failure": 110}
_USUAL_CHARACTERS = 48


class Row(NamedTuple):
    """An arrow between two lanes, or with no `target` a note on one."""

    kind: Kind
    lane: int
    target: int | None
    text: str
    place: str
    is_lost: bool = False


class Sequence(NamedTuple):
    lanes: list[str]
    rows: list[Row]
    cut: str  # says what is left out, if anything
    late_failures: list[Row]


def sequence_of(trace: Trace, most_rows: int = MOST_ROWS) -> Sequence:
    lanes = {trace.main: 0}
    rows: list[Row] = []
    for event in trace.events[: min(most_rows, trace.limit)]:
        new = dict.fromkeys(t for t in (event.thread, event.to) if t and t not in lanes)
        if len(lanes) + len(new) > MOST_LANES:
            break
        lanes |= {thread: number for number, thread in enumerate(new, len(lanes))}
        rows.append(_row(event, lanes))
    failures = [event for event in trace.events[len(rows) :] if event.kind == "failure"]
    total, cut = len(trace.events) + trace.omitted, ""
    if len(rows) < total:
        cut = (
            f"Cut: these are the first {len(rows):,} of {total:,} events."
            f" A picture holds at most {MOST_ROWS} events and {MOST_LANES} threads."
        )
    late = [_row(event, lanes) for event in failures[:MOST_LATE_FAILURES]]
    return Sequence([_title(thread) for thread in lanes], rows, cut, late)


def _title(thread: Thread) -> str:
    return clipped(thread.name, 20) + (f" {thread.number}" if thread.number else "")


def _row(event: Event, lanes: dict[Thread, int]) -> Row:
    channels = " and ".join(f"c{number}" for number in event.channels)
    text = clipped(event.text, _MOST_CHARACTERS.get(event.kind, _USUAL_CHARACTERS))
    if event.kind in ("create", "link", "close", "cancel"):
        text = f"{event.kind} {channels}".strip()
    if event.thread not in lanes:
        text = f"{_title(event.thread)}: {text}"
    target = lanes.get(event.to) if event.to else None
    is_lost = event.kind != "create" and target is not None and not event.received_at
    place = printable(os.path.basename(event.place))
    return Row(event.kind, lanes.get(event.thread, 0), target, text, place, is_lost)
