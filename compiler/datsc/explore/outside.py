"""What can be replayed of the outside world: the standard streams, pauses and random numbers.

The position in the input and a generator's state are shared memory, so threads race for them.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from datsc.explore.memory import Memory
from datsc.explore.text import INTEGER, REAL, to_number, to_text
from datsc.explore.values import Fatal, Node, Operation, Value

_BYTE = re.compile(rb".", re.DOTALL)
_LINE = re.compile(rb"[^\n]*\n?")
_REST = re.compile(rb".*", re.DOTALL)
_SPACE = re.compile(rb"\s*")


def _write(memory: Memory, file: str, text: str) -> None:
    if file == "stdin":
        raise Fatal("the standard input is not writable")
    if file == "stdout":
        memory.print(text)


def _take(memory: Memory, file: str, pattern: re.Pattern[bytes]) -> bytes:
    """What the pattern matches next in the input."""
    if file != "stdin":
        raise Fatal("an output is not readable")
    found = pattern.match(memory.input(), memory.read(memory.cursor, 0))
    if found is None:
        return b""
    memory.write(memory.cursor, 0, found.end())
    return found[0]


def _look_ahead(memory: Memory) -> None:
    """As in C, the end is met only by a read that wants one more byte."""
    memory.write(memory.cursor, 1, memory.read(memory.cursor, 0) == len(memory.input()))


def _read_byte(memory: Memory, file: str) -> int:
    _look_ahead(memory)
    return next(iter(_take(memory, file, _BYTE)), -1)


def _read_line(memory: Memory, file: str) -> str:
    line = _take(memory, file, _LINE)
    if not line.endswith(b"\n"):
        _look_ahead(memory)
    return to_text(line.removesuffix(b"\n"))


def _read_rest(memory: Memory, file: str) -> str:
    rest = _take(memory, file, _REST)
    _look_ahead(memory)
    return to_text(rest)


def _read_number(
    pattern: re.Pattern[bytes], convert: Callable[[Decimal], Value], memory: Memory, file: str
) -> Node:
    _take(memory, file, _SPACE)
    number = _take(memory, file, pattern)
    _look_ahead(memory)
    return Node(1, (convert(to_number(number)),)) if number else Node(0, ())


def _additive(seed: int) -> tuple[int, ...]:
    """The latest 31 words of the GNU C library's `random`, once it has been seeded."""
    first = (seed + 2**31) % 2**32 - 2**31 or 1
    words = [first, *(first * pow(16807, i, 2**31 - 1) % (2**31 - 1) for i in range(1, 31))]
    words += words[:3]
    while len(words) < 344:
        words.append((words[-31] + words[-3]) % 2**32)
    return tuple(words[-31:])


def _reseed(memory: Memory, generator: Node, seed: int) -> None:
    is_additive = isinstance(memory.read(generator, 0), tuple)
    memory.write(generator, 0, _additive(seed) if is_additive else seed % 2**32 * 2**16 + 0x330E)


def _draw(memory: Memory, generator: Node) -> Value:
    state = memory.read(generator, 0)
    if isinstance(state, tuple):
        state = (*state[1:], (state[-31] + state[-3]) % 2**32)
        drawn = state[-1] // 2
    else:
        state = drawn = (state * 25214903917 + 11) % 2**48
    memory.write(generator, 0, state)
    return drawn


# These take the memory first.
READS: dict[str, Operation] = {
    "rt#files.read_byte": _read_byte,
    "rt#files.read_float": partial(_read_number, REAL, float),
    "rt#files.read_int": partial(_read_number, INTEGER, int),
    "rt#files.read_line": _read_line,
    "rt#files.read_rest": _read_rest,
}
OUTSIDE: dict[str, Operation] = {
    "rt#files.stdin": lambda _: "stdin",
    "rt#files.stdout": lambda _: "stdout",
    "rt#files.stderr": lambda _: "stderr",
    "rt#files.close": lambda *_: None,
    "rt#files.flush": lambda *_: None,
    "rt#files.write": _write,
    "rt#files.met_end": lambda memory, file: file == "stdin" and memory.read(memory.cursor, 1),
    "rt#generators.Additive": lambda memory: memory.share([_additive(1)]),
    "rt#generators.Congruential": lambda memory: memory.share([0]),
    "rt#generators.draw": _draw,
    "rt#generators.reseed": _reseed,
    "io#timers.cancel": lambda *_: None,
}

# Other threads may take any time, so these rule out no schedule. They only let others run.
PAUSES = (
    "pyasync#trio.sleep",
    "ioasync#timers.sleep",
    "ioasync#timers.wait",
    "ioasync#timers.start",
)

_REASONS = {
    ("rt#files.environment", "rt#files.set_environment"): "uses the environment",
    ("rt#files.",): "uses the file system",
    (
        "rt#generators.seconds",
        "rt#generators.ticks",
        "io#timers.remaining",
    ): "reads the clock",
    ("ioasync#timers.",): "is given a negative time",
    ("prim#publish", "prim#lookup"): "uses a named service",
    ("io#tcp.", "ioasync#tcp.", "io#tls.", "ioasync#tls."): "uses TCP",
    ("io#wire.", "ioasync#wire."): "uses a wire",
    ("py#:json",): "uses JSON",
    ("py#", "pyasync#"): "runs Python code",
}


def why_unsupported(primitive: str) -> str:
    reasons = (reason for prefixes, reason in _REASONS.items() if primitive.startswith(prefixes))
    return next(reasons, f"needs the library's {primitive.partition('#')[2]}")
