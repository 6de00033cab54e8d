"""Messages as bytes.

A message is one flat MessagePack array: the scalars of its value from left to right, each datatype
node led by its constructor's position. The type says how to read them, so bytes can never name a
class or a function, and a value of any depth needs no recursion.

    int              an integer; beyond 64 bits, big-endian two's complement in a bin
    string, char     UTF-8 in a bin
    channel end      the names of the pipe that it reads and of the one that it writes
    role's end       a channel end for each other role
    service          its name and its fingerprint
    label            its position
    role's message   its label's number, and then its payloads
    close            nothing
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Protocol

import msgspec

from datsrt.channels import End
from datsrt.lib import strings
from datsrt.named_services import Requestable
from datsrt.types.checking import check_indices
from datsrt.types.constraints import Constraints, Mismatch
from datsrt.types.descriptors import Term
from datsrt.types.protocols import ENDS
from datsrt.types.shapes import Pair, Shape, Step

_Token = int | float | bool | bytes
_encode = msgspec.msgpack.Encoder().encode
_decode = msgspec.msgpack.Decoder(list[_Token]).decode
_AS_THEY_ARE = {"float": float, "bool": bool, "bytes": bytes}
_SMALLEST, _LARGEST = -(1 << 63), (1 << 64) - 1
_CLOSE = _encode([])


class Carrier(Protocol):
    """Moves the values that are no plain data."""

    def export_end(self, end: End, shape: Shape) -> tuple[str, str]: ...

    def adopt_end(self, inlet: str, outlet: str, shape: Shape) -> End: ...

    def export_service(self, service: Requestable, shape: Shape) -> tuple[str, str]: ...

    def adopt_service(self, name: str, fingerprint: str, shape: Shape) -> Requestable: ...


class TooLarge(Exception):
    """A message is longer than the limit."""


def encode(step: Step, message: Any, carrier: Carrier, limit: int) -> tuple[bytes, Step | None]:
    """The bytes, and the step that follows."""
    if step.payload is not None:
        return _packed(_flatten(message, step.payload, carrier, limit), limit), step.after_value
    if step.closes:
        return _CLOSE, None
    position, _ = step.message.protocol.deconstruct(message)
    return _encode([position]), step.after_label(position)


def decode(step: Step, data: bytes, carrier: Carrier, limit: int) -> tuple[Any, Step | None]:
    """The message, and the step that follows. Raises `Mismatch` unless it has the step's type."""
    tokens = _unpacked(data, limit)
    message = after = None
    if step.payload is not None:
        message, after = _build(tokens, step.payload, carrier), step.after_value
        if step.indexed is not None:
            _check(message, [step.indexed])
    elif not step.closes:
        position = _next(tokens, int, "a label")
        after = step.after_label(position)
        message = step.message.protocol.construct(position)
    _require_end(tokens)
    return message, after


def encode_between(
    pair: Pair, sender: str, message: Any, carrier: Carrier, limit: int
) -> tuple[bytes, Pair | None]:
    """As `encode`, between two roles. The message None is the close."""
    if message is None:
        return _CLOSE, None
    number, payload = message
    move, after = pair.take(sender, number)
    return _packed([number, *_flatten(payload, move.payload, carrier, limit)], limit), after


def decode_between(
    pair: Pair, sender: str, data: bytes, carrier: Carrier, limit: int
) -> tuple[Any, Pair | None]:
    if data == _CLOSE:
        return None, None
    tokens = _unpacked(data, limit)
    number = _next(tokens, int, "a label")
    move, after = pair.take(sender, number)
    payload = _build(tokens, move.payload, carrier)
    _check(payload, move.indexed)
    _require_end(tokens)
    return (number, payload), after


def _packed(tokens: list[_Token], limit: int) -> bytes:
    if len(data := _encode(tokens)) > limit:
        raise TooLarge
    return data


def _unpacked(data: bytes, limit: int) -> Iterator[_Token]:
    if len(data) > limit:
        raise TooLarge
    try:
        return iter(_decode(data))
    except msgspec.DecodeError:
        raise Mismatch("it is no array of scalars") from None


def _check(value: Any, types: list[Term]) -> None:
    """The value has to meet the indices of one of the types."""
    for position, type in enumerate(types, 1):
        constraints = Constraints()
        try:
            check_indices(value, type, constraints)
            constraints.finish(lenient=True)
            return
        except Mismatch:
            if position == len(types):
                raise


def _require_end(tokens: Iterator[_Token]) -> None:
    if next(tokens, None) is not None:
        raise Mismatch("it is longer than its type")


def _flatten(whole: Any, root: Shape, carrier: Carrier, limit: int) -> list[_Token]:
    tokens: list[_Token] = []
    pending = [(whole, root)]
    while pending:
        value, shape = pending.pop()
        kind = shape.kind
        if kind in ("int", "uint"):
            if not _SMALLEST <= value <= _LARGEST:
                value = value.to_bytes(value.bit_length() // 8 + 1, signed=True)
                limit -= len(value)
            tokens.append(value)
        elif kind == "data":
            position, fields = shape.definition.deconstruct(value)
            tokens.append(position)
            pending += zip(reversed(fields), reversed(shape.case(position)), strict=True)
            if len(tokens) > limit:  # shared nodes can make a small value a huge message
                raise TooLarge
        elif kind in ("string", "char", "bytes"):
            value = value if kind == "bytes" else strings.encode(value)
            limit -= len(value)
            tokens.append(value)
        elif kind in _AS_THEY_ARE:
            tokens.append(_AS_THEY_ARE[kind](value))
        elif kind in (*ENDS, "service"):
            export = carrier.export_end if kind in ENDS else carrier.export_service
            tokens += [strings.encode(name) for name in export(value, shape)]
        else:
            pending += zip(reversed(value or ()), reversed(shape.fields), strict=True)
    return tokens


def _build(tokens: Iterator[_Token], root: Shape, carrier: Carrier) -> Any:
    # Each node that is still being read: its shape, its constructor, its types and its fields.
    unfinished: list[tuple[Shape, int, Any, list[Any]]] = []
    shape = root
    while True:
        if shape.kind in ("data", "tuple", "record", "chrole"):
            position = _next(tokens, int, "a constructor") if shape.kind == "data" else -1
            types = shape.case(position) if shape.kind == "data" else shape.fields
            if types:
                unfinished.append((shape, position, types, []))
                shape = types[0]
                continue
            value = shape.definition.construct(position) if shape.kind == "data" else None
        else:
            value = _leaf(tokens, shape, carrier)
        while unfinished:
            shape, position, types, fields = unfinished[-1]
            fields.append(value)
            if len(fields) < len(types):
                shape = types[len(fields)]
                break
            unfinished.pop()
            value = shape.definition.construct(position, fields) if position >= 0 else (*fields,)
        else:
            return value


def _leaf(tokens: Iterator[_Token], shape: Shape, carrier: Carrier) -> Any:
    kind = shape.kind
    if kind in ("int", "uint"):
        value = next(tokens, None)
        value = int.from_bytes(value, signed=True) if type(value) is bytes else value
        if type(value) is not int or (kind == "uint" and value < 0):
            raise Mismatch(f"expected {kind}")
        return value
    if kind in _AS_THEY_ARE:
        return _next(tokens, _AS_THEY_ARE[kind], kind)
    data: bytes = _next(tokens, bytes, kind)
    if kind in ENDS:
        return carrier.adopt_end(_word(data), _word(_next(tokens, bytes, kind)), shape)
    if kind == "service":
        return carrier.adopt_service(strings.decode(data), _word(_next(tokens, bytes, kind)), shape)
    if kind == "char" and len(data) != 1:
        raise Mismatch("expected char")
    return strings.decode(data)


def _word(data: bytes) -> str:
    """A pipe's name or a fingerprint, which becomes part of a key."""
    if not data.replace(b".", b"").isalnum():
        raise Mismatch("expected a channel or a service")
    return data.decode()


def _next(tokens: Iterator[_Token], wanted: type, what: str) -> Any:
    token = next(tokens, None)
    if type(token) is not wanted:
        raise Mismatch(f"expected {what}")
    return token
