"""The runtime of programs that datsc compiles.

Generated modules also use `datsrt.support`, `datsrt.channels` and `datsrt.lib`.
Importing this package does not import trio.
"""

from datsrt.errors import Failure, Raised, SessionFailed
from datsrt.program import run, run_source

__all__ = ["Failure", "Raised", "SessionFailed", "run", "run_source"]
