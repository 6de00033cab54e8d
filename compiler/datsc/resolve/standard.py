"""What the paths of ATS2's own files mean. Most of the library is in scope without them."""

from __future__ import annotations

import re
from posixpath import basename, splitext

from datsc.diagnostics.source import Source
from datsc.resolve.library import UNSAFE_PREFIX, Library
from datsc.resolve.scope import Module

# The variables that ATS2 defines for its folders.
_ROOTS = {
    "PATSHOME": "",
    "PATSPRE": "prelude/",
    "LIBATS": "libats/",
    "PATSLIBATS": "libats/",
    "LIBATSML": "libats/ML/",
    "PATSLIBATSML": "libats/ML/",
    "PATSLIBATSLIBC": "libats/libc/",
}
_ROOT = re.compile(r"\{?\$(\w+)\}?/+")
_FOLDERS = ("share/", "prelude/", "libats/", "libc/")
# ATS2's ML library gives other types to some names of its prelude; ours are called `ml_NAME`.
_ML_PREFIX = "ml_"
_ALL_OF_ML = "atspre_staload_libats_ML"
_SHARING = {"gflist": "ilist"}  # a module sees no other, so these two are one


def standard_path(path: str) -> str | None:
    """The path within ATS2's folder, if it names a file there."""
    if (root := _ROOT.match(path)) and root[1] in _ROOTS:
        path = _ROOTS[root[1]] + path[root.end() :]
    return path if path.startswith(_FOLDERS) else None


def included_text(library: Library, path: str) -> Source | None:
    """One of the few files that are read in the program's scope, for the types that it names."""
    return library.optional.get(basename(path)) if path.endswith(".hats") else None


def standard_module(library: Library, path: str) -> Module:
    """The library as one of ATS2's files shows it. Its exports are what that file changes."""
    stem, suffix = splitext(basename(path))
    if stem == _ALL_OF_ML:
        for file in library.optional:
            if file.startswith(_ML_PREFIX):
                library.adopt(file)
        return library.module(_ML_PREFIX)
    if suffix != ".sats" or path.startswith("prelude/"):
        return library.module(UNSAFE_PREFIX if stem == "unsafe" and suffix == ".sats" else "")
    if "/ML/" in path:
        file = f"{_ML_PREFIX}{stem}.dats"
        if file in library.optional:
            library.adopt(file)
        return library.module(_ML_PREFIX, file)
    file = _module_file(stem)
    return library.optional_module(file) if file in library.optional else library.module("")


def is_absent(library: Library, path: str) -> bool:
    """Whether one of ATS2's files declares names, none of which the library has."""
    stem, suffix = splitext(basename(path))
    if not path.startswith(("libats/", "libc/")) or (suffix == ".dats" and "BUCS320" not in path):
        return False
    if "/ML/" in path:
        return stem.startswith("monad")
    return _module_file(stem) not in library.optional


def _module_file(stem: str) -> str:
    """One module serves all implementations, such as `funset_avltree` and `funset_listord`."""
    family = stem.partition("_")[0]
    return f"{_SHARING.get(family, family)}.dats"
