"""Strings, measured and indexed by the bytes of their UTF-8 form.

Every result is the decoding of its bytes, so strings with equal bytes are equal.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from datsrt.lib.chars import BY_BYTE
from datsrt.lib.data import List, items_of, to_list


@lru_cache(maxsize=8)  # a loop over a string's positions encodes it once
def encode(text: str) -> bytes:
    """The bytes of a string."""
    return text.encode("utf-8", "surrogateescape")


def decode(data: bytes) -> str:
    """The string of any bytes."""
    return data.decode("utf-8", "surrogateescape")


def length(text: str) -> int:
    return len(text) if text.isascii() else len(encode(text))


def char_at(text: str, position: int) -> str:
    return text[position] if text.isascii() else BY_BYTE[encode(text)[position]]


def substring(text: str, start: int, count: int) -> str:
    """At most `count` bytes from `start` on."""
    if text.isascii():
        return text[start : start + count]
    return decode(encode(text)[start : start + count])


def join(*parts: str) -> str:
    """The parts in a row. Bytes that meet may form a character."""
    text = "".join(parts)
    return text if text.isascii() else decode(encode(text))


def join_list(parts: List) -> str:
    return join(*items_of(parts))


def chars(text: str) -> str:
    """Has one character for each byte."""
    return text if text.isascii() else _escaped(text)


@lru_cache(maxsize=8)  # many short loops may each ask for one long text
def _escaped(text: str) -> str:
    return encode(text).decode("ascii", "surrogateescape")


def codes(text: str) -> Sequence[int]:
    """The code of each char."""
    return encode(text) if text.isascii() else memoryview(encode(text)).cast("b")


def explode(text: str) -> List:
    return to_list(chars(text))


def find(text: str, part: str) -> int:
    return encode(text).find(encode(part))


def find_last(text: str, part: str) -> int:
    return encode(text).rfind(encode(part))


def is_prefix(part: str, text: str) -> bool:
    return encode(text).startswith(encode(part))


def is_suffix(part: str, text: str) -> bool:
    return encode(text).endswith(encode(part))


def difference(left: str, right: str) -> int:
    """As C's `strcmp`: the difference between the first bytes that differ."""
    pairs = zip_longest(encode(left), encode(right), fillvalue=0)
    return next((x - y for x, y in pairs if x != y), 0)


def null() -> Any:
    """The missing string."""


def is_null(text: str | None) -> bool:
    return text is None
