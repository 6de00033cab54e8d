"""A module for Python programs to import: a typed function for each export, then the program.

The program is the body of one function, so that each runtime gets top-level values of its own.
Its types have been proved and erased, so Python's type checkers are told to pass over it.
"""

from __future__ import annotations

import ast
import builtins
import json
from collections.abc import Mapping
from typing import Any

from datsc.core import ir
from datsc.core.analysis.exports import Export, Library, needing_runtime
from datsc.core.analysis.flow import stored_functions
from datsc.core.passes.marks import erase_marks
from datsc.core.traverse import deep_recursion, statement_locals
from datsc.emit.context import ModuleContext
from datsc.emit.hints import Hints, PublicNames
from datsc.emit.line_table import Origins
from datsc.emit.module import definitions, module_text
from datsc.emit.state_classes import StateClasses, method_names
from datsc.emit.state_graph import StateGraph, signature

_OWN_NAMES = (
    "builtins",
    "datsrt",
    "typing",
    "_exports",
    "_library",
    "_program",
    "_support",
    "_descriptor",
    "_states",
)
_FRAME = """
from __future__ import annotations
{imports}
import typing
import datsrt
from datsrt import support as _support
from datsrt.interop import exports as _exports
{import_states}
__all__ = {public!r}
{aliases}
{states}
{functions}
if typing.TYPE_CHECKING:
    _program: _exports.Program
else:
    def _program():
        return main, {{{entries}}}
_descriptor = {descriptor!r}
_library = _exports.Library(_program, _descriptor{table})
"""
_FUNCTION = """
{prefix}def {name}({parameters}) -> {result}:
    {declaration!r}
    {body}
"""


def emit_library(
    library: Library, *, formatted: bool, home: str | None, origins: Origins | None
) -> str:
    """The text of the module, for a library whose program has been optimised."""
    with deep_recursion():
        program = erase_marks(library.program)
        module = ModuleContext(program, home)
        code = definitions(module, program)
        data = module.data.definitions()
        classes = [node for node in data if isinstance(node, ast.ClassDef)]
        if module.generic_cells or not all(
            map(module.conventions.is_plain, stored_functions(program))
        ):
            library = library._replace(descriptor={**library.descriptor, "own_closures": True})
        tree, shadowed = _frame(library, module, [node.name for node in classes])
        hidden = next(node for node in tree.body if isinstance(node, ast.If))
        (inner,) = hidden.orelse
        assert isinstance(inner, ast.FunctionDef)
        imports: list[ast.stmt] = [ast.ImportFrom("builtins", [ast.alias(n)], 0) for n in shadowed]
        imports += module.imports()[1:]  # after the one from __future__
        constants = [node for node in data if node not in classes]
        inner.body[:0] = [*imports, *constants, *_enclose(program, module, code)]
        position = tree.body.index(hidden)
        tree.body[position:position] = classes
        return module_text(
            program, module, tree, formatted=formatted, origins=origins, support="_support"
        )


def _frame(
    library: Library, module: ModuleContext, classes: list[str]
) -> tuple[ast.Module, list[str]]:
    """The module without the program's code, and the built-in names that it shadows."""
    names = PublicNames([*_OWN_NAMES, *classes])
    public = [names.fresh(export.name) for export in library.exports]
    shadowed = [name for name in public if hasattr(builtins, name)]
    graph = StateGraph(library.descriptor, library.exports)
    labels = [name for state in graph.states for name in method_names(state)]
    names.taken.update(dir(builtins), labels)
    hints = Hints(library.descriptor, graph, names, [*shadowed, *labels])
    waiting = needing_runtime(library.program)
    functions = [
        _function(name, export, hints, export.entry in waiting or _has_end(library, export.type))
        for name, export in zip(public, library.exports, strict=True)
    ]
    states = StateClasses(library.descriptor, graph, hints, names)
    entries = {export.name: module.scope[export.entry] for export in library.exports}
    entries |= {f"<{name}>": name for name in module.pools.values()}  # for workers
    text = _FRAME.format(
        imports="import builtins" * hints.needs_builtins,
        import_states="from datsrt.interop import states as _states" * bool(graph.states),
        public=sorted([*public, *classes, *hints.declarations, *states.public]),
        aliases="\n".join(hints.declarations.values()),
        states=states.text,
        table=f", _states.StateTable({states.table}, _descriptor)" * bool(graph.states),
        functions="".join(functions),
        entries=", ".join(f"{key!r}: {name}" for key, name in entries.items()),
        descriptor=json.dumps(library.descriptor, separators=(",", ":")),
    )
    return ast.parse(text), shadowed


def _function(name: str, export: Export, hints: Hints, is_async: bool) -> str:
    types, modes, outcome = signature(export.type)
    result = hints.of(outcome)
    local = PublicNames(_OWN_NAMES)
    parameters = [local.fresh(parameter) for parameter in export.parameters]
    arguments = "".join(f", {parameter}={parameter}" for parameter in parameters)
    caller = "await _library.call_async" if is_async else "_library.call"
    typed = zip(parameters, types, modes, strict=True)
    return _FUNCTION.format(
        prefix="async " * is_async,
        name=name,
        parameters=", ".join(f"{p}: {hints.parameter(type, mode)}" for p, type, mode in typed),
        result=result,
        declaration=export.declaration,
        body="return " * (result != "None") + f"{caller}({export.name!r}{arguments})",
    )


def _has_end(library: Library, type: Any) -> bool:
    """Whether a type has a channel end. Even a function that only passes one on needs a runtime."""
    pending, seen = [type], set()
    while pending:
        if isinstance(term := pending.pop(), list) and term[0] != "service":
            if term[0] in ("chpos", "chneg", "chrole"):
                return True
            pending += term[2:]
            if term[0] == "data" and term[1] not in seen:
                seen.add(term[1])
                made: Mapping[str, Any] = library.descriptor["definitions"][term[1]]
                pending += [field for case in made["cases"] for field in case["fields"]]
    return False


def _enclose(program: ir.Program, module: ModuleContext, code: list[ast.stmt]) -> list[ast.stmt]:
    """The program's globals become the variables of a function."""
    written = set()
    for node in (inner for statement in code for inner in ast.walk(statement)):
        is_function = isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
        if is_function and isinstance(first := (body := vars(node)["body"])[0], ast.Global):
            body[0] = ast.Nonlocal(first.names)
            written.update(first.names)
    names = [module.scope[local] for s in program.statements for local in statement_locals(s)]
    declared = "\n".join(f"{name}: object" for name in names if name in written)
    return [*ast.parse(declared).body, *code]
