"""The Python functions that a program calls. Each is a global that converts and checks."""

from __future__ import annotations

import ast
import os

from datsc.core import ir
from datsc.emit import nodes
from datsc.emit.names import Scope

_JSON = {":json_encode": "json_encoder", ":json_decode": "json_decoder"}


def is_foreign(primitive: ir.Primitive) -> bool:
    return primitive.name.startswith(("py#", "pyasync#"))


class ForeignFunctions:
    """`home` is the folder that the module is written to, or None if it is run at once."""

    def __init__(self, scope: Scope, home: str | None) -> None:
        self._scope = scope
        self._home = home
        self._module = ""
        self._names: dict[tuple[str, object, object], str] = {}
        self._folders: dict[object, str] = {}

    def declare(self, primitive: ir.Primitive) -> None:
        dotted, _, folder = key = _parts(primitive)
        self._module = self._module or self._scope.fresh("foreign")
        if key not in self._names:
            self._names[key] = self._scope.fresh(
                dotted.partition("(")[0].strip(":").replace(".", "_")
            )
        if isinstance(folder, str) and folder not in self._folders:
            self._folders[folder] = self._scope.fresh("source_folder")

    def call(self, primitive: ir.Primitive, arguments: list[ast.expr]) -> ast.expr:
        function = ast.Name(self._names[_parts(primitive)])
        if primitive.name.startswith("py#"):
            return nodes.call(function, *arguments[2:])
        return ast.Await(nodes.method(function, "wait", *arguments[2:]))

    def imports(self) -> list[str]:
        alias = f" as {self._module}" * (self._module != "foreign")
        return [f"from datsrt.interop import foreign{alias}"] if self._names else []

    def declarations(self) -> list[str]:
        lines = []
        for folder, name in self._folders.items():
            where = repr(folder)
            if self._home is not None:
                where = f"{os.path.relpath(str(folder), self._home)!r}, __file__, __spec__"
            lines.append(f"{name} = {self._module}.Folder({where})")
        for (dotted, descriptor, folder), name in self._names.items():
            beside = f", {self._folders[folder]}" if folder in self._folders else ""
            made = f"Function({dotted!r}, {descriptor!r}{beside})"
            if dotted in _JSON:
                made = f"{_JSON[dotted]}({descriptor!r})"
            lines.append(f"{name} = {self._module}.{made}")
        return lines


def _parts(primitive: ir.Primitive) -> tuple[str, object, object]:
    descriptor, folder = primitive.arguments[:2]
    assert isinstance(descriptor, ir.Constant) and isinstance(folder, ir.Constant)
    return primitive.name.partition("#")[2], descriptor.value, folder.value
