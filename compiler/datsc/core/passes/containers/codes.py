"""Loops over a string read its chars, or just their codes, from a sequence that is made once.

A string is indexed by its bytes, so `text[i]` alone has to ask each time whether the text is ASCII.
"""

from __future__ import annotations

from collections import Counter

from datsc.core import ir
from datsc.core.passes.iteration import as_iterate, can_iterate, self_calls
from datsc.core.traverse import as_block, bound_by, rebuild, rebuild_program, used_locals, walk

_CHAR_AT = "rt#strings.char_at"


def hoist_chars(program: ir.Program) -> ir.Program:
    if not any(_operand(node, _CHAR_AT) for node in walk(as_block(program))):
        return program
    program = rebuild_program(program, _with_loops)
    program.statements = [_as_loops(statement) for statement in program.statements]
    return rebuild_program(program, _hoisted)


def _with_loops(node: ir.Expression) -> ir.Expression:
    node = rebuild(node, _with_loops)
    if isinstance(node, ir.Block):
        node.statements = [_as_loops(statement) for statement in node.statements]
    return node


def _as_loops(statement: ir.Statement) -> ir.Statement:
    """A function that calls itself to go along a string gets a place before its loop."""

    def loop(name: ir.Local, function: ir.Lambda) -> ir.Lambda:
        nodes = list(walk(function))
        is_simple = not any(
            isinstance(node, ir.Iterate | ir.Try) or any(x.holds for x in bound_by(node))
            for node in nodes
        )
        if is_simple and _texts(function.body) and self_calls(name, function.body):
            return as_iterate(name, function) if can_iterate(name, function) else function
        return function

    if isinstance(statement, ir.Define):
        return ir.Define([(name, loop(name, function)) for name, function in statement.functions])
    return statement


def _texts(code: ir.Expression) -> dict[ir.Local, ir.Site]:
    """The strings that the code indexes, and does not bind."""
    nodes = list(walk(code, into_functions=False))
    own = {local for node in nodes for local in bound_by(node)}
    return {
        text: node.site
        for node in nodes
        if isinstance(node, ir.Primitive) and (text := _variable(_operand(node, _CHAR_AT)))
        if text.hint == "str" and text.storage == "value" and text not in own
    }


def _hoisted(node: ir.Expression) -> ir.Expression:
    if not isinstance(node, ir.Iterate | ir.Loop) or not (texts := _texts(node)):
        return rebuild(node, _hoisted)
    chars = {text: ir.Local("items") for text in texts}

    def read(inner: ir.Expression) -> ir.Expression:
        if isinstance(inner, ir.Lambda):
            return inner
        inner = rebuild(inner, read)
        text = _variable(_operand(inner, _CHAR_AT))
        if isinstance(inner, ir.Primitive) and text and text in chars:
            inner.name, inner.arguments = (
                "prim#array_get",
                [ir.Get(chars[text]), inner.arguments[1]],
            )
        elif (text := _variable(_operand(inner, "rt#strings.length"))) and text in chars:
            return ir.Primitive("prim#array_length", [ir.Get(chars[text])], texts[text])
        return inner

    statements = [
        ir.Bind(ir.Anything(chars[x]), ir.Primitive("rt#strings.chars", [ir.Get(x)], site), site)
        for x, site in texts.items()
    ]
    return ir.Block(statements, rebuild(read(node), _hoisted))


def use_char_codes(program: ir.Program) -> ir.Program:
    """Where each char of a sequence is only compared with constants, or asked for its code."""
    nodes = list(walk(as_block(program)))
    bound = {
        each.pattern.local: each.value
        for node in nodes
        if isinstance(node, ir.Block)
        for each in node.statements
        if isinstance(each, ir.Bind) and isinstance(each.pattern, ir.Anything)
        if each.pattern.local and each.pattern.local.storage == "value"
    }
    texts = {local for local, value in bound.items() if _operand(value, "rt#strings.chars")}
    if not texts:
        return program

    def text_of(char: ir.Expression | None) -> ir.Local | None:
        local = _variable(char)
        read = bound.get(local) if local else char
        return _variable(_operand(read, "prim#array_get")) if read else None

    chars = {local: text for local in bound if (text := text_of(ir.Get(local))) in texts}
    coded = [char for node in nodes if (char := _operand(node, "rt#chars.code"))]
    harmless = [*coded, *filter(None, map(_compared, nodes))]
    # Each use of a sequence, or of a variable with one of its chars, has to be accounted for.
    left: Counter[ir.Local | None] = Counter()
    left.update(chars.get(x, x) for x in used_locals(as_block(program)))
    left.subtract([*chars.values(), *map(text_of, harmless)])
    left.subtract(_variable(_operand(node, "prim#array_length")) for node in nodes)
    texts = {text for text in texts.intersection(map(text_of, coded)) if text and not left[text]}
    sources = {bound[text] for text in texts}

    def rewrite(old: ir.Expression) -> ir.Expression:
        node = rebuild(old, rewrite)
        if not isinstance(node, ir.Primitive):
            return node
        if old in sources:
            node.name = "rt#strings.codes"
        elif text_of(_operand(old, "rt#chars.code")) in texts:
            return node.arguments[0]
        elif text_of(_compared(old)) in texts:
            char, constant = node.arguments
            node.arguments = [char, ir.Primitive("rt#chars.code", [constant], node.site)]
        return node

    for variable, source in chars.items():
        if source in texts:
            variable.hint = "int"
    return rebuild_program(program, rewrite)


def _operand(node: ir.Expression, name: str) -> ir.Expression | None:
    return node.arguments[0] if isinstance(node, ir.Primitive) and node.name == name else None


def _variable(node: ir.Expression | None) -> ir.Local | None:
    return node.local if isinstance(node, ir.Get) else None


def _compared(node: ir.Expression) -> ir.Expression | None:
    match node:
        case ir.Primitive("prim#eq" | "prim#ne", [char, ir.Constant(str(constant))]):
            return char if len(constant) == 1 else None
    return None
