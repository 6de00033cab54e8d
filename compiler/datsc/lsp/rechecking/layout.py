"""Where a program's declarations and their bodies stand, and which of them an edit has changed."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from datsc.diagnostics.report import Diagnostic, Related, Report
from datsc.diagnostics.source import Source, Span
from datsc.resolve import tree
from datsc.syntax.lexer import tokenize

_Piece = tuple[str, int]  # a file's path, and a number within that file


class Unsure(Exception):
    """Only a check of the whole program can say what an edit has done."""


def flattened(nodes: Sequence[tree.Declaration]) -> Iterator[tree.Declaration]:
    """The declarations of the top level. Everywhere here, each goes by its number among these."""
    for node in nodes:
        if type(node) is tree.Group:  # a `datasession` counts as one
            yield from flattened([*node.head, *node.body])
        else:
            yield node


def tokens_of(span: Span) -> list[tuple[str, str]]:
    return [(each.type, each.span.text) for each in tokenize(*span, False, Report())]


class Layout:
    """Cuts the files into pieces, at both ends of each declaration and of each body."""

    def __init__(self, nodes: Sequence[tree.Declaration], sources: Iterable[Source]) -> None:
        bodies = [span for node in nodes for span in _bodies(node)]
        spans = [*(node.span for node in nodes), *bodies]
        self.sources = {each.path: each for each in (*sources, *(span.source for span in spans))}
        cuts = {path: set[int]() for path in self.sources}
        for source, start, end in spans:
            cuts[source.path].update((start, end))
        self.cuts = {p: [0, *sorted(cuts[p]), len(self.sources[p].text)] for p in cuts}
        self.bodies = {piece for span in bodies for piece in self._pieces(span)}
        self.kinds = [type(node) for node in nodes]
        # A piece has several where a file is included twice, or where `val rec` is taken apart.
        self.owners: dict[_Piece, list[int]] = {}
        for number, node in enumerate(nodes):
            for piece in self._pieces(node.span):
                self.owners.setdefault(piece, []).append(number)

    def owners_of(self, span: Span) -> Sequence[int]:
        """The declarations in which a span starts."""
        path = span.source.path
        if path not in self.cuts:
            return ()
        return self.owners.get((path, self.piece_at(path, span.start)), ())

    def piece_at(self, path: str, offset: int) -> int:
        return bisect_right(self.cuts[path], offset, hi=len(self.cuts[path]) - 1) - 1

    def _pieces(self, span: Span) -> list[_Piece]:
        path = span.source.path
        numbers = range(self.piece_at(path, span.start), bisect_left(self.cuts[path], span.end))
        return [(path, number) for number in numbers]

    def texts(self, path: str) -> list[Span]:
        return [Span(self.sources[path], *ends) for ends in pairwise(self.cuts[path])]

    @property
    def shape(self) -> object:
        return self.kinds, self.owners, self.bodies, {p: len(c) for p, c in self.cuts.items()}


def _bodies(node: tree.Declaration) -> Iterator[Span]:
    """Leaves out a body that a macro gives, since that stands elsewhere."""
    values: list[tree.Expression] = []
    if isinstance(node, tree.Functions):
        values = [function for _, function in node.functions]
    elif isinstance(node, tree.Implement):
        values = [node.body]
    elif isinstance(node, tree.Values):
        values = [value for _, value in node.bindings]
    for value in values:
        while isinstance(value, tree.Lambda):
            value = value.body
        source, start, end = value.span
        if source is node.span.source and node.span.start < start and end <= node.span.end:
            yield _with_parentheses(value.span, node.span)


def _with_parentheses(body: Span, whole: Span) -> Span:
    """The tree leaves out those that only group, as in `(f(x))` but not `(f(x); g(x))`."""
    source, start, end = body
    before, after = source.text[whole.start : start], source.text[end : whole.end]
    opening = before[len(before.rstrip("( \t\n")) :].lstrip()
    closing = after[: -len(after.lstrip(") \t\n")) or None].rstrip()
    return Span(source, start - len(opening), end + len(closing))


class Edit:
    """The step from one layout to the next. Outside bodies, only blanks and comments may differ."""

    def __init__(self, old: Layout, new: Layout) -> None:
        if old.shape != new.shape:
            raise Unsure
        self._old, self._new = old, new
        self.paths = [p for p, source in new.sources.items() if source.text != old.sources[p].text]
        self.declarations: set[int] = set()
        for path in self.paths:
            pairs = zip(old.texts(path), new.texts(path), strict=True)
            for number, (before, after) in enumerate(pairs):
                if before.text == after.text:
                    continue
                if (path, number) not in new.bodies and tokens_of(before) != tokens_of(after):
                    raise Unsure
                self.declarations.update(new.owners.get((path, number), ()))

    def moved(self, diagnostic: Diagnostic) -> Diagnostic:
        """A diagnostic of the old text, at its places in the new one."""
        related = tuple(Related(self._span(span), text) for span, text in diagnostic.related)
        return diagnostic._replace(span=self._span(diagnostic.span), related=related)

    def _span(self, span: Span) -> Span:
        path = span.source.path
        if self._old.sources.get(path) is not span.source:
            return span
        ends = (self._offset(path, offset) for offset in (span.start, span.end))
        return Span(self._new.sources[path], *ends)

    def _offset(self, path: str, offset: int) -> int:
        at = self._old.piece_at(path, offset)
        before, after = (
            Span(each.sources[path], *each.cuts[path][at : at + 2])
            for each in (self._old, self._new)
        )
        head, tail = before.text[: offset - before.start], before.text[offset - before.start :]
        starts_alike, ends_alike = after.text.startswith(head), after.text.endswith(tail)
        if not head or before.text == after.text:
            return after.start + len(head)
        if (path, at) in self._old.bodies:
            raise Unsure
        if starts_alike and not ends_alike:
            return after.start + len(head)
        if ends_alike and not starts_alike:
            return after.end - len(tail)
        raise Unsure
