"""A short notation for grammar rules, and its expansion into PLY's productions.

In a rule's body, `[a b]` is optional, `a+` is a list, and `a/COMMA` is a list with a separator.
The action gets the span, then the value of each nonterminal and of each token marked as in
`@NAME`. What is absent is None, or an empty tuple in place of a list.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple

from datsc.diagnostics.source import Span

Action = Callable[..., object]
_new = tuple.__new__  # skips a Python call


class Production(NamedTuple):
    name: str
    symbols: tuple[str, ...]
    reduce: Callable[[Any], None]  # takes PLY's `YaccProduction`
    longest: bool  # where the next token could go on or end this production, it goes on
    only_renames: bool = False  # it has one symbol, whose value it passes on


class Rules:
    """A grammar. Calling it adds a rule; with no action, the rule passes on its one value."""

    def __init__(self) -> None:
        self.productions: list[Production] = []
        self._lists: set[str] = set()

    def __call__(self, rule: str, action: Action | None = None, *, longest: bool = False) -> None:
        name, alternatives = rule.split(" : ")
        for body in alternatives.split(" | "):
            parts = re.findall(r"\[([^]]*)\]|(\S+)", body)
            choices = [(True, False) if optional else (True,) for optional, _ in parts]
            groups = [(optional or required).split() for optional, required in parts]
            for presence in product(*choices):
                self._add(name, list(zip(groups, presence, strict=True)), action, longest)

    def _add(
        self, name: str, groups: list[tuple[list[str], bool]], action: Action | None, longest: bool
    ) -> None:
        symbols: list[str] = []
        picks: list[int | tuple[()] | None] = []
        for group, present in groups:
            for written in group:
                is_list = written.endswith("+") or "/" in written
                if present:
                    symbols.append(self._list(written) if is_list else written.lstrip("@"))
                if not written.isupper() or written.startswith("@"):
                    picks.append(len(symbols) if present else () if is_list else None)
        reduce = _reducer(action, picks) if symbols else _empty_reducer(action, picks)
        only_renames = action is None and len(symbols) == 1 and picks[:1] == [1]
        self.productions.append(Production(name, tuple(symbols), reduce, longest, only_renames))

    def _list(self, written: str) -> str:
        item, _, separator = written.rstrip("+").partition("/")
        name = f"{item}_list_{separator.lower()}".rstrip("_")
        if name not in self._lists:
            self._lists.add(name)
            longer = (name, separator, item) if separator else (name, item)
            self.productions.append(Production(name, (item,), _start_list, False))
            self.productions.append(Production(name, longer, _extend_list, False))
        return name


# Every symbol on the parser's stack carries its span, since PLY's own end at a token's start.


def _start_list(production: Any) -> None:
    result, item = production.slice
    result.value = [item.value]
    result.span = item.span


def _extend_list(production: Any) -> None:
    symbols = production.slice
    result, items, item = symbols[0], symbols[1], symbols[-1]
    items.value.append(item.value)
    result.value = items.value
    result.span = _new(Span, (item.span[0], items.span[1], item.span[2]))


def _reducer(action: Action | None, picks: Sequence[Any]) -> Callable[[Any], None]:
    def reduce(production: Any) -> None:
        symbols = production.slice
        result = symbols[0]
        span = symbols[1].span
        if len(symbols) > 2:
            span = _new(Span, (span[0], span[1], symbols[-1].span[2]))
        result.span = span
        if action is not None:
            values = [span]
            for at in picks:
                values.append(symbols[at].value if at else at)
            result.value = action(*values)
        elif picks:
            result.value = symbols[picks[0]].value if picks[0] else picks[0]

    return reduce


def _empty_reducer(action: Action | None, picks: Sequence[Any]) -> Callable[[Any], None]:
    def reduce(production: Any) -> None:
        source, _, end = production.stack[-1].span
        result = production.slice[0]
        result.span = Span(source, end, end)
        result.value = action(result.span, *picks) if action else picks[0]

    return reduce
