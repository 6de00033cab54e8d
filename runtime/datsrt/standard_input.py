"""Waiting for the standard input, while the other threads go on."""

import os
import sys
from math import inf
from select import select
from time import monotonic

from datsrt.lib import files
from datsrt.scheduler import current

# Input that comes this soon, as from a file or most pipes, leaves the schedule as it is. It is
# the total for a run, or input that trickles in would hold up the other threads for ever.
PATIENCE_SECONDS = 0.1


async def readable(file: files.File, wanted: str = "line") -> files.File:
    """The file, once all that a read wants has arrived. See `Reader.holds`."""
    if file is not sys.stdin:
        return file
    reader = files.reader_of(file)
    # Another thread may take what came, so each wake-up looks again.
    while not reader.holds(wanted):
        if reader.waiting or _comes_soon(file, reader):
            reader.ahead.append(reader.fetch(file))
        else:
            own = os.dup(file.fileno())  # only one thread may wait on a descriptor
            try:
                await current.get().waits.for_socket(own, False, inf)
            finally:
                os.close(own)
    return file


def _comes_soon(file: files.File, reader: files.Reader) -> bool:
    sys.stdout.flush()
    patience = 0 if file.isatty() else max(PATIENCE_SECONDS - reader.seconds_blocked, 0)
    start = monotonic()
    ready = _is_ready(file, patience)
    reader.seconds_blocked += monotonic() - start
    return ready


def _is_ready(file: files.File, seconds: float) -> bool:
    try:
        return bool(select([file], [], [], seconds)[0])
    except (OSError, ValueError):  # no descriptor that can be watched: the read itself will tell
        return True
