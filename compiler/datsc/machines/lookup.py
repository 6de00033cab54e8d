"""Finds a protocol by its name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from datsc.check.state.context import Context
from datsc.check.terms.terms import Const
from datsc.diagnostics.report import Report
from datsc.machines.machine import Machine, machine_of
from datsc.pipeline import Inputs, check
from datsc.resolve.tree import Symbol


def find_machine(inputs: Inputs, name: str, report: Report) -> Machine | list[str] | None:
    """The machine, or else the names that the program has one for. None for a faulty program."""
    checked = check(inputs, report)
    if checked is None:
        return None
    program, cx, _ = checked
    own = [symbol for symbol in cx.names.statics if not symbol.span.source.in_library]
    named = [symbol for symbol in reversed(own) if symbol.name == name]
    for _, machine in _machines(cx, named or program.library.statics(name)):
        return machine
    return list(dict.fromkeys(symbol.name for symbol, _ in _machines(cx, own)))


def _machines(cx: Context, symbols: Sequence[Symbol]) -> Iterator[tuple[Symbol, Machine]]:
    for symbol in symbols:
        for meaning in cx.static(symbol):
            if isinstance(meaning, Const) and (machine := machine_of(cx, meaning)):
                yield symbol, machine
