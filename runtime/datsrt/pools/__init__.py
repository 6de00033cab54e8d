"""Services whose sessions run in local worker processes.

link     the two pipes between a program and a worker, and the gateways on them
process  one worker as its program sees it: starting, watching and ending it
queue    a pool's requests, and the choice of a worker for each
worker   the worker's own process
"""

from __future__ import annotations

from collections.abc import Callable

from datsrt.channels import Service, as_thread
from datsrt.importing import standard_library_first

with standard_library_first():
    from typing import Any

    from datsrt.named_services import Requestable
    from datsrt.scheduler import current

__all__ = ["pool"]


def pool(
    workers: int, descriptor: str, server: Callable[..., Any], prepare: Callable[[], Any]
) -> Requestable:
    """In a worker, `prepare` computes the top-level values that the server needs, and gives it."""
    with standard_library_first():
        from datsrt.pools.queue import Pool, PoolService
        from datsrt.pools.worker import Worker

    scheduler = current.get()
    if isinstance(scheduler, Worker):  # or a pool could start pools without end
        return Service(as_thread(server))
    return PoolService(Pool(scheduler, workers, descriptor, prepare))
