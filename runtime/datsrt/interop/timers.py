"""The Python under the library's timers. A timer is a deadline on trio's clock."""

import trio


async def start(seconds: float) -> float:
    if not seconds >= 0:
        raise ValueError("a timer needs a time that is not negative")
    return trio.current_time() + seconds


def remaining(deadline: float) -> float:
    return max(0.0, deadline - trio.current_time())


def cancel(deadline: float) -> None:
    """Nothing waits for a deadline by itself, so there is nothing to stop."""
