"""Builds the LALR tables with PLY. Run it as a module to rewrite `parsetab.py`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from ply import yacc

from datsc.syntax.grammar import START, rule
from datsc.syntax.tokens import KINDS

# The only tokens that may both go on with a `longest` rule and follow it: a dangling `else`, a
# further clause, and `where`. Each goes to the innermost construct.
_CONTINUATIONS = ("ELSE", "BAR", "WHERE", "WHERE_OPEN")

_TEMPLATE = '''"""LALR tables, written by `python -m datsc.syntax.generate`. Do not edit."""

# ruff: noqa: E501
# fmt: off
TABLES = {tables!r}
'''


def build() -> Any:
    """PLY's table, which lists its conflicts in `sr_conflicts` and `rr_conflicts`."""
    grammar = yacc.Grammar(KINDS)
    for kind in _CONTINUATIONS:
        grammar.set_precedence(kind, "right", 1)
    for production in rule.productions:
        grammar.add_production(production.name, list(production.symbols))
        # PLY would take a rule's precedence from its last token, and so hide conflicts.
        grammar.Productions[-1].prec = ("right", int(production.longest))
    grammar.set_start(START)
    return yacc.LRGeneratedTable(grammar, "LALR")


def render(table: Any) -> str:
    """The text of `parsetab.py`. Tokens with the same action in a state form a shared set."""
    sets: dict[tuple[str, ...], int] = {}
    states = []
    for state, actions in sorted(table.lr_action.items()):
        grouped: dict[int, list[str]] = {}
        for kind, action in sorted(actions.items()):
            grouped.setdefault(action, []).append(kind)
        row = [(sets.setdefault(tuple(kinds), len(sets)), to) for to, kinds in grouped.items()]
        states.append((row, table.lr_goto[state]))
    tables = json.dumps([list(sets), states], separators=(",", ":"), sort_keys=True)
    return _TEMPLATE.format(tables=tables)


if __name__ == "__main__":
    Path(__file__).with_name("parsetab.py").write_text(render(build()), encoding="utf-8")
