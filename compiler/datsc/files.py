"""Reading sources and the library from disk. The stages themselves do no I/O."""

from __future__ import annotations

import codecs
import errno
import os
from functools import cache

from datsc.diagnostics.report import CompileError, Diagnostic
from datsc.diagnostics.source import Source, Span

# Bounds what is read. The parser has a tighter limit, in characters.
MAX_FILE_BYTES = 16 * 2**20
# What diagnostics and generated code call the library's folder, wherever it is installed.
LIBRARY_LABEL = "<library>"

_SAVE_AS_UTF8 = "help: save the file as UTF-8"
_OTHER_ENCODINGS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "UTF-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "UTF-16"),
)


def whole_file(path: str) -> Span:
    """The place of a fault that belongs to a file and to no line of it."""
    return Span(Source(path, ""), 0, 0)


def read_source(path: str) -> Source:
    """Raises `CompileError` for a file that is missing, unreadable, too large or not UTF-8."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        message = f"cannot read {path}: {cause_of(error)}"
        raise _fault("name-unreadable-file", path, message) from None
    if len(data) > MAX_FILE_BYTES:
        message = f"the file is larger than {MAX_FILE_BYTES // 2**20} MiB"
        raise _fault("limit-file-size", path, message, "help: split it into several files")
    return Source(path, _decode(path, data))


def find_source(path: str) -> Source | None:
    """Like `read_source`, but None where there is no such file, so that a search can go on."""
    return read_source(path) if os.path.isfile(path) else None


def normalise(text: str) -> str:
    """The text as the stages want it: no byte-order mark, and "\\n" line ends."""
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def cause_of(error: OSError) -> str:
    return (error.strerror or os.strerror(errno.EIO)).lower()


def library_folder() -> str:
    package = os.path.dirname(os.path.abspath(__file__))
    in_wheel = os.path.join(package, "library")
    in_checkout = os.path.normpath(os.path.join(package, "..", "..", "atssrc", "lib"))
    return in_wheel if os.path.isdir(in_wheel) else in_checkout


@cache
def library_sources() -> tuple[Source, ...]:
    folder = library_folder()
    optional = [f"modules/{name}" for name in os.listdir(os.path.join(folder, "modules"))]
    names = sorted(n for n in os.listdir(folder) + optional if n.endswith((".dats", ".hats")))
    texts = {name: read_source(os.path.join(folder, name)).text for name in names}
    return tuple(
        Source(f"{LIBRARY_LABEL}/{name}", text, in_library=True) for name, text in texts.items()
    )


def _decode(path: str, data: bytes) -> str:
    for marks, encoding in _OTHER_ENCODINGS:
        if data.startswith(marks):
            message = f"the file is {encoding}, not UTF-8"
            raise _fault("syntax-encoding", path, message, _SAVE_AS_UTF8)
    try:
        text = data.decode()
    except UnicodeDecodeError as error:
        if b"\0" not in data[: error.start]:
            raise _bad_byte(path, data, error.start) from None
    if b"\0" in data:
        raise _bad_byte(path, data, data.index(0), "zero bytes occur in UTF-16 and binary files")
    return normalise(text)


def _bad_byte(path: str, data: bytes, index: int, *notes: str) -> CompileError:
    source = Source(path, normalise(data.decode(errors="replace")))
    offset = len(normalise(data[:index].decode()))
    message = f"the file is not UTF-8 text: byte 0x{data[index]:02X} is not valid here"
    span = Span(source, offset, offset + 1)
    return CompileError(Diagnostic("syntax-encoding", span, message, notes=(*notes, _SAVE_AS_UTF8)))


def _fault(code: str, path: str, message: str, *notes: str) -> CompileError:
    return CompileError(Diagnostic(code, whole_file(path), message, notes=notes))
