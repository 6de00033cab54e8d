"""The library's scope. A declaration is parsed and resolved only when it is asked for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from posixpath import basename, dirname

from datsc.diagnostics.report import CompileError, Report
from datsc.diagnostics.source import Source, Span
from datsc.resolve import declarations, macros
from datsc.resolve import tree as t
from datsc.resolve.context import Context
from datsc.resolve.library_index import Role, Site, index
from datsc.resolve.library_kinds import general_form
from datsc.resolve.scope import Binding, Constants, Key, Meaning, Module, Overloads, Scope, Space
from datsc.syntax import surface as s
from datsc.syntax.parser import parse_part

UNSAFE_PREFIX = "unsafe_"
# The files in this folder are not even indexed until a program loads them.
OPTIONAL_FOLDER = "modules"

_ROLES: dict[Space, tuple[Role, ...]] = {
    "sort": ("sort",),
    "static": ("static",),
    "value": ("value", "constructor", "macro", "overload"),
}
_SYMBOL_ROLES = ("sort", "static", "value", "constructor")
_BODY_ROLES: dict[Role, Role] = {"static": "assume", "value": "implement"}


@lru_cache(maxsize=8192)  # a process that checks many programs meets the same declarations
def _parse_once(declaration: Span) -> tuple[list[s.Declaration], Report]:
    faults = Report()
    return parse_part(declaration, faults) or [], faults


def is_optional(source: Source) -> bool:
    return basename(dirname(source.path)) == OPTIONAL_FOLDER


def _over(outer: Meaning | None, key: Key, inner: Meaning | None) -> Meaning | None:
    """What a name means where an inner scope may hide its outer meaning, or add to it."""
    scope = Scope(lambda _: outer)
    scope.bind(key, inner)
    return scope.find(key)


class Library:
    """One scope, in which order matters only among the meanings of one name.

    An optional module is another such scope, whose `base` is the main one.
    """

    def __init__(
        self, sources: Sequence[Source], report: Report, base: Library | None = None
    ) -> None:
        self.optional = {basename(s.path): s for s in sources if not base and is_optional(s)}
        self._sites = index(tuple(s for s in sources if base or not is_optional(s)))
        self._base = base
        self._loaded: dict[str, Library] = {}
        self._adopted: dict[str, Library] = {}
        self._report = report
        self._meanings: dict[Key, Meaning | None] = {
            ("module", name): self.module(UNSAFE_PREFIX) for name in ("UN", "UNSAFE")
        }
        if base:  # for the names that a module hides
            self._meanings["module", "MAIN"] = base.module("")
        self._symbols: dict[tuple[str, Span], t.Symbol] = {}
        self._constructors: set[t.Symbol] = base._constructors if base else set()
        self._resolved: dict[Span, list[t.Declaration]] = {}

    def value(self, name: str) -> t.Symbol:
        symbol = self.find(("value", name))
        if not isinstance(symbol, t.Symbol):
            raise KeyError(name)
        return symbol

    def statics(self, name: str) -> tuple[t.Symbol, ...]:
        constants = self.find(("static", name))
        return constants.symbols if isinstance(constants, Constants) else ()

    def symbols(self) -> list[t.Symbol]:
        """Every sort, static and value that the library declares."""
        return [
            self._symbol(name, site)
            for name, sites in self._sites.items()
            for site in sites
            if site.role in _SYMBOL_ROLES
        ]

    def names(self, space: Space) -> Iterator[str]:
        """Every name in a space, with those of overloads and macros."""
        return (name for name in self._sites if self.sites(name, _ROLES.get(space, ())))

    def module(self, prefix: str, file: str = "") -> Module:
        """The library under a module's name; `x` means `prefix + x` where `file` has that."""

        def is_renamed(name: str) -> bool:
            return any(site.source.path.endswith(file) for site in self._sites.get(name, ()))

        def find(key: Key) -> Meaning | None:
            renamed = is_renamed(prefix + key[1]) and self.find((key[0], prefix + key[1]))
            return renamed or self.find_public(key)

        def exports() -> list[Binding]:
            names = [name for name in self._sites if name.startswith(prefix)] if prefix else []
            keys: list[Key] = [("value", n.removeprefix(prefix)) for n in names if is_renamed(n)]
            return [(key, find(key)) for key in keys]

        return Module(find, exports)

    def load(self, file: str) -> Library:
        """The scope of an optional module."""
        if file not in self._loaded:
            self._loaded[file] = Library([self.optional[file]], self._report, self)
        return self._loaded[file]

    def adopt(self, file: str) -> None:
        """Adds a module that hides no name to this scope, where its overloads wait to be used."""
        if file not in self._adopted:
            part = self._adopted[file] = self.load(file)
            for key in part._public_keys():
                self._meanings.pop(key, None)

    def _public_keys(self) -> list[Key]:
        return [(space, name) for space in _ROLES for name in self.names(space) if name[0] != "_"]

    def optional_module(self, file: str) -> Module:
        part = self.load(file)
        return Module(part.find_public, lambda: [(k, part.find(k)) for k in part._public_keys()])

    def find_public(self, key: Key) -> Meaning | None:
        """A name that starts with `_` may be unsafe, and is for the library alone."""
        return None if key[1][:1] == "_" else self._meanings.get(key) or self.find(key)

    def find(self, key: Key) -> Meaning | None:
        if key in self._meanings:
            return self._meanings[key]
        self._meanings[key] = None  # ends a cycle of overloads
        meaning = self._meaning(*key)
        if self._base and (meaning is None or isinstance(meaning, (Constants, Overloads))):
            meaning = _over(self._base.find(key), key, meaning)
        for part in self._adopted.values():
            if key[1] in part._sites:
                meaning = _over(meaning, key, part._meaning(*key))
        self._meanings[key] = meaning
        return meaning

    def symbol_at(self, word: s.Word) -> t.Symbol | None:
        for site in self.sites(word.text, _SYMBOL_ROLES):
            if site.name_start == word.span.start and site.source is word.span.source:
                return self._symbol(word.text, site)
        return None

    def is_constructor(self, symbol: t.Symbol) -> bool:
        return symbol in self._constructors

    def sites(self, name: str, roles: Sequence[str]) -> list[Site]:
        return [site for site in self._sites.get(name, ()) if site.role in roles]

    def bodies(self, name: str, role: Role) -> list[t.Declaration]:
        """Each `implement` or `assume` of a name. A module may add to a template's instances."""
        parts = [part for part in self._loaded.values() if not part.sites(name, _SYMBOL_ROLES)]
        return [
            each
            for part in (self, *parts)
            for site in part.sites(name, [role])
            for each in part.resolved(site)
        ]

    def resolved(self, site: Site) -> list[t.Declaration]:
        span = site.declaration
        if span not in self._resolved:
            self._resolved[span] = declarations.resolve(self._context(), self._parsed(site))
        return self._resolved[span]

    def _context(self) -> Context:
        return Context(self, None, self._report)

    def _parsed(self, site: Site) -> list[s.Declaration]:
        parsed, faults = _parse_once(site.declaration)
        for fault in faults.diagnostics:
            self._report.add(fault)
        return parsed

    def _symbol(self, name: str, site: Site) -> t.Symbol:
        span = Span(site.source, site.name_start, site.name_end)
        if (name, span) not in self._symbols:
            symbol = self._symbols[name, span] = t.Symbol(name, span)
            symbol.entry = _Entry(self, symbol, site)
            if site.role == "constructor":
                self._constructors.add(symbol)
        return self._symbols[name, span]

    def _meaning(self, space: Space, name: str) -> Meaning | None:
        sites = self.sites(name, _ROLES.get(space, ()))[::-1]
        if not sites:
            return self._for_one_kind(name) if space == "value" else None
        if space == "static":
            return Constants(tuple(self._symbol(name, site) for site in sites))
        try:
            if any(site.role == "overload" for site in sites):
                return self._overloads(name, sites)
            if sites[0].role == "macro":
                return self._macro(name, sites[0])
        except CompileError as error:
            self._report.add(error.diagnostic)
            return None
        return self._symbol(name, sites[0])

    def _for_one_kind(self, name: str) -> Meaning | None:
        form = general_form(name)
        if form is None or not self.sites(form.partition("<")[0], ["value"]):
            return None
        source = Source(f"<library>/{name}", f"#define {name} {form}", in_library=True)
        return self._macro(name, Site("macro", source, 0, 0, 0, len(source.text)))

    def _overloads(self, name: str, sites: Sequence[Site]) -> Overloads:
        candidates: list[tuple[t.Symbol, int]] = []
        for site in sites:
            if site.role in _SYMBOL_ROLES:
                candidates.append((self._symbol(name, site), 0))
                continue
            for parsed in self._parsed(site):
                if isinstance(parsed, s.Overload):
                    candidates += declarations.overload_candidates(self._context(), parsed)
        return Overloads(tuple(dict.fromkeys(candidates)))

    def _macro(self, name: str, site: Site) -> Meaning | None:
        for parsed in self._parsed(site):
            if isinstance(parsed, s.Define):
                return macros.define(parsed, Scope(self.find))
            if isinstance(parsed, s.Macros):
                defined = (macros.macdef(each, Scope(self.find)) for each in parsed.definitions)
                return next(macro for macro in defined if macro.name.text == name)
        return None


class _Entry:
    def __init__(self, library: Library, symbol: t.Symbol, site: Site) -> None:
        self._library = library
        self._symbol = symbol
        self._site = site

    def declaration(self) -> t.Declaration:
        # `and` may give several declarations: this symbol's is the last to start before its name.
        resolved = self._library.resolved(self._site)
        started = [each for each in resolved if each.span.start <= self._site.name_start]
        return started[-1] if started else t.Invalid(self._symbol.span)

    def implementations(self) -> Sequence[t.Implement | t.Assume]:
        role = _BODY_ROLES.get(self._site.role)
        found = self._library.bodies(self._symbol.name, role) if role else []
        return [each for each in found if isinstance(each, (t.Implement, t.Assume))]
