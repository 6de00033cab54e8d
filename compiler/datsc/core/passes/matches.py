"""Turns pattern matching into tests and bindings.

Afterwards there is no `Match`. A `Bind` has a name, a wildcard, or one level of them that is known
to match. A `Try` has one clause, which names the exception. A name that a guard binds is bound in
the test of an `If`, and lives on in its `then`.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from datsc.core import ir
from datsc.core.analysis.owning import named
from datsc.core.traverse import (
    pattern_locals,
    rebuild,
    rebuild_program,
    substitute,
    walk,
)

_Path = tuple[object, ...]  # names a part of the subject, alike in every clause


class _Test(NamedTuple):
    condition: ir.Expression
    path: _Path
    case: Hashable
    cases: int  # how many cases the type has, or 0 if unlimited


def lower_matches(program: ir.Program) -> ir.Program:
    program = rebuild_program(program, _lower)
    program.statements = _lower_statements(program.statements)
    return program


def _lower(node: ir.Expression) -> ir.Expression:
    node = rebuild(node, _lower)
    match node:
        case ir.Block():
            return ir.Block(_lower_statements(node.statements), node.result)
        case ir.Match():
            statements: list[ir.Statement] = []
            patterns = [clause.pattern for clause in node.clauses]
            subject = _name_subject(node.subject, patterns, statements, node.site)
            failure = _failure("no clause matches the value", node.site)
            return ir.Block(statements, _chain(subject, node.clauses, failure, node.site))
        case ir.Try():
            error = ir.Local("error")
            again = ir.Raise(ir.Get(error), node.site)
            handler = _chain(ir.Get(error), node.clauses, again, node.site)
            return replace(node, clauses=[ir.Clause(ir.Anything(error), (), handler)])
    return node


def _lower_statements(statements: Sequence[ir.Statement]) -> list[ir.Statement]:
    lowered: list[ir.Statement] = []
    for statement in statements:
        if isinstance(statement, ir.Define) or isinstance(statement.pattern, ir.Anything):
            lowered.append(statement)
        else:
            lowered += _lower_bind(statement.pattern, statement.value, statement.site)
    return lowered


def _lower_bind(pattern: ir.Pattern, value: ir.Expression, site: ir.Site) -> list[ir.Statement]:
    if not _tests(pattern, value, (), site):
        if not pattern_locals(pattern):
            return [ir.Bind(ir.Anything(), value, site)]
        if isinstance(pattern, ir.Unpack | ir.Deconstruct) and all(map(_is_plain, pattern.items)):
            return [ir.Bind(pattern, value, site)]
    statements: list[ir.Statement] = []
    subject = _name_subject(value, [pattern], statements, site)
    if tests := [test.condition for test in _tests(pattern, subject, (), site)]:
        failure = _failure("the value does not match the pattern", site)
        check = ir.If(_all_of(tests), ir.Constant(None), failure)
        statements.append(ir.Bind(ir.Anything(), check, site))
    return [*statements, *_bindings(pattern, subject, site)]


def _name_subject(
    subject: ir.Expression, patterns: list[ir.Pattern], out: list[ir.Statement], site: ir.Site
) -> ir.Expression:
    """An expression for the subject that costs nothing to repeat."""
    if isinstance(subject, ir.Get) and subject.local.storage == "value":
        return subject
    if isinstance(subject, ir.Tuple) and not any(isinstance(p, ir.Alias) for p in patterns):
        return ir.Tuple([_name_subject(item, [], out, site) for item in subject.items])
    is_label = isinstance(subject, ir.Primitive) and subject.name.endswith("offer")
    statement, read = named("label" if is_label else "subject", subject, site)
    out.append(statement)
    return ir.Get(read.local)


def _failure(message: str, site: ir.Site) -> ir.Expression:
    return ir.Primitive("prim#fail", [ir.Constant(message)], site)


def _chain(
    subject: ir.Expression, clauses: Sequence[ir.Clause], last: ir.Expression, site: ir.Site
) -> ir.Expression:
    ruled_out: dict[_Path, set[Hashable]] = {}
    arms = []
    for clause in clauses:
        tests = [
            test
            for test in _tests(clause.pattern, subject, (), site)
            if len(ruled_out.get(test.path, set()) - {test.case}) != test.cases - 1
        ]
        if len(tests) == 1 and tests[0].cases and not clause.guards:
            ruled_out.setdefault(tests[0].path, set()).add(tests[0].case)
        conditions = [test.condition for test in tests]
        bindings = _bindings(clause.pattern, subject, site)
        if _guards_can_read_subject(clause):
            parts = dict(_parts(clause.pattern, subject))
            conditions += [substitute(guard, parts) for guard, _ in clause.guards]
        else:
            conditions.append(ir.Block(bindings, _guards(clause.guards, site)))
            bindings = []
        body = ir.Block(bindings, clause.body)
        if not conditions:
            last = body
            break
        arms.append((_all_of(conditions), body))
    for condition, body in reversed(arms):
        last = ir.If(condition, body, last)
    return last


def _guards_can_read_subject(clause: ir.Clause) -> bool:
    """Whether the guards can be plain tests that read the subject, with no variable bound first."""
    for guard, pattern in clause.guards:
        if not (isinstance(pattern, ir.Equals) and pattern.value is True):
            return False
        if any(isinstance(node, ir.Lambda | ir.Address | ir.Set) for node in walk(guard)):
            return False
    return True


def _guards(guards: Sequence[tuple[ir.Expression, ir.Pattern]], site: ir.Site) -> ir.Expression:
    if not guards:
        return ir.Constant(True)
    (value, pattern), *rest = guards
    statements: list[ir.Statement] = []
    subject = _name_subject(value, [pattern], statements, site)
    conditions = [test.condition for test in _tests(pattern, subject, (), site)]
    conditions.append(ir.Block(_bindings(pattern, subject, site), _guards(rest, site)))
    return ir.Block(statements, _all_of(conditions))


def _all_of(conditions: list[ir.Expression]) -> ir.Expression:
    result = conditions[0]
    for condition in conditions[1:]:
        result = ir.If(result, condition, ir.Constant(False))
    return result


def _item(pattern: ir.Unpack | ir.Deconstruct, value: ir.Expression, index: int) -> ir.Expression:
    if isinstance(pattern, ir.Deconstruct):
        return ir.GetSlot(value, pattern.constructor, index)
    if isinstance(value, ir.Tuple):
        return value.items[index]
    return ir.Field(value, index, labels=pattern.labels)


def _tests(pattern: ir.Pattern, value: ir.Expression, path: _Path, site: ir.Site) -> list[_Test]:
    match pattern:
        case ir.Anything():
            return []
        case ir.Alias():
            return _tests(pattern.inner, value, path, site)
        case ir.Equals(bool() as truth):
            condition = value if truth else ir.Primitive("prim#not", [value], site)
            return [_Test(condition, path, truth, 2)]
        case ir.Equals():
            condition = ir.Primitive("prim#eq", [value, ir.Constant(pattern.value)], site)
            return [_Test(condition, path, pattern.value, 0)]
    tests = []
    constructor = pattern.constructor if isinstance(pattern, ir.Deconstruct) else None
    if constructor is not None:
        cases = 0 if constructor.type.kind == "exception" else len(constructor.type.constructors)
        if cases != 1:
            tests.append(_Test(ir.HasConstructor(value, constructor), path, constructor, cases))
    for index, item in enumerate(pattern.items):
        tests += _tests(item, _item(pattern, value, index), (*path, constructor, index), site)
    return tests


def _parts(pattern: ir.Pattern, value: ir.Expression) -> list[tuple[ir.Local, ir.Expression]]:
    """Each variable of a pattern, with the part of the value that it stands for."""
    match pattern:
        case ir.Anything():
            return [(pattern.local, value)] if pattern.local else []
        case ir.Alias():
            return [(pattern.local, value), *_parts(pattern.inner, value)]
        case ir.Equals():
            return []
    return [
        part
        for index, item in enumerate(pattern.items)
        for part in _parts(item, _item(pattern, value, index))
    ]


def _is_plain(pattern: ir.Pattern) -> bool:
    return isinstance(pattern, ir.Anything) and not (
        pattern.local and pattern.local.storage == "cell"
    )


def _bindings(pattern: ir.Pattern, value: ir.Expression, site: ir.Site) -> list[ir.Statement]:
    """Binds the variables of a pattern that has matched, by unpacking where there are several."""
    if isinstance(pattern, ir.Unpack) and isinstance(value, ir.Tuple):
        pairs = zip(pattern.items, value.items, strict=True)
        return [statement for item, part in pairs for statement in _bindings(item, part, site)]
    rest = _parts(pattern, value)
    statements: list[ir.Statement] = []
    if isinstance(pattern, ir.Unpack | ir.Deconstruct):
        items = [item if _is_plain(item) else ir.Anything() for item in pattern.items]
        unpacked = pattern_locals(ir.Unpack(items))
        if len(unpacked) > 1:
            outer: ir.Pattern = ir.Unpack(items)
            if isinstance(pattern, ir.Deconstruct):
                outer = ir.Deconstruct(pattern.constructor, items)
            statements.append(ir.Bind(outer, value, site))
            rest = [(local, part) for local, part in rest if local not in unpacked]
    return statements + [ir.Bind(ir.Anything(local), part, site) for local, part in rest]
