"""Puts probes into a checked program: points at which a test can make it fail."""

from unittest.mock import patch

from datsc.core import ir
from datsc.core.analysis.primitives import can_fail
from datsc.core.build import effect
from datsc.core.passes import expand
from datsc.core.traverse import rebuild, rebuild_program, walk, with_body
from datsc.pipeline import optimised

PROBE = "rt#data.probe"  # the test that runs the program supplies it
_READY = ir.Get | ir.Constant | ir.Address | ir.Lambda


def with_probes(program):
    """They stand before each statement and call, and at the start of each function.

    The last two surround the moment at which a call's operands change hands.
    """
    return rebuild_program(program, _everywhere)


def with_few_probes(program):
    """Only functions with nothing linear start with one, so code with ends keeps its shape."""
    return rebuild_program(program, _in_plain_functions)


def _in_plain_functions(node):
    node = rebuild(node, _in_plain_functions)
    if isinstance(node, ir.Lambda) and not any(x.holds for x in (*node.parameters, *node.owns)):
        return with_body(node, _after_probe(node.span, node.body))
    return node


def _probe(span):
    return [] if span.source.in_library else [effect(ir.Primitive(PROBE, [], ir.Site(span)), span)]


def _is_probe(node):
    return isinstance(node, ir.Primitive) and node.name == PROBE


def _after_probe(span, node):
    if not _probe(span) or (isinstance(node, ir.Block) and _starts_with_probe(node)):
        return node
    return ir.Block(_probe(span), node)


def _starts_with_probe(block):
    return any(isinstance(s, ir.Bind) and _is_probe(s.value) for s in block.statements[:1])


def _is_step(node):
    """A block has probes of its own. Emptying a place is one step with the move before it."""
    if isinstance(node, ir.Set | ir.SetSlot):
        return not _empties(node.value)
    return not isinstance(node, ir.Block)


def _empties(value):
    is_record = isinstance(value, ir.Tuple)
    return any(map(_empties, value.items)) if is_record else isinstance(value, ir.Vacant)


def _everywhere(node):
    old, node = node, rebuild(node, _everywhere)
    match node:
        case ir.Lambda():
            return with_body(node, _after_probe(node.span, node.body))
        case ir.Block():
            statements = []
            for statement in node.statements:
                if isinstance(statement, ir.Bind) and _is_step(statement.value):
                    statements += _probe(statement.site.span)
                statements.append(statement)
            return ir.Block(statements, node.result)
        case ir.Primitive() if not can_fail(node):
            return node
        case ir.Call() if isinstance(old.function, ir.Call):
            # The optimiser knows a method, `xs.foreach()(f)`, by its two calls.
            return ir.Call(rebuild(old.function, _everywhere), node.arguments, node.site)
        case ir.Call() | ir.Primitive() if all(isinstance(a, _READY) for a in node.arguments):
            return _after_probe(node.site.span, node)
    return node


def optimise_as_without_probes(program):
    """Probes do not count in a function's size, so that it is inlined as it would be."""

    def weighs(node):
        if isinstance(node, ir.Block) and node.statements:
            return not all(isinstance(s, ir.Bind) and _is_probe(s.value) for s in node.statements)
        return not _is_probe(node)

    with patch.object(expand, "walk", lambda *a, **k: filter(weighs, walk(*a, **k))):
        return optimised(program)
