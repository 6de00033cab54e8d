"""Finds the library's declarations by their layout, without parsing them.

A declaration starts in the first column, with its name on that line. Its other lines are indented
or start with `|`, `)`, `}`, `in`, `end`, `and` or `where`. A constructor starts a line with `|`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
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


@lru_cache(maxsize=64)
def index(sources: tuple[Source, ...]) -> dict[str, list[Site]]:
    """The sites of each name, in source order."""
    sites: dict[str, list[Site]] = {}
    for source in sources:
        for name, site in _sites(source):
            sites.setdefault(name, []).append(site)
    return sites


def _sites(source: Source) -> Iterator[tuple[str, Site]]:
    text = "\n" + source.text  # so each match starts at the offset of its line in the source
    groups: list[list[re.Match[str]]] = []
    for head in _HEAD.finditer(text):
        if head["keyword"] in _ROLES:
            groups.append([head])
        elif head["keyword"] in ("and", "where") and groups:
            groups[-1].append(head)
    ends = [heads[0].start() for heads in groups[1:]] + [len(source.text)]
    for heads, end in zip(groups, ends, strict=False):
        keyword, start = heads[0]["keyword"], heads[0].start()
        if keyword == "datasession":
            names = _session_names(text, heads, end)
        else:
            names = _names(text, heads, end)
        for name, role, (first, last) in names:
            yield name, Site(role, source, first - 1, last - 1, start, end)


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
