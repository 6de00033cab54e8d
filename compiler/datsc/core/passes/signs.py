"""Uses Python's own `//` and `%` where they agree with ATS's, and drops needless tests `i < 0`.

ATS's truncate, so they agree if no operand is negative, or if the division is exact. The pass first
assumes that no variable is ever negative. It then drops the assumption for each one that may be
given a negative value, until nothing changes. Matches must have been lowered, and each `Recur` be
in an `Iterate`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple, TypeAlias, assert_never

from datsc.core import ir
from datsc.core.analysis.primitives import never_returns
from datsc.core.traverse import (
    all_definitions,
    as_block,
    bound_by,
    callee,
    children,
    pattern_locals,
    rebuild,
    rebuild_program,
    used_locals,
    walk,
)

# Something that is assumed not to be negative: a variable, a function's result, an expression.
_Assumption: TypeAlias = Hashable
_FALSE: _Assumption = "false"  # the assumption that never holds

_NATIVE = {"prim#idiv": "prim#ndiv", "prim#imod": "prim#nmod"}
_NEVER_NEGATIVE = (
    "prim#abs",
    "prim#ord",
    "prim#array_length",
    "rt#chars.byte",
    "rt#strings.length",
)
_NEGATIVE_ONLY_IF_AN_OPERAND_IS = frozenset(
    f"prim#{name}" for name in ("add", "mul", "idiv", "ndiv", "min", "max", "band", "bor", "bxor")
) | {"prim#shl", "prim#shr"}
_SIGN_OF_OPERAND = {"prim#imod": 0, "prim#nmod": 1}
# For a comparison that is true: whether its left side is the larger, and by how much at least.
_ORDER = {"prim#gt": (True, 1), "prim#ge": (True, 0), "prim#lt": (False, 1), "prim#le": (False, 0)}
_MOST_FACTS = 12
_PASSING_ON = (ir.If, ir.Block, ir.Iterate, ir.Recur)  # their values are those of their parts


class _AtLeast(NamedTuple):
    local: ir.Local
    bound: ir.Expression
    margin: int


class _NonZero(NamedTuple):
    local: ir.Local


class _Positive(NamedTuple):
    """The assumption that a variable is not 0 either, so that one may subtract 1."""

    never_zero: ir.Local


class _Either(NamedTuple):
    """Holds as long as one of two assumptions does."""

    one: Hashable
    other: Hashable


class _Multiple(NamedTuple):
    local: ir.Local
    of: Hashable


_Facts: TypeAlias = tuple[_AtLeast | _NonZero | _Multiple, ...]


def use_known_signs(program: ir.Program) -> ir.Program:
    signs = _Signs(program)
    signs.visit(as_block(program), None, ())
    unknown = signs.unknown()
    for node in walk(as_block(program)):
        for local in bound_by(node):
            local.is_natural = (
                local.hint == "int" and local.storage == "value" and local not in unknown
            )

    def rewrite(old: ir.Expression) -> ir.Expression:
        node = rebuild(old, rewrite)
        is_division = isinstance(old, ir.Primitive) and old.name in _NATIVE
        if is_division and (old in signs.exact or unknown.isdisjoint([(old, 0), (old, 1)])):
            assert isinstance(node, ir.Primitive)
            node.name = _NATIVE[node.name]
        match old:
            case ir.Primitive("prim#lt", [ir.Get(ir.Local(hint="int")), ir.Constant(0)]) if (
                old,
                0,
            ) not in unknown:
                return ir.Constant(False)
        return node

    return rebuild_program(program, rewrite)


class _Signs:
    def __init__(self, program: ir.Program) -> None:
        self.dependents: dict[_Assumption, list[_Assumption]] = defaultdict(list)
        self.exact: set[ir.Expression] = set()
        whole = as_block(program)
        uses, calls = Counter(used_locals(whole)), Counter(map(callee, walk(whole)))
        self._functions = all_definitions(program)
        # The functions that are only called by name, so that all their arguments are known.
        self._closed = {f for name, f in self._functions.items() if uses[name] == calls[name] > 0}
        self._variables: Sequence[ir.Local] = ()  # of the nearest `Iterate`

    def _needs(self, dependent: _Assumption, *assumptions: _Assumption) -> None:
        if dependent is not None:
            for assumption in assumptions:
                self.dependents[assumption].append(dependent)
                if isinstance(assumption, _Either):
                    self._needs(assumption, *assumption)

    def unknown(self) -> set[_Assumption]:
        """The assumptions that have to be dropped."""
        found, pending = {_FALSE}, [_FALSE]
        while pending:
            for each in self.dependents.get(pending.pop(), ()):
                if each not in found and (not isinstance(each, _Either) or found.issuperset(each)):
                    found.add(each)
                    pending.append(each)
        return found

    def _give(
        self, names: Sequence[_Assumption], values: Sequence[ir.Expression], facts: _Facts
    ) -> None:
        for name, value in zip(names, values, strict=True):
            self.visit(value, name, facts)

    def visit(self, node: ir.Expression, into: _Assumption, facts: _Facts) -> None:
        """Records the assumptions under which a value that goes `into` something is 0 or more."""
        if isinstance(into, ir.Local) and not isinstance(node, _PASSING_ON):
            self._needs(_Positive(into), *_is_positive(node))
        match node:
            case ir.Constant() | ir.Get():
                self._needs(into, *_at_least(node, 0, facts))
            case ir.Primitive():
                self._primitive(node, into, facts)
            case ir.If():
                self.visit(node.test, None, facts)
                for arm, holds in ((node.then, True), (node.otherwise, False)):
                    self.visit(arm, into, (*_learned(node.test, holds), *facts)[:_MOST_FACTS])
            case ir.Block():
                for statement in node.statements:
                    self._statement(statement, facts)
                self.visit(node.result, into, facts)
            case ir.Loop():
                self._needs(into, _FALSE)
                self.visit(node.test, None, facts)
                for part in children(node)[1:]:
                    self.visit(part, None, (*_learned(node.test, True), *facts)[:_MOST_FACTS])
            case ir.Set():
                self.visit(node.value, node.local, facts)
            case ir.Call(ir.Get(name)) if name in self._functions:
                self._give(self._functions[name].parameters, node.arguments, facts)
                self._needs(into, (self._functions[name], "result"))
            case ir.Iterate():
                self._give(node.parameters, node.arguments, facts)
                outer, self._variables = self._variables, node.parameters
                self.visit(node.body, into, facts)
                self._variables = outer
                if node.result:
                    self.visit(node.result, into, facts)
            case ir.Recur():
                self._give(self._variables, node.arguments, facts)
            case ir.Lambda():
                for parameter in () if node in self._closed else node.parameters:
                    self._needs(parameter, _FALSE)
                self.visit(node.body, (node, "result"), facts)
            case (
                ir.Address()
                | ir.Tuple()
                | ir.Field()
                | ir.Construct()
                | ir.GetSlot()
                | ir.SetSlot()
                | ir.HasConstructor()
                | ir.Call()
                | ir.Match()
                | ir.Raise()
                | ir.Try()
                | ir.Jump()
            ):
                if not never_returns(node):
                    self._needs(into, _FALSE)
                for child in children(node):
                    self.visit(child, None, facts)
            case _:
                assert_never(node)

    def _statement(self, statement: ir.Statement, facts: _Facts) -> None:
        if isinstance(statement, ir.Define):
            for _, function in statement.functions:
                self.visit(function, None, facts)
        elif isinstance(statement.pattern, ir.Anything):
            self.visit(statement.value, statement.pattern.local, facts)
        else:
            self.visit(statement.value, None, facts)
            for local in pattern_locals(statement.pattern):
                self._needs(local, _FALSE)

    def _primitive(self, node: ir.Primitive, into: _Assumption, facts: _Facts) -> None:
        operands = [(node, index) for index in range(len(node.arguments))]
        self._give(operands, node.arguments, facts)
        match node.name, node.arguments:
            case "prim#idiv", [ir.Get(x), divisor] if _Multiple(x, _key(divisor)) in facts:
                self.exact.add(node)
        match node.name, node.arguments:
            case "prim#sub", [ir.Get() as left, ir.Constant(int() as amount)]:
                self._needs(into, *_at_least(left, amount, facts))
            case "prim#sub", [ir.Get(left), ir.Get(right)] if _is_no_less(left, right, facts):
                pass
            case name, _ if name in _NEGATIVE_ONLY_IF_AN_OPERAND_IS:
                self._needs(into, *operands)
            case name, _ if name in _SIGN_OF_OPERAND:
                self._needs(into, operands[_SIGN_OF_OPERAND[name]])
            case name, _ if name not in _NEVER_NEGATIVE and not never_returns(node):
                self._needs(into, _FALSE)


def _at_least(atom: ir.Expression, least: int, facts: _Facts) -> list[_Assumption]:
    """The assumptions from which it follows that a variable or a constant is `least` or more."""
    if isinstance(atom, ir.Constant):  # None is the value of a variable that has none yet
        return [_FALSE] if isinstance(atom.value, int | float) and atom.value < least else []
    assert isinstance(atom, ir.Get)
    local = atom.local
    bounds = [fact for fact in facts if isinstance(fact, _AtLeast) and fact.local is local]
    for _, bound, margin in bounds:
        if isinstance(bound, ir.Constant) and not _at_least(bound, least - margin, ()):
            return []
    if local.storage == "cell" or least > 1:
        return [_FALSE]
    # After a test `x > y`, x is 1 or more provided that y is not negative.
    for _, bound, margin in bounds:
        if isinstance(bound, ir.Get) and margin >= least:
            return [bound.local if least > 0 else _Either(local, bound.local)]
    return [local] if least <= 0 or _NonZero(local) in facts else [local, _Positive(local)]


def _is_positive(value: ir.Expression) -> list[_Assumption]:
    match value:
        case ir.Constant() | ir.Get():
            return _at_least(value, 1, ())
        case ir.Primitive("prim#add", [ir.Get() as left, ir.Constant(int() as step)]) if step > 0:
            return _at_least(left, 0, ())
    return [_FALSE]


def _is_no_less(left: ir.Local, right: ir.Local, facts: _Facts) -> bool:
    return any(
        isinstance(fact, _AtLeast) and fact.local is left and _key(fact.bound) is right
        for fact in facts
    )


def _learned(test: ir.Expression, holds: bool) -> _Facts:
    """What the outcome of a test says about variables that never change."""
    match test:
        case ir.Primitive("prim#not", [inner]):
            return _learned(inner, not holds)
        case ir.If(first, second, ir.Constant(False)) if holds:
            return (*_learned(first, holds), *_learned(second, holds))
        case ir.If(first, ir.Constant(True), second) if not holds:
            return (*_learned(first, holds), *_learned(second, holds))
        case ir.Primitive(name, [left, right]) if name in _ORDER:
            left_is_larger, margin = _ORDER[name]
            larger, smaller = (left, right) if left_is_larger == holds else (right, left)
            # The smaller may change later, as only its never being negative will count.
            is_variable = isinstance(smaller, ir.Get) and smaller.local.storage == "mutable"
            if (
                isinstance(larger, ir.Get)
                and _key(larger)
                and (is_variable or _key(smaller) is not None)
            ):
                return (_AtLeast(larger.local, smaller, margin if holds else 1 - margin),)
        case ir.Primitive("prim#eq" | "prim#ne" as name, [left, ir.Constant(0)]):
            is_zero = holds == (name == "prim#eq")
            match left:
                case ir.Get(local) if not is_zero and _key(left):
                    return (_NonZero(local),)
                case ir.Primitive("prim#nmod", [ir.Get(local) as x, divisor]) if is_zero:
                    if None not in (_key(x), _key(divisor)):
                        return (_Multiple(local, _key(divisor)),)
    return ()


def _key(atom: ir.Expression) -> Hashable:
    """A key that identifies an integer or an immutable variable; None for anything else."""
    match atom:
        case ir.Constant(int() as number):
            return number
        case ir.Get(ir.Local(storage="value") as local):
            return local
    return None
