"""The table of primitives: what each one does, and how it treats each argument.

It lists every "prim#" name. `emit/primitives.py` and `explore/` give them their meanings. An "rt#"
or "py#" call is not listed, and is assumed to have an effect.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from datsc.core import ir
from datsc.core.traverse import walk


class Mode(Enum):
    """What a primitive does with an argument."""

    READ = auto()  # it is never linear, such as a number or a reference
    BORROW = auto()  # if it is linear, the caller still owns it afterwards
    TAKE = auto()  # if it is linear, the caller gives it up


class Effect(Enum):
    PURE = auto()  # cannot fail, reads nothing that changes, and neither takes nor gives a closure
    MARKS = auto()  # does nothing at run time, and must stay where it is
    DIVIDES = auto()  # pure, unless the second argument is zero
    ACTS = auto()  # may fail, or read or change something, within its own thread
    SCHEDULES = auto()  # involves other threads, but never waits for one
    BLOCKS = auto()  # may wait while other threads run


class Signature(NamedTuple):
    effect: Effect
    modes: tuple[Mode, ...]  # one for each argument
    repeats: bool = False  # the last argument may come any number of times
    thread_ends: int | None = None  # the last argument is a new thread's body, with so many ends

    def accepts(self, count: int) -> bool:
        return count >= len(self.modes) - 1 if self.repeats else count == len(self.modes)


_READ, _BORROW, _TAKE = Mode.READ, Mode.BORROW, Mode.TAKE
_TABLE = {
    # Numbers, truth values and text
    "add sub mul fdiv min max band bor bxor": Signature(Effect.PURE, (_READ, _READ)),
    "lt le gt ge eq ne": Signature(Effect.PURE, (_BORROW, _BORROW)),
    "neg not abs bnot format_double format_int": Signature(Effect.PURE, (_READ,)),
    "idiv imod ndiv nmod": Signature(Effect.DIVIDES, (_READ, _READ)),
    "shl shr": Signature(Effect.ACTS, (_READ, _READ)),
    "ord chr to_float": Signature(Effect.ACTS, (_READ,)),
    # Whether an instance of a template runs only the library's code. Linking gives the answer.
    "is_default": Signature(Effect.PURE, (_READ,)),
    # Casts and frees, which the pass `tidy` removes
    "identity": Signature(Effect.ACTS, (_TAKE,)),
    "ignore": Signature(Effect.ACTS, (_TAKE,), repeats=True),
    # Marks of ownership, which `ir` describes, and a step that can fail though it has no site
    "release retype": Signature(Effect.MARKS, (_TAKE,), repeats=True),
    "cast": Signature(Effect.MARKS, (_TAKE,)),
    "fallible": Signature(Effect.ACTS, (_TAKE,)),
    # References, arrays and lazy values
    "ref_new delay": Signature(Effect.ACTS, (_TAKE,)),
    "ref_get force": Signature(Effect.ACTS, (_READ,)),
    "ref_set": Signature(Effect.ACTS, (_READ, _TAKE)),
    "array_length": Signature(Effect.PURE, (_BORROW,)),
    "array_get": Signature(Effect.ACTS, (_BORROW, _READ)),
    "array_set": Signature(Effect.ACTS, (_BORROW, _READ, _TAKE)),
    # These take an exception for an index that is too large, an array, and one or two indices that
    # are not negative. The second also takes the new item.
    "item": Signature(Effect.ACTS, (_TAKE, _READ, _READ, _READ), repeats=True),
    "set_item": Signature(Effect.ACTS, (_TAKE, _READ, _READ, _READ, _READ), repeats=True),
    # The dict of a hash table, which `datsrt.lib.tables` describes
    "table_get table_pop": Signature(Effect.ACTS, (_READ, _READ)),
    "table_put": Signature(Effect.ACTS, (_READ, _READ, _READ)),
    # Python's own lists, which the pass `lists` brings in
    "new_list": Signature(Effect.ACTS, ()),
    "append": Signature(Effect.ACTS, (_READ, _READ)),
    # The process. The pass `prints` turns each kind of print into "print".
    "print_int print_bool print_char print_double": Signature(Effect.ACTS, (_READ,)),
    "print_string": Signature(Effect.ACTS, (_BORROW,)),
    "print_newline argv": Signature(Effect.ACTS, ()),
    "print": Signature(Effect.ACTS, (_BORROW,), repeats=True),
    "fail exit": Signature(Effect.ACTS, (_READ,)),
    "assert": Signature(Effect.ACTS, (_READ, _READ), repeats=True),
    "readable": Signature(Effect.BLOCKS, (_READ, _READ)),
    # Channels
    "send send_plainly": Signature(Effect.BLOCKS, (_BORROW, _TAKE)),
    "choose": Signature(Effect.BLOCKS, (_BORROW, _READ)),
    "try_send_both": Signature(Effect.ACTS, (_BORROW, _READ, _TAKE)),  # takes only if it gives true
    "recv offer": Signature(Effect.BLOCKS, (_BORROW,)),
    "wait close": Signature(Effect.BLOCKS, (_TAKE,)),
    "link": Signature(Effect.SCHEDULES, (_TAKE, _TAKE)),
    # Roles, which `check.protocols.operations` describes. Each closure is a new thread's body.
    "role_create": Signature(Effect.SCHEDULES, (_TAKE, _TAKE), repeats=True, thread_ends=1),
    "role_send": Signature(Effect.BLOCKS, (_BORROW, _READ, _READ, _TAKE)),
    "role_recv role_offer": Signature(Effect.BLOCKS, (_BORROW, _READ)),
    "role_take": Signature(Effect.ACTS, (_BORROW, _READ)),
    "role_ready": Signature(Effect.BLOCKS, (_BORROW, _READ, _BORROW)),
    "role_close": Signature(Effect.BLOCKS, (_TAKE,)),
    # Threads and services
    "spawn": Signature(Effect.SCHEDULES, (_TAKE,), thread_ends=0),
    "create": Signature(Effect.SCHEDULES, (_TAKE,), thread_ends=1),
    "create_client": Signature(Effect.SCHEDULES, (_TAKE,), thread_ends=1),
    "create2": Signature(Effect.SCHEDULES, (_TAKE,), thread_ends=2),
    "service": Signature(Effect.SCHEDULES, (_READ,), thread_ends=1),
    "pool": Signature(Effect.SCHEDULES, (_READ, _READ, _READ), thread_ends=1),
    "request": Signature(Effect.SCHEDULES, (_READ,)),
    "publish": Signature(Effect.BLOCKS, (_READ, _READ, _READ)),
    "lookup": Signature(Effect.ACTS, (_READ, _READ)),
    # Races. The last two take an end too.
    "race_make": Signature(Effect.SCHEDULES, ()),
    "race_free": Signature(Effect.ACTS, (_TAKE,)),
    "race_size": Signature(Effect.ACTS, (_BORROW,)),
    "race_add": Signature(Effect.SCHEDULES, (_BORROW, _TAKE), thread_ends=0),
    "race_next": Signature(Effect.BLOCKS, (_BORROW,)),
    "ready_before": Signature(Effect.BLOCKS, (_BORROW, _BORROW)),
    "cancel": Signature(Effect.BLOCKS, (_TAKE,)),
}
PRIMITIVES = {f"prim#{name}": row for names, row in _TABLE.items() for name in names.split()}
STARTS_THREAD = {
    name: row.thread_ends for name, row in PRIMITIVES.items() if row.thread_ends is not None
}


def effect_of(primitive: ir.Primitive) -> Effect:
    if row := PRIMITIVES.get(primitive.name):
        return row.effect
    return Effect.BLOCKS if primitive.name.startswith(("pyasync#", "ioasync#")) else Effect.ACTS


def blocks(primitive: ir.Primitive) -> bool:
    return effect_of(primitive) is Effect.BLOCKS


def needs_scheduler(primitive: ir.Primitive) -> bool:
    return effect_of(primitive) in (Effect.SCHEDULES, Effect.BLOCKS)


def is_harmless(primitive: ir.Primitive) -> bool:
    """Whether the operation itself, apart from its arguments, has no effect and cannot fail."""
    effect = effect_of(primitive)
    if effect is Effect.DIVIDES:
        divisor = primitive.arguments[1]
        return isinstance(divisor, ir.Constant) and divisor.value != 0
    return effect is Effect.PURE


def can_fail(primitive: ir.Primitive) -> bool:
    return not is_harmless(primitive) and effect_of(primitive) is not Effect.MARKS


def is_integer(node: ir.Expression) -> bool:
    """Whether a value is sure to be an integer. The same primitives serve other types too."""
    match node:
        case ir.Constant():
            return type(node.value) is int
        case ir.Get():
            return node.local.hint == "int"
        case ir.Primitive("prim#add" | "prim#sub" | "prim#mul", [left, right]):
            return is_integer(left) and is_integer(right)
        case ir.Primitive():
            return effect_of(node) is Effect.DIVIDES or node.name == "prim#array_length"
    return False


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
