"""The direction of imports between packages, as docs/architecture.md states it."""

import ast
import sys

import pytest

from support import ROOT

FRONT = {"diagnostics", "syntax", "resolve", "check"}
DRIVER = {"files", "guard", "pipeline"}
# What each part of the compiler may import of the others: a whole part, or one module of it.
ALLOWED = {
    "__init__": set(),
    "diagnostics": set(),
    "syntax": {"diagnostics"},
    "resolve": {"diagnostics", "syntax"},
    "core": {"diagnostics"},
    "check": {
        "diagnostics",
        "resolve.tree",
        "core.ir",
        "core.traverse",
        "core.analysis.exports",
        "core.analysis.graphs",
    },
    "emit": {"diagnostics", "core"},
    "explore": {"diagnostics", "core.ir"},
    "files": {"diagnostics"},
    "guard": {"diagnostics", "files"},
    "pipeline": {*FRONT, "core", "emit", "files"},
    "protocols": {*FRONT, *DRIVER},
    "pictures": {"protocols", "datsrt.tracing"},
    "explain": set(),
    "lsp": {*FRONT, *DRIVER, "protocols"},
    "__main__": {"cli"},
}
ALLOWED["cli"] = {*ALLOWED, "datsrt"} - {"__main__"}
# Where each dependency may be imported.
DOORS = {
    "ply": ("datsc.syntax",),
    "z3": ("datsc.check.smt",),
    "black": ("datsc.emit.formatting",),
    "pygls": ("datsc.lsp.server",),
    "lsprotocol": ("datsc.lsp",),
    "trio": ("datsrt",),
    "outcome": ("datsrt",),  # part of trio's interface
    "glide": ("datsrt.cluster.client",),
    "msgspec": ("datsrt.cluster",),
}


def within(name, packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def may_import(module, name):
    top, part = module.split(".")[:2]
    target = name.partition(".")[0]
    if target in sys.stdlib_module_names:
        return True
    if target not in ("datsc", "datsrt"):
        return within(module, DOORS.get(target, ()))
    if top == "datsrt":
        return target == "datsrt"
    return within(name.removeprefix("datsc."), {part, *ALLOWED[part]})


def imports():
    """Every import, wherever in a file it stands."""
    for folder in (ROOT / "compiler", ROOT / "runtime"):
        for path in folder.rglob("*.py"):
            module = ".".join(path.relative_to(folder).with_suffix("").parts)
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import):
                    yield from ((module, alias.name) for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    yield from ((module, f"{node.module}.{alias.name}") for alias in node.names)


def test_every_import_keeps_to_the_direction():
    found = set(imports())
    assert ("datsc.check.smt", "z3") in found
    assert sorted(pair for pair in found if not may_import(*pair)) == []


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("datsc.syntax.lexer", "datsc.resolve.tree"),
        ("datsc.check.calls", "datsc.emit.module"),
        ("datsc.check.calls", "z3"),
        ("datsc.explore.pool", "datsc.core.passes.matches"),
        ("datsc.explore.pool", "datsrt.channels"),
        ("datsrt.channels", "datsc.core.ir"),
        ("datsrt.channels", "msgspec"),
    ],
)
def test_a_wrong_import_would_be_found(module, name):
    assert not may_import(module, name)
