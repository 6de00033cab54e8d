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


def _past_renamings(table: Any, state: int, target: int) -> int:
    """Skips the states that can only reduce by a rule such as `name : NAME`."""
    while len(actions := set(table.lr_action[target].values())) == 1:
        (action,) = actions
        if action >= 0 or not rule.productions[-action - 1].only_renames:
            break
        target = table.lr_goto[state][rule.productions[-action - 1].name]
    return target


def render(table: Any) -> str:
    """The text of `parsetab.py`. Tokens with the same action in a state form a shared set."""
    sets: dict[tuple[str, ...], int] = {}
    states = []
    for state, actions in sorted(table.lr_action.items()):
        grouped: dict[int, list[str]] = {}
        for kind, action in sorted(actions.items()):
            to = _past_renamings(table, state, action) if action > 0 else action
            grouped.setdefault(to, []).append(kind)
        row = [(sets.setdefault(tuple(kinds), len(sets)), to) for to, kinds in grouped.items()]
        gotos = {
            name: _past_renamings(table, state, to) for name, to in table.lr_goto[state].items()
        }
        states.append((row, gotos))
    tables = json.dumps([list(sets), states], separators=(",", ":"), sort_keys=True)
    return _TEMPLATE.format(tables=tables)


if __name__ == "__main__":
    Path(__file__).with_name("parsetab.py").write_text(render(build()), encoding="utf-8")
