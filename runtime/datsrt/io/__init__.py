"""The library's timers and sockets: `= "io#module.name"` calls `datsrt.io.module.name`.

An `"ioasync#"` function is awaited in the thread itself, so one that need not wait costs a call.
Arguments are ATS values, unconverted. As with `py#`, a borrowed one survives an exception.
"""

from datsrt.importing import standard_library_first

with standard_library_first():
    from datsrt import scheduler  # noqa: F401 (so that its imports are safe)
