"""The texts that are open in the editor, and the programs that they make with those on disk."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from datsc.diagnostics.source import Source
from datsc.files import LIBRARY_LABEL, find_source, library_folder, normalise, read_source
from datsc.pipeline import Inputs

_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


class Project(NamedTuple):
    """One moment's state. Paths are absolute."""

    texts: Mapping[str, str]  # the latest to change comes first
    include_dirs: Sequence[str] = ()
    other_files: Sequence[str] = ()  # part of every program
    unsafe: bool = False

    def roots(self) -> list[str]:
        """The open files, with those first that may include the others."""
        own = [path for path in self.texts if not path.startswith(library_folder() + os.sep)]
        return sorted(own, key=is_fragment)


def is_fragment(path: str) -> bool:
    """Whether a file is meant for `#include`, and so may use the names of its includer."""
    return path.endswith(".hats")


def path_of(source: Source) -> str:
    if source.in_library:
        return library_folder() + source.path.removeprefix(LIBRARY_LABEL)
    return os.path.abspath(source.path)


class Reading:
    """The files of one program. An open file's text wins over the disk's."""

    def __init__(self, project: Project, root: str) -> None:
        self.project = project
        self.root = root
        self.sources: dict[str, Source] = {}

    def inputs(self) -> Inputs:
        project = self.project
        paths = [*(path for path in project.other_files if path != self.root), self.root]
        files = [self._load(path) or read_source(path) for path in paths]
        return Inputs(files, project.include_dirs, project.unsafe, self._load)

    def _load(self, path: str) -> Source | None:
        path = os.path.abspath(path)
        if path in self.sources:
            return self.sources[path]
        text = self.project.texts.get(path)
        source = find_source(path) if text is None else Source(path, _as_source(text))
        if source:
            self.sources[path] = source
        return source


def _as_source(text: str) -> str:
    """Replaces what no decoded file holds, and keeps the editor's columns."""
    if text.startswith("\ufeff"):
        text = " " + text[1:]
    return normalise(_LONE_SURROGATE.sub("\ufffd", text))
