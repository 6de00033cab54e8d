"""What is left of a type's values at run time, once its proofs and indices are erased."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.terms.counters import FIRST_STAMP
from datsc.check.terms.rewriting import sort_of, under_binders
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import ERROR, Arrow, Exists, Fun, Parameter, Record, Term, Var
from datsc.check.types.approximate import plain
from datsc.core import ir
from datsc.core.build import NOTHING

_HINTS = {"g0int": "int", "g0uint": "int", "g0float": "float", "bool0": "bool"}
_HINTS |= {"char0": "str", "string0": "str"}

_HIDDEN = Var("a", VTYPE, stamp=FIRST_STAMP)
ANY_LINEAR = Exists([_HIDDEN], (), _HIDDEN)


def as_closure(result: Term) -> Fun:
    """A linear lazy value is a closure of one boolean: true forces it, and false releases it."""
    return Fun([Parameter(ERROR)], Arrow("once"), result)


def is_erased(type: Term) -> bool:
    """Whether a value of this type is nothing at run time."""
    return sort_of(type).proof or under_binders(type) is ERROR


def field_code(code: ir.Expression, record: Record, position: int) -> ir.Expression:
    return code if record.is_bare else ir.Field(code, position - record.proofs)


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


def python_hint(type: Term) -> str:
    """The annotation for a value of this type in generated code, or ""."""
    if scalar := plain(type):
        return _HINTS[scalar.const.role]
    head = under_binders(type)
    if not isinstance(head, Record):
        return ""
    fields = [python_hint(field) for field in head.fields[head.proofs :]]
    if not fields or head.is_bare:
        return fields[0] if fields else "None"
    return f"tuple[{', '.join(fields)}]" if all(fields) and head.size < 20 else ""
