"""Finds and splices in the files that `#include`, `staload` and `dynload` name."""

from __future__ import annotations

import os.path
import re
from collections.abc import Callable, Sequence
from typing import Protocol

from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source, Span
from datsc.resolve import declarations
from datsc.resolve import tree as t
from datsc.resolve.context import Context, LimitReached, fault
from datsc.resolve.library import Library
from datsc.resolve.scope import Binding, Macro, Module, Scope
from datsc.resolve.standard import included_text, is_absent, standard_module, standard_path
from datsc.syntax import surface as s

Loader = Callable[[str], Source | None]

MAX_INCLUDED_CHARACTERS = 8_000_000
MAX_INCLUDES = 2_000

_EXPECTED_PATH = "expected a file's name, in quotes"


class Parse(Protocol):
    def __call__(
        self, source: Source, report: Report, *, interface: bool
    ) -> list[s.Declaration] | None: ...


class Files:
    def __init__(
        self, library: Library, loader: Loader, include_dirs: Sequence[str], parse: Parse
    ) -> None:
        self.has_syntax_errors = False
        self._library = library
        self._loader = loader
        self._parse = parse
        self._include_dirs = include_dirs
        self._exports: dict[str, list[Binding]] = {}
        self._open: list[Source] = []  # the chain of files that are being read
        self._parsed: dict[tuple[str, bool], list[s.Declaration]] = {}
        self._includes = 0
        self._included_characters = 0

    def group(self, cx: Context, source: Source) -> t.Group:
        """A file in a scope of its own. It is empty after its first time."""
        body: list[t.Declaration] = []
        if _identity(source) not in self._exports:
            scope = Scope(self._library.find_public)
            body = cx.inside(scope, lambda: self._read(cx, source))
            self._exports[_identity(source)] = scope.exports()
        return t.Group(Span(source, 0, len(source.text)), (), body, is_file=True)

    def load(self, cx: Context, load: s.Load) -> list[t.Declaration]:
        keyword, target = load.keyword.text.lstrip("#"), load.target
        if keyword != "staload" and (load.name or not isinstance(target, s.Literal)):
            raise fault("syntax-unexpected", load.name or target, _EXPECTED_PATH)
        if isinstance(target, s.Word):
            self._reopen(cx, load, target)
            return []
        if isinstance(target, s.Block):
            with cx.scope:
                start = cx.scope.mark()
                body = declarations.resolve(cx, target.declarations)
                exports = cx.scope.exports(start)
            self._open_names(cx, load, exports)
            return [t.Group(target.span, (), body)]
        if target.type != "string":
            raise fault("syntax-unexpected", target, _EXPECTED_PATH)
        path = _with_folders(cx, str(target.value))
        standard = standard_path(path)
        source = included_text(self._library, standard) if standard else self._find(target, path)
        if source is None:
            self._load_standard(cx, load, standard or path)
            return []
        identities = list(map(_identity, self._open))
        if _identity(source) in identities:
            if keyword == "dynload":
                return []
            cycle = [*self._open[identities.index(_identity(source)) :], source]
            note = " -> ".join(each.path for each in cycle)
            raise fault("name-file-cycle", target, f"`{path}` loads itself", note)
        if keyword == "include":
            self._charge(target, source)
            return self._read(cx, source)
        group = self.group(cx, source)
        if keyword == "staload":
            self._open_names(cx, load, self._exports[_identity(source)])
        return [group] if group.body else []

    def _read(self, cx: Context, source: Source) -> list[t.Declaration]:
        """A file's declarations, in the present scope."""
        # A `.hats` file is of the same kind as the file that includes it.
        paths = (each.path for each in [source, *reversed(self._open)])
        kind = next((path for path in paths if path.endswith((".sats", ".dats"))), "")
        key = _identity(source), kind.endswith(".sats")
        if key not in self._parsed:
            parsed = self._parse(source, cx.report, interface=key[1])
            if parsed is None:
                self.has_syntax_errors = cx.incomplete = True
            self._parsed[key] = parsed or []
        self._open.append(source)
        try:
            return declarations.resolve(cx, self._parsed[key])
        finally:
            self._open.pop()

    def _find(self, target: s.Literal, path: str) -> Source:
        folders = [os.path.dirname(target.span.source.path)]
        if not path.startswith(("./", "../")):
            folders += [*self._include_dirs, ""]
        places = list(dict.fromkeys(os.path.normpath(os.path.join(at, path)) for at in folders))
        for place in places if "\0" not in path else ():
            if source := self._loader(place):
                return source
        note = f"looked for: {', '.join(places)}"
        raise fault("name-file-missing", target, f"cannot find the file `{path}`", note)

    def _charge(self, target: s.Literal, source: Source) -> None:
        self._includes += 1
        self._included_characters += len(source.text)
        if self._includes > MAX_INCLUDES or self._included_characters > MAX_INCLUDED_CHARACTERS:
            message = (
                f"a program may `#include` {MAX_INCLUDES:,} files"
                f" and {MAX_INCLUDED_CHARACTERS:,} characters"
            )
            raise LimitReached("limit-include", target.span, message)

    def _open_names(self, cx: Context, load: s.Load, exports: Sequence[Binding]) -> None:
        names = Scope(lambda _: None)
        if load.name:
            names.bind_all(exports)
        _open(cx, load, Module(names.find, lambda: exports))

    def _reopen(self, cx: Context, load: s.Load, target: s.Word) -> None:
        """`staload $M`, or `staload N = $M`."""
        if not target.text.startswith("$"):
            raise fault("syntax-unexpected", target, _EXPECTED_PATH)
        name = s.Word(target.span, target.text[1:])
        module = cx.find("module", name)
        if isinstance(module, Module):
            _open(cx, load, module)
        else:
            cx.unknown("module", name)
            cx.incomplete = True

    def _load_standard(self, cx: Context, load: s.Load, path: str) -> None:
        module = standard_module(self._library, path)
        if is_absent(self._library, path):
            cx.absent_files.append(path)
        if load.name:
            _open(cx, load, module)
            return
        for key, meaning in module.exports():
            # The program may have a `cast` of its own, where ATS2 would not have declared one.
            own = cx.scope.find(key)
            if not isinstance(own, t.Symbol) or own.entry:
                cx.scope.bind(key, meaning, exported=False)


def _with_folders(cx: Context, path: str) -> str:
    """After `#define LIB_targetloc "folder"`, a path may start with `{$LIB}`."""
    start = re.match(r"\{?\$(\w+)\}?", path)
    folder = start and cx.scope.find(("define", f"{start[1]}_targetloc"))
    if start and isinstance(folder, Macro) and isinstance(folder.body, s.Literal):
        return f"{folder.body.value}{path[start.end() :]}"
    return path


def _open(cx: Context, load: s.Load, module: Module) -> None:
    if load.name:
        cx.scope.bind(("module", load.name.text), module)
    else:
        cx.scope.bind_all(module.exports(), exported=False)


def _identity(source: Source) -> str:
    return os.path.abspath(source.path)
