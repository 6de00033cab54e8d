"""Sorts: the types of static terms."""

from __future__ import annotations

from typing import Literal

Kind = Literal["int", "bool", "type", "data", "tkind", "eff", "arrow", "unknown"]


_LONGEST_NAME = 200


class Sort:
    """A base sort, a `datasort`, or with `result` the sort of a static function."""

    __slots__ = ("is_index", "kind", "linear", "name", "parameters", "proof", "result")

    def __init__(self, name: str, kind: Kind, *, linear: bool = False, proof: bool = False) -> None:
        self.name = name
        self.kind = kind
        self.is_index = kind in ("int", "bool")  # the solver, not unification, decides equality
        self.linear = linear
        self.proof = proof
        self.parameters: tuple[Sort, ...] = ()
        self.result: Sort = self


INT = Sort("int", "int")
BOOL = Sort("bool", "bool")
TKIND = Sort("tkind", "tkind")
EFF = Sort("eff", "eff")
TYPE = Sort("type", "type")
VTYPE = Sort("vtype", "type", linear=True)
STORABLE = Sort("storable", "type", linear=True)
PROP = Sort("prop", "type", proof=True)
VIEW = Sort("view", "type", linear=True, proof=True)
UNKNOWN = Sort("_", "unknown")

BASE: dict[str, Sort] = {
    "int": INT,
    "char": INT,
    "bool": BOOL,
    "tkind": TKIND,
    "eff": EFF,
    "prop": PROP,
    "view": VIEW,
    "storable": STORABLE,
    **dict.fromkeys(["type", "t@ype", "t0ype", "t0p"], TYPE),
    **dict.fromkeys(
        ["vtype", "viewtype", "vt@ype", "viewt@ype", "vt0ype", "viewt0ype", "vt0p"], VTYPE
    ),
}


def arrow(parameters: tuple[Sort, ...], result: Sort) -> Sort:
    name = f"({', '.join(p.name for p in parameters)}) -> {result.name}"
    sort = Sort(name if len(name) <= _LONGEST_NAME else "(...) -> ...", "arrow")
    sort.parameters = parameters
    sort.result = result
    return sort


def type_sort(*, linear: bool, proof: bool) -> Sort:
    if proof:
        return VIEW if linear else PROP
    return VTYPE if linear else TYPE


def is_incomplete(sort: Sort) -> bool:
    if sort.kind == "arrow":
        return any(map(is_incomplete, (*sort.parameters, sort.result)))
    return sort is UNKNOWN


def same_kind(actual: Sort, expected: Sort) -> bool:
    """Whether the two agree, linearity aside."""
    if actual is UNKNOWN or expected is UNKNOWN:
        return True
    return actual is expected if actual.kind == "data" else actual.kind == expected.kind


def is_subsort(actual: Sort, expected: Sort) -> bool:
    if actual is expected or actual is UNKNOWN or expected is UNKNOWN:
        return True
    if actual.kind == expected.kind == "type":
        return (expected.linear or not actual.linear) and (actual.proof or not expected.proof)
    return (
        actual.kind == expected.kind == "arrow"
        and len(actual.parameters) == len(expected.parameters)
        and all(map(is_subsort, expected.parameters, actual.parameters))
        and is_subsort(actual.result, expected.result)
    )
