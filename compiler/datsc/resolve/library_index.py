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


class Site(NamedTuple):
    """A name, and the declaration that it stands in. Offsets keep the index cheap."""

    role: Role
    source: Source
    name_start: int
    start: int
    end: int

    @property
    def declaration(self) -> Span:
        return Span(self.source, self.start, self.end)


@lru_cache(maxsize=8)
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
        for head in heads:
            yield head["name"], Site(_ROLES[keyword], source, head.start("name") - 1, start, end)
        if keyword.startswith("data"):
            role: Role = "static" if keyword == "datasort" else "constructor"
            for line in _CONSTRUCTOR.finditer(text, start, end):
                yield line["name"], Site(role, source, line.start("name") - 1, start, end)
