"""Finds and splices in the files that `#include`, `staload` and `dynload` name."""

from __future__ import annotations

import os.path
import re
from collections.abc import Callable, Sequence

from datsc.diagnostics.source import Source, Span
from datsc.resolve import declarations
from datsc.resolve import tree as t
from datsc.resolve.context import Context, LimitReached, fault
from datsc.resolve.library import UNSAFE_PREFIX, Library
from datsc.resolve.scope import Binding, Module, Scope
from datsc.syntax import surface as s
from datsc.syntax.parser import parse

Loader = Callable[[str], Source | None]

MAX_INCLUDED_CHARACTERS = 8_000_000
MAX_INCLUDES = 10_000

_STANDARD = re.compile(r"(?:\{?\$PATSHOME\}?/)?(?:share|prelude|libats|libc)/")
# ATS2's ML library gives other types to some names of its prelude; ours are called `ml_NAME`.
_ML_PREFIX = "ml_"
_ML_RENAMING = re.compile(r"atspre_staload_libats_ML\.hats$|/ML/SATS/(?:string|filebas)\.sats$")


class Files:
    def __init__(self, library: Library, loader: Loader, include_dirs: Sequence[str]) -> None:
        self.has_syntax_errors = False
        self._library = library
        self._loader = loader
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
            scope = Scope(self._library.find)
            body = cx.inside(scope, lambda: self._read(cx, source))
            self._exports[_identity(source)] = scope.exports()
        return t.Group(Span(source, 0, len(source.text)), (), body, is_file=True)

    def load(self, cx: Context, load: s.Load) -> list[t.Declaration]:
        keyword, target = load.keyword.text.lstrip("#"), load.target
        if load.name and keyword != "staload":
            raise fault("syntax-unexpected", load.name, "only a `staload` takes a name")
        if isinstance(target, s.Block):
            with cx.scope:
                start = cx.scope.mark()
                body = declarations.resolve(cx, target.declarations)
                exports = cx.scope.exports(start)
            self._open_names(cx, load, exports)
            return [t.Group(target.span, (), body)]
        if target.type != "string":
            raise fault("syntax-unexpected", target, "expected a file's name, in quotes")
        path = str(target.value)
        if _STANDARD.match(path):
            self._load_standard(cx, load, path)
            return []
        source = self._find(target, path)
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
            parsed = parse(source, cx.report, interface=key[1])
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
        if load.name is None:
            cx.scope.bind_all(exports, exported=False)
        elif load.name.text != "_":
            names = Scope(lambda _: None)
            names.bind_all(exports)
            cx.scope.bind(("module", load.name.text), Module(names.find))

    def _load_standard(self, cx: Context, load: s.Load, path: str) -> None:
        """The library is always in scope, so its files can only give it other names."""
        prefix = UNSAFE_PREFIX if path.endswith("/unsafe.sats") else ""
        if _ML_RENAMING.search(path):
            prefix = _ML_PREFIX
        if load.name:
            cx.scope.bind(("module", load.name.text), self._library.module(prefix))
        elif prefix:
            for name in self._library.names("value"):
                short = name.removeprefix(prefix)
                known = short != name and cx.scope.find(("value", short))
                # What the program has declared itself stays in view.
                if short != name and known is self._library.find(("value", short)):
                    meaning = self._library.find(("value", name))
                    cx.scope.bind(("value", short), meaning, exported=False)


def _identity(source: Source) -> str:
    return os.path.abspath(source.path)
