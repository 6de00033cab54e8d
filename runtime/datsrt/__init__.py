"""The runtime of programs that datsc compiles, and Python's way to talk to them.

Generated modules also use `datsrt.support`, `datsrt.channels`, `datsrt.interop` and `datsrt.lib`.
Importing this package does not import trio.
"""

from datsrt.importing import standard_library_first as _standard_library_first

with _standard_library_first():
    from importlib import import_module as _import_module

    from datsrt import support  # noqa: F401 (here, so that its own imports are safe too)
    from datsrt.errors import Failure, JsonError, ProtocolError, PythonError, Raised, SessionFailed
    from datsrt.program import run, run_source

__all__ = [
    "End",
    "Failure",
    "Handle",
    "JsonError",
    "MappingHandle",
    "ProtocolError",
    "PythonError",
    "Raised",
    "RoleEnd",
    "Service",
    "SessionFailed",
    "open_runtime",
    "run",
    "run_source",
]

# Loaded on first use, since only Python programs need them.
_LATE = {
    "End": "ends",
    "Handle": "claims",
    "MappingHandle": "mappings",
    "RoleEnd": "role_ends",
    "Service": "ends",
    "open_runtime": "runtime",
}

TYPE_CHECKING = False  # importing typing would add 5 ms to every start
if TYPE_CHECKING:
    from datsrt.interop.claims import Handle
    from datsrt.interop.ends import End, Service
    from datsrt.interop.mappings import MappingHandle
    from datsrt.interop.role_ends import RoleEnd
    from datsrt.interop.runtime import open_runtime
else:

    def __getattr__(name):
        if name not in _LATE:
            raise AttributeError(f"module 'datsrt' has no attribute {name!r}")
        with _standard_library_first():
            return getattr(_import_module(f"datsrt.interop.{_LATE[name]}"), name)
