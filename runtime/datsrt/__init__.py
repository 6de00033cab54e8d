"""The runtime of programs that datsc compiles.

Generated modules also use `datsrt.support`, `datsrt.channels` and `datsrt.lib`.
Importing this package does not import trio.
"""

from datsrt.importing import standard_library_first as _standard_library_first

with _standard_library_first():
    from datsrt import support  # noqa: F401 (here, so that its own imports are safe too)
    from datsrt.errors import Failure, Raised, SessionFailed
    from datsrt.program import run, run_source

__all__ = ["Failure", "Raised", "SessionFailed", "run", "run_source"]
