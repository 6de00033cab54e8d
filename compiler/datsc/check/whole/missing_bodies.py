"""An `extern` that is used and never implemented. ATS2's linker minds only if the use can run."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.state.context import Context, declared_here
from datsc.check.state.entities import Definition
from datsc.check.state.templates import Instance, Use
from datsc.check.terms.rewriting import under_binders
from datsc.check.terms.terms import Fun
from datsc.check.whole.ordering import live_names
from datsc.core import build, ir
from datsc.diagnostics.report import Diagnostic
from datsc.diagnostics.source import Span


def missing_bodies(
    cx: Context, roots: Sequence[tuple[Use, Instance]], *, is_whole: bool
) -> list[ir.Statement]:
    """Reports each. Gives a placeholder to those which only unused code names.

    Files with no main are only a part of a program, unless `is_whole`: another may have the body.
    """
    own = [d for d in cx.names.externs if not d.in_library or d.name in ("main", "main0")]
    missing = [d for d in own if d.first_use and d.lacks_body]
    live = live_names(cx, roots) if missing and cx.names.main else set(missing)
    statements: list[ir.Statement] = []
    for definition in missing:
        assert definition.first_use
        diagnostic = _diagnostic(definition, definition.first_use)
        if not (is_whole or cx.names.main or definition.names_c):
            diagnostic = diagnostic._replace(severity="warning")
        elif definition not in live:
            diagnostic = diagnostic._replace(severity="warning")
            statements.append(_placeholder(definition))
        cx.report.add(diagnostic)
    return statements


def _placeholder(definition: Definition) -> ir.Statement:
    """A function that fails, or a value that nothing reads."""
    function = under_binders(definition.type)
    if not isinstance(function, Fun):
        return build.bound(definition.local, build.NOTHING, definition.span)
    parameters = [ir.Local("x") for _ in function.parameters[function.arrow.proofs :]]
    failure = ir.Match(build.NOTHING, (), ir.Site(definition.span))
    return ir.Define([(definition.local, ir.Lambda(parameters, failure, definition.span))])


def _diagnostic(definition: Definition, use: Span) -> Diagnostic:
    name = definition.name
    code, message = "name-unimplemented", f"{name} is declared, and never implemented"
    notes = [f"help: write implement {name}, or give datsc the file that does"]
    if definition.names_c:
        code, message = "unsupported-c", f"{name} is left to C, and calls of C are not supported"
        notes.append('help: a Python function is declared with = "py#module.name"')
    related = declared_here(name, definition.span)
    return Diagnostic(code, use, message, "", tuple(related), tuple(notes))
