"""The loop of a function that tail-calls itself, as a person would write it."""

from __future__ import annotations

import ast
from collections.abc import Sequence

from datsc.core import ir
from datsc.core.traverse import site_of, tails, used_locals, walk
from datsc.emit import nodes
from datsc.emit.suite import Suite


def write_loop(out: Suite, body: Suite, *, runs_often: bool) -> None:
    """Adds a loop whose body ends each of its paths with `continue`, `return` or `raise`."""
    body.drop_final(ast.Continue)
    # CPython 3.11 does not count the rounds of `while test:` when it looks for code to specialise,
    # so that form is slower in a function that is called only a few times.
    match body.statements:
        case [ast.If(test, leaving, []), *rest] if runs_often and _leaves_loop(leaving):
            out.add(ast.While(nodes.negate(test), rest or [ast.Pass()], []), body)
            for statement in leaving:
                out.add(statement)
        case _:
            out.add(ast.While(ast.Constant(True), body.body(), []), body, exits=True)


def _leaves_loop(statements: list[ast.stmt]) -> bool:
    inside = (node for statement in statements for node in ast.walk(statement))
    return isinstance(statements[-1], ast.Return | ast.Raise) and not any(
        isinstance(node, ast.Continue) for node in inside
    )


def changed_parameters(
    parameters: Sequence[ir.Local], recur: ir.Recur
) -> dict[ir.Local, ir.Expression]:
    """A mutable parameter always counts, since a later argument might set it."""
    return {
        parameter: argument
        for parameter, argument in zip(parameters, recur.arguments, strict=True)
        if parameter.storage == "mutable"
        or not (isinstance(argument, ir.Get | ir.Address) and argument.local is parameter)
    }


def successor_of(
    parameter: ir.Local, parameters: Sequence[ir.Local], rest: ir.Block
) -> ir.Local | None:
    """The variable that becomes a parameter's next value, if `rest` has no use for the old one.

    The two can then share a name: `head, xs = xs`.
    """
    held = [local for node in walk(rest) if (site := site_of(node)) for local in site.held]
    if parameter in held or parameter in used_locals(rest):
        return None
    for tail in tails(rest):
        if isinstance(tail, ir.Recur):
            argument = tail.arguments[parameters.index(parameter)]
            if isinstance(argument, ir.Get) and argument.local.storage == "value":
                return argument.local
    return None
