"""Imports that a program's own folder cannot get in the way of."""

import sys


class standard_library_first:
    """Puts the script's folder last on the path for a while.

    Python puts it first, so that a program built as `queue.py` or `random.py` would be imported in
    the place of the standard module. This module itself imports nothing that could be hidden.
    """

    def __enter__(self) -> list[str]:
        """Gives the folder that was moved, if any."""
        self._first = [] if sys.flags.safe_path else sys.path[:1]
        sys.path[:] = sys.path[len(self._first) :] + self._first
        return self._first

    def __exit__(self, *error: object) -> None:
        for folder in self._first:
            last = len(sys.path) - 1 - sys.path[::-1].index(folder)
            sys.path.insert(0, sys.path.pop(last))
