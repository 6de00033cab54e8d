"""The line of each message: its word, and then its payloads as text. docs/wire.md has the forms."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from datsrt.interop.json import MOST_DIGITS
from datsrt.lib import strings
from datsrt.types.constraints import Mismatch
from datsrt.types.descriptors import Case, Definition, Node, Term, evaluate
from datsrt.types.monitor import Monitor
from datsrt.types.protocols import exposed

_TOO_LARGE = 10**MOST_DIGITS
_FLAGS = re.ASCII | re.IGNORECASE


class Scalar(NamedTuple):
    pattern: re.Pattern[str]  # of its text, if that is not the rest of a line
    read: Callable[[str], Any]
    write: Callable[[Any], str]


def _write_int(number: int) -> str:
    if not -_TOO_LARGE < number < _TOO_LARGE:
        raise Mismatch(f"the number has more than {MOST_DIGITS} digits")
    return str(number)


def _finite(text: str | float) -> float:
    if not math.isfinite(number := float(text)):
        raise Mismatch("the number is not finite")
    return number


_INT = Scalar(re.compile(rf"-?\d{{1,{MOST_DIGITS}}}+", _FLAGS), int, _write_int)
_DECIMAL = re.compile(r"-?(?:\d++(?:\.\d*+)?|\.\d++)(?:e[-+]?\d++)?", _FLAGS)
TEXT = Scalar(re.compile(r"[^ \r]++"), str, str)
SCALARS = {
    "int": _INT,
    "uint": _INT,
    "float": Scalar(_DECIMAL, _finite, lambda number: repr(_finite(number))),
    "bool": Scalar(
        re.compile("true|false", _FLAGS),
        lambda text: text.lower() == "true",
        lambda truth: "true" if truth else "false",
    ),
    "string": TEXT,
    "bytes": Scalar(TEXT.pattern, lambda text: encoded(text), strings.decode),
}


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def scalar_of(type: Term) -> Scalar | None:
    return SCALARS.get(exposed(type).kind)


class Form:
    """A message of one state. A last payload that is a list is no field: its items are lines."""

    def __init__(self, case: Case, state: Node) -> None:
        values = dict(zip(case.variables, state.parts, strict=False))
        types = [exposed(evaluate(field, values)) for field in case.fields[:-1]]
        self.case = case
        self.has_lines = bool(types) and types[-1].kind == "data" and types[-1].head.form == "list"
        self.fields = [scalar_of(type) or TEXT for type in types[: len(types) - self.has_lines]]
        self.is_headless = self.has_lines and not (self.fields or case.word)
        self._takes_rest = bool(self.fields) and self.fields[-1].pattern is TEXT.pattern
        self.pattern = self._pattern(case.word)
        self.rivals: Sequence[Form] = ()  # those that a reader tries first

    def _pattern(self, word: str) -> re.Pattern[str]:
        """After "MAIL FROM:" or "250-", other programs leave the space out."""
        is_joined = len(word) > 1 and word.endswith((":", "-"))
        pattern, space = re.escape(word), " ?" if is_joined else " " * bool(word)
        for field in self.fields[: len(self.fields) - self._takes_rest]:
            pattern, space = f"{pattern}{space}({field.pattern.pattern})", " "
        if self._takes_rest:
            pattern += rf"(?:{space}([^\r]*+))?"
        return re.compile(pattern, _FLAGS)

    def join(self, texts: Sequence[str]) -> str:
        """Refuses a line that would be read as anything else."""
        word = self.case.word
        for text in texts[: len(texts) - self._takes_rest]:
            if " " in text or not text:
                raise Mismatch("a string that is not last is empty, or has a space")
        if texts and not texts[-1]:
            texts = texts[:-1]
        line = one_line(" ".join((word, *texts) if word else texts))
        for rival in self.rivals:
            if rival.pattern.fullmatch(line):
                raise Mismatch(f"its line would be read as {rival.case.name}")
        return line


def one_line(text: str) -> str:
    if "\n" in text or "\r" in text:
        raise Mismatch("a string has a CR or an LF")
    return text


# A state's type arguments are the same throughout a session, so its first visit speaks for all.
_forms: dict[Definition, dict[str, Form]] = {}


def forms_of(monitor: Monitor) -> dict[str, Form]:
    """By label, with the longest word first."""
    state = monitor.state
    if (known := _forms.get(state.head)) is None:
        cases = sorted(state.head.cases, key=lambda case: -len(case.word))
        known = _forms[state.head] = {case.name: Form(case, state) for case in cases}
        for form in known.values():
            word = form.case.word.lower()
            longer = (each for each in known.values() if len(each.case.word) > len(word))
            form.rivals = [each for each in longer if each.case.word.lower().startswith(word)]
    return known


def split(monitor: Monitor, line: str) -> tuple[Form, Sequence[str]]:
    """The form that a line has, and the text of each field."""
    for form in forms_of(monitor).values():
        if match := form.pattern.fullmatch(line):
            return form, match.groups("")
    raise Mismatch(f"{line[:60]!r} is no {' or '.join(monitor.cases)}")
