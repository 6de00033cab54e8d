"""Shapes as Python's annotations, and the imports and aliases that those need."""

from __future__ import annotations

import ast
import builtins
import keyword
import re
from collections import defaultdict

from datsc.core.shapes import Shape

_HOMES = {
    "Any": "typing",
    "Final": "typing",
    "TypeAlias": "typing",
    "Callable": "collections.abc",
    "Sequence": "collections.abc",
    "End": "datsrt.channels",
    "Requestable": "datsrt.named_services",
}
_FORMS = {
    "any": "Any",
    "none": "None",
    "node": "Sequence[Any]",
    "nullable": "Sequence[Any] | None",
    "function": "Callable[..., Any]",
    "end": "End",
    "service": "Requestable",
    "exception": "datsrt.Raised",
    "other": "Any",
}


class Spelling:
    """`taken` are all the names in the module. Aliases start with the prefix."""

    def __init__(self, taken: set[str], prefix: str) -> None:
        self._prefix = prefix
        self._taken = {*taken, *keyword.kwlist, *dir(builtins)}
        self._imported: dict[str, str] = {}
        self._aliases: dict[tuple[str, str], str] = {}
        self._lines: list[str] = []

    def fresh(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}_{number}"
        self._taken.add(name)
        return name

    def imported(self, name: str) -> str:
        if name not in self._imported:
            self._imported[name] = self.fresh(name)
        return self._imported[name]

    def of(self, shape: Shape) -> str:
        if shape.parts:
            text = f"{shape.kind}[{', '.join(map(self.of, shape.parts))}]"
        else:
            form = _FORMS.get(shape.kind, shape.kind)
            text = re.sub("|".join(_HOMES), lambda name: self.imported(name[0]), form)
        words = re.findall("[A-Za-z0-9]+", shape.name)
        title = "".join(word[0].upper() + word[1:] for word in words)
        if not title[:1].isalpha():
            return text
        if (title, text) not in self._aliases:
            name = self._aliases[title, text] = self.fresh(
                self._prefix + title + "Type" * (title in _HOMES)
            )
            self._lines.append(f"{name}: {self.imported('TypeAlias')} = {text}")
            if shape.labels:
                self._lines.append(repr(f"The fields are {', '.join(shape.labels)}."))
        return self._aliases[title, text]

    def preamble(self) -> list[ast.stmt]:
        """Only type checkers run it, since importing `typing` would slow every start."""
        names = defaultdict(list)
        for name, alias in sorted(self._imported.items()):
            names[_HOMES[name]].append(name + f" as {alias}" * (alias != name))
        homes = sorted(names, key=lambda home: (home.startswith("datsrt"), home))
        lines = [f"from {home} import {', '.join(names[home])}" for home in homes] + self._lines
        if not lines:
            return []
        inside = "".join(f"\n    {line}" for line in lines)
        return ast.parse(f"TYPE_CHECKING = False\nif TYPE_CHECKING:{inside}").body
