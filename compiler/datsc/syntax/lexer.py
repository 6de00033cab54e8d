"""Cuts a source into tokens.

PLY finds the lexemes. `_Scanner` then settles what depends on the brackets that are open: whether
`>` closes template arguments, and whether `,(` is a macro's parameter.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from ply import lex

from datsc.diagnostics.report import CompileError, Diagnostic, Report
from datsc.diagnostics.source import Source, Span
from datsc.syntax import literals
from datsc.syntax.surface import Literal, Tags, Unsupported, Word
from datsc.syntax.tokens import CLOSER_OF, CLOSERS, DECLARATION_STARTS, KIND_OF, Token

NAME_PART = r"[A-Za-z0-9_'$]"
NAME = rf"[A-Za-z_]{NAME_PART}*"
SYMBOL = r"(?:[-%&+.:=@~`^|*!?<>]|/(?![/*])){1,200}"
_EXPONENT = r"(?:[eE][-+]?[0-9]+)"

# In order of priority.
_LEXEMES = {
    "bracket": r"[)\[\]{},;]|\((?!\*)",  # or a separator
    "word": rf"[A-Za-z_]{NAME_PART}*+(?![-+*@!])"
    r"|(?:(?:abs)?(?:view|v)?t@ype|(?:val|case)[-+]|(?:fn|while|for)\*"
    r"|(?:l?lam|fix|fold|free|addr|view)@|(?:[fg]?print|prerr)(?:ln)?!"
    rf"|\#?{NAME})",
    "block_comment": r"\(\*|/\*",
    "last_comment": r"////[\s\S]*",
    "line_comment": r"//.*",
    # `'('` is a character, unless it starts a tuple of them, as in `'('a', 'b')`.
    "character": r"'(?!\('(?:\\|[^,]'))(?:[^\\\n]|\\[0-7]{1,3}|\\[xX][0-9a-fA-F]+|\\.)'",
    "punctuation": r"\\|[@'][(\[{]|\#\[|[`%]\(|\.<",
    "floating": r"(?:0[xX][0-9a-fA-F]+\.?[0-9a-fA-F]*[pP][-+]?[0-9]+"
    rf"|(?:[0-9]+\.[0-9]*|(?<=\s)\.[0-9]+){_EXPONENT}?|[0-9]+{_EXPONENT})[fFlL]?",
    "integer": r"(?:0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*",
    "string": r'"(?:[^"\\]|\\[\s\S])*+"',
    "position": r"\.[0-9]+",
    "tags": r"[-=:]<(?:[\w\s,!~]|\(\*[^*]*\*\))*+>",
    "inline_c": r"%\{",
    "symbol": SYMBOL,
    "qualifier": rf"\${NAME}\s*\.(?!\.)",
    "special": rf"\${NAME}",
    "stray": r"'[^'\n]*'|[\s\S]",
}
_LITERALS: dict[str, Callable[[Span], Literal]] = {
    "integer": literals.integer,
    "floating": literals.floating,
    "string": literals.string,
    "character": literals.character,
}
_TAGS = {"-": "TYPE_TAGS", "=": "BODY_TAGS", ":": "RESULT_TAGS"}
_ANGLES = ("ANGLE_OPEN", "METRIC_OPEN")
_STRUCTURAL = frozenset({*CLOSER_OF, *CLOSERS, *DECLARATION_STARTS, "COMMA", "THEN"})
_COMMENT_EDGE = re.compile(r"\(\*|\*\)")


@cache
def _prototype() -> Any:
    # PLY tries longer patterns first, so each is padded to a length that gives its priority.
    width = max(map(len, _LEXEMES.values())) + len(_LEXEMES)
    rules = {
        f"t_{name}": pattern.ljust(width - rank)
        for rank, (name, pattern) in enumerate(_LEXEMES.items())
    }
    rules |= {"t_ignore": " \t\n\r\f\v", "__file__": __file__}
    specification = type("Lexemes", (), {"tokens": tuple(_LEXEMES), **rules})
    return lex.lex(module=specification, optimize=True, lextab="", errorlog=lex.NullLogger())


def tokenize(source: Source, start: int, end: int, interface: bool, report: Report) -> list[Token]:
    """The tokens between two offsets. In an `interface`, each `fun` and `val` is `extern`."""
    return _Scanner(source, start, end, interface, report).scan()


class _Scanner:
    def __init__(
        self, source: Source, start: int, end: int, interface: bool, report: Report
    ) -> None:
        self.source = source
        self.text = source.text
        self.end = end
        self.interface = interface
        self.report = report
        self.tokens: list[Token] = []
        self.open: list[str] = []
        self.macro_depth: int | None = None  # how many brackets were open at the `macdef`
        self.lexer = _prototype().clone()
        self.lexer.input(source.text)
        self.lexer.lexpos, self.lexer.lexlen = start, end

    def scan(self) -> list[Token]:
        source, tokens = self.source, self.tokens
        next_lexeme = self.lexer.token
        new = tuple.__new__  # skips a Python call
        while lexeme := next_lexeme():
            group, text, start = lexeme.type, lexeme.value, lexeme.lexpos
            span = new(Span, (source, start, start + len(text)))
            if group == "bracket":
                self._structural(KIND_OF[text], None, span)  # no rule asks for its value
            elif group == "word" or group == "punctuation" or group == "special":
                kind = KIND_OF.get(text, "NAME")
                if kind in _STRUCTURAL:
                    self._structural(kind, Word(span, text), span)
                elif text[0] == "#" and kind == "NAME":
                    self._stray(span)
                elif text == "among" and self._follows_session():
                    self._add("AMONG", span)
                else:
                    tokens.append(Token(kind, Word(span, text), span))
            elif group == "symbol":
                self._symbol(text, span)
            else:
                self._other(group, text, span)
        return tokens

    def _add(self, kind: str, span: Span) -> None:
        self.tokens.append(Token(kind, Word(span, span.text), span))

    def _take(self, kind: str, start: int, length: int) -> None:
        """Adds a token of another length than PLY found, and goes on after it."""
        self._add(kind, Span(self.source, start, start + length))
        self.lexer.lexpos = start + length

    def _structural(self, kind: str, value: Word | None, span: Span) -> None:
        opened = self.open
        if kind in CLOSER_OF and kind not in DECLARATION_STARTS:
            opened.append(kind)
        elif kind == "COMMA":
            if self.macro_depth is not None and self.text.startswith("(", span.end):
                opened.append("UNQUOTE")
                self._take("UNQUOTE", span.start, 2)
                return
        else:
            while opened and opened[-1] in _ANGLES:  # left open by a fault
                opened.pop()
            if (kind in DECLARATION_STARTS or kind == "END") and self._last() == "WHERE":
                self._add("WHERE_OPEN", self.tokens.pop().span)
                opened.append("WHERE_OPEN")
            if kind in DECLARATION_STARTS:
                self._declaration(kind, span)
            elif kind in CLOSERS and opened:
                opened.pop()
        self.tokens.append(Token(kind, value, span))

    def _declaration(self, kind: str, span: Span) -> None:
        if self.macro_depth is not None and len(self.open) <= self.macro_depth:
            self.macro_depth = None
        if self.macro_depth is None:
            if kind == "MACDEF":
                self.macro_depth = len(self.open)
            elif self.interface and kind in ("FUN", "VAL") and self._last() != "EXTERN":
                self._add("EXTERN", span)
        if kind in CLOSER_OF:
            self.open.append(kind)

    def _follows_session(self) -> bool:
        """Whether the last tokens are `datasession NAME`, perhaps with parameters."""
        tokens, at, depth = self.tokens, len(self.tokens) - 1, 0
        while at > 1 and (depth or tokens[at].type == "RPAREN"):
            depth += (tokens[at].type in CLOSERS) - (tokens[at].type in CLOSER_OF)
            at -= 1
        return at > 0 and tokens[at - 1].span.text == "datasession"

    def _last(self) -> str | None:
        return self.tokens[-1].type if self.tokens else None

    def _symbol(self, text: str, span: Span) -> None:
        innermost = self.open[-1] if self.open else None
        if text[0] == ">" and innermost == "ANGLE_OPEN":
            self.open.pop()
            self._take("ANGLE_CLOSE", span.start, 1)
        elif text.startswith(">.") and innermost == "METRIC_OPEN":
            self.open.pop()
            self._take("METRIC_CLOSE", span.start, 2)
        elif text[0] == "<" and self._opens_template(text, span):
            self.open.append("ANGLE_OPEN")
            self._take("ANGLE_OPEN", span.start, 1)
        elif text[-1] == ">" and innermost == "ANGLE_OPEN" and text[0] == "?":
            self._take("SYMBOL", span.start, text.index(">"))
        else:
            self.tokens.append(Token(KIND_OF.get(text, "SYMBOL"), Word(span, text), span))

    def _opens_template(self, text: str, span: Span) -> bool:
        return (
            self._last() in ("NAME", "ANGLE_CLOSE")
            and self.tokens[-1].span.end == span.start
            and not text.startswith(("<=", "<<"))
        )

    def _other(self, group: str, text: str, span: Span) -> None:
        if group in _LITERALS:
            try:
                self.tokens.append(Token("LITERAL", _LITERALS[group](span), span))
            except CompileError as error:
                self._fault(error.diagnostic)
        elif group == "tags":
            tags = re.sub(r"\(\*.*?\*\)|\s", "", text[2:-1], flags=re.DOTALL).split(",")
            self.tokens.append(Token(_TAGS[text[0]], Tags(span, [*filter(None, tags)]), span))
        elif group == "position":
            self.tokens.append(Token("POSITION", Word(span, text[1:]), span))
        elif group == "qualifier":
            self.tokens.append(Token("QUALIFIER", Word(span, text[1:-1].rstrip()), span))
        elif group == "block_comment":
            self._skip_comment(span)
        elif group == "inline_c":
            if self._skip_to("%}", span, "block of C"):
                inline = Unsupported(span, "unsupported-c", "inline C")
                self.tokens.append(Token("INLINE_C", inline, span))
        elif group == "stray":
            self._stray(span)

    def _skip_comment(self, opener: Span) -> None:
        if opener.text == "/*":
            self._skip_to("*/", opener, "comment")
            return
        depth = 1
        for edge in _COMMENT_EDGE.finditer(self.text, opener.end, self.end):
            depth += 1 if edge[0] == "(*" else -1
            if depth == 0:
                self.lexer.lexpos = edge.end()
                return
        self._unclosed(opener, "comment", "comments nest: each `(*` needs its own `*)`")

    def _skip_to(self, closer: str, opener: Span, what: str) -> bool:
        found = self.text.find(closer, opener.end, self.end)
        if found < 0:
            self._unclosed(opener, what, f"help: end it with `{closer}`")
        else:
            self.lexer.lexpos = found + len(closer)
        return found >= 0

    def _unclosed(self, opener: Span, what: str, *notes: str) -> None:
        message = f"this {what} is never closed"
        self._fault(Diagnostic("syntax-unclosed", opener, message, notes=notes))
        self.lexer.lexpos = self.end

    def _stray(self, span: Span) -> None:
        text = span.text
        if text == '"':
            # Strings may span lines, so the first one that does most likely lacks its quote.
            strings = (token.span for token in self.tokens if token.type == "LITERAL")
            opener = next((each for each in strings if "\n" in each.text), span)
            while self.tokens and self.tokens[-1].span.start >= opener.start:
                self.tokens.pop()
            self._unclosed(Span(self.source, opener.start, opener.start + 1), "string")
            return
        notes: tuple[str, ...] = ()
        if text[0] == "#":
            notes = ("help: a comment starts with `//`",)
            line_end = self.text.find("\n", span.end, self.end)
            self.lexer.lexpos = self.end if line_end < 0 else line_end
        elif text[0] == "'":
            notes = ("help: a string is in \"double quotes\"; 'c' is one character",)
        shown = f"`{text}`" if text.isprintable() else f"character U+{ord(text[0]):04X}"
        self._fault(Diagnostic("syntax-character", span, f"unexpected {shown}", notes=notes))

    def _fault(self, diagnostic: Diagnostic) -> None:
        if self._last() != "FAULT":
            self.report.add(diagnostic)
        self._add("FAULT", diagnostic.span)
