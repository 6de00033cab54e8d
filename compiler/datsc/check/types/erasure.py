"""What is left of a type's values at run time, once its proofs and indices are erased."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from datsc.check.terms.counters import FIRST_STAMP
from datsc.check.terms.rewriting import sort_of, under_binders
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import ERROR, App, Arrow, Exists, Fun, Parameter, Record, Term, Var
from datsc.core import ir
from datsc.core.build import NOTHING

_FOLDED: dict[str, Callable[..., int | float]] = {
    f"prim#{name}": getattr(operator, name) for name in ("add", "sub", "mul", "neg")
}

_HIDDEN = Var("a", VTYPE, stamp=FIRST_STAMP)
ANY_LINEAR = Exists([_HIDDEN], (), _HIDDEN)
_HINTS = {"g0int": "int", "g0uint": "int", "string0": "str"}


def as_closure(result: Term) -> Fun:
    """A linear lazy value is a closure of one boolean: true forces it, and false releases it."""
    return Fun([Parameter(ERROR)], Arrow("once"), result)


def is_erased(type: Term) -> bool:
    """Whether a value of this type is nothing at run time."""
    return sort_of(type).proof or under_binders(type) is ERROR


def is_void(type: Term) -> bool:
    head = under_binders(type)
    return isinstance(head, Record) and len(head.fields) == head.proofs


def field_code(code: ir.Expression, record: Record, position: int) -> ir.Expression:
    return code if record.is_bare else ir.Field(code, position - record.proofs, False, record.names)


def tuple_code(record: Record, fields: Sequence[ir.Expression]) -> ir.Expression:
    """A record's value, from the fields that are not proofs."""
    if not fields:
        return NOTHING
    return fields[0] if record.is_bare else ir.Tuple(fields)


def erased_value(type: Term) -> ir.Expression:
    """What stands for a proof at run time, where a pattern may take a tuple of them apart."""
    record = under_binders(type)
    if not isinstance(record, Record):
        return NOTHING
    return tuple_code(record, [erased_value(field) for field in record.fields[record.proofs :]])


def named_constant(code: ir.Expression, name: str) -> ir.Expression:
    """Gives the name of a `#define` to its code, if that is a literal or arithmetic on some."""
    value = _value_of(code) if name else None
    return code if value is None else ir.Named(value, name)


def _value_of(code: ir.Expression) -> int | float | str | None:
    if isinstance(code, ir.Constant):
        return code.value
    if isinstance(code, ir.Primitive) and code.name in _FOLDED:
        values = [_value_of(argument) for argument in code.arguments]
        if all(isinstance(value, (int, float)) and abs(value) < 2**64 for value in values):
            return _FOLDED[code.name](*values)
    return None


def scalar_hint(type: Term) -> str:
    """For `ir.Local.hint`."""
    head = under_binders(type)
    if isinstance(head, Record) and head.is_bare:
        return scalar_hint(head.fields[-1])
    return _HINTS.get((head.const.plain or head.const).role, "") if isinstance(head, App) else ""
