"""Cleanup for the modules of the first release, which have no `try` of their own.

Such a module has a string `__places__`. It is a table of lines in which each row also names the
variables that are held there. After a failure, their values are read from the traceback's frames.
"""

from __future__ import annotations

from types import TracebackType

from datsrt.line_table import place_of


def held_in(entry: TracebackType, *, goes_on: bool) -> list[object]:
    """What one frame loses. If it goes on in a handler, it keeps what its `try` holds."""
    frame = entry.tb_frame
    names = place_of(frame, entry.tb_lasti).names
    if not names:
        return []
    kept = place_of(frame, frame.f_lasti).names if goes_on else ()
    variables = frame.f_locals
    return [variables.get(name) for name in names if name not in kept]
