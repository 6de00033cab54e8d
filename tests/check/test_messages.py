"""Messages name types as programs do, and not as the library builds them."""

import re

import pytest

from support.command import datsc

TYPES = ["int", "int(1)", "lint", "uint", "size_t", "double", "float", "bool", "char", "string"]
OWN_NAMES = re.compile(r"\b(g[01](u?int|float)|\w+_kind|(bool|char|string)[01]|ch(nil|cons))\b")


@pytest.mark.parametrize(
    "function",
    [
        "fn f (ch: chpos(A)): void = channel_close(ch)",
        "fn f (x: list0(A)): list0(B) = x",
        "fn f (x: A): B = x",
        "fn f (x: A, y: B) = x + y",
        "fn f (ch: chpos(snd(A) :: snd(A) :: nil)): chpos(snd(B) :: snd(B) :: nil) = ch",
    ],
)
def test_no_message_shows_an_inner_name(write, function):
    lines = {function.replace("A", a).replace("B", b) for a in TYPES for b in TYPES}
    write("a.dats", "\n".join(sorted(lines)))
    status, text, _ = datsc("check", "--format", "json", "a.dats")
    assert status == 1
    assert [line for line in text.splitlines() if OWN_NAMES.search(line)] == []
