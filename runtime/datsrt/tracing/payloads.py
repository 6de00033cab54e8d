"""A message as one short line of text. Types are erased, so it is shown by its shape alone."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from types import FunctionType
from typing import Any

MOST_CHARACTERS = 200
_MOST_BITS = 600  # converting a larger integer to decimal would be slow, and then be clipped
_ESCAPES = {"\n": "\\n", "\t": "\\t", "\r": "\\r"}


class _Named:
    """A datatype's value that knows its constructor, and otherwise acts as it would without."""

    __slots__ = ()

    name: str
    arity: int


def named(name: str, arity: int, value: Any) -> Any:
    base: type = type(value)
    return _named_class(name, arity, base)(value) if base in (tuple, list, int) else value


@cache
def _named_class(name: str, arity: int, base: type) -> type:
    return type(name, (base, _Named), {"__slots__": (), "name": name, "arity": arity})


def text_of(value: object, name_of_end: Callable[[object], str | None]) -> str:
    text = ""
    for piece in _pieces(value, name_of_end):
        text += piece
        if len(text) > MOST_CHARACTERS:
            break
    return clipped(text, MOST_CHARACTERS)


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def printable(text: str) -> str:
    """With escapes for what would break a line, a file's encoding or a terminal."""
    return "".join(each if each.isprintable() else _escape(each) for each in text)


def _escape(character: str) -> str:
    code = ord(character)
    if code < 0x80 or 0xDC80 <= code <= 0xDCFF:  # the second is a byte that is not UTF-8
        return _ESCAPES.get(character, f"\\x{code & 0xFF:02x}")
    return f"\\u{{{code:x}}}"


def _pieces(value: object, name_of_end: Callable[[object], str | None]) -> Iterator[str]:
    """Lazy, so that a large or cyclic value costs no more than is shown."""
    if (name := name_of_end(value)) or not isinstance(value, tuple | list | _Named):
        yield name or _atom(value)
        return
    opener, items, closer = _compound(value)
    yield opener
    for position, item in enumerate(items):
        yield ", " * bool(position)
        yield from _pieces(item, name_of_end)
    yield closer


def _compound(value: Any) -> tuple[str, Any, str]:
    if isinstance(value, _Named):
        fields: Any = value
        return f"{value.name}(", fields[-value.arity :] if value.arity else (), ")"
    items, rest = list[object](), value
    while type(rest) in (tuple, list) and len(rest) == 2 and len(items) < MOST_CHARACTERS:
        item, rest = rest
        items.append(item)
    if rest is None or len(items) == MOST_CHARACTERS:
        return "[", items, "]"
    if isinstance(value, list):
        return "[", value, "]"
    return "Some(" if len(value) == 1 else "(", value, ")"


def _atom(value: object) -> str:
    match value:
        case None:
            return "nil"
        case bool():
            return str(value).lower()
        case int() if value.bit_length() > _MOST_BITS:
            return f"<an integer of {value.bit_length()} bits>"
        case int() | float():
            return repr(value)
        case str():
            start = value[:MOST_CHARACTERS].replace("\\", "\\\\").replace('"', '\\"')
            return f'"{printable(start)}"'
        case bytes():
            return f"<{len(value)} bytes>"
        case FunctionType():
            return "<function>"
    return f"<{printable(type(value).__name__)}>"
