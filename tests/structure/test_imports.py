"""The direction of imports between packages and folders, as docs/architecture.md states it.

An import counts wherever it stands, also inside a function or under `TYPE_CHECKING`.
"""

import ast
import re
import sys
import tomllib
from collections import Counter
from functools import cache

import pytest

from datsc.core.analysis.graphs import components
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
        "core.types",
        "core.shapes",
        "core.ir",
        "core.build",
        "core.traverse",
        "core.analysis.exports",
        "core.analysis.graphs",
    },
    "verify": {"diagnostics", "core.ir", "core.types", "core.traverse", "core.analysis.primitives"},
    "emit": {"diagnostics", "core"},
    "explore": {"diagnostics", "core.ir"},
    "files": {"diagnostics"},
    "guard": {"diagnostics", "files"},
    "pipeline": {*FRONT, "core", "verify", "emit", "files"},
    "private_folder": set(),
    "cache": {"diagnostics", "files", "pipeline", "private_folder"},
    "importer": {"diagnostics", "cache", *DRIVER},
    "coverage": {"diagnostics", *DRIVER},
    "machines": {*FRONT, *DRIVER},
    "pictures": {"machines", "datsrt.tracing"},
    "explain": set(),
    "lsp": {*FRONT, *DRIVER, "machines", "core.analysis.graphs"},
    "__main__": {"cli"},
}
ALLOWED["cli"] = {*ALLOWED, "datsrt"} - {"__main__"}
# Inside these packages, a folder or a module imports only itself and those before it.
ORDERS = {
    "datsc.core": "types shapes ir build traverse printer analysis validate passes optimise",
    "datsc.check": "terms solver state types linear protocols boundary rules whole program",
}
# Every circle of imports: the package that holds it, and its modules. Each needs a reason.
CIRCLES = [
    # Expressions, declarations, patterns and types contain each other.
    (
        "datsc.check.rules",
        "assignments calls conditions declarations exceptions expressions externs functions "
        "generalising lazy loops matches records roles unfolding",
    ),
    (
        "datsc.resolve",
        "control declarations expressions flat_arrays forms functions multiparty patterns sessions "
        "statics type_declarations",
    ),
    ("datsc.resolve.tree", "declarations expressions patterns statics symbols"),
    # An end is a value, and sends values.
    ("datsrt.interop", "conversion ends role_ends"),
]
MOST_IN_FOLDER = 28
MOST_IN_CIRCLE = 16
# Where each dependency may be imported.
DOORS = {
    "ply": ("datsc.syntax",),
    "z3": ("datsc.check.solver.smt",),
    "black": ("datsc.emit.formatting",),
    "coverage": ("datsc.coverage",),
    "pygls": ("datsc.lsp.server",),
    "lsprotocol": ("datsc.lsp",),
    "trio": ("datsrt",),
    "hiredis": ("datsrt.cluster.connection",),
    "msgspec": ("datsrt.cluster",),
}


def within(name, packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def keeps_order(module, name):
    for package, order in ORDERS.items():
        if module.startswith(f"{package}.") and name.startswith(f"{package}."):
            source, target = (each.split(".")[2] for each in (module, name))
            return order.split().index(target) <= order.split().index(source)
    return True


def may_import(module, name):
    top, part = module.split(".")[:2]
    target = name.partition(".")[0]
    if target in (*sys.stdlib_module_names, "typing_extensions"):  # type checkers have their own
        return True
    if target not in ("datsc", "datsrt"):
        return within(module, DOORS.get(target, ()))
    if top == "datsrt":
        return target == "datsrt"
    return within(name.removeprefix("datsc."), {part, *ALLOWED[part]}) and keeps_order(module, name)


@cache
def modules():
    return {
        ".".join(path.relative_to(folder).with_suffix("").parts): path
        for folder in (ROOT / "compiler", ROOT / "runtime")
        for path in folder.rglob("*.py")
    }


@cache
def imports():
    """Pairs of a module and a dotted name that it imports."""
    found = set()
    for module, path in modules().items():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                found |= {(module, alias.name) for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                found |= {(module, f"{node.module}.{alias.name}") for alias in node.names}
    return found


def module_of(name):
    """The project's module that a name is, or is defined in; otherwise None."""
    parent = name.rpartition(".")[0]
    candidates = (name, f"{name}.__init__", parent, f"{parent}.__init__")
    return next((each for each in candidates if each in modules()), None)


def circles():
    graph = {module: [] for module in modules()}
    for module, name in imports():
        graph[module].append(module_of(name))
    return sorted(sorted(group) for group in components(graph) if len(group) > 1)


def test_every_import_keeps_to_the_direction():
    assert any(name == "z3" for _, name in imports())
    assert sorted(pair for pair in imports() if not may_import(*pair)) == []


def test_every_dependency_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    requirements = [
        *project["dependencies"],
        *extras["coverage"],
        *extras["lsp"],
        *extras["cluster"],
    ]
    declared = {re.match(r"[\w-]+", each)[0] for each in requirements}
    assert declared == {{"z3": "z3-solver", "glide": "valkey-glide"}.get(n, n) for n in DOORS}


def test_the_circles_are_those_listed():
    listed = [sorted(f"{package}.{name}" for name in names.split()) for package, names in CIRCLES]
    assert circles() == sorted(listed)


def test_circles_are_small():
    assert [each for each in circles() if len(each) > MOST_IN_CIRCLE] == []


def test_folders_are_small():
    folders = (name.rpartition(".")[0] for name in modules() if not name.endswith(".__init__"))
    assert [name for name, size in Counter(folders).items() if size > MOST_IN_FOLDER] == []


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("datsc.syntax.lexer", "datsc.resolve.tree"),
        ("datsc.check.rules.calls", "datsc.emit.module"),
        ("datsc.check.rules.calls", "z3"),
        ("datsc.check.state.context", "datsc.check.types.obligations"),
        ("datsc.explore.pool", "datsc.core.passes.matches"),
        ("datsc.core.analysis.flow", "datsc.core.passes.tidy"),
        ("datsc.explore.pool", "datsrt.channels"),
        ("datsc.verify.flow", "datsc.check.linear.places"),
        ("datsc.verify.cleanup", "datsc.core.passes.ownership"),
        ("datsc.verify.cleanup", "datsc.core.analysis.owning"),
        ("datsrt.channels", "datsc.core.ir"),
        ("datsrt.channels", "msgspec"),
    ],
)
def test_a_wrong_import_would_be_found(module, name):
    assert not may_import(module, name)
