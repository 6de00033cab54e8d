"""Renews a member's lease from a thread of its own, since a program may compute for long."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count

import trio

from datsrt.cluster.client import Client, Disconnected

RENEWALS_PER_LEASE = 5


@contextmanager
def renewed(client: Client, lease: float) -> Iterator[None]:
    stop = threading.Event()
    interval = lease / RENEWALS_PER_LEASE
    thread = threading.Thread(
        target=trio.run, args=(_renew, client, interval, stop), name="datsc-lease", daemon=True
    )
    thread.start()
    try:
        with _sharing_the_interpreter(interval):
            yield
    finally:
        stop.set()
        thread.join()


async def _renew(client: Client, interval: float, stop: threading.Event) -> None:
    for turn in count(1):
        if stop.wait(interval):
            return
        # glide hands every reply to the one event loop, which may be busy. But a call that is
        # cancelled still reaches the server, and this one needs no reply.
        with trio.move_on_after(0), suppress(Disconnected):
            await client.renew("renew" if turn % RENEWALS_PER_LEASE else "refresh")


@contextmanager
def _sharing_the_interpreter(interval: float) -> Iterator[None]:
    """Lets the lease's thread run during a long operation on huge integers.

    Such an operation blocks other threads, but does run signal handlers. The timer counts only the
    time that this process computes.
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
