"""A plug-in with which coverage.py reports on ATS sources: `plugins = ["datsc.coverage"]`."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from functools import cache
from glob import escape, glob
from typing import Any

import coverage
from coverage.exceptions import NoSource

from datsc.diagnostics.report import Report
from datsc.files import library_folder, read_source
from datsc.guard import guarded


def coverage_init(registry: Any, options: Mapping[str, Any]) -> None:
    folders = options.get("include_dirs", ())
    registry.add_file_tracer(_Plugin(folders.split() if isinstance(folders, str) else folders))


class _Plugin(coverage.CoveragePlugin):
    def __init__(self, include_dirs: Sequence[str]) -> None:
        self._include_dirs = tuple(map(os.path.abspath, include_dirs))
        self._library = os.path.join(os.path.realpath(library_folder()), "")

    def file_tracer(self, filename: str) -> _Tracer | None:
        is_source = filename.endswith((".dats", ".hats", ".sats"))
        return _Tracer(filename, filename.startswith(self._library)) if is_source else None

    def file_reporter(self, filename: str) -> _Reporter:
        return _Reporter(filename, self._include_dirs)


class _Tracer(coverage.FileTracer):
    def __init__(self, path: str, in_library: bool) -> None:
        self._path = path
        self._in_library = in_library

    def source_filename(self) -> str:
        return self._path

    def has_dynamic_source_filename(self) -> bool:
        return self._in_library  # and it never has one, which is the way to leave a file out

    def dynamic_source_filename(self, filename: str, frame: object) -> None:
        return None


class _Reporter(coverage.FileReporter):
    def __init__(self, path: str, include_dirs: tuple[str, ...]) -> None:
        super().__init__(path)
        self._include_dirs = include_dirs

    def lines(self) -> set[int]:
        """A file that is only included gets its code from a program in its folder, or this one."""
        path = os.path.realpath(self.filename)
        folders = (os.path.dirname(path), os.getcwd())
        others = [each for folder in folders for each in sorted(glob(f"{escape(folder)}/*.dats"))]
        for program in [path, *others]:
            if path in (found := _statements(program, self._include_dirs)):
                return found[path]
        raise NoSource(f"datsc cannot compile {self.filename}")


@cache
def _statements(path: str, include_dirs: tuple[str, ...]) -> dict[str, set[int]]:
    from datsc.pipeline import Inputs, implements_main, to_code

    def work() -> dict[str, set[int]]:
        source = read_source(path)
        inputs = Inputs([source], include_dirs, unsafe=True)
        made = to_code(inputs, report, library=not implements_main(source))
        return {os.path.realpath(f): at for f, at in made.statements.items()} if made else {}

    return guarded(work, report := Report(), path) or {}
