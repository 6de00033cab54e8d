"""The IR as text, for people who work on the compiler."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import assert_never

from datsc.core import ir
from datsc.core.traverse import deep_recursion, moves


def show(program: ir.Program) -> str:
    """Different variables of one name get `#2`, `#3` and so on; `{...}` lists what a site holds."""
    printer = _Printer()
    with deep_recursion():
        lines = [printer.statement(statement) for statement in program.statements]
        if program.main is not None:
            lines.append(f"main {printer.expression(program.main)}")
    return "\n".join(lines) + "\n"


def _indented(lines: Sequence[str]) -> str:
    return "".join(["\n  " + line.replace("\n", "\n  ") for line in lines])


class _Printer:
    def __init__(self) -> None:
        self._names: dict[ir.Local, str] = {}
        self._counts: Counter[str] = Counter()

    def name(self, local: ir.Local) -> str:
        if local not in self._names:
            self._counts[local.name] += 1
            count = self._counts[local.name]
            self._names[local] = local.name + (f"#{count}" if count > 1 else "")
        return self._names[local]

    def binder(self, local: ir.Local) -> str:
        return ("" if local.storage == "value" else f"{local.storage} ") + self.name(local)

    def held(self, site: ir.Site) -> str:
        return "{" + ", ".join(map(self.name, site.held)) + "}" if site.held else ""

    def statement(self, statement: ir.Statement) -> str:
        if isinstance(statement, ir.Bind):
            return f"val {self.pattern(statement.pattern)} = {self.expression(statement.value)}"
        functions = [self.name(local) + self.function(f) for local, f in statement.functions]
        return "fun " + "\nand ".join(functions)

    def function(self, function: ir.Lambda) -> str:
        parameters = ", ".join(map(self.binder, function.parameters))
        return f"({parameters}) =>" + _indented([self.expression(function.body)])

    def pattern(self, pattern: ir.Pattern) -> str:
        match pattern:
            case ir.Anything():
                return self.binder(pattern.local) if pattern.local else "_"
            case ir.Alias():
                return f"{self.binder(pattern.local)} as {self.pattern(pattern.inner)}"
            case ir.Equals():
                return repr(pattern.value)
            case ir.Unpack() | ir.Deconstruct():
                head = pattern.constructor.name if isinstance(pattern, ir.Deconstruct) else ""
                return f"{head}({', '.join([self.pattern(item) for item in pattern.items])})"
            case _:
                assert_never(pattern)

    def clauses(self, clauses: Sequence[ir.Clause]) -> str:
        lines = []
        for clause in clauses:
            head = self.pattern(clause.pattern)
            for guard, pattern in clause.guards:
                head += f" when {self.expression(guard)} as {self.pattern(pattern)}"
            lines.append(f"| {head} => {self.expression(clause.body)}")
        return _indented(lines)

    def items(self, items: Sequence[ir.Expression]) -> str:
        return f"({', '.join([self.expression(item) for item in items])})"

    def expression(self, node: ir.Expression) -> str:
        text = self.expression
        match node:
            case ir.Constant():
                return "()" if node.value is None else repr(node.value)
            case ir.Get():
                return "move " * moves(node) + self.name(node.local)
            case ir.Set():
                return f"{self.name(node.local)} := {text(node.value)}"
            case ir.Address():
                return f"&{self.name(node.local)}"
            case ir.Tuple():
                return self.items(node.items)
            case ir.Field():
                return "move " * moves(node) + f"{text(node.tuple)}.{node.index}"
            case ir.Construct():
                return node.constructor.name + self.items(node.items)
            case ir.GetSlot() | ir.SetSlot():
                slot = (
                    "move " * moves(node)
                    + f"{text(node.node)}.{node.constructor.name}.{node.index}"
                )
                return slot if isinstance(node, ir.GetSlot) else f"{slot} := {text(node.value)}"
            case ir.HasConstructor():
                return f"{text(node.node)} is {node.constructor.name}"
            case ir.Lambda():
                return "lam " + self.function(node)
            case ir.Call():
                return text(node.function) + self.items(node.arguments) + self.held(node.site)
            case ir.Primitive():
                return node.name + self.items(node.arguments) + self.held(node.site)
            case ir.Recur():
                return "recur" + self.items(node.arguments)
            case ir.If():
                test = text(node.test)
                arms = [f"then {text(node.then)}", f"else {text(node.otherwise)}"]
                return f"if {test}" + _indented(arms)
            case ir.Match():
                return f"case {text(node.subject)}{self.held(node.site)}" + self.clauses(
                    node.clauses
                )
            case ir.Try():
                return f"try{self.held(node.site)} {text(node.body)}" + self.clauses(node.clauses)
            case ir.Block():
                lines = [self.statement(statement) for statement in node.statements]
                return "let" + _indented([*lines, f"in {text(node.result)}"])
            case ir.Raise():
                return f"raise{self.held(node.site)} {text(node.exception)}"
            case ir.Loop():
                test = text(node.test)
                parts = [text(part) for part in (node.body, node.step) if part]
                return f"while {test}" + _indented(parts)
            case ir.Jump():
                return node.kind
            case ir.Iterate():
                names = ", ".join(map(self.name, node.parameters))
                parts = [text(node.body), *([f"then {text(node.result)}"] if node.result else [])]
                return f"iterate ({names}) from {self.items(node.arguments)}" + _indented(parts)
            case _:
                assert_never(node)
