"""Files. A `FILEref` is a text stream that passes any bytes through, and translates no line end."""

import io
import os
import re
import sys
from collections import deque
from typing import IO, TypeAlias
from weakref import WeakKeyDictionary

from datsrt import digits
from datsrt.errors import Failure
from datsrt.lib.chars import byte
from datsrt.lib.data import List, Option, to_list
from datsrt.lib.numbers import FLOAT, INTEGER, parse_float
from datsrt.lib.strings import decode, encode
from datsrt.streams import OutputFile

File: TypeAlias = IO[str]

_NOT_BLANK = re.compile(r"\S")


def _is_partial(piece: str) -> bool:
    return piece[-1:] not in ("", "\n")


def _misuse(file: File, verb: str, error: ValueError) -> Exception:
    """Python's error, reworded if the file is closed or is open only the other way."""
    if not (file.closed or isinstance(error, io.UnsupportedOperation)):
        return error
    state = "closed" if file.closed else f"not open to {verb}"
    return Failure(f"cannot {verb} {getattr(file, 'name', 'a file')}: it is {state}")


class Reader:
    """What C's `FILE` keeps for input: one line of look-ahead, and the end-of-file flag.

    Input comes in pieces, with one character for each byte. A piece is a line, or as much of one
    as has arrived. An empty piece is the end of the file.
    """

    def __init__(self) -> None:
        self.line = ""
        self.position = 0
        self.is_partial = False  # more of the line may come
        self.met_end = False
        self.ahead: deque[str] = deque()  # pieces that were fetched while a thread waited
        self.waiting = 0  # bytes that the standard input holds beyond those
        self.seconds_blocked = 0.0

    def fill(self, file: File, *, whole: bool = True) -> bool:
        """Whether a byte is ready, after reading if none was, or if the `whole` line is needed."""
        if self.position == len(self.line) or (whole and self.is_partial):
            pieces = [self.line[self.position :]]
            while True:
                pieces.append(self.ahead.popleft() if self.ahead else self.fetch(file))
                self.is_partial = _is_partial(pieces[-1])
                if not (whole and self.is_partial):
                    break
            self.line, self.position = "".join(pieces), 0
            self.met_end = not self.line
        return not self.met_end

    def fetch(self, file: File) -> str:
        """The next piece. From the standard input, this asks the system at most once."""
        source = getattr(file, "buffer", None) if file is sys.stdin else None
        if not isinstance(source, io.BufferedReader):
            try:
                return encode(file.readline()).decode("ascii", "surrogateescape")
            except ValueError as error:
                raise _misuse(file, "read", error) from None
        if not self.waiting:
            stdout().flush()  # whoever writes the input may be waiting for a prompt
            self.waiting = len(source.peek())
        piece = source.readline(self.waiting)
        self.waiting = self.waiting - len(piece) if piece else 0
        return piece.decode("ascii", "surrogateescape")

    def holds(self, wanted: str) -> bool:
        """Whether a "byte", a "line", a "number" or the "rest" can be read without a fetch."""
        ahead, unread = self.ahead, self.position < len(self.line)
        if ahead and not ahead[-1]:
            return True
        if wanted == "byte":
            return unread or bool(ahead)
        if wanted == "rest":
            return False
        if wanted == "number" and not _NOT_BLANK.search(self.line, self.position):
            return bool(ahead) and not _is_partial(ahead[-1]) and any(map(_NOT_BLANK.search, ahead))
        return (unread and not self.is_partial) or (bool(ahead) and not _is_partial(ahead[-1]))

    def take(self, end: int) -> str:
        """The line's unread text up to `end`."""
        text = self.line[self.position : end]
        self.position = end
        return text if text.isascii() else decode(encode(text))


_readers: WeakKeyDictionary[File, Reader] = WeakKeyDictionary()


def reader_of(file: File) -> Reader:
    return _readers.get(file) or _readers.setdefault(file, Reader())


def stdin() -> File:
    return sys.stdin or io.StringIO()


def stdout() -> File:
    return sys.stdout or io.StringIO()


def stderr() -> File:
    return sys.stderr or io.StringIO()


def _open(path: str, mode: str) -> File:
    if "\0" in path:
        raise OSError(0, "a path cannot hold \\0")
    if mode != "r":
        return OutputFile(open(path, mode + "b"))
    return open(path, mode, encoding="utf-8", errors="surrogateescape", newline="\n")


def open_or_fail(path: str, mode: str) -> File:
    try:
        return _open(path, mode)
    except OSError as error:
        raise Failure(f"cannot open {path}: {error.strerror}") from None


def open_if_possible(path: str, mode: str) -> Option:
    try:
        return [_open(path, mode)]
    except OSError:
        return None


def exists(path: str) -> bool:
    return os.path.exists(path)


def is_folder(path: str) -> int:
    return int(os.path.isdir(path)) if exists(path) else -1


def is_plain(path: str) -> int:
    return int(os.path.isfile(path)) if exists(path) else -1


def names_in(path: str) -> List:
    try:
        return to_list([".", "..", *os.listdir(path)])
    except (OSError, ValueError):
        return None


def environment(name: str) -> str | None:
    return os.environ.get(name)


def set_environment(name: str, value: str, overwrite: int) -> int:
    try:
        if overwrite or name not in os.environ:
            os.environ[name] = value
    except (OSError, ValueError):
        return -1
    return 0


def write(file: File, text: str) -> None:
    try:
        file.write(text)
    except ValueError as error:
        raise _misuse(file, "write", error) from None


def flush(file: File) -> None:
    try:
        file.flush()
    except ValueError as error:
        raise _misuse(file, "write", error) from None


def close(file: File) -> None:
    """Closes a file. The standard streams belong to the process, and are only flushed."""
    if file in (sys.stdin, sys.stdout, sys.stderr):
        file.flush()
    else:
        _readers.pop(file, None)  # or its look-ahead could still be read
        file.close()


def met_end(file: File) -> bool:
    return reader_of(file).met_end


def read_byte(file: File) -> int:
    reader = reader_of(file)
    return byte(reader.take(reader.position + 1)) if reader.fill(file, whole=False) else -1


def read_line(file: File) -> str:
    reader = reader_of(file)
    reader.fill(file)
    line = reader.take(len(reader.line))
    reader.met_end = not line.endswith("\n")
    return line.removesuffix("\n")


def read_rest(file: File) -> str:
    reader = reader_of(file)
    lines = []
    while reader.fill(file):
        lines.append(reader.take(len(reader.line)))
        if _is_partial(lines[-1]):  # a terminal gives its end only once
            reader.met_end = True
            break
    return "".join(lines)


def _scan(file: File, pattern: str) -> str | None:
    """As `fscanf`: skips white space, and takes the text that matches, if any."""
    reader = reader_of(file)
    while reader.fill(file):
        if reader.line[reader.position].isspace():
            reader.position += 1
        elif found := re.compile(pattern).match(reader.line, reader.position):
            reader.met_end = found.end() == len(reader.line)
            return reader.take(found.end())
        else:
            break
    return None


def read_int(file: File) -> Option:
    text = _scan(file, INTEGER)
    return None if text is None else [digits.parse(text)]


def read_float(file: File) -> Option:
    text = _scan(file, FLOAT)
    return None if text is None else [parse_float(text)]
