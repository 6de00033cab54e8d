"""Runs PLY's parser over the committed tables, and goes on after a syntax error."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from types import SimpleNamespace
from typing import NoReturn

from ply import yacc

from datsc.diagnostics.report import CompileError, Diagnostic, Report
from datsc.diagnostics.source import Source, Span
from datsc.syntax.explain import explain, unclosed
from datsc.syntax.grammar import rule
from datsc.syntax.lexer import tokenize
from datsc.syntax.parsetab import TABLES
from datsc.syntax.surface import Declaration
from datsc.syntax.tokens import CLOSERS, DECLARATION_STARTS, Token

MAX_CHARACTERS = 4_000_000
MAX_ERRORS = 50

END_OF_TEXT = "$end"
# What may be left of a construct when parsing starts again in its middle.
_REMAINS = CLOSERS | {"IN", "HASH_ELSE", "HASH_ELIF"}


class Stuck(Exception):
    def __init__(self, token: Token | None) -> None:
        self.token = token


def _stop(token: Token | None) -> NoReturn:
    raise Stuck(token)


@cache
def _tables() -> SimpleNamespace:
    sets, states = json.loads(TABLES)
    sets = [[*map(sys.intern, kinds)] for kinds in sets]  # so that look-ups compare no text
    productions = [
        SimpleNamespace(name=each.name, len=len(each.symbols), callable=each.reduce)
        for each in rule.productions
    ]
    return SimpleNamespace(
        lr_productions=[None, *productions],
        lr_action=[{kind: to for at, to in row for kind in sets[at]} for row, _ in states],
        lr_goto=[gotos for _, gotos in states],
    )


class Parser(yacc.LRParser):  # type: ignore[misc]
    """A parser for one run: PLY's are not reentrant."""

    def __init__(self) -> None:
        super().__init__(_tables(), _stop)

    def run(self, tokens: Iterator[Token]) -> list[Declaration]:
        try:
            parsed: list[Declaration] = self.parse(
                None, self, tokenfunc=partial(next, tokens, None)
            )
        finally:
            self.token = None  # after an error PLY keeps the parser, which would keep every token
        return parsed

    def set_defaulted_states(self) -> None:
        # PLY would scan the whole table for each new parser.
        self.disable_defaulted_states()

    def takes(self, *kinds: str) -> bool:
        """Whether these tokens could come next. The action table alone would allow too many."""
        stack, actions = self.statestack, self.action
        depth, pushed = len(stack), list[int]()
        for kind in kinds:
            while (action := actions[pushed[-1] if pushed else stack[depth - 1]].get(kind)) != 0:
                if action is None:
                    return False
                if action > 0:
                    pushed.append(action)
                    break
                production = self.productions[-action]
                kept = len(pushed) - production.len
                depth += min(kept, 0)
                del pushed[max(kept, 0) :]
                below = pushed[-1] if pushed else stack[depth - 1]
                pushed.append(self.goto[below][production.name])
        return True


def parse(source: Source, report: Report, *, interface: bool = False) -> list[Declaration] | None:
    """A file's declarations, or None once its syntax errors are reported."""
    if len(source.text) > MAX_CHARACTERS:
        message = f"this file has more than {MAX_CHARACTERS:,} characters"
        report.add(Diagnostic("limit-file-size", Span(source, 0, 1), message))
        return None
    return parse_part(Span(source, 0, len(source.text)), report, interface=interface)


def parse_part(part: Span, report: Report, *, interface: bool = False) -> list[Declaration] | None:
    """Like `parse`, for the declarations within a span."""
    faults = Report()
    tokens = tokenize(part.source, part.start, part.end, interface, faults)
    declarations: list[Declaration] = []
    start: int | None = 0 if tokens else None
    while start is not None and faults.errors < 2 * MAX_ERRORS:
        try:
            declarations = Parser().run(map(tokens.__getitem__, range(start, len(tokens))))
            break
        except Stuck as stuck:
            at = len(tokens) if stuck.token is None else tokens.index(stuck.token, start)
            _report(tokens, start, at, faults)
        except CompileError as error:
            faults.add(error.diagnostic)
            fault = error.diagnostic.span.start
            at = next(i for i, token in enumerate(tokens) if token.span.start >= fault)
        start = next(_restarts(tokens, max(at, start + 1)), None)
    for diagnostic in sorted(faults.diagnostics, key=lambda each: each.span.start)[:MAX_ERRORS]:
        report.add(diagnostic)
    return None if faults.errors else declarations


def _report(tokens: Sequence[Token], start: int, at: int, faults: Report) -> None:
    """Reports the error at `tokens[at]`, unless it only follows from an earlier one."""
    kind = tokens[at].type if at < len(tokens) else END_OF_TEXT
    if kind == "FAULT":
        return
    # An LALR parser may reduce before it sees an error, but never on a token that no rule takes.
    parser = Parser()
    with suppress(Stuck):
        parser.run(iter([*tokens[start:at], Token("FAULT", None, tokens[start].span)]))
    stack = [symbol for symbol in parser.symstack if isinstance(symbol, Token)]
    if start == 0 or kind not in _REMAINS or unclosed(stack) or not parser.takes(END_OF_TEXT):
        expected = set(filter(parser.takes, parser.action[parser.statestack[-1]]))
        faults.add(explain(tokens, at, stack, expected))


def _restarts(tokens: Sequence[Token], start: int) -> Iterator[int]:
    """The declarations that begin in the first column."""
    for at in range(start, len(tokens)):
        source, offset, _ = tokens[at].span
        starts = tokens[at].type in DECLARATION_STARTS and tokens[at - 1].type != "EXTERN"
        if starts and source.text[offset - 1] == "\n":
            yield at
