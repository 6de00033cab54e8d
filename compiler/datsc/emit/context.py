"""What all the functions of one generated module share."""

from __future__ import annotations

import ast
from collections import Counter
from typing import NamedTuple

from datsc.core import ir
from datsc.core.analysis.calling import Conventions
from datsc.core.analysis.closures import Closures
from datsc.core.analysis.counting import counted_loops
from datsc.core.analysis.heat import run_often
from datsc.core.analysis.owning import generic_cells
from datsc.core.analysis.pools import is_pool, server_of
from datsc.core.analysis.primitives import needs_scheduler
from datsc.core.analysis.threads import brief, last_waits, servers_of
from datsc.core.shapes import LateShape, unknown
from datsc.core.traverse import as_block, held_locals, statement_locals, used_locals, walk
from datsc.diagnostics.source import Span
from datsc.emit import nodes
from datsc.emit.data import Constants, Representation
from datsc.emit.foreign import ForeignFunctions, is_foreign
from datsc.emit.names import Scope


class Mark(NamedTuple):
    """A Python node that can fail: its place in the source, and the names that it holds."""

    span: Span
    held: tuple[str, ...]
    spent: frozenset[str] = frozenset()  # ends that it finishes: to cancel them too does no harm


class Origin(NamedTuple):
    """What the source says about a generated function."""

    scope: Scope
    result: LateShape = unknown
    runs_often: bool = False


class ModuleContext:
    def __init__(self, program: ir.Program, home: str | None = None, *, prefix: str = "") -> None:
        self.conventions = Conventions(program)
        self.closures = Closures(program)
        self.run_often = run_often(program)
        self.talk_often = run_often(program, served=True)
        servers = servers_of(program)
        self.brief = brief(program, servers)
        self.last_waits = last_waits(program, servers) if servers else set()
        self.counted = counted_loops(program)
        uses = Counter(used_locals(as_block(program)))
        uses.update(self.closures.captured)
        self.has_cleanup = bool(held_locals(as_block(program)))
        self.generic_cells = generic_cells(list(walk(as_block(program))))
        self.used_once = {local for local, count in uses.items() if count == 1}
        self.scope = Scope(prefix=prefix)
        self.constants = Constants(self.scope)
        self.data = Representation(self.scope)
        self.foreign = ForeignFunctions(self.scope, home)
        self.subscripts: dict[ast.AST, str] = {}  # each `try` for one, and its item's variable
        # By each function's parameters, and by None for the module.
        self.origins: dict[ast.AST | None, Origin] = {None: Origin(self.scope)}
        self.marks: dict[ast.AST, Mark] = {}
        self.spans: dict[ast.AST, Span] = {}  # also of nodes that cannot fail, for debuggers
        # Variables that a loop binds again, so that a closure must not share them.
        self.rebound: set[ir.Local] = set()
        self.uses_threads = False
        self.pools: dict[ir.Local, str] = {}  # each server, and the function that prepares it
        self._runtime_modules = {"support"}
        self._imported: dict[str, str] = {}
        self._protocols: dict[object, str] = {}
        self._called: set[str] = set()
        self._name_globals(program)

    def _name_globals(self, program: ir.Program) -> None:
        """Names every global before any local, so that no local hides one."""
        for statement in program.statements:
            for local in statement_locals(statement):
                self.scope.bind(local)
        for node in walk(as_block(program)):
            if isinstance(node, ir.Primitive):
                self.uses_threads |= needs_scheduler(node)
                if is_pool(node) and (server := server_of(node)) not in self.pools:
                    self.pools[server] = self.scope.fresh(f"prepare_{server.name}")
                if node.name in ("prim#publish", "prim#lookup"):
                    self.protocol(node)
                elif is_foreign(node):
                    self.foreign.declare(node)
                elif (module := _module_of(node.name)) and module not in self._imported:
                    self._imported[module] = self.scope.fresh(module.rpartition(".")[2])
            elif isinstance(node, ir.Construct | ir.HasConstructor):
                self.data.declare(node.constructor)
            else:
                self.constants.declare(node)

    def runtime(self, dotted: str) -> ast.expr:
        """A name in `support`, `channels` or `sys`."""
        self._runtime_modules.add(dotted.partition(".")[0])
        return nodes.name(dotted)

    def external(self, extern: str) -> ast.expr:
        """The function that a string such as "rt#strings.length" names."""
        self._called.add(_module_of(extern))
        return ast.Attribute(ast.Name(self._imported[_module_of(extern)]), _function_of(extern))

    def imports(self) -> list[ast.stmt]:
        lines = ["from __future__ import annotations"]
        lines += ["import sys"] * ("sys" in self._runtime_modules) + ["import datsrt"]
        if modules := sorted(self._runtime_modules - {"sys"}):
            lines.append(f"from datsrt import {', '.join(modules)}")
        for module in sorted(self._called):
            alias = self._imported[module]
            package, _, last = module.rpartition(".")
            lines.append(f"from {package} import {last}" + f" as {alias}" * (alias != last))
        return ast.parse("\n".join([*lines, *self.foreign.imports()])).body

    def protocol(self, primitive: ir.Primitive) -> ast.expr:
        """The name of the descriptor that a named service has as its last argument."""
        descriptor = primitive.arguments[-1]
        assert isinstance(descriptor, ir.Constant)
        if descriptor.value not in self._protocols:
            self._protocols[descriptor.value] = self.scope.fresh("PROTOCOL")
        return ast.Name(self._protocols[descriptor.value])

    def descriptors(self) -> list[ast.stmt]:
        """The types of all that crosses the program's boundary, which stand after its code."""
        lines = [f"{name} = {text!r}" for text, name in self._protocols.items()]
        return ast.parse("\n".join([*lines, *self.foreign.declarations()])).body


def _module_of(extern: str) -> str:
    if extern == "prim#pool":
        return "datsrt.pools"
    kind, _, path = extern.partition("#")
    module = path.rpartition(".")[0]
    package = {"rt": "lib", "io": "io", "ioasync": "io"}.get(kind)
    return f"datsrt.{package}.{module}" if package else ""


def _function_of(extern: str) -> str:
    return extern.partition("#")[2].rpartition(".")[2]
