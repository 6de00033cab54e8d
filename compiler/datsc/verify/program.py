"""Verifies a whole program."""

from __future__ import annotations

from contextlib import suppress
from enum import Enum, auto

from datsc.core import ir
from datsc.core.traverse import as_block, deep_recursion, definitions, top_level_locals
from datsc.diagnostics.report import CompileError, Diagnostic
from datsc.diagnostics.source import Source, Span
from datsc.verify.flow import Flow, PathEnds, Shared
from datsc.verify.states import Refusal


class Stage(Enum):
    CHECKED = auto()  # as the checker gives it: every linear value counts
    OPTIMISED = auto()  # after any pass: only what may hold an end or a resource counts
    FINAL = auto()  # after the last pass: each site must also hold exactly what is live


def verify(program: ir.Program, stage: Stage, after: str = "checking") -> None:
    """Raises an `internal-error` unless the program keeps the rules of ownership and sessions."""
    shared = Shared(strict=stage is Stage.CHECKED, final=stage is Stage.FINAL)
    functions = definitions(program.statements)
    shared.signatures = {local: function.type for local, function in functions.items()}
    # Functions come first: they can be called even if a top-level value never arrives.
    statements = sorted(program.statements, key=_makes_value)
    flow = Flow(shared)
    flow.places.lasting = top_level_locals(program)
    try:
        with deep_recursion(), suppress(PathEnds):
            flow.value(ir.Block(statements, as_block(program).result))
    except Refusal as refusal:
        span = shared.span or Span(Source(program.path, ""), 0, 0)
        message = f"after {after}, datsc's own verifier refuses this code: {refusal}"
        note = "this is a bug in datsc; please report it, with the program"
        raise CompileError(Diagnostic("internal-error", span, message, notes=(note,))) from refusal


def _makes_value(statement: ir.Statement) -> bool:
    """A linear closure is one: it has an owner, and takes what it captures, from its line on."""
    return isinstance(statement, ir.Bind) or any(
        local.owns or code.owns for local, code in statement.functions
    )
