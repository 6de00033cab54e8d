"""Lifts Python's limits while ATS code runs inside somebody else's process."""

from __future__ import annotations

import sys
from threading import Lock

from datsrt.program import RECURSION_LIMIT


class _Unlimited:
    """The limits are the interpreter's, so the last system thread to leave puts them back."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._inside = 0
        self._saved = (0, 0)

    def __enter__(self) -> None:
        with self._lock:
            self._inside += 1
            if self._inside == 1:
                self._saved = sys.getrecursionlimit(), sys.get_int_max_str_digits()
                sys.setrecursionlimit(RECURSION_LIMIT)
                sys.set_int_max_str_digits(0)

    def __exit__(self, *error: object) -> None:
        with self._lock:
            self._inside -= 1
            if self._inside == 0:
                sys.setrecursionlimit(self._saved[0])
                sys.set_int_max_str_digits(self._saved[1])


unlimited = _Unlimited()
