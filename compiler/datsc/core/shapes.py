"""What values look like to Python, for the annotations of generated code.

A shape is what the source declares, and no promise: a cast or an assignment can give a variable a
value of another. So shapes guide no optimisation, and `emit` checks each before it writes it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias


class Shape(NamedTuple):
    # A "node" is a datatype's fields in a sequence. A "nullable" is that, or None.
    kind: Literal[
        "any", "none", "bool", "int", "float", "str", "bytes", "tuple", "list", "node", "nullable",
        "function", "end", "service", "exception", "other",
    ]  # fmt: skip
    parts: tuple[Shape, ...] = ()
    name: str = ""  # of its typedef, datatype or protocol
    labels: tuple[str, ...] = ()  # of a record's fields


ANY, NONE = Shape("any"), Shape("none")
# Asked for only by `datsc build`, when the checker has solved every unknown.
LateShape: TypeAlias = Callable[[], Shape]


def unknown() -> Shape:
    return ANY
