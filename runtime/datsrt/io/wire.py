"""The library's wires: a role's end whose peer is a byte stream, and what a codec calls."""

from __future__ import annotations

from datsrt.errors import PythonError
from datsrt.importing import standard_library_first

with standard_library_first():
    from collections.abc import Sequence
    from typing import Any
    from weakref import WeakKeyDictionary

    from datsrt.interop.resources import Resource
    from datsrt.io.wire_codecs import Json, LineCodec, Lines, OwnCodec, Text, Turn
    from datsrt.io.wire_end import WireEnd
    from datsrt.io.wire_forms import encoded, forms_of, one_line, split
    from datsrt.io.wire_stream import Limits, WireFault, WireStream
    from datsrt.lib.data import items_of, to_list
    from datsrt.types.constraints import Mismatch
    from datsrt.types.descriptors import Unknown, evaluate, read
    from datsrt.types.monitor import monitor_at

_limits: WeakKeyDictionary[Any, Limits] = WeakKeyDictionary()  # by a stream's object
Role = tuple[WireEnd | None, ...]


# Ends. The compiler adds the descriptor of the end's type.


async def lines(descriptor: str, stream: Resource, refusal: str) -> Role:
    return _role(descriptor, stream, refusal, Lines())


async def json(descriptor: str, stream: Resource, refusal: str) -> Role:
    return _role(descriptor, stream, refusal, Json())


async def codec(descriptor: str, stream: Resource, refusal: str, format: Sequence[Any]) -> Role:
    return _role(descriptor, stream, refusal, OwnCodec(*format))


def _role(descriptor: str, stream: Resource, refusal: str, codec: LineCodec | OwnCodec) -> Role:
    root, _, free = read(descriptor)
    monitor = monitor_at(evaluate(root.parts[0], {each: Unknown(each) for each in free}))
    end = WireEnd(WireStream(stream, _limits_of(stream)), monitor, codec, refusal)
    return (end, None) if monitor.state.head.role else (None, end)


async def hangs_up(role: Sequence[object], seconds: float) -> bool:
    if not seconds >= 0:
        raise PythonError("ValueError", "a wait needs a time that is not negative")
    end = next((each for each in role if isinstance(each, WireEnd)), None)
    return end is not None and await end.hangs_up(seconds)


# Limits


def _limits_of(stream: Resource) -> Limits:
    return _limits.setdefault(stream.target, Limits())


def limit_line(stream: Resource, most: int) -> None:
    _limits_of(stream).line = most


def limit_message(stream: Resource, most: int) -> None:
    _limits_of(stream).message = most


def limit_refusals(stream: Resource, most: int) -> None:
    _limits_of(stream).refusals = most


def limit_silence(stream: Resource, seconds: float) -> None:
    if not seconds >= 0:
        raise PythonError("ValueError", "a limit needs a time that is not negative")
    _limits_of(stream).silence = seconds


# Inside a codec. `Mismatch` passes through its handlers, as `WireFault` does.


def expects(turn: Turn, label: str) -> bool:
    return label in turn.monitor.cases


async def read_line(turn: Turn) -> str:
    turn.take(2)
    line = await turn.stream.line()
    turn.take(len(line) if line.isascii() else len(encoded(line)))
    return line


async def read_bytes(turn: Turn, count: int) -> bytes:
    turn.take(count)
    return await turn.stream.exactly(count)


async def read_head(turn: Turn) -> Text:
    form, *others = forms_of(turn.monitor).values()
    texts: Sequence[str] = ()
    if others or not form.is_headless:
        line = await read_line(turn)
        try:
            form, texts = split(turn.monitor, line)
        except Mismatch:
            return None, "", None
    return to_list(texts), form.case.name, [None] if form.has_lines else None


def write_line(turn: Turn, line: str) -> None:
    turn.put(encoded(one_line(line) + "\r\n"))


def write_bytes(turn: Turn, data: bytes) -> None:
    turn.put(data)


def write_head(turn: Turn, message: Text) -> None:
    fields, label, _ = message
    forms, texts = forms_of(turn.monitor), list(items_of(fields))
    if label not in forms or len(texts) != len(forms[label].fields):
        raise WireFault(f"the codec writes no {' or '.join(forms)}")
    if len(forms) > 1 or not forms[label].is_headless:
        write_line(turn, forms[label].join(texts))
