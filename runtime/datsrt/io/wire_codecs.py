"""Messages as bytes. Each codec has the monitor check a message, and gives the next monitor.

`Mismatch` from a read means that the message is refused, and from a write that it cannot be sent.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

from datsrt.interop import json
from datsrt.io.wire_forms import TEXT, forms_of, scalar_of, split
from datsrt.io.wire_stream import WireFault, WireStream
from datsrt.lib.data import items_of, to_list
from datsrt.support import settle
from datsrt.types.checking import check_indices
from datsrt.types.constraints import Constraints, Mismatch
from datsrt.types.descriptors import Case, Node, Term, representation
from datsrt.types.monitor import Monitor
from datsrt.types.protocols import exposed

Received: TypeAlias = tuple[Case, Sequence[Any], Monitor]
# The record `wire_message`: its fields, its label, and its lines in an option.
Text: TypeAlias = Sequence[Any]


class LineCodec(ABC):
    """One that has a line for each message."""

    @abstractmethod
    def read(self, monitor: Monitor, line: str) -> Received: ...

    @abstractmethod
    def write(self, monitor: Monitor, case: Case, payloads: Sequence[Any]) -> tuple[str, Monitor]:
        """The line, without its end."""


class Lines(LineCodec):
    def read(self, monitor: Monitor, line: str) -> Received:
        form, texts = split(monitor, line)
        payloads = [field.read(text) for field, text in zip(form.fields, texts, strict=True)]
        return form.case, payloads, monitor.after(form.case, payloads, trusting=False)

    def write(self, monitor: Monitor, case: Case, payloads: Sequence[Any]) -> tuple[str, Monitor]:
        form = forms_of(monitor)[case.name]
        texts = [field.write(value) for field, value in zip(form.fields, payloads, strict=True)]
        return form.join(texts), monitor.after(case, payloads, trusting=True)


class Json(LineCodec):
    def read(self, monitor: Monitor, line: str) -> Received:
        members = json.members(json.parse(line))
        if len(members) == 1:
            ((word, data),) = members.items()
            for case in monitor.cases.values():
                if _lowered(case.word) == _lowered(word) and isinstance(data, list):
                    wanted = Constraints()
                    convert = partial(json.from_data, constraints=wanted)
                    return case, *monitor.step(case, data, convert, wanted)
        raise Mismatch(f"{line[:60]!r} is no {' or '.join(monitor.cases)}")

    def write(self, monitor: Monitor, case: Case, payloads: Sequence[Any]) -> tuple[str, Monitor]:
        learnt = Constraints(trusting=True)
        convert = partial(json.to_data, constraints=learnt)
        data, following = monitor.step(case, payloads, convert, learnt)
        return json.write({case.word: data}), following


def _lowered(word: str) -> bytes:
    return word.encode("utf-8", "surrogatepass").lower()


class Turn:
    """The `wire` that a program's own codec is lent, for one message."""

    def __init__(self, stream: WireStream, monitor: Monitor) -> None:
        self.stream = stream
        self.monitor = monitor
        self.written: list[bytes] = []  # none of it goes unless the whole message can
        self.taken = 0  # bytes

    def take(self, count: int) -> None:
        if self.monitor.kind != "receive":
            raise WireFault("the codec reads while it writes a message")
        self.taken += count
        if self.taken > (most := self.stream.limits.message):
            raise WireFault(f"the peer has sent a message of more than {most} bytes")

    def put(self, data: bytes) -> None:
        if self.monitor.kind != "send":
            raise WireFault("the codec writes while it reads a message")
        self.written.append(data)


class OwnCodec:
    """Two ATS closures, which see each payload as text."""

    def __init__(self, read: Callable[[Turn], Any], write: Callable[[Turn, Text], Any]) -> None:
        self._read, self._write = read, write

    async def read(self, stream: WireStream, monitor: Monitor) -> Received:
        fields, label, lines = await settle(self._read(Turn(stream, monitor)))
        form = forms_of(monitor).get(label)
        if form is None or form.has_lines != (lines is not None):
            raise Mismatch(f"the message is no {' or '.join(monitor.cases)}")
        texts = [*items_of(fields), *[list(items_of(each)) for each in lines or ()]]
        wanted = Constraints()
        return form.case, *monitor.step(form.case, texts, partial(_value, wanted), wanted)

    async def write(
        self, stream: WireStream, monitor: Monitor, case: Case, payloads: Sequence[Any]
    ) -> tuple[bytes, Monitor]:
        learnt = Constraints(trusting=True)
        pairs, following = monitor.step(case, payloads, partial(_learn, learnt), learnt)
        lines = None
        if forms_of(monitor)[case.name].has_lines:
            items, type = pairs.pop()
            item = exposed(type).parts[0]
            lines = [to_list([_text(each, item) for each in items_of(items)])]
        turn = Turn(stream, monitor)
        await settle(self._write(turn, (to_list([_text(*p) for p in pairs]), case.name, lines)))
        return b"".join(turn.written), following


def _learn(learnt: Constraints, value: Any, type: Term) -> tuple[Any, Term]:
    check_indices(value, type, learnt)
    return value, type


def _text(value: Any, type: Term) -> str:
    scalar = scalar_of(type)
    return scalar.write(value) if scalar else json.encode(value, type, Constraints(trusting=True))


def _value(wanted: Constraints, text: str | list[str], type: Term) -> Any:
    """Of a field, or of the lines of a list."""
    if isinstance(text, list):
        while isinstance(type := wanted.opened(type), Node) and type.kind == "abstract":
            type = representation(type)
        item, *lengths = exposed(type).parts
        for length in lengths:
            wanted.equate(length, len(text))
        return to_list([_value(wanted, each, item) for each in text])
    if (scalar := scalar_of(type)) is None:
        return json.decode(text, type, wanted)
    if scalar.pattern is not TEXT.pattern and not scalar.pattern.fullmatch(text):
        raise Mismatch(f"{text[:60]!r} is no {exposed(type).kind}")
    check_indices(value := scalar.read(text), type, wanted)
    return value
