"""Finds the library's declarations by their layout, without parsing them.

A declaration starts in the first column, with its name on that line. Its other lines are indented
or start with `|`, `)`, `}`, `in`, `end`, `and` or `where`. A constructor starts a line with `|`.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from datsc.diagnostics.source import Source, Span
from datsc.resolve.session_expansion import SIDES
from datsc.syntax.lexer import NAME, SYMBOL
from datsc.syntax.tokens import SPELLINGS

Role: TypeAlias = Literal[
    "sort", "static", "value", "constructor", "macro", "overload", "implement", "assume"
]

_ROLES: dict[str, Role] = {
    **dict.fromkeys(SPELLINGS["STADEF"] + SPELLINGS["ABSTRACT"] + SPELLINGS["DATATYPE"], "static"),
    **dict.fromkeys(SPELLINGS["FUN"] + SPELLINGS["VAL"], "value"),
    **dict.fromkeys(SPELLINGS["IMPLEMENT"], "implement"),
    **dict.fromkeys([*SPELLINGS["OVERLOAD"], "symintr"], "overload"),
    **dict.fromkeys(("sortdef", "datasort"), "sort"),
    **dict.fromkeys(("assume", "absimpl"), "assume"),
    **dict.fromkeys(("macdef", "#define"), "macro"),
    "exception": "constructor",
}
_CONTINUING = ("and", "where")
_BRACES = r"(?:\{[^}]*\}\s*)*+"
_NAME = rf"(?P<name>{NAME}|\[\]|\.\w+|{SYMBOL})"
_HEAD = re.compile(
    r"\n(?!(?:in|end)\b)(?:extern +)?(?P<keyword>[#a-z][\w@]*[-+]?) *"
    rf"(?:\([^)]*\) *)?{_BRACES}{_NAME}"
)
_CONSTRUCTOR = re.compile(rf"\n *\| *{_BRACES}{_NAME}")
_CHOOSER = re.compile(rf"\bby +(?P<name>{'|'.join(SIDES)}) *=")

_Name: TypeAlias = tuple[str, Role, tuple[int, int]]


class Site(NamedTuple):
    """A name, and the declaration that it stands in. Offsets keep the index cheap."""

    role: Role
    source: Source
    name_start: int
    name_end: int
    start: int
    end: int

    @property
    def declaration(self) -> Span:
        return Span(self.source, self.start, self.end)


class Index(Mapping[str, list[Site]]):
    """The sites of each name, in source order. One pass finds the names, and the rest can wait."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self._sites: dict[str, list[Site]] = {}
        self._places: dict[str, list[tuple[_File, int]]] = defaultdict(list)
        for file in map(_File, sources):
            for position, head in enumerate(file.heads):
                keyword, name = head.groups()
                if keyword.startswith("data"):  # it declares more than its own name
                    for inner in dict.fromkeys(name for name, _ in file.sites(position)):
                        self._places[inner].append((file, position))
                elif keyword in _ROLES or keyword in _CONTINUING:
                    self._places[name].append((file, position))

    def __getitem__(self, name: str) -> list[Site]:
        if name not in self._sites:
            if name not in self._places:
                raise KeyError(name)
            found = (pair for file, position in self._places[name] for pair in file.sites(position))
            self._sites[name] = list(dict.fromkeys(site for each, site in found if each == name))
        return self._sites[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


@lru_cache(maxsize=64)
def index(sources: tuple[Source, ...]) -> Index:
    return Index(sources)


class _File:
    def __init__(self, source: Source) -> None:
        self._source = source
        # With a line feed in front, each match starts at the offset of its line in the source.
        self._text = "\n" + source.text
        self.heads = list(_HEAD.finditer(self._text))

    def sites(self, position: int) -> Iterator[tuple[str, Site]]:
        """The names of the declaration that a head belongs to."""
        first, last = position, position + 1
        while first > 0 and self.heads[first]["keyword"] not in _ROLES:
            first -= 1
        while last < len(self.heads) and self.heads[last]["keyword"] not in _ROLES:
            last += 1
        leader, *others = self.heads[first:last]
        heads = [leader, *(head for head in others if head["keyword"] in _CONTINUING)]
        end = self.heads[last].start() if last < len(self.heads) else len(self._source.text)
        names = _session_names if leader["keyword"] == "datasession" else _names
        for name, role, (start, stop) in names(self._text, heads, end):
            yield name, Site(role, self._source, start - 1, stop - 1, leader.start(), end)


def _names(text: str, heads: list[re.Match[str]], end: int) -> Iterator[_Name]:
    keyword = heads[0]["keyword"]
    for head in heads:
        yield head["name"], _ROLES[keyword], head.span("name")
    if keyword.startswith("data"):
        role: Role = "static" if keyword == "datasort" else "constructor"
        for line in _CONSTRUCTOR.finditer(text, heads[0].start(), end):
            yield line["name"], role, line.span("name")


def _session_names(text: str, heads: list[re.Match[str]], end: int) -> Iterator[_Name]:
    """The names that a `datasession` stands for, each where its expansion puts it."""
    ends = [head.start() for head in heads[1:]] + [end]
    for head, last in zip(heads, ends, strict=True):
        yield head["name"], "static", head.span("name")
        if by := _CHOOSER.search(text, head.end(), last):
            sides = SIDES[by["name"]]
            yield sides.reader_prefix + head["name"], "static", by.span("name")
            yield sides.reader_prefix + head["name"], "value", head.span("name")
            for line in _CONSTRUCTOR.finditer(text, by.end(), last):
                yield sides.reader_prefix + line["name"], "constructor", line.span("name")
                yield sides.chooser_prefix + line["name"], "value", line.span("name")
