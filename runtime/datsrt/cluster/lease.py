"""Renews a member's lease from a thread of its own, since a program may compute for long."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from itertools import count

import trio

from datsrt.cluster.client import Client, Disconnected

RENEWALS_PER_LEASE = 5


@contextmanager
def renewed(client: Client, lease: float, *, owns_process: bool) -> Iterator[None]:
    """The thread ends by itself after the block. To join it could mean waiting for the server."""
    stop = threading.Event()
    interval = lease / RENEWALS_PER_LEASE
    threading.Thread(
        target=trio.run, args=(_renew, client, interval, stop), name="datsc-lease", daemon=True
    ).start()
    try:
        with _sharing_the_interpreter(interval) if owns_process else nullcontext():
            yield
    finally:
        stop.set()


async def _renew(client: Client, interval: float, stop: threading.Event) -> None:
    for turn in count(1):
        if stop.wait(interval):
            break
        with suppress(Disconnected):
            await client.renew("renew" if turn % RENEWALS_PER_LEASE else "refresh")
    client.renewals.close()


@contextmanager
def _sharing_the_interpreter(interval: float) -> Iterator[None]:
    """Lets the lease's thread run during a long operation on huge integers.

    Such an operation blocks other threads, but does run signal handlers. The timer counts only the
    time that this process computes. A guest in another program leaves both alone.
    """
    if (
        not hasattr(signal, "SIGVTALRM")
        or threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGVTALRM) != signal.SIG_DFL
    ):
        yield
        return
    signal.signal(signal.SIGVTALRM, lambda *_: time.sleep(0.001))
    signal.setitimer(signal.ITIMER_VIRTUAL, interval / 10, interval / 10)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, signal.SIG_DFL)
