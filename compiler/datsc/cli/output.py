"""Writing a command's result, to a file or to standard output."""

from __future__ import annotations

import os
import sys
from contextlib import suppress

from datsc.cli.errors import OutputError
from datsc.files import cause_of

STANDARD_OUTPUT = "-"


def write_output(path: str, text: str) -> None:
    """Readers of a file see its old text or the new one, never a part."""
    try:
        if path == STANDARD_OUTPUT:
            _write_through(sys.stdout.fileno(), text.encode())
        elif not os.path.basename(path) or (os.path.exists(path) and not os.path.isfile(path)):
            # A device or a pipe must not be replaced, and a folder gets the system's refusal.
            _write_through(path, text.encode())
        else:
            _replace(os.path.realpath(path), text.encode())
    except BrokenPipeError:
        raise
    except OSError as error:
        name = "the output" if path == STANDARD_OUTPUT else path
        raise OutputError(f"cannot write {name}: {cause_of(error)}") from None


def _write_through(target: str | int, data: bytes) -> None:
    with open(target, "wb", closefd=isinstance(target, str)) as stream:
        stream.write(data)


def _replace(target: str, data: bytes) -> None:
    draft = os.path.join(os.path.dirname(target), f".datsc-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
        with suppress(FileNotFoundError):
            os.chmod(draft, os.stat(target).st_mode)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.unlink(draft)
