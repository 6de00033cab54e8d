"""The failures that have ended a thread, for as long as a handler may still see them.

A handler sees a failure through the peer of an end that was lost with it. So a failure is judged
again whenever such a peer goes: it is forgotten if it was handled, and reported if no peer is left.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable

from datsrt.errors import Cause


class Failures:
    def __init__(self, report: Callable[[Cause], None]) -> None:
        self._report = report
        self._held: dict[Cause, None] = {}
        self._doubtful: deque[Cause] = deque()  # any system thread may append

    def hold(self, cause: Cause) -> None:
        cause.ended_thread = not cause.deliberate
        self.review(cause)

    def review(self, cause: Cause) -> None:
        """Has the next `settle` judge it, if it is one of these failures."""
        if cause.ended_thread and not cause.reported:
            self._doubtful.append(cause)

    def settle(self) -> None:
        """Only between switches, when no exception is on its way to a handler."""
        while self._doubtful:
            cause = self._doubtful.popleft()
            ends = cause.ends
            while ends and not ends[-1].has_witness():
                ends.pop()
            if ends and not cause.handlers:
                self._held[cause] = None
            else:
                self._release(cause)

    def report_all(self) -> None:
        """For the end of a run, after which no handler will see anything."""
        self.settle()
        for cause in list(self._held):
            self._release(cause)

    def _release(self, cause: Cause) -> None:
        self._held.pop(cause, None)
        if not (cause.handlers or cause.reported):
            cause.reported = True
            self._report(cause)
