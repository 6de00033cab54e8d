"""Finds the Python modules that lie beside a source file."""

from __future__ import annotations

import os
import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, module_from_spec
from pathlib import PurePath

# Those that have been put on the path, each with a package name for its modules that are hidden.
_on_path: dict[str, str] = {}


class Folder:
    """A source's folder, by its path from the built module that has this `file` and `spec`."""

    def __init__(self, path: str, file: str = "", spec: ModuleSpec | None = None) -> None:
        self._path = os.path.abspath(os.path.join(os.path.dirname(file), path))
        self._package = _package(path, spec.parent if spec else None)
        if not self._package:
            self._put_on_path()

    def _put_on_path(self) -> None:
        _on_path.setdefault(self._path, f"_datsc_folder_{len(_on_path)}")
        if self._path not in sys.path:
            sys.path.append(self._path)

    def load(self, name: str, script_folders: list[str]) -> str:
        """Imports an installed module or else this folder's own, and gives its full name."""
        if own := PathFinder.find_spec(name, [self._path]):
            name = self._full_name(own, script_folders)
        try:
            import_module(name)
        except ModuleNotFoundError as error:
            if self._path in sys.path or not PathFinder.find_spec(error.name or "", [self._path]):
                raise
            self._put_on_path()  # a package's module imports its neighbour as a script would
            import_module(name)
        return name

    def _full_name(self, own: ModuleSpec, script_folders: list[str]) -> str:
        try:
            usual = find_spec(own.name)
        except ValueError:  # somebody has put a stand-in in `sys.modules`
            return own.name
        local = {*_on_path, *map(os.path.abspath, script_folders)}
        if usual and usual.origin and not (own.origin and _home(usual) in local):
            return own.name
        if self._package:
            return f"{self._package}.{own.name}"
        if usual is None or _home(usual) in (self._path, None):
            return own.name
        package = ModuleSpec(_on_path[self._path], None)
        package.submodule_search_locations = [self._path]
        sys.modules.setdefault(package.name, module_from_spec(package))
        return f"{package.name}.{own.name}"


def _package(path: str, start: str | None) -> str:
    """The package that a relative path leads to from another one, or "" if it leaves the root."""
    if not start or start not in sys.modules or os.path.isabs(path):
        return ""
    names = start.split(".")
    for part in PurePath(path).parts:
        names = names[:-1] if part == os.pardir else [*names, part]
        if not names or "." in names[-1]:
            return ""
    return ".".join(names)


def _home(spec: ModuleSpec) -> str | None:
    """The folder in which a module or a package was found."""
    if not (spec.has_location and spec.origin):
        return None
    folder = os.path.dirname(os.path.abspath(spec.origin))
    return folder if spec.submodule_search_locations is None else os.path.dirname(folder)
