"""What threads have written and printed on one schedule, and the work left for all schedules."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass

from datsc.explore.values import BoundReached, Closure, End, Node, Value

_SCALARS = (int, bool, float, str, type(None))


class Visible(Exception):
    """A thread is about to do what another could observe, and must wait for its turn."""


@dataclass(slots=True)
class Budget:
    """Steps of evaluation. Copying or scanning a pool costs steps too, so that time is bounded."""

    left: int

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise BoundReached


def _in_whole(tail: Node, index: int) -> tuple[Node, int]:
    assert tail.whole
    return tail.whole, index + tail.start


class Memory:
    """A thread is deterministic, so a hash of all that it has seen stands for its state.

    `history` is that hash for the running thread, and `digest` stands for the shared state.
    """

    def __init__(self, budget: Budget, input: Callable[[], bytes]) -> None:
        self.budget = budget
        self.input = input  # all of the standard input, the same on every schedule
        self.history = 0
        self.digest = 0
        self.has_turn = False  # the running thread may act visibly
        self.output = ""
        self._values: dict[tuple[Node, int], Value] = {}
        self._versions: dict[tuple[Node, int], int] = {}  # of shared fields
        self._names: dict[Node, int] = {}  # the same on every schedule, unlike identity
        self.cursor = self.share([0, False])  # in the input, and whether a read has met its end

    def fork(self) -> Memory:
        self.budget.spend((len(self._values) + len(self._names)) // 16)
        other = copy(self)
        other._values, other._versions = dict(self._values), dict(self._versions)
        other._names = dict(self._names)
        return other

    def observe(self, *event: object) -> None:
        self.history = hash((self.history, *event))

    def act_visibly(self) -> None:
        if not self.has_turn:
            raise Visible

    def print(self, text: str) -> None:
        self.act_visibly()
        self.budget.spend(len(self.output) // 4096)
        self.output += text
        self.has_turn = not text.endswith("\n")

    def share(self, items: Iterable[Value]) -> Node:
        node = Node(None, tuple(items), shared=True)
        self.observe("new")
        self._names[node] = self.history
        return node

    def peek(self, node: Node, index: int) -> Value:
        """Reads without counting as an access."""
        if node.whole:
            return self.peek(*_in_whole(node, index))
        if node.written and (node, index) in self._values:
            return self._values[node, index]
        return node.initial[index]

    def read(self, node: Node, index: int) -> Value:
        if node.whole:
            node, index = _in_whole(node, index)
        if node.shared:
            self.act_visibly()
            self.observe(self._versions.get((node, index), 0))
        return self.peek(node, index)

    def read_all(self, node: Node) -> list[Value]:
        self.budget.spend(len(node.initial))
        return [self.read(node, index) for index in range(len(node.initial))]

    def write(self, node: Node, index: int, value: Value) -> None:
        if node.whole:
            node, index = _in_whole(node, index)
        if node.shared:
            self.act_visibly()
            self.observe("write")
            content = repr(value) if type(value) in _SCALARS else self.history
            version = hash((self._names[node], index, content))
            self.digest ^= self._versions.get((node, index), 0) ^ version
            self._versions[node, index] = version
        node.written = True
        self._values[node, index] = value

    def ends_in(self, values: Iterable[Value]) -> list[End]:
        """The paper's resources of a value: its ends, also inside data and closures."""
        pending, found = list(values), []
        seen: set[int] = set()
        while pending:
            value = pending.pop()
            if type(value) in _SCALARS or id(value) in seen:
                continue
            seen.add(id(value))
            self.budget.spend(1)
            if isinstance(value, End):
                found.append(value)
            elif isinstance(value, Closure):
                pending += value.environment.values()
            elif isinstance(value, Node):
                pending += [self.peek(value, index) for index in range(len(value.initial))]
            elif isinstance(value, tuple):
                pending += value
        return found
