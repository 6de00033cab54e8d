"""The settings of a run, which `datsrt.run` and `datsrt.open_runtime` share.

Each function raises `ValueError`, with a message for the user, if its setting is wrong.
"""

from __future__ import annotations

import os
from contextlib import AbstractAsyncContextManager, nullcontext

from datsrt.importing import standard_library_first
from datsrt.scheduler import Scheduler


def is_buffered(channels: str) -> bool:
    if channels not in ("buffered", "sync"):
        raise ValueError(f"channels are either buffered or sync, not {channels!r}")
    return channels == "buffered"


def new_scheduler(channels: str | None, seed: int | None) -> Scheduler:
    """For a whole process, where the environment supplies the settings that are not given."""
    buffered = is_buffered(channels or os.environ.get("DATSC_CHANNELS") or "buffered")
    if seed is None and (text := os.environ.get("DATSC_SEED")):
        if not text.removeprefix("-").isdecimal():
            raise ValueError(f"DATSC_SEED must be an integer, not {text!r}")
        seed = int(text)
    return Scheduler(buffered=buffered, seed=seed)


def open_cluster(
    scheduler: Scheduler, url: str | None, *, owns_process: bool
) -> AbstractAsyncContextManager[None]:
    """A block to run the scheduler in, which puts its named services on a cluster.

    `url` defaults to DATSC_CLUSTER. If it is empty, names stay inside the run. A run that
    `owns_process` serves after it has published, until a signal tells it to stop.
    """
    url = os.environ.get("DATSC_CLUSTER") if url is None else url
    if not url:
        return nullcontext()
    with standard_library_first():
        from datsrt.cluster.address import BadAddress, parse

        address = parse(url)
        try:
            from datsrt.cluster.directory import ClusterDirectory
        except ModuleNotFoundError as error:
            problem = f"a cluster needs the module {error.name}: pip install hiredis"
            raise BadAddress(problem) from None
    return ClusterDirectory(scheduler, address, owns_process=owns_process).opened()
