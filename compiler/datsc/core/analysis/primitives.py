"""What the passes need to know about primitives."""

from __future__ import annotations

from datsc.core import ir
from datsc.core.traverse import walk


def _named(names: str) -> frozenset[str]:
    return frozenset(f"prim#{name}" for name in names.split())


# They cannot fail, read nothing that changes, and neither take nor give a closure.
ARITHMETIC = _named(
    "add sub mul neg fdiv lt le gt ge eq ne not abs min max band bor bxor bnot format_double"
    " array_length"
)
DIVISIONS = _named("idiv imod ndiv nmod")
BLOCKING = _named("send send_plainly recv wait close choose offer publish readable")
# Their one argument is the body of a thread, which takes this many ends.
STARTS_THREAD = {"prim#spawn": 0, "prim#create": 1, "prim#service": 1, "prim#create2": 2}
_NEEDS_SCHEDULER = BLOCKING | frozenset(STARTS_THREAD) | _named("link request")


def blocks(primitive: ir.Primitive) -> bool:
    return primitive.name in BLOCKING or primitive.name.startswith("pyasync#")


def needs_scheduler(primitive: ir.Primitive) -> bool:
    return primitive.name in _NEEDS_SCHEDULER or blocks(primitive)


def is_harmless(primitive: ir.Primitive) -> bool:
    """Whether the operation itself, apart from its arguments, has no effect and cannot fail."""
    if primitive.name in DIVISIONS:
        divisor = primitive.arguments[1]
        return isinstance(divisor, ir.Constant) and divisor.value != 0
    return primitive.name in ARITHMETIC


def is_integer(node: ir.Expression) -> bool:
    """Whether a value is sure to be an integer. The same primitives serve other types too."""
    match node:
        case ir.Constant():
            return type(node.value) is int
        case ir.Get():
            return node.local.hint == "int"
        case ir.Primitive("prim#add" | "prim#sub" | "prim#mul", [left, right]):
            return is_integer(left) and is_integer(right)
    return isinstance(node, ir.Primitive) and node.name in (*DIVISIONS, "prim#array_length")


def never_returns(node: ir.Expression) -> bool:
    return isinstance(node, ir.Raise) or (
        isinstance(node, ir.Primitive) and node.name == "prim#fail"
    )


_INERT = (
    ir.Constant,
    ir.Get,
    ir.Tuple,
    ir.Field,
    ir.Construct,
    ir.GetSlot,
    ir.HasConstructor,
    ir.If,
)


def has_no_effect(node: ir.Expression) -> bool:
    return all(
        is_harmless(inner) if isinstance(inner, ir.Primitive) else isinstance(inner, _INERT)
        for inner in walk(node)
    )


def is_stable(node: ir.Expression) -> bool:
    """Whether an expression has no effect, and the same value whenever it is evaluated."""
    return has_no_effect(node) and not any(
        (isinstance(inner, ir.Get) and inner.local.storage != "value")
        or (isinstance(inner, ir.GetSlot) and inner.constructor.mutable)
        for inner in walk(node)
    )
