"""Words a syntax error: what was expected, what is still open, and the likely habit behind it."""

from __future__ import annotations

import re
from collections.abc import Sequence, Set

from datsc.diagnostics.report import Diagnostic, Related
from datsc.diagnostics.source import Span
from datsc.syntax.tokens import CLOSER_OF, CLOSERS, DECLARATION_STARTS, KINDS, Token, describe

# The tokens that end or divide a construct. Others merely make a term longer.
_DELIMITERS = CLOSERS | {"THEN", "OF", "IN", "WITH", "YIELDS", "COMMA", "SEMICOLON", "EQUALS"}
_OPEN_FORMS = frozenset({"IF", "CASE", "IFCASE", "LAM", "FIX", "TRY", "WHILE", "FOR"})

# Habits from other languages, by the look of the faulty line.
_HABITS = (
    (r"^\s*(def|function|func)\s+\w+", "a function is `fun name (x: int): int = body`"),
    (r"^\s*(import|from|open)\s+\w", 'another file is loaded with `staload "file.sats"`'),
    (r"^\s*(class|struct|enum|data)\s+\w", "a type with cases is `datatype t = A | B of int`"),
    (r"^\s*type\s+\w+\s*=", "a type is named with `typedef`, or made with `datatype`"),
    (r"\belif\b", "write `else if`"),
    (r"\bmatch\b.*(\bwith\b|:\s*$)", "write `case+ value of | pattern => result`"),
    (r"\blambda\b|\b(fn|fun)\s+\w+\s*(=>|->)", "an anonymous function is `lam (x) => body`"),
    (r"^\s*(if\b.*|else\s*):\s*$", "write `if test then a else b`, with no colon"),
    (r"\bfor\s+\w+\s+in\b", "a loop is `for (i := 0; i < n; i := i + 1) body`, or recursion"),
    (r"\blet\s+rec\b", "a recursive function is `fun name (x: int): int = body`"),
    (r"\blet\s+\w+\s*=", "write `let val x = value in body end`"),
    (r"^\s*return\b", "there is no `return`: a function's value is that of its body"),
    (r"^\s*(fun|fn)\b[^:=]*(\([^()]*\))\s*->", "a result's type follows a colon: `(x: int): int`"),
    (r"^\s*\w+\s*=[^=>]", "a name is bound with `val name = value`"),
    (r"[\w)]\s+and\s+\w", "`and` joins declarations; for two conditions, write `&&`"),
)


def unclosed(stack: Sequence[Token]) -> Token | None:
    """The innermost opening token that the parser has not seen closed."""
    opened: list[Token] = []
    for token in stack:
        if token.type in CLOSER_OF:
            opened.append(token)
        elif token.type in CLOSERS and opened:
            opened.pop()
    return opened[-1] if opened else None


def explain(
    tokens: Sequence[Token], at: int, stack: Sequence[Token], expected: Set[str]
) -> Diagnostic:
    """The error for `tokens[at]`, or for the end of the file, after the tokens on `stack`."""
    token = tokens[at] if at < len(tokens) else None
    span = (token or tokens[-1]).span
    found = "the end of the file" if token is None else _quoted(span)
    opener = unclosed(stack)
    related: tuple[Related, ...] = ()
    if opener and (token is None or {CLOSER_OF[opener.type], "IN"} & expected):
        related = (Related(opener.span, f"this {_quoted(opener.span)} is still open"),)
    hint = _hint(token, opener, expected) or _habit(span)
    return Diagnostic(
        "syntax-unexpected",
        span,
        f"expected {_summary(expected)}, found {found}",
        related=related,
        notes=(f"help: {hint}",) if hint else (),
    )


def _quoted(span: Span) -> str:
    text = span.text.partition("\n")[0]
    return f"`{text[:30]}`" if text == span.text[:30] == span.text else f"`{text[:30]}...`"


def _summary(expected: Set[str]) -> str:
    wanted = []
    shown = expected - DECLARATION_STARTS if "IMPLEMENT" in expected else expected
    if "IF" in expected:
        wanted.append("an expression")
        shown &= CLOSERS
    elif "TYPE_TAGS" in expected and "LAM" in expected:
        wanted.append("a type")
        shown &= CLOSERS
    elif "LIST_OPEN" in expected and not expected & {"LET", "AS"}:
        wanted.append("a pattern")
        shown &= CLOSERS
    elif "IMPLEMENT" in expected:
        wanted.append("a declaration")
        shown &= CLOSERS | {"IN"}
    elif len(shown) > 5:
        endings = _DELIMITERS - {"EQUALS"} if "POSITION" in expected else _DELIMITERS
        if "RESULT_TAGS" in expected:
            endings |= {"COLON"}
        shown = shown & endings or shown & {"NAME", "COLON", "LPAREN"} or shown
    wanted += [describe(kind) for kind in KINDS if kind in shown]
    return " or ".join(filter(None, [", ".join(wanted[:-1]), wanted[-1]]))


def _hint(token: Token | None, opener: Token | None, expected: Set[str]) -> str | None:
    if opener and opener.type == "ANGLE_OPEN":
        return "`<` right after a name opens template arguments; to compare, write `a < b`"
    if token is None:
        return None
    after_operand = "POSITION" in expected
    if token.type == "AND" and after_operand:
        return "`and` joins declarations; for two conditions, write `&&`"
    if token.type == "ELSE" and "SEMICOLON" in expected:
        return "a `;` ends an `if`: put the steps of a branch in parentheses"
    if token.type == "ARROW" and "YIELDS" in expected:
        return "write `=>`; `->` is for types"
    if token.type in _OPEN_FORMS and after_operand and not _habit(token.span):
        return f"put this `{token.span.text}` in parentheses, or a `;` before it if it is a step"
    if token.type in ("VAL", "VAR") and "IF" in expected:
        return "declarations go in `let ... in ... end` or in `{ ... }`"
    if token.type == "LBRACKET" and "IF" in expected:
        return "a list is `$list{int}(1, 2, 3)`"
    if "NAME" in expected and not after_operand and "IF" not in expected:
        is_keyword = token.type not in ("NAME", *DECLARATION_STARTS) and token.span.text.isalpha()
        if is_keyword and not expected & _DELIMITERS:
            return f"`{token.span.text}` is a keyword, and cannot be a name"
    return None


def _habit(span: Span) -> str | None:
    line = span.source.line_text(span.line)[:200]
    return next((hint for pattern, hint in _HABITS if re.search(pattern, line)), None)
