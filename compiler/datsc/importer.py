"""After `install()`, `import cart` compiles `cart.dats` as a library. It is for development."""

from __future__ import annotations

import linecache
import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import spec_from_file_location
from types import ModuleType

from datsc.cache import Cache, Compiled
from datsc.diagnostics.render import in_order, render_text
from datsc.diagnostics.report import Report
from datsc.files import is_generated, read_source
from datsc.guard import guarded

__all__ = ["install", "uninstall"]


def install(*, include_dirs: Iterable[str | os.PathLike[str]] = (), unsafe: bool = False) -> None:
    """Lets `import` find `.dats` files. The options are `-I` and `--unsafe`, and the last hold."""
    if isinstance(include_dirs, str):
        raise TypeError("include_dirs takes a list of folders")
    uninstall()
    importer = _Importer([os.path.abspath(folder) for folder in include_dirs], unsafe)
    position = sys.meta_path.index(PathFinder) if PathFinder in sys.meta_path else 0
    sys.meta_path.insert(position, importer)


def uninstall() -> None:
    """Undoes `install`. The modules that have been imported stay."""
    sys.meta_path[:] = [each for each in sys.meta_path if not isinstance(each, _Importer)]


class _Importer(MetaPathFinder, Loader):
    def __init__(self, include_dirs: Sequence[str], unsafe: bool) -> None:
        self._include_dirs = include_dirs
        self._unsafe = unsafe

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        folders = [each for each in (sys.path if path is None else path) if isinstance(each, str)]
        files = (os.path.join(folder, f"{name.rpartition('.')[2]}.dats") for folder in folders)
        if (file := next(filter(os.path.isfile, files), None)) is None:
            return None
        # So `queue.dats` does not take the place of Python's own `queue`.
        usual = PathFinder.find_spec(name, path)
        if usual and usual.origin and not is_generated(usual.origin):
            return None
        return spec_from_file_location(name, os.path.abspath(file), loader=self)

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ and module.__spec__.origin
        path = module.__spec__.origin
        compiled = self._compiled(module.__name__, path)
        for each in compiled.warnings:
            message, place = render_text([each], colour=False).rstrip(), each.span
            warnings.warn_explicit(message, SyntaxWarning, place.source.path, place.line)
        name, lines = compiled.code.co_filename, compiled.text.splitlines(keepends=True)
        linecache.cache[name] = len(compiled.text), None, lines, name
        exec(compiled.code, vars(module))

    def _compiled(self, name: str, path: str) -> Compiled:
        cache = Cache([path], ("import", self._include_dirs, self._unsafe))
        if compiled := cache.load():
            return compiled
        from datsc.pipeline import Inputs, to_code

        report, given = Report(), (self._include_dirs, self._unsafe)
        made = guarded(
            lambda: to_code(cache.watch(Inputs([read_source(path)], *given)), report, library=True),
            report,
            path,
        )
        if made is None:
            faults = render_text(in_order(report.diagnostics), colour=False).rstrip()
            raise ImportError(f"cannot compile {path}:\n{faults}", name=name, path=path)
        compiled = Compiled(made.code, made.text, report.diagnostics)
        cache.store(compiled)
        return compiled
