"""Python names for variables, as close to the source's as can be."""

from __future__ import annotations

import builtins
import keyword
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from datsc.core import ir

# What generated code and its hints refer to.
RESERVED = frozenset(keyword.kwlist).union(
    """
    _ annotations channels datsrt main named_services races roles standard_input support sys
    Exception IndexError SystemExit TYPE_CHECKING
    abs bool bytes chr enumerate float format int len list max min object ord print range str
    tuple type
    """.split()  # noqa: SIM905
)


def _identifier(wanted: str) -> str:
    text = re.sub(r"[^A-Za-z0-9_]", "_", wanted)
    if not text.strip("_"):
        return "unused" if wanted in ("", "_") else "operator"
    text = re.sub(r"^__+", "_", text)  # such names are Python's own
    if text[0].isdigit():
        return f"_{text}"
    return f"{text}_" if text in RESERVED else text


class Scope:
    """The names of the module or of one function. Those of variables start with the prefix."""

    def __init__(
        self, outer: Scope | None = None, free: Iterable[ir.Local] = (), *, prefix: str = ""
    ) -> None:
        self._prefix = prefix
        self._module: Scope = outer._module if outer else self
        self._names = {local: outer[local] for local in free} if outer else {}
        self._taken = set(self._names.values())
        self._ever_taken = set(self._taken)
        self._next_suffix: dict[str, int] = {}
        self._reusable: list[str] = []
        self._heirs: dict[ir.Local, ir.Local] = {}

    def __contains__(self, local: ir.Local) -> bool:
        return local in self._names

    def __getitem__(self, local: ir.Local) -> str:
        return self._names.get(local) or self._module._names[local]

    def items(self) -> Iterable[tuple[ir.Local, str]]:
        return self._names.items()

    @property
    def taken(self) -> Iterable[str]:
        return self._ever_taken

    def is_global(self, local: ir.Local) -> bool:
        return local in self._module

    def fresh(self, wanted: str, *, reusable: bool = True, unheard_of: bool = False) -> str:
        """A free name like `wanted`. With `unheard_of`, one that earlier code never used either."""
        text = stem = _identifier(wanted)
        avoided = self._ever_taken if unheard_of else self._taken
        while text in avoided or text in self._module._taken:
            suffix = self._next_suffix.get(stem, 2)
            self._next_suffix[stem] = suffix + 1
            text = f"{stem.rstrip('_')}_{suffix}"
        self._taken.add(text)
        self._ever_taken.add(text)
        if reusable:
            self._reusable.append(text)
        return text

    def bind(self, local: ir.Local, *, reusable: bool = True, unheard_of: bool = False) -> str:
        if local in self._heirs:
            self._names[local] = self[self._heirs[local]]
        else:
            wanted = self._prefix + local.name
            if unheard_of and hasattr(builtins, wanted):  # mypy would take an earlier use for that
                wanted += "_"
            self._names[local] = self.fresh(wanted, reusable=reusable, unheard_of=unheard_of)
        return self._names[local]

    def share(self, heir: ir.Local, dead: ir.Local) -> None:
        """Lets a new variable reuse the name of one that is no longer needed."""
        self._heirs[heir] = dead

    def shares(self, heir: ir.Local, dead: ir.Local) -> bool:
        return self._heirs.get(heir) is dead

    @contextmanager
    def branch(self) -> Iterator[None]:
        """The reusable names that are made inside are free again afterwards."""
        count, suffixes = len(self._reusable), dict(self._next_suffix)
        yield
        self._taken.difference_update(self._reusable[count:])
        del self._reusable[count:]
        self._next_suffix = suffixes
