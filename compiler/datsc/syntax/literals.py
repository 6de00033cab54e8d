"""The values of number, character and string literals."""

from __future__ import annotations

import re

from datsc.diagnostics.report import CompileError, Diagnostic
from datsc.diagnostics.source import Span
from datsc.syntax.surface import Literal, LiteralType

MAX_DIGITS = 3000  # CPython converts no integer of over 4,300 decimal digits

_INTEGER_TYPES: dict[str, LiteralType] = {
    "": "int",
    "l": "lint",
    "ll": "llint",
    "u": "uint",
    "lu": "ulint",
    "llu": "ullint",
}
_ESCAPES = {
    **dict(zip(b"abfnrtv", b"\a\b\f\n\r\t\v", strict=True)),
    **{code: code for code in b"\\'\"?([{"},
}
_ESCAPE = re.compile(rb"\\(?:([0-7]{1,3})|[xX]([0-9a-fA-F]{1,2})|(.))", re.DOTALL)


def _fault(span: Span, message: str, *notes: str) -> CompileError:
    return CompileError(Diagnostic("syntax-literal", span, message, notes=notes))


def integer(span: Span) -> Literal:
    text = span.text.lower()
    if len(text) > MAX_DIGITS:
        message = f"this number has more than {MAX_DIGITS:,} digits"
        raise CompileError(Diagnostic("limit-literal", span, message))
    if text.isdecimal() and (text[0] != "0" or text == "0"):
        return Literal(span, "int", int(text))
    digits = text.rstrip("ul")
    kind = _INTEGER_TYPES.get("".join(sorted(text[len(digits) :])))
    if kind is None:
        raise _fault(span, f"`{span.text}` has an unknown suffix")
    base = 16 if digits.startswith("0x") else 8 if digits.startswith("0") else 10
    if base == 8 and not set(digits).isdisjoint("89"):
        raise _fault(span, f"`{span.text}` is not an octal number", "help: drop the leading 0")
    return Literal(span, kind, int(digits, base))


def floating(span: Span) -> Literal:
    text = span.text.lower()
    digits = text.rstrip("fl")
    try:
        value = float.fromhex(digits) if text.startswith("0x") else float(digits)
    except OverflowError:
        value = float("inf")
    if text.endswith("f"):
        from array import array  # late, as few programs need it

        return Literal(span, "float", array("f", [value])[0])
    return Literal(span, "ldouble" if text.endswith("l") else "double", value)


def _unescaped(span: Span) -> bytes:
    def replace(escape: re.Match[bytes]) -> bytes:
        octal, hexadecimal, other = escape.groups()
        if other is None:
            return bytes([(int(octal, 8) if octal else int(hexadecimal, 16)) % 256])
        if other == b"\n":
            return b""
        if other[0] not in _ESCAPES:
            shown = other.decode(errors="replace")
            raise _fault(span, f"unknown escape `\\{shown}`", "help: write `\\\\` for a backslash")
        return bytes([_ESCAPES[other[0]]])

    return _ESCAPE.sub(replace, span.text[1:-1].encode(errors="surrogateescape"))


def string(span: Span) -> Literal:
    return Literal(span, "string", _unescaped(span).decode(errors="surrogateescape"))


def character(span: Span) -> Literal:
    data = _unescaped(span)
    if len(data) != 1:
        raise _fault(span, "a character is one byte", 'help: write a string, in "double quotes"')
    return Literal(span, "char", data.decode(errors="surrogateescape"))
