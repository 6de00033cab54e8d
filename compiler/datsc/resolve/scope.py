"""What names mean at one point of a program."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import itemgetter
from typing import Literal, NamedTuple, TypeAlias

from datsc.resolve.tree import Symbol
from datsc.syntax import surface as s
from datsc.syntax.fixity import Fixity

# A "define" holds what `#ifdef` asks about; the definition is a value too, and maybe a static.
Space: TypeAlias = Literal["sort", "static", "value", "define", "fixity", "module"]
Key: TypeAlias = tuple[Space, str]


class Constants(NamedTuple):
    """Static constants of one name, latest first. They add to those already in scope."""

    symbols: tuple[Symbol, ...]


class Overloads(NamedTuple):
    """Meanings of a name with their levels, latest first. A `fresh` set hides earlier ones."""

    candidates: tuple[tuple[Symbol, int], ...]
    fresh: bool = False


class Macro(NamedTuple):
    """A `macdef`, a `#define`, or the argument of either."""

    name: s.Word
    parameters: Sequence[Sequence[s.Word]]
    body: s.Term | None
    scope: Scope | None  # where the body is read; a program's `#define` is read where it is used
    kind: Literal["macdef", "define", "argument"]


class Module(NamedTuple):
    """The names of a file loaded with `staload M = ...`."""

    find: Callable[[Key], Meaning | None]
    exports: Callable[[], Sequence[Binding]]


class Declared(NamedTuple):
    """A declared fixity; None for `nonfix`."""

    fixity: Fixity | None


Meaning: TypeAlias = Symbol | Constants | Overloads | Macro | Module | Declared
Binding: TypeAlias = tuple[Key, Meaning | None]


# A name, its new meaning, the one that this hides, and whether the binding is exported.
_Change: TypeAlias = tuple[Key, Meaning | None, Meaning | None, bool]


class Scope:
    """Bindings over an outer look-up, with a log by which a block takes its own back."""

    def __init__(self, outer: Callable[[Key], Meaning | None]) -> None:
        self._outer = outer
        self._meanings: dict[Key, Meaning | None] = {}
        # Every meaning that a name has had, and since when, so that a snapshot copies nothing.
        self._history: dict[Key, list[tuple[int, Meaning | None]]] = {}
        self._clock = 0
        self._log: list[_Change] = []
        self._marks: list[int] = []

    def find(self, key: Key) -> Meaning | None:
        meaning = self._meanings.get(key)
        return self._outer(key) if meaning is None else meaning

    def bind(self, key: Key, meaning: Meaning | None, *, exported: bool = True) -> None:
        """Gives a name a meaning, or with None uncovers its outer one."""
        self._log.append((key, meaning, self._meanings.get(key), exported))
        if type(meaning) is Constants or type(meaning) is Overloads:
            meaning = _joined(meaning, self.find(key))
        self._set(key, meaning)

    def bind_all(self, bindings: Iterable[Binding], *, exported: bool = True) -> None:
        for key, meaning in bindings:
            self.bind(key, meaning, exported=exported)

    def mark(self) -> int:
        return len(self._log)

    def exports(self, mark: int = 0) -> list[Binding]:
        """What was bound since a mark, without what `staload` opened."""
        return [(key, meaning) for key, meaning, _, exported in self._log[mark:] if exported]

    def hide(self, start: int, end: int) -> None:
        """Takes back the bindings between two marks, and keeps the later ones."""
        kept = self._log[end:]
        self._undo(start)
        for key, meaning, _, exported in kept:
            self.bind(key, meaning, exported=exported)

    def undefine(self, key: Key) -> None:
        """Uncovers what a name meant before its `#define`s."""
        earlier = (hidden for name, _, hidden, _ in reversed(self._log) if name == key)
        if is_define(self._meanings.get(key)):
            self.bind(key, next((each for each in earlier if not is_define(each)), None))

    def snapshot(self) -> Scope:
        """The present meanings, which later bindings do not change."""
        now = self._clock

        def find(key: Key) -> Meaning | None:
            history = self._history.get(key, ())
            count = bisect_right(history, now, key=itemgetter(0))
            meaning = history[count - 1][1] if count else None
            return self._outer(key) if meaning is None else meaning

        return Scope(find)

    def names(self, space: Space) -> Iterator[str]:
        return (key[1] for key, each in self._meanings.items() if key[0] == space and each)

    def __enter__(self) -> None:
        self._marks.append(len(self._log))

    def __exit__(self, *_: object) -> None:
        self._undo(self._marks.pop())

    def _undo(self, mark: int) -> None:
        while len(self._log) > mark:
            key, _, hidden, _ = self._log.pop()
            self._set(key, hidden)

    def _set(self, key: Key, meaning: Meaning | None) -> None:
        self._clock += 1
        self._meanings[key] = meaning
        self._history.setdefault(key, []).append((self._clock, meaning))


def is_define(meaning: Meaning | None) -> bool:
    return isinstance(meaning, Macro) and meaning.kind == "define"


def _joined(new: Constants | Overloads, old: Meaning | None) -> Meaning:
    if isinstance(new, Constants):
        earlier = old.symbols if isinstance(old, Constants) else ()
        return Constants(tuple(dict.fromkeys(new.symbols + earlier)))
    if isinstance(old, Symbol) and old.entry:
        # The library may have one function where ATS2 has an overloaded name.
        old = Overloads(((old, 0),))
    if new.fresh or not isinstance(old, Overloads):
        return new
    return Overloads(tuple(dict.fromkeys(new.candidates + old.candidates)))
