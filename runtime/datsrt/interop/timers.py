"""The timers of modules that the first release built. Later ones use `datsrt.io.timers`."""

from datsrt import hosts


async def start(seconds: float) -> float:
    if not seconds >= 0:
        raise ValueError("a timer needs a time that is not negative")
    return hosts.running().now() + seconds


def remaining(deadline: float) -> float:
    return max(0.0, deadline - hosts.running().now())


def cancel(deadline: float) -> None:
    """Nothing waits for a deadline by itself, so there is nothing to stop."""
