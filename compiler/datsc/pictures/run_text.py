"""A run as JSON lines, and as a Mermaid sequence diagram."""

from __future__ import annotations

import json
import math

from datsc.pictures.escapes import MERMAID_CHARACTERS, mermaid
from datsc.pictures.sequence import MOST_ROWS, Row, Sequence, sequence_of
from datsrt.tracing.trace import Event, Thread, Trace

_ARROWS = {"create": "-->>", "close": "-->>", "label": "-)"}


def run_as_json(trace: Trace) -> str:
    records = [_record(event) for event in trace.events]
    if trace.omitted:
        cut: dict[str, object] = {"event": "cut", "limit": trace.limit, "omitted": trace.omitted}
        records.insert(trace.limit, cut)
    return "".join(json.dumps(record) + "\n" for record in records)


def _record(event: Event) -> dict[str, object]:
    record: dict[str, object] = {"event": event.kind, **_place(event.place)}
    record["thread"] = _thread(event.thread)
    if event.to:
        record["to"] = _thread(event.to)
    record["channels"] = event.channels
    if event.text:
        record["text"] = event.text
    payload = event.payload
    if payload is not None and not (isinstance(payload, float) and not math.isfinite(payload)):
        record["value"] = payload
    if event.kind not in ("create", "link", "cancel", "failure"):
        record["received"] = _place(event.received_at) if event.received_at else None
    return record


def _thread(thread: Thread) -> dict[str, object]:
    return {"id": thread.number, "name": thread.name}


def _place(place: str) -> dict[str, object]:
    file, _, line = place.rpartition(":")
    return {"file": file, "line": int(line)} if line.isdecimal() else {"file": None, "line": None}


def run_as_mermaid(trace: Trace) -> str:
    most_rows = MOST_ROWS
    while len(text := _diagram(sequence_of(trace, most_rows))) > MERMAID_CHARACTERS:
        most_rows -= 10
    return text


def _diagram(sequence: Sequence) -> str:
    lanes = sequence.lanes
    lines = [f"participant t{number} as {mermaid(title)}" for number, title in enumerate(lanes)]
    lines += map(_line, sequence.rows)
    if sequence.cut:
        lines.append(f"Note over t0,t{len(lanes) - 1}: {sequence.cut}")
    lines += map(_line, sequence.late_failures)
    return "sequenceDiagram\n" + "".join(f"    {line}\n" for line in lines)


def _line(row: Row) -> str:
    kind = f"{row.kind}: " if row.kind in ("label", "delegation", "failure") else ""
    file, _, line = row.place.rpartition(":")
    text = kind + mermaid(row.text) + (f" ({mermaid(file)}:{line})" if row.place else "")
    if row.target is None:
        return f"Note over t{row.lane}: {text}"
    arrow = "-x" if row.is_lost else _ARROWS.get(row.kind, "->>")
    return f"t{row.lane}{arrow}t{row.target}: {text}"
