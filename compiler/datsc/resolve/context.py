"""The state that the parts of the resolver share, and the look-up of names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Protocol, TypeVar

from datsc.diagnostics.report import CompileError, Diagnostic, Related, Report
from datsc.diagnostics.source import Span
from datsc.resolve import tree as t
from datsc.resolve.scope import Declared, Key, Meaning, Module, Scope, Space
from datsc.resolve.unknown import unknown_name
from datsc.syntax import surface as s
from datsc.syntax.fixity import Fixity, associate

MAX_DEPTH = 10_000

_Result = TypeVar("_Result")


class LibraryNames(Protocol):
    def find(self, key: Key) -> Meaning | None: ...

    def value(self, name: str) -> t.Symbol: ...

    def statics(self, name: str) -> tuple[t.Symbol, ...]: ...

    def names(self, space: Space) -> Iterable[str]: ...

    def symbol_at(self, word: s.Word) -> t.Symbol | None: ...

    def is_constructor(self, symbol: t.Symbol) -> bool: ...


class Files(Protocol):
    def load(self, cx: Context, load: s.Load) -> list[t.Declaration]: ...


class LimitReached(Exception):
    """Abandons the whole program, which is too large to go on with."""

    def __init__(self, code: str, span: Span, message: str) -> None:
        self.diagnostic = Diagnostic(code, span, message)


def fault(code: str, node: s.Node, message: str, *notes: str) -> CompileError:
    return CompileError(Diagnostic(code, node.span, message, notes=notes))


def unsupported(node: s.Unsupported) -> CompileError:
    return fault(node.code, node, f"{node.construct} is not supported")


class Context:
    """Resolves a program, or one declaration of the library."""

    def __init__(self, library: LibraryNames, files: Files | None, report: Report) -> None:
        self.library = library
        self.files = files
        self.report = report
        self.scope = Scope(library.find)
        self.references: list[tuple[Span, t.Symbol]] = []
        self.constructors: set[t.Symbol] = set()
        self.sorts: dict[t.Symbol | None, t.SortDefinition] = {}
        self.states: dict[t.Symbol, dict[str, t.Symbol]] = {}  # see `tree.Multiparty.states`
        self.incomplete = False  # a file or the like was lost, which may have declared any name
        self.absent_files: list[str] = []  # those of ATS2 that were loaded and that datsc lacks
        self.lost: set[str] = set()  # the names that a faulty declaration may have declared
        self.defining: t.Symbol | None = None  # a static of the library, hidden from its own body
        self.outcomes: Sequence[t.Binder] = ()  # those of the `#[...]` that a `>>` may name
        self.sites: list[Span] = []  # the uses of the macros under expansion, outermost first
        self.has_fixities = False  # whether any has been declared, in any scope
        self.expansions = 0
        self.depth = 0

    def error(self, code: str, node: s.Node, message: str, *notes: str) -> None:
        self.report.add(Diagnostic(code, node.span, message, notes=notes))

    def descend(self, term: s.Node) -> None:
        """Counts one more level; the caller lowers `depth` again."""
        self.depth += 1
        if self.depth > MAX_DEPTH:
            message = f"this is nested more than {MAX_DEPTH:,} levels deep"
            raise LimitReached("limit-nesting", term.span, message)

    def inside(self, scope: Scope, work: Callable[[], _Result]) -> _Result:
        outer, self.scope = self.scope, scope
        try:
            return work()
        finally:
            self.scope = outer

    def symbol(self, word: s.Word) -> t.Symbol:
        """A new symbol, unless the library's index has already made this one."""
        known = self.library.symbol_at(word) if word.span.source.in_library else None
        return known or t.Symbol(word.text, word.span)

    def declare(self, space: Space, word: s.Word) -> t.Symbol:
        symbol = self.symbol(word)
        self.scope.bind((space, word.text), symbol)
        return symbol

    def declare_fixity(self, word: s.Word, fixity: Fixity | None) -> None:
        self.has_fixities = True
        self.scope.bind(("fixity", word.text), Declared(fixity))

    def find(self, space: Space, name: s.Term) -> Meaning | None:
        """The meaning of a term that is a name."""
        if isinstance(name, s.Word):
            return self.scope.find((space, name.text))
        if isinstance(name, s.Qualified):
            module = self.scope.find(("module", name.module.text))
            if isinstance(module, Module):
                return module.find((space, name.name.text))
        return None

    def unknown(self, space: Space, name: s.Word | s.Qualified) -> t.Invalid:
        """Reports a name with no meaning."""
        if isinstance(name, s.Qualified) and not self.find("module", name.module):
            space, name = "module", name.module
        known = (each for names in (self.scope, self.library) for each in names.names(space))
        if not self.incomplete and text_of(name) not in self.lost:
            # Suggestions are slow, and nobody reads the hundredth.
            suggested = known if self.report.errors < 50 else ()
            self.report.add(unknown_name(space, name, suggested, self.absent_files))
        return t.Invalid(name.span)

    def refer(self, name: s.Term, symbol: t.Symbol) -> None:
        if not name.span.source.in_library:
            self.references.append((name.span, symbol))

    def is_constructor(self, meaning: Meaning | None) -> bool:
        return isinstance(meaning, t.Symbol) and (
            meaning in self.constructors or self.library.is_constructor(meaning)
        )

    def associated(
        self, term: s.Term, defaults: dict[str, Fixity | None], *, quantifiers: bool = False
    ) -> s.Term:
        """The term with its outermost operators resolved."""

        fixity_of = partial(self._fixity, defaults) if self.has_fixities else defaults.get
        while type(term) is s.Flat:
            term = associate(term, fixity_of, quantifiers=quantifiers)
        return term

    def _fixity(self, defaults: dict[str, Fixity | None], name: str) -> Fixity | None:
        declared = self.scope.find(("fixity", name))
        return declared.fixity if isinstance(declared, Declared) else defaults.get(name)

    def distinct(self, names: Iterable[s.Word | t.Symbol], place: str) -> None:
        """Reports each name that repeats an earlier one."""
        seen: dict[str, Span] = {}
        for name in names:
            text = name.text if isinstance(name, s.Word) else name.name
            if text in seen and text != "_":
                related = (Related(seen[text], "it is first here"),)
                message = f"`{text}` appears twice in {place}"
                self.report.add(Diagnostic("name-duplicate", name.span, message, related=related))
            seen.setdefault(text, name.span)

    def labelled(
        self, term: s.Parens | s.Fields, resolve: Callable[[Context, s.Term], _Result]
    ) -> list[tuple[str, _Result]]:
        """The fields of a tuple or a record."""
        if isinstance(term, s.Parens):
            return [(str(at), resolve(self, item)) for at, item in enumerate(term.items)]
        self.distinct((label for label, _ in term.fields), "this record")
        fields = [(label.text, resolve(self, item)) for label, item in term.fields]
        return list(dict(fields).items())


def word_of(term: s.Term) -> s.Word:
    """A term that must be a plain name."""
    if not isinstance(term, s.Word):
        raise fault("syntax-unexpected", term, "expected a name")
    return term


def text_of(term: s.Term) -> str | None:
    return term.text if isinstance(term, s.Word) else None


def ungrouped(term: s.Term) -> s.Term:
    """A term without the parentheses that only group it."""
    while type(term) is s.Parens and len(term.items) == 1 and not (term.marked or term.proofs):
        term = term.items[0]
    return term


def arguments_of(term: s.Term) -> tuple[Sequence[s.Term], int]:
    """What `f term` passes, and how many of those are proofs."""
    if isinstance(term, s.Parens) and not term.marked:
        return term.items, term.proofs
    return [term], 0
