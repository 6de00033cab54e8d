"""The type that mypy will find for an expression, or `Any` where that is not sure."""

from __future__ import annotations

import ast

from datsc.core.shapes import ANY, NONE, Shape
from datsc.emit import nodes
from datsc.emit.annotations import signatures
from datsc.emit.annotations.signatures import BOOL, DECLARED, FLOAT, FUNCTION, INT, LIST, NODE, STR
from datsc.emit.annotations.variables import Frame, Variable, bare, fits

_CONSTANTS = {bool: BOOL, int: INT, float: FLOAT, str: STR, type(None): NONE}
_NUMBERS = ("bool", "int", "float")
_ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.Div)


class Findings:
    """What one round over the module has found."""

    def __init__(self) -> None:
        self.has_changed = False
        self.cast: set[ast.expr] = set()  # used as another type, with no variable to blame


class Expressions:
    def __init__(self, frame: Frame, findings: Findings) -> None:
        self.frame = frame
        self.findings = findings
        self.present: frozenset[str] = frozenset()  # the names that a test has shown not to be None
        self._hidden: frozenset[str] = frozenset()  # the parameters of the lambdas around

    def variable(self, node: ast.expr) -> Variable | None:
        if isinstance(node, ast.Name) and node.id not in self._hidden:
            return self.frame.find(node.id)
        return None

    def give_up(self, variable: Variable) -> None:
        """Forgets the parts of its shape, or else all of it."""
        shape = variable.type
        vague = Shape(shape.kind, (ANY,) * len(shape.parts))
        variable.shape = vague if shape.parts and bare(shape) != vague else ANY
        variable.is_annotated = self.findings.has_changed = True

    def blame(self, node: ast.expr) -> None:
        """The expression is used in a way that its type does not allow."""
        variable = self.variable(node)
        if isinstance(node, ast.Subscript) and (whole := self.variable(node.value)):
            variable = whole
        if variable and not variable.function and variable.type.kind != "any":
            self.give_up(variable)
        elif node not in self.findings.cast:
            self.findings.cast.add(node)
            self.findings.has_changed = True

    def require(self, node: ast.expr, wanted: Shape) -> None:
        if not self.suits(node, wanted):
            self.blame(node)

    def suits(self, node: ast.expr, wanted: Shape) -> bool:
        """A display or a conditional takes its type from its place."""
        match None if node in self.findings.cast else node:
            case ast.IfExp(test, then, otherwise):
                before, (yes, no) = self.present, self.test(test)
                results = []
                for arm, self.present in ((then, yes), (otherwise, no)):
                    results.append(self.suits(arm, wanted))
                self.present = before
                return all(results)
            case ast.List(items) if wanted.kind == "list":
                return all(self.suits(item, wanted.parts[0]) for item in items)
            case ast.Tuple(items) if wanted.kind == "tuple" and len(items) == len(wanted.parts):
                return all(map(self.suits, items, wanted.parts))
        return fits(self.value(node), wanted)

    def test(self, node: ast.expr) -> tuple[frozenset[str], frozenset[str]]:
        """The names that are not None if it is true, and if it is false."""
        before = self.present
        match node:
            case ast.Compare(ast.Name(name), [ast.Is()], [ast.Constant(None)]):
                return before, before | {name}
            case ast.Compare(ast.Name(name), [ast.IsNot()], [ast.Constant(None)]):
                return before | {name}, before
            case ast.UnaryOp(ast.Not(), operand):
                return self.test(operand)[::-1]
            case ast.BoolOp(operator, operands):
                is_or = isinstance(operator, ast.Or)
                for operand in operands:
                    self.present = self.test(operand)[is_or]
                after, self.present = self.present, before
                return (before, after) if is_or else (after, before)
        self.require(node, BOOL)
        return before, before

    def value(self, node: ast.expr) -> Shape:
        """mypy refuses to take a value from a function that is declared to give None."""
        shape = self.outcome(node)
        if shape == NONE and (function := self.callee(node)):
            self.give_up(function.result)
        return shape

    def callee(self, node: ast.expr) -> Frame | None:
        match node:
            case ast.Await(ast.Call(function)) | ast.Call(function):
                variable = self.variable(function)
                return variable.function if variable else None
        return None

    def outcome(self, node: ast.expr) -> Shape:
        shape = self._outcome(node)
        return ANY if node in self.findings.cast else shape

    def _outcome(self, node: ast.expr) -> Shape:
        match node:
            case ast.Constant(value):
                return _CONSTANTS.get(type(value), ANY)
            case ast.Name():
                variable = self.variable(node)
                return ANY if not variable else FUNCTION if variable.function else variable.type
            case ast.Tuple(items):
                return Shape("tuple", tuple([self.value(item) for item in items]))
            case ast.List(items):
                for item in items:
                    self.value(item)
                return LIST
            case ast.Subscript():
                return self._item(node)
            case ast.Attribute(whole, name):
                wanted, result = signatures.of_member(name)
                shape = self.value(whole)
                if not fits(shape, wanted):
                    self.blame(whole)
                return ANY if shape.kind == "any" else result
            case ast.Await(ast.Call(ast.Attribute(ast.Name("channels"), "nested"), [call])):
                return self._call(call, is_awaited=True) if isinstance(call, ast.Call) else ANY
            case ast.Await(ast.Call() as call):
                return self._call(call, is_awaited=True)
            case ast.Call():
                return self._call(node, is_awaited=False)
            case ast.BinOp(left, operator, right):
                return self.arithmetic(left, operator, right)
            case ast.UnaryOp(ast.Not()):
                self.test(node)
                return BOOL
            case ast.UnaryOp(ast.USub(), operand):
                return self.arithmetic(operand, ast.Sub())
            case ast.UnaryOp(_, operand):
                return self.arithmetic(operand, ast.BitOr())
            case ast.BoolOp():
                return self._junction(node)
            case ast.Compare(left, [operator], [right]):
                return self._comparison(left, operator, right)
            case ast.IfExp(test, then, otherwise):
                before, (yes, no) = self.present, self.test(test)
                arms = []
                for arm, self.present in ((then, yes), (otherwise, no)):
                    arms.append(self.value(arm))
                self.present = before
                if bare(arms[0]) == bare(arms[1]) and ANY not in arms:
                    return arms[0]
                return (
                    ANY if any(arm.kind == "any" and arm != DECLARED for arm in arms) else DECLARED
                )
            case ast.Lambda(parameters, body):
                before, hidden = self.present, self._hidden
                self.present, self._hidden = frozenset(), hidden | {p.arg for p in parameters.args}
                self.outcome(body)
                self.present, self._hidden = before, hidden
                return FUNCTION
            case ast.JoinedStr(parts):
                for part in parts:
                    if isinstance(part, ast.FormattedValue):
                        self.value(part.value)
                return STR
        return ANY

    def _junction(self, node: ast.BoolOp) -> Shape:
        before, shapes = self.present, []
        for operand in node.values:
            shapes.append(self.value(operand))
            self.present = self.test(operand)[isinstance(node.op, ast.Or)]
        self.present = before
        return BOOL if all(shape.kind == "bool" or shape == DECLARED for shape in shapes) else ANY

    def sequence(self, node: ast.expr) -> Shape:
        """The type of what is indexed or unpacked."""
        shape, variable = self.value(node), self.variable(node)
        if shape.kind == "nullable":
            if not isinstance(node, ast.Name) or node.id in self.present:
                return NODE
        elif shape.kind == "node" and variable and variable.is_given_tuple:
            pass  # mypy would take it for that one constructor
        elif shape.kind in ("any", "tuple", "node", "list") and not isinstance(node, ast.List):
            return shape
        self.blame(node)
        return ANY

    def _item(self, node: ast.Subscript) -> Shape:
        whole = self.sequence(node.value)
        self.require(node.slice, INT)
        if whole.kind != "tuple":
            return whole.parts[0] if whole.kind == "list" else ANY
        index = node.slice
        if (name := self.variable(index)) and isinstance(name.first, ast.Assign):
            index = name.first.value  # a field's constant
            name.is_final = True
        match index:
            case ast.Constant(int(position)) if position < len(whole.parts):
                return whole.parts[position]
        self.blame(node.value)
        return ANY

    def _call(self, node: ast.Call, *, is_awaited: bool) -> Shape:
        if function := self.callee(node):
            for argument, parameter in zip(node.args, function.parameters, strict=False):
                if not self.suits(argument, parameter.type):
                    self.give_up(parameter)
            is_ready = is_awaited == isinstance(function.code, ast.AsyncFunctionDef)
            return function.result.type if is_ready else ANY
        match node.func:
            case ast.Name("abs" | "min" | "max"):
                shapes = {bare(self.value(argument)) for argument in node.args}
                return shapes.pop() if len(shapes) == 1 else ANY
            case ast.Attribute(ast.Name() as whole) if not self.variable(whole):
                *wanted, result = signatures.of_function(node.func)
            case ast.Attribute():
                wanted, result = [], self.value(node.func)
            case ast.Name() if not self.variable(node.func):
                *wanted, result = signatures.of_function(node.func)
            case _:
                self.require(node.func, FUNCTION)
                wanted, result = [], ANY
        for position, argument in enumerate(node.args):
            self.require(argument, wanted[position] if position < len(wanted) else ANY)
        return NONE if nodes.is_void(node) else result

    def is_blurred(self, node: ast.expr) -> bool:
        """Whether it may be an `Any`, whatever its type, because of a variable in it."""
        match node:
            case ast.Name():
                variable = self.variable(node)
                return bool(variable and variable.is_blurred)
            case ast.Call(ast.Name("abs" | "min" | "max"), parts) | ast.BoolOp(_, parts):
                return any(map(self.is_blurred, parts))
            case ast.Tuple(parts):  # which may be taken apart again
                return any(self.is_blurred(part) or self.outcome(part) == ANY for part in parts)
            case ast.IfExp(_, left, right) | ast.BinOp(left, _, right):
                return self.is_blurred(left) or self.is_blurred(right)
            case ast.Compare(left, [operator], [right]) if not isinstance(
                operator, ast.Is | ast.IsNot
            ):
                return self.is_blurred(left) or self.is_blurred(right)
            case ast.Subscript(inner) | ast.UnaryOp(ast.USub() | ast.Invert(), inner):
                return self.is_blurred(inner)
            case ast.Call(ast.Attribute(inner)):
                return self.is_blurred(inner)
        return False

    def arithmetic(
        self, left: ast.expr, operator: ast.operator, right: ast.expr | None = None
    ) -> Shape:
        allowed = FLOAT if isinstance(operator, _ARITHMETIC) else INT
        kinds = set()
        for operand in (left, right) if right else (left,):
            shape = self.value(operand)
            kinds.add(shape.kind)
            if not fits(shape, allowed):
                self.blame(operand)
        if "any" in kinds:
            return ANY
        if (
            kinds == {"bool"}
            and right
            and isinstance(operator, ast.BitAnd | ast.BitOr | ast.BitXor)
        ):
            return BOOL
        return FLOAT if "float" in kinds or isinstance(operator, ast.Div) else INT

    def _comparison(self, left: ast.expr, operator: ast.cmpop, right: ast.expr) -> Shape:
        one, other = self.value(left).kind, self.value(right).kind
        if isinstance(operator, ast.Is | ast.IsNot):
            return BOOL
        if "any" in (one, other):
            return ANY
        is_equality = isinstance(operator, ast.Eq | ast.NotEq)
        is_ordered = (one in _NUMBERS and other in _NUMBERS) or one == other in ("str", "bytes")
        is_settled = is_equality and nodes.is_literal(left) and nodes.is_literal(right)
        if is_settled or not (is_ordered or (is_equality and one == other)):
            self.blame(left)
        return BOOL
