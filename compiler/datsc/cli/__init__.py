"""The `datsc` command. Each subcommand is a module with `add_arguments` and `execute`."""

import os
import sys

_INTERRUPTED = 130
_BROKEN_PIPE = 141


def main(arguments: list[str] | None = None) -> int:
    try:
        # Imported here so that Ctrl-C during start-up is handled too.
        from datsc.cli.parser import dispatch

        _replace_closed_streams()
        return dispatch(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        # An ordinary exit would finalise the interpreter under the compiler's thread.
        os._exit(_INTERRUPTED)
    except BrokenPipeError:
        os._exit(_BROKEN_PIPE)


def _replace_closed_streams() -> None:
    """Python gives None for a stream that the caller closed, as with `>&-`."""
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), "r+"))
