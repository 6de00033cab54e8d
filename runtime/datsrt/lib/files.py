"""Files. A `FILEref` is a text stream that passes any bytes through, and translates no line end."""

import io
import os
import re
import sys
from typing import IO, TypeAlias
from weakref import WeakKeyDictionary

from datsrt.errors import Failure
from datsrt.lib.chars import byte
from datsrt.lib.data import List, Option, to_list
from datsrt.lib.numbers import FLOAT, INTEGER, parse_float
from datsrt.lib.strings import decode, encode

File: TypeAlias = IO[str]


class _Reader:
    """What C's `FILE` keeps for input: one line of look-ahead, and the end-of-file flag."""

    def __init__(self) -> None:
        self.line = ""  # one character for each byte
        self.position = 0
        self.met_end = False
        self.waiting = 0  # bytes that the standard input has fetched beyond the line

    def fill(self, file: File) -> bool:
        """Whether a byte is ready, after reading a line if none was."""
        if self.position == len(self.line):
            self.line = self._next_line(file).decode("ascii", "surrogateescape")
            self.position = 0
            self.met_end = not self.line
        return not self.met_end

    def _next_line(self, file: File) -> bytes:
        source = getattr(file, "buffer", None) if file is sys.stdin else None
        if not isinstance(source, io.BufferedReader):
            return encode(file.readline())
        if not self.waiting:
            sys.stdout.flush()  # whoever writes the input may be waiting for a prompt
            self.waiting = len(source.peek())
        line = source.readline() if self.waiting else b""
        self.waiting = max(self.waiting - len(line), 0)
        return line

    def take(self, end: int) -> str:
        """The line's unread text up to `end`."""
        text = self.line[self.position : end]
        self.position = end
        return text if text.isascii() else decode(encode(text))


_readers: WeakKeyDictionary[File, _Reader] = WeakKeyDictionary()


def _reader(file: File) -> _Reader:
    return _readers.get(file) or _readers.setdefault(file, _Reader())


def stdin() -> File:
    return sys.stdin


def stdout() -> File:
    return sys.stdout


def stderr() -> File:
    return sys.stderr


def _open(path: str, mode: str) -> File:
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
    except OSError:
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
    file.write(text)


def flush(file: File) -> None:
    file.flush()


def close(file: File) -> None:
    """Closes a file. The standard streams belong to the process, and are only flushed."""
    if file in (sys.stdin, sys.stdout, sys.stderr):
        file.flush()
    else:
        file.close()


def met_end(file: File) -> bool:
    return _reader(file).met_end


def has_input(file: File) -> bool:
    """Whether a read can start without asking the system."""
    reader = _reader(file)
    return reader.position < len(reader.line) or reader.waiting > 0


def read_byte(file: File) -> int:
    reader = _reader(file)
    return byte(reader.take(reader.position + 1)) if reader.fill(file) else -1


def read_line(file: File) -> str:
    reader = _reader(file)
    reader.fill(file)
    line = reader.take(len(reader.line))
    reader.met_end = not line.endswith("\n")
    return line.removesuffix("\n")


def read_rest(file: File) -> str:
    reader = _reader(file)
    lines = []
    while reader.fill(file):
        lines.append(reader.take(len(reader.line)))
    return "".join(lines)


def _scan(file: File, pattern: str) -> str | None:
    """As `fscanf`: skips white space, and takes the text that matches, if any."""
    reader = _reader(file)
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
    return None if text is None else [int(text)]


def read_float(file: File) -> Option:
    text = _scan(file, FLOAT)
    return None if text is None else [parse_float(text)]
