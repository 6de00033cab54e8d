"""Builds the LALR tables with PLY. Run it as a module to rewrite `parsetab.py`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cache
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


def _without_renamings(table: Any) -> Iterator[tuple[dict[str, int], dict[str, int]]]:
    """The actions and gotos of states that never reduce by a rule such as `name : NAME`.

    Half of a parser's reductions would be those. A new state says, for each next token, which of
    PLY's states such reductions would have led to, and acts as that one does.
    """
    states = [tuple(sorted(dict.fromkeys(table.lr_action[0], 0).items()))]
    numbers = {states[0]: 0}

    def past_renamings(below: int, state: int, kind: str) -> int:
        while (action := table.lr_action[state].get(kind, 0)) < 0:
            production = rule.productions[-action - 1]
            if not production.only_renames:
                break
            state = table.lr_goto[below][production.name]
        return state

    @cache
    def pushed(below: int, target: int) -> int:
        ends = [(k, past_renamings(below, target, k)) for k in sorted(table.lr_action[target])]
        state = tuple((kind, end) for kind, end in ends if kind in table.lr_action[end])
        if state not in numbers:
            numbers[state] = len(states)
            states.append(state)
        return numbers[state]

    for state in states:
        actions, gotos = {}, dict[str, int]()
        for kind, old in state:
            action = table.lr_action[old][kind]
            actions[kind] = pushed(old, action) if action > 0 else action
        for old in sorted({old for _, old in state}):
            for name, target in sorted(table.lr_goto[old].items()):
                if gotos.setdefault(name, pushed(old, target)) != pushed(old, target):
                    raise ValueError(f"two states that a renaming joins both go on with {name}")
        yield actions, gotos


def render(table: Any) -> str:
    """The text of `parsetab.py`. Tokens with the same action in a state form a shared set."""
    sets: dict[tuple[str, ...], int] = {}
    states = []
    for actions, gotos in _without_renamings(table):
        grouped: dict[int, list[str]] = {}
        for kind, action in actions.items():
            grouped.setdefault(action, []).append(kind)
        row = [(sets.setdefault(tuple(kinds), len(sets)), to) for to, kinds in grouped.items()]
        states.append((row, gotos))
    tables = json.dumps([list(sets), states], separators=(",", ":"), sort_keys=True)
    return _TEMPLATE.format(tables=tables)


if __name__ == "__main__":
    Path(__file__).with_name("parsetab.py").write_text(render(build()), encoding="utf-8")
