"""Parses text that is still being typed, for an editor: mends each syntax error and goes on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from datsc.diagnostics.report import CompileError, Report
from datsc.diagnostics.source import Source, Span
from datsc.syntax.lexer import tokenize
from datsc.syntax.parser import END_OF_TEXT, MAX_CHARACTERS, MAX_ERRORS, Parser, Stuck
from datsc.syntax.surface import Declaration, Word
from datsc.syntax.tokens import SPELLINGS, Token

# What brings an open construct nearer to its end, best first. A name is a hole.
_FILLERS = (
    *("RPAREN", "RBRACE", "RBRACKET", "END", "IN", "ANGLE_CLOSE", "METRIC_CLOSE", "HASH_ENDIF"),
    *("THEN", "ELSE", "YIELDS", "OF", "WITH", "EQUALS", "COLON", "NAME", "LPAREN", "LBRACE"),
    *("FUN", "LITERAL"),
)
_MOST_FILLERS = 40
_HIDE_THE_REST = ('"', "(*", "/*", "%{")


class _Unmendable(Exception):
    def __init__(self, span: Span) -> None:
        self.span = span


class Repaired(NamedTuple):
    declarations: list[Declaration]
    was_sound: bool


def parse_repaired(source: Source, *, interface: bool, start: int = 0) -> Repaired:
    """Like `parse`, but reports no syntax error. What is missing is `_`, at a span of no width."""
    if len(source.text) > MAX_CHARACTERS:
        return Repaired([], False)
    tokens, all_closed = _tokens(source, interface, start)
    sound, tokens = _sound_start(tokens)
    if not tokens:
        return Repaired(sound, all_closed)
    for _ in range(MAX_ERRORS):
        parser = Parser()
        try:
            return Repaired(sound + parser.run(_mended(parser, tokens, source)), False)
        except CompileError as error:  # a rule's own refusal
            fault = error.diagnostic.span
        except _Unmendable as error:
            fault = error.span
        if not (tokens := [token for token in tokens if token.span.line != fault.line]):
            break
    return Repaired(sound, False)


def _sound_start(tokens: list[Token]) -> tuple[list[Declaration], list[Token]]:
    """The declarations that need no mending, which is slow, and the tokens after them."""
    parser = Parser()
    try:
        return parser.run(iter(tokens)), []
    except (Stuck, CompileError):
        bottom = parser.symstack[1:2]
        parser.symstack.clear()
    if not bottom or bottom[0].type != "declaration_list":
        return [], tokens
    *sound, last = bottom[0].value  # the last may have been ended by the error
    return sound, [token for token in tokens if token.span.start >= last.span.start]


def _tokens(source: Source, interface: bool, start: int) -> tuple[list[Token], bool]:
    """A string or a comment that is never closed ends with its line. True if there is none."""
    text, tokens, all_closed = source.text, list[Token](), True
    for _ in range(MAX_ERRORS):
        tokens += tokenize(source, start, len(text), interface, Report())
        if not tokens or tokens[-1].type != "FAULT" or tokens[-1].span.text not in _HIDE_THE_REST:
            break
        all_closed = False
        start = text.find("\n", tokens.pop().span.end)
        if start < 0:
            break
    return tokens, all_closed


def _mended(parser: Parser, tokens: Sequence[Token], source: Source) -> Iterator[Token]:
    """Asked for a token, the parser has just shifted one, so its stack says what may follow."""
    end = 0
    for token in tokens:
        if not parser.takes(token.type):
            missing = _missing_before(parser, token.type)
            if missing is None:
                continue
            yield from _invented(missing, Span(source, end, end))
        yield token
        end = token.span.end
    missing = _missing_before(parser, END_OF_TEXT)
    if missing is None:
        raise _Unmendable(Span(source, end, end) if end else tokens[0].span)
    yield from _invented(missing, Span(source, end, end))


def _missing_before(parser: Parser, kind: str) -> list[str] | None:
    """The tokens after which one of this kind can come, or None if it is out of place."""
    missing: list[str] = []
    while not parser.takes(*missing, kind):
        filler = next((each for each in _FILLERS if parser.takes(*missing, each)), None)
        if filler is None or len(missing) == _MOST_FILLERS or parser.takes(*missing, END_OF_TEXT):
            return None
        missing.append(filler)
    return missing


def _invented(kinds: Sequence[str], span: Span) -> Iterator[Token]:
    for kind in kinds:
        yield Token(kind, Word(span, SPELLINGS.get(kind, ["_"])[0]), span)
