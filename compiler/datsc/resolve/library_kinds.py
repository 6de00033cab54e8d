"""ATS2 names each operation on numbers once for every kind. Here those names follow from rules."""

from __future__ import annotations

import re

_SIGNED = "int|lint|llint|sint|ssize|intptr|int8|int16|int32|int64"
_UNSIGNED = "uint|ulint|ullint|usint|size|uintptr|uint8|uint16|uint32|uint64"
_FLOATING = "float|double|ldouble"
_KIND = f"{_SIGNED}|{_UNSIGNED}|{_FLOATING}"
_FAMILY = "u?int|float"
_PRINT = "print|prerr|fprint"
_COMPARE = "lt|lte|gt|gte|eq|neq|compare"

# A name, and what it stands for.
_RULES = (
    (rf"(g[01](?:{_FAMILY})_[a-z]+)_(?:{_KIND})", r"\1"),
    (rf"(g[01](?:{_FAMILY})2(?:{_FAMILY}))_({_KIND})_({_KIND})", r"\1<\2_kind, \3_kind>"),
    (rf"(g[01](?:string2(?:{_FAMILY})|u?int2string))_({_KIND})", r"\1<\2_kind>"),
    (rf"({_PRINT})_(?:{_SIGNED})", r"\1_int"),
    (rf"({_PRINT})_(?:{_UNSIGNED})", r"\1_uint"),
    (rf"({_PRINT})_(?:{_FLOATING})", r"\1_double"),
    (rf"({_COMPARE})_(g[01]int)_int", r"\2_\1"),
    (r"([a-z]+)_int_float", r"\1_int_double"),
    (r"([a-z]+)_float_int", r"\1_double_int"),
    (r"fileref_load_(l?l?int|ul?l?int|float|double)", r"fileref_load<\1>"),
    (r"([a-z]+[0-9]*)_(float|ldouble)", r"\1<\2>"),
)


def general_form(name: str) -> str | None:
    """The text that a name for one kind stands for, such as `g0int_add` for `g0int_add_lint`."""
    if "_" not in name or not name.endswith(("int", "size", "float", "double", "ptr", *"8624")):
        return None  # most names, and so most programs, never compile the rules
    for pattern, replacement in _RULES:
        if found := re.fullmatch(pattern, name):
            return found.expand(replacement)
    return None
