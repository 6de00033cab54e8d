"""The path that stands for a document's URI."""

from __future__ import annotations

import os
import posixpath
import re
from urllib.parse import quote, unquote

_URI = re.compile(r"(?:([^:/?#]+):)?(?://([^/?#]*))?([^?#]*)(.*)", re.DOTALL)


def path_of_uri(uri: str) -> str:
    """A document that is no file gets a path that no file has, with the ending of its own name.

    `untitled:1` is in the working folder. `vfs://host/a/b.dats` is in a made-up folder, where it
    finds the other open documents of `vfs://host/a`.
    """
    parts = _URI.fullmatch(uri)
    assert parts
    scheme, host, path, rest = parts.groups("")
    path = unquote(path, errors="surrogateescape")
    if scheme.lower() == "file":
        if host.lower() not in ("", "localhost"):
            path = f"//{host}{path}"
        elif os.name == "nt" and re.match("/[A-Za-z]:", path):
            path = path[1].lower() + path[2:]
        return os.path.abspath(path)
    origin = _escaped(f"{scheme}:{host}{rest}")
    if path.startswith("/"):
        return os.path.abspath(origin + posixpath.normpath(path))
    return os.path.abspath(origin + _escaped(path))


def _escaped(text: str) -> str:
    return quote(text, safe="", errors="surrogatepass")
