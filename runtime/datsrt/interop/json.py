"""JSON by type. docs/json.md has the forms.

`encode` and `decode` give each index that they meet to the caller's `Constraints`, for the caller
to finish. They raise `Mismatch`, and `path_of` tells where its fault lies.
"""

from __future__ import annotations

import json
import math
import re
from base64 import b64decode, b64encode
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

from datsrt.errors import JsonError
from datsrt.interop import mappings
from datsrt.interop.conversion import Compound, ToAts, ToPython
from datsrt.types.constraints import Constraints, Mismatch, Place
from datsrt.types.descriptors import Node, Term, evaluate, read

DEEPEST = 1000  # arrays and objects inside each other
MOST_DIGITS = 640  # Python converts so many under any setting, and more take quadratic time

_TOO_LARGE = 10**MOST_DIGITS
_NO_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', re.DOTALL)
_SURROGATE = re.compile("[\ud800-\udfff]")
_INTEGER = re.compile(rf"0|-?[1-9][0-9]{{0,{MOST_DIGITS - 1}}}")
_LONGEST_SHOWN = 40
_WANTED: dict[str, tuple[str, tuple[type, ...]]] = {
    "int": ("an integer", (int,)),
    "uint": ("an integer", (int,)),
    "float": ("a number", (int, float)),
    "bool": ("true or false", (bool,)),
    **dict.fromkeys(("string", "char", "bytes"), ("a string", (str,))),
    "list": ("an array", (list,)),
}


class _Object(dict[str, Any]):
    repeated: str | None = None  # a key that the text has twice


class _Unfit(str):
    """Stands for a number that no type takes, until its path is known. The text says why."""


class Encoder:
    """`json_encode` at one type, for generated code."""

    def __init__(self, descriptor: str) -> None:
        self._type, _, self._free = read(descriptor)

    def __call__(self, value: Any) -> str:
        known = Constraints(trusting=True)
        try:
            return encode(value, evaluate(self._type, known.bind(self._free, ())), known)
        except Mismatch as mismatch:
            raise JsonError(path_of(mismatch), str(mismatch)) from None


class Decoder:
    """`json_decode` at one type, for generated code."""

    def __init__(self, descriptor: str) -> None:
        self._type = read(descriptor).root

    def __call__(self, text: str) -> Any:
        wanted = Constraints()
        try:
            value = decode(text, self._type, wanted)
            wanted.finish()
        except Mismatch as mismatch:
            raise JsonError(path_of(mismatch), str(mismatch)) from None
        return value


def encode(value: Any, type: Term, constraints: Constraints) -> str:
    return write(to_data(value, type, constraints))


def decode(text: str, type: Term, constraints: Constraints) -> Any:
    return from_data(parse(text), type, constraints)


def to_data(value: Any, type: Term, constraints: Constraints) -> Any:
    """An ATS value as data for `write`, alone or as a part of other data."""
    return _ToJson(constraints, sealed=False).convert(value, type)


def from_data(data: Any, type: Term, constraints: Constraints) -> Any:
    """The ATS value of what `parse` gave, or of a part of that."""
    return _FromJson(constraints, sealed=False).convert(data, type)


def write(data: Any) -> str:
    try:
        return json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    except RecursionError:
        raise Mismatch("the nesting is too deep") from None


def parse(text: str) -> Any:
    """Checks the syntax and the depth. Use `members` on an object that `from_data` will not see."""
    if text.count("[") + text.count("{") > DEEPEST:  # Python's parser would overflow the C stack
        steps = (1 if bracket in "[{" else -1 for bracket in _NO_BRACKET.sub("", text))
        if max(accumulate(steps), default=0) > DEEPEST:
            raise Mismatch(f"the nesting is deeper than {DEEPEST}")
    try:
        return _PARSER.decode(text)
    except json.JSONDecodeError as error:
        what = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
        raise Mismatch(f"no JSON: {what} at line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise Mismatch("the nesting is too deep") from None


def members(data: Any, place: Place = None) -> dict[str, Any]:
    """Those of a parsed object. Refuses anything else, and an object that has a key twice."""
    if not isinstance(data, _Object):
        raise _unexpected("an object", data)
    if data.repeated is not None:
        raise Mismatch("this key is given twice", place=(place, data.repeated))
    return data


def path_of(mismatch: Mismatch) -> str:
    steps, place = [], mismatch.place
    while place:
        place, step = place
        if isinstance(step, str) and step.isidentifier() and len(step) <= _LONGEST_SHOWN:
            steps.append(f".{step}")
        else:
            steps.append(f"[{_shown(step)}]")
    return "$" + "".join(reversed(steps))


def _object(pairs: list[tuple[str, Any]]) -> _Object:
    made = _Object(pairs)
    if len(made) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                made.repeated = key
                break
            seen.add(key)
    return made


def _integer(digits: str) -> int | _Unfit:
    if len(digits.removeprefix("-")) > MOST_DIGITS:
        return _Unfit(f"a number of more than {MOST_DIGITS} digits")
    return int(digits)


def _real(digits: str) -> float | _Unfit:
    return number if math.isfinite(number := float(digits)) else _Unfit("a number out of range")


_PARSER = json.JSONDecoder(
    object_pairs_hook=_object, parse_int=_integer, parse_float=_real, parse_constant=_Unfit
)


def _shown(data: Any) -> str:
    if isinstance(data, _Unfit):
        return str(data)
    if isinstance(data, list):
        return f"an array of {len(data)}"
    text = "an object" if isinstance(data, dict) else json.dumps(data)
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."


def _unexpected(wanted: str, value: object) -> Mismatch:
    return Mismatch(f"expected {wanted}, found {_shown(value)}")


def _check_text(text: str) -> None:
    if not text.isascii() and _SURROGATE.search(text):
        raise Mismatch("the string is not valid Unicode")


class _ToJson(ToPython):
    in_bulk = False
    deepest = DEEPEST

    def _step(self, value: Any, type: Term) -> Any:
        result = super()._step(value, type)
        if isinstance(result, str):
            _check_text(result)
        elif isinstance(result, bytes):
            return b64encode(result).decode()
        elif isinstance(result, float) and not math.isfinite(result):
            raise Mismatch(f"JSON has no number for {result}")
        elif isinstance(result, int) and abs(result) >= _TOO_LARGE:
            raise Mismatch(f"the number has more than {MOST_DIGITS} digits")
        return result


class _FromJson(ToAts):
    in_bulk = False
    unexpected = staticmethod(_unexpected)

    def _step(self, value: Any, type: Term) -> Any:
        shape = self._shape(type)
        if shape in _WANTED:
            wanted, classes = _WANTED[shape]
            if value.__class__ not in classes:
                raise _unexpected(wanted, value)
            if isinstance(value, str):
                _check_text(value)
                value = _from_base64(value) if shape == "bytes" else value
        elif isinstance(type, Node) and shape == "tuple" and not type.parts and value is not None:
            raise _unexpected("null", value)
        return super()._step(value, type)

    def _measure(self, type: Node, index: int) -> None:
        length = evaluate(type.parts[-1])
        if type.head.form == "list" and isinstance(length, int) and length != index:
            raise Mismatch(f"expected {length} item{'s' * (length != 1)}, found {index}")
        super()._measure(type, index)

    def _items(self, value: Any, count: int) -> Sequence[Any]:
        if not isinstance(value, list) or len(value) != count:
            raise _unexpected(f"an array of {count}", value)
        return value

    def _fields(self, value: Any, type: Node) -> list[Any]:
        place = self.constraints.place
        for key in members(value, place):
            if key not in type.head:
                known = ", ".join(type.head)
                raise Mismatch(f"unknown key; the keys are {known}", place=(place, key))
        for label, field in zip(type.head, type.parts, strict=True):
            if label not in value and not self.is_option(field):
                raise Mismatch("this key is missing", place=(place, label))
        return [value.get(label) for label in type.head]

    def _entries(self, value: Any, type: Node) -> Iterable[tuple[Any, Any]]:
        place = self.constraints.place
        entries = members(value, place).items()
        if mappings.key_type(type).kind not in ("int", "uint"):
            return entries
        for key in value:
            if not _INTEGER.fullmatch(key):
                raise Mismatch("expected a key that is an integer", place=(place, key))
        return [(int(key), item) for key, item in entries]

    def _data(self, value: Any, type: Node) -> Compound | Any:
        if isinstance(value, _Unfit):
            raise _unexpected(f"a {type.head.name}", value)
        return super()._data(value, type)


def _from_base64(text: str) -> bytes:
    try:
        return b64decode(text, validate=True)
    except ValueError:
        raise _unexpected("base64", text) from None
