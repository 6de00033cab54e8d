"""Large programs resolve, larger ones meet a limit, and damaged ones never crash."""

import random
import re
from pathlib import Path

import pytest

from datsc.resolve import macros
from datsc.resolve.context import MAX_DEPTH
from support.resolving import codes

LARGE = {
    "function": "fun f (x) = let\n" + "val x = x\n" * 10_000 + "in x end",
    "else-if": "val x = " + "if true then 1 else " * 1000 + "0",
    "list": "val x = " + "1 :: " * 5000 + "nil ()",
}
OVER = MAX_DEPTH + 1
TOO_DEEP = {
    "sum": "val x = " + "1 + " * OVER + "1",
    "let": "val x = " + "let val x = " * (OVER // 2) + "1" + " in x end" * (OVER // 2),
    "pattern": "val " + "_ :: " * OVER + "_ = 1",
    "type": "typedef t = " + "int -> " * OVER + "int",
}


@pytest.mark.parametrize("name", LARGE)
def test_large_programs(name):
    assert codes(LARGE[name]) == []


@pytest.mark.parametrize("name", TOO_DEEP)
def test_nesting_is_limited(name):
    assert codes(TOO_DEEP[name]) == ["limit-nesting"]


def test_macro_growth_is_limited(monkeypatch):
    monkeypatch.setattr(macros, "MAX_EXPANDED_CHARACTERS", 10_000)
    text = "macdef m (x) = ,(x) + ,(x) val y = " + "m (" * 60 + "1" + ")" * 60
    assert codes(text) == ["limit-macro"]


def test_include_growth_is_limited():
    files = {f"{n}.hats": f'#include "{n + 1}.hats" ' * 2 for n in range(40)} | {"40.hats": ""}
    assert codes('#include "0.hats"', files) == ["limit-include"]


def test_damaged_programs_get_ordinary_errors():
    forms = (Path(__file__).parents[1] / "syntax/forms.dats").read_text(encoding="utf-8")
    lines = [re.findall(r"\s*(?:[\w$#@]+|\S)", line) for line in forms.splitlines()[1:] if line]
    pool = [piece for line in lines for piece in line]
    chance = random.Random(0)
    families = set()
    for _ in range(1500):
        pieces = [*chance.choice(lines), " ", *chance.choice(lines)]
        at = chance.randrange(len(pieces))
        pieces[at : at + chance.randrange(3)] = chance.sample(pool, chance.randrange(3))
        families.update(code.partition("-")[0] for code in codes("".join(pieces)))
    assert families - {"type", "protocol"} == {"syntax", "name", "unsupported"}  # for datasession
