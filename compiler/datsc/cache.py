"""What `datsc run` and the importer remember, so that an unchanged program starts at once.

An entry is found by its options. It holds only while the compiler is the same, and so is each
file that was looked for, whether it was there or not.
"""

from __future__ import annotations

import marshal
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from hashlib import sha256
from importlib.machinery import PathFinder
from types import CodeType
from typing import TYPE_CHECKING, Any, NamedTuple

from datsc.diagnostics.report import CompileError, Diagnostic, Related
from datsc.diagnostics.source import Source, Span
from datsc.files import find_source, library_folder
from datsc.private_folder import PrivateFolder

if TYPE_CHECKING:
    from datsc.pipeline import Inputs

VARIABLE = "DATSC_CACHE"
_PACKAGE = os.path.dirname(os.path.abspath(__file__))
_DEPENDENCIES = ("ply", "z3")


class Compiled(NamedTuple):
    code: CodeType
    text: str
    warnings: Sequence[Diagnostic]


class Cache:
    """The entry for the files of one program, and for its other `settings`."""

    def __init__(self, paths: Sequence[str], settings: object) -> None:
        self._seen: list[tuple[str, str | None]] = []
        self._folder: PrivateFolder | None = None
        self._name = self._compiler = ""
        if location := _location():
            with suppress(OSError):
                files = [(path, os.path.realpath(path)) for path in paths]
                self._name = _digest(ascii([files, settings, _PACKAGE]))
                self._compiler = _digest(ascii([*_interpreter(), *_compiler_files()]))
                self._folder = PrivateFolder(location)

    def load(self) -> Compiled | None:
        data = self._folder.read(self._name) if self._folder else None
        # The compiler comes first: another one may have written the rest in another form.
        compiler, _, rest = (data or b"").partition(b"\n")
        if not rest or compiler.decode(errors="replace") != self._compiler:
            return None
        seen, code, text, sources, warnings = marshal.loads(rest)
        try:
            if any(_content(find_source(path)) != content for path, content in seen):
                return None
        except CompileError:
            return None
        made = [Source(path, content, in_library=within) for path, content, within in sources]
        return Compiled(code, text, [_unpacked(warning, made) for warning in warnings])

    def watch(self, inputs: Inputs) -> Inputs:
        """The same inputs, which now note the very text that the compiler is given."""

        def load(path: str) -> Source | None:
            source = inputs.loader(path)
            self._seen.append((path, _content(source)))
            return source

        self._seen += [(source.path, _content(source)) for source in inputs.files]
        return inputs._replace(loader=load)

    def store(self, compiled: Compiled) -> None:
        if self._folder:
            numbers: dict[Source, int] = {}
            warnings = [_packed(warning, numbers) for warning in compiled.warnings]
            sources = [(source.path, source.text, source.in_library) for source in numbers]
            entry = marshal.dumps((self._seen, compiled.code, compiled.text, sources, warnings))
            self._folder.write(self._name, f"{self._compiler}\n".encode() + entry)


def _location() -> str | None:
    if os.name != "posix":  # elsewhere, owners and modes do not tell who can write
        return None
    if (chosen := os.environ.get(VARIABLE)) is not None:
        return None if chosen in ("", "off") else chosen
    homes = (os.environ.get("XDG_CACHE_HOME", ""), os.path.expanduser("~/.cache"))
    return next((os.path.join(home, "datsc") for home in homes if os.path.isabs(home)), None)


def _interpreter() -> list[object]:
    """What decides the bytecode, with whether it has columns, which an option can turn off."""
    has_columns = any(column for *_, column in _interpreter.__code__.co_positions())
    return [sys.version, sys.flags.optimize, has_columns]


def _compiler_files() -> Iterator[object]:
    """No tool can set a file's time of change back, so this is as good as reading them all."""
    specs = [PathFinder.find_spec(name) for name in _DEPENDENCIES]
    dependencies = [spec.origin for spec in specs if spec and spec.origin]
    for path in [*_files_in([_PACKAGE, library_folder()]), *dependencies]:
        status = os.stat(path)
        yield path, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _files_in(folders: Iterable[str]) -> list[str]:
    found = []
    for top in folders:
        for folder, inner, names in os.walk(top):
            inner[:] = [name for name in inner if name != "__pycache__"]
            found += [f"{folder}/{name}" for name in names]
    return sorted(found)


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()


def _content(source: Source | None) -> str | None:
    return None if source is None else _digest(source.text)


def _packed(warning: Diagnostic, numbers: dict[Source, int]) -> tuple[Any, ...]:
    def place(span: Span) -> tuple[int, int, int]:
        return numbers.setdefault(span.source, len(numbers)), span.start, span.end

    code, span, message, label, related, *rest = warning
    return code, place(span), message, label, [(place(at), text) for at, text in related], *rest


def _unpacked(fields: tuple[Any, ...], sources: Sequence[Source]) -> Diagnostic:
    def span(place: tuple[int, int, int]) -> Span:
        return Span(sources[place[0]], place[1], place[2])

    code, place, message, label, related, *rest = fields
    others = tuple(Related(span(at), text) for at, text in related)
    return Diagnostic(code, span(place), message, label, others, *rest)
