"""Checks the module's statements again and again, until no shape has to be given up."""

from __future__ import annotations

import ast
from collections.abc import Sequence

from datsc.core.shapes import ANY, NONE, Shape
from datsc.emit.annotations.expressions import Expressions, Findings
from datsc.emit.annotations.signatures import DECLARED, EXCEPTION, INT
from datsc.emit.annotations.variables import Frame, Variable, bare, bound_in, fits

# mypy gives a variable the type of its first value. For these kinds that is the whole story.
_EVIDENT = ("any", "bool", "int", "float", "str", "bytes", "end", "exception")


def infer(module: Frame) -> set[ast.expr]:
    """Settles the variables. Gives the expressions that need a cast."""
    findings = Findings()
    while True:
        findings.has_changed = False
        for frame in module.walk():
            _Statements(frame, findings).check()
        if not findings.has_changed:
            return findings.cast


class _Statements(Expressions):
    def check(self) -> None:
        frame = self.frame
        frame.vague.clear()
        frame.void.clear()
        self._breaks = False
        frame.falls_off = self._suite(frame.code.body)
        if frame.falls_off and not fits(NONE, frame.result.type):
            self.give_up(frame.result)

    def _suite(self, statements: Sequence[ast.stmt]) -> bool:
        """Whether control may reach its end."""
        goes_on = True
        for statement in statements:
            goes_on &= self._statement(statement)
        return goes_on

    def _either(self, *paths: tuple[Sequence[ast.stmt], frozenset[str]]) -> bool:
        ends = []
        for suite, self.present in paths:
            if self._suite(suite):
                ends.append(self.present)
        self.present = frozenset.intersection(*ends) if ends else frozenset()
        return bool(ends)

    def _statement(self, statement: ast.stmt) -> bool:
        match statement:
            case ast.Expr(ast.IfExp(test, then, otherwise)):
                return self._statement(ast.If(test, [ast.Expr(then)], [ast.Expr(otherwise)]))
            case ast.Expr(value):
                self.outcome(value)
            case ast.Assign([target], value):
                self._assign(statement, target, value)
            case ast.AugAssign(target, operator, value):
                self._bind(statement, target, self.arithmetic(target, operator, value))
            case ast.Return():
                self._return(statement)
            case ast.Raise(exception) if exception:
                self.require(exception, EXCEPTION)
            case ast.Break():
                self._breaks = True
            case ast.If(test, then, otherwise):
                yes, no = self.test(test)
                return self._either((then, yes), (otherwise, no))
            case ast.While() | ast.For():
                return self._loop(statement)
            case ast.Try(body, handlers):
                unchanged = self.present - bound_in(statement)
                return self._either((body, self.present), *[(h.body, unchanged) for h in handlers])
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                function = self.frame.variables[statement.name].function
                defaults = reversed(statement.args.defaults)
                assert function
                for default, parameter in zip(defaults, function.parameters[::-1], strict=False):
                    if not self.suits(default, parameter.type):
                        self.give_up(parameter)
        return not isinstance(statement, ast.Return | ast.Raise | ast.Break | ast.Continue)

    def _loop(self, loop: ast.While | ast.For) -> bool:
        outer, self._breaks = self._breaks, False
        unchanged = self.present = self.present - bound_in(loop)
        if isinstance(loop, ast.For):
            self._bind_round(loop)
        else:
            self.present, _ = self.test(loop.test)
        self._suite(loop.body)
        breaks, self._breaks, self.present = self._breaks, outer, unchanged
        is_endless = isinstance(loop, ast.While) and getattr(loop.test, "value", None) is True
        goes_on = self._suite(loop.orelse) and not is_endless
        self.present = unchanged
        return goes_on or breaks

    def _bind_round(self, loop: ast.For) -> None:
        target, whole = loop.target, loop.iter
        match target, whole:
            case ast.Tuple([counter, target]), ast.Call(ast.Name("enumerate"), [whole]):
                self._bind(loop, counter, INT)
            case _, ast.Call(ast.Name("range")):
                self.value(whole)
                self._bind(loop, target, INT)
                return
        shape = self.sequence(whole)
        self._bind(loop, target, shape.parts[0] if shape.kind == "list" else ANY)

    def _return(self, statement: ast.Return) -> None:
        result, value = self.frame.result, statement.value or ast.Constant(None)
        if result.type == NONE and not isinstance(value, ast.Constant):
            arms = [value.body, value.orelse] if isinstance(value, ast.IfExp) else [value]
            if all(fits(self.outcome(arm), NONE) for arm in arms):
                self.frame.void.add(statement)
                return
        if isinstance(value, ast.Tuple) and len(value.elts) == 1 and self._is_void(value.elts[0]):
            self.frame.void.add(statement)
            value = ast.Tuple([ast.Constant(None)])
        if result.type.kind == "any":
            self.outcome(value)
        elif not self.suits(value, result.type):
            self.give_up(result)
        elif ((shape := self.value(value)).kind == "any" and shape != DECLARED) or (
            self.is_blurred(value) and not isinstance(value, ast.Tuple)
        ):
            self.frame.vague.add(statement)

    def _is_void(self, node: ast.expr, *, is_declared: bool = False) -> bool:
        if not isinstance(node, ast.Call | ast.Await):
            return False
        shape = self.outcome(node)
        return shape == NONE or (is_declared and shape.kind == "any")

    def _assign(self, statement: ast.stmt, target: ast.expr, value: ast.expr) -> None:
        variable = self.variable(target)
        if isinstance(target, ast.Subscript):
            whole = self.sequence(target.value)
            self.require(target.slice, INT)
            item = whole.parts[0] if whole.kind == "list" else ANY
            if not self.suits(value, item) or whole.kind not in ("list", "any"):
                self.blame(target.value)
        elif isinstance(target, ast.Tuple):
            self._unpack(statement, target.elts, value)
        elif variable and self._is_void(value, is_declared=variable.shape == NONE):
            self.frame.void.add(statement)
            self._bind(statement, target, NONE)
        else:
            self._bind(statement, target, self.value(value), value)

    def _unpack(self, statement: ast.stmt, targets: list[ast.expr], value: ast.expr) -> None:
        whole = self.sequence(value)
        parts = whole.parts if whole.kind == "tuple" else (whole.parts or (ANY,)) * len(targets)
        if len(parts) != len(targets):
            self.blame(value)
        values = value.elts if isinstance(value, ast.Tuple) else [None] * len(targets)
        for target, part, item in zip(targets, parts, values, strict=False):
            self._bind(statement, target, part, item)

    def _bind(
        self, statement: ast.stmt, target: ast.expr, shape: Shape, value: ast.expr | None = None
    ) -> None:
        if not (variable := self.variable(target)):
            return
        if statement is variable.first and not variable.is_annotated:
            self._introduce(variable, shape, value)
        elif (
            shape.kind == "tuple"
            and not variable.is_given_tuple
            and statement is not variable.first
        ):
            variable.is_given_tuple = self.findings.has_changed = True
        if not (self.suits(value, variable.type) if value else fits(shape, variable.type)):
            self.give_up(variable)
        source = value or getattr(statement, "value", None)
        is_declaration = statement is variable.first and variable.is_annotated
        is_declaration &= getattr(statement, "targets", None) == [target]
        if not variable.is_blurred and not is_declaration:
            variable.is_blurred = shape == ANY or bool(source and self.is_blurred(source))
            self.findings.has_changed |= variable.is_blurred
        assert isinstance(target, ast.Name)
        self.present = self.present - {target.id}

    def _introduce(self, variable: Variable, shape: Shape, value: ast.expr | None) -> None:
        """Leaves out the annotation where it would say nothing, or need a line of its own."""
        wanted = variable.shape
        is_alone = isinstance(variable.first, ast.Assign) and variable.first.value is value
        is_copy = isinstance(value, ast.Name | ast.Call | ast.Await | ast.Subscript) or not value
        is_evident = shape.kind in _EVIDENT or (is_copy and shape.kind not in ("none", "function"))
        is_evident &= not isinstance(value, ast.IfExp) or shape != DECLARED
        if variable.count > 1:
            is_counter = isinstance(variable.first, ast.For)
            is_evident &= shape.kind != "any" and (variable.is_local or is_counter)
        says_more = wanted and (bare(wanted) != bare(shape) or wanted.name not in ("", shape.name))
        if is_evident and not (says_more and (is_alone or variable.count > 1)):
            self.findings.has_changed |= variable.inferred != shape
            variable.inferred = shape
            return
        if not wanted:
            is_sure = variable.count == 1 or shape.kind not in ("none", "tuple")
            variable.shape = shape if is_sure and shape != DECLARED else ANY
        variable.is_annotated = self.findings.has_changed = True
