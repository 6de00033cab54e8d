"""A module for Python programs to import: a typed function for each export, then the program.

A program that computes top-level values is the body of one function, so that each runtime gets
values of its own. So is one that needs a name which an export has taken, such as `max`.
"""

from __future__ import annotations

import ast
import builtins
import json
from collections.abc import Mapping, Sequence
from typing import Any

from datsc.core import ir
from datsc.core.analysis.exports import Export, Library, needing_runtime
from datsc.core.analysis.flow import stored_functions
from datsc.core.traverse import deep_recursion, statement_locals
from datsc.emit.annotations.rewriting import annotate
from datsc.emit.annotations.variables import bound_by
from datsc.emit.context import ModuleContext
from datsc.emit.hints import Hints, PublicNames
from datsc.emit.line_table import Origins
from datsc.emit.module import computes_values, definitions, module_text, prepared
from datsc.emit.names import RESERVED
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
def _program() -> _exports.Definitions:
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
        program = prepared(library.program)
        is_flat = formatted and not computes_values(program)
        module = ModuleContext(program, home, prefix="_" * is_flat)
        code = definitions(module, program)
        data = module.data.definitions()
        classes = [node for node in data if isinstance(node, ast.ClassDef)]
        if module.generic_cells or not all(
            map(module.conventions.is_plain, stored_functions(program))
        ):
            library = library._replace(descriptor={**library.descriptor, "own_closures": True})
        tree, shadowed = _frame(library, module, [node.name for node in classes])
        inner = next(node for node in tree.body if getattr(node, "name", "") == "_program")
        assert isinstance(inner, ast.FunctionDef)
        public = _names(tree.body)
        code[:0] = [node for node in data if node not in classes]
        code += module.descriptors()
        needed = {*module.scope.taken, *RESERVED} - {"datsrt", "annotations", *_names(classes)}
        is_flat &= not module.pools and public.isdisjoint(needed)
        if is_flat:  # there is nothing for `main` to compute
            code = [node for node in code if getattr(node, "name", "") != "main"]
            pair = next(node for node in ast.walk(inner) if isinstance(node, ast.Tuple))
            pair.elts[0] = ast.parse("lambda: None", mode="eval").body
        types = annotate(module, code, public, prefix="_" * is_flat) if formatted else []
        imports = module.imports()[1:]  # after the one from __future__
        position = tree.body.index(inner)
        if is_flat:
            tree.body[position:position] = [*classes, *types, *code]
            end = 1 + max(i for i, node in enumerate(tree.body) if isinstance(node, ast.ImportFrom))
            tree.body[end:end] = [line for line in imports if ast.unparse(line) != "import datsrt"]
        else:
            imports[:0] = [ast.ImportFrom("builtins", [ast.alias(name)], 0) for name in shadowed]
            inner.body[:0] = [*imports, *types, *_enclose(program, module, code)]
            tree.body[position:position] = classes
        return module_text(
            program, module, tree, formatted=formatted, origins=origins, support="_support"
        )


def _names(statements: Sequence[ast.stmt]) -> set[str]:
    """Those that they define."""
    names = {name for statement in statements for name in bound_by(statement)}
    for statement in statements:
        match statement:
            case ast.ClassDef(name) | ast.AnnAssign(ast.Name(name)):
                names.add(name)
            case ast.Import(aliases) | ast.ImportFrom(_, aliases):
                names.update(alias.asname or alias.name for alias in aliases)
    return names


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
        for position, first in enumerate((body := vars(node)["body"])[:2] if is_function else ()):
            if isinstance(first, ast.Global):
                body[position] = ast.Nonlocal(first.names)
                written.update(first.names)
    names = [module.scope[local] for s in program.statements for local in statement_locals(s)]
    written -= _names(code)  # which have their annotations
    declared = "\n".join(f"{name}: object" for name in names if name in written)
    return [*ast.parse(declared).body, *code]
