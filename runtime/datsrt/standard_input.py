"""Waiting for the standard input, while the other threads go on."""

import sys
from functools import partial
from select import select

import trio

from datsrt.lib import files
from datsrt.scheduler import in_trio

# Input that comes this soon, as from a file or most pipes, leaves the schedule as it is.
PATIENCE_SECONDS = 0.1


async def readable(file: files.File) -> files.File:
    """The file, once a read can start at once."""
    if file is sys.stdin and not files.has_input(file):
        sys.stdout.flush()
        patience = 0 if file.isatty() else PATIENCE_SECONDS
        # Another thread may take what came, so each wake-up looks again.
        while not files.has_input(file) and not _is_ready(file, patience):
            patience = 0
            # trio lets only one task wait on a descriptor, and none on a plain file.
            await in_trio(partial(trio.to_thread.run_sync, abandon_on_cancel=True), _is_ready, file)
    return file


def _is_ready(file: files.File, seconds: float | None = None) -> bool:
    try:
        return bool(select([file], [], [], seconds)[0])
    except (OSError, ValueError):  # no descriptor that can be watched: the read itself will tell
        return True
