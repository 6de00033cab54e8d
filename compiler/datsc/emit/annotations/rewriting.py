"""Puts the annotations in the code."""

from __future__ import annotations

import ast
from collections.abc import Iterable

from datsc.core.shapes import NONE
from datsc.emit import nodes
from datsc.emit.annotations.inference import infer
from datsc.emit.annotations.spelling import Spelling
from datsc.emit.annotations.variables import Frame, bound_by, frames, suites
from datsc.emit.context import ModuleContext


def annotate(
    module: ModuleContext, code: list[ast.stmt], taken: Iterable[str] = (), *, prefix: str = ""
) -> list[ast.stmt]:
    """Changes the code in place, and gives what must come before it, with no `taken` name."""
    tree = ast.Module(code, [])
    top = frames(tree, module.origins)
    cast = infer(top)
    names = {name for frame in top.walk() for name in frame.variables}
    spelling = Spelling({*names, *module.scope.taken, *taken}, prefix)
    for frame in top.walk():
        _Rewriter(module, frame, spelling).rewrite()
    if cast:
        unchecked = module.runtime("support.unchecked")
        nodes.replace_all(tree, lambda node: nodes.call(unchecked, node) if node in cast else node)
    return spelling.preamble()


class _Rewriter:
    def __init__(self, module: ModuleContext, frame: Frame, spelling: Spelling) -> None:
        self._module = module
        self._frame = frame
        self._spelling = spelling
        self._result = ""  # the variable that gives a result its type

    def rewrite(self) -> None:
        frame, code, spell = self._frame, self._frame.code, self._spelling.of
        if not isinstance(code, ast.Module):
            for argument, parameter in zip(code.args.args, frame.parameters, strict=True):
                argument.annotation = nodes.hint(spell(parameter.type))
            result = spell(frame.result.type)
            if frame.vague and frame.origin.runs_often:  # where a variable would cost time
                result += f" | {self._spelling.imported('Any')}"
            code.returns = nodes.hint(result)
            if frame.falls_off and frame.result.type.kind == "nullable":
                code.body.append(ast.Return())
        self._suite(code.body)
        if isinstance(code, ast.Module):  # the values that `main` computes
            late = [name for name, variable in frame.variables.items() if not variable.first]
            code.body[:0] = [self._declaration(name) for name in late]
        elif frame.result.type == NONE:
            nodes.drop_final(code.body, ast.Return)
            code.body = code.body or [ast.Pass()]

    def _suite(self, statements: list[ast.stmt]) -> None:
        done = []
        for statement in statements:
            for suite in suites(statement):
                self._suite(suite)
            made = self._statement(statement)
            if mark := self._module.marks.get(statement):
                self._module.marks.update(dict.fromkeys(made, mark))
            done += made
        statements[:] = done

    def _statement(self, statement: ast.stmt) -> list[ast.stmt]:
        frame, before = self._frame, list[ast.stmt]()
        if statement in frame.void:
            assert isinstance(statement, ast.Return | ast.Assign) and statement.value
            call, statement.value = statement.value, ast.Constant(None)
            if isinstance(call, ast.Tuple):
                (call,), statement.value = call.elts, ast.Tuple([statement.value])
            before.append(ast.Expr(call))
        if isinstance(statement, ast.Return):
            return [*before, *self._return(statement)]
        for name in bound_by(statement):
            variable = frame.variables.get(name)
            if not variable or variable.first is not statement or variable.function:
                continue
            if variable.is_annotated or variable.is_final:
                declaration = self._declaration(name)
                if isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Name):
                    declaration.value = statement.value
                    return [*before, declaration]
                before.append(declaration)
        return [*before, statement]

    def _declaration(self, name: str) -> ast.AnnAssign:
        variable, spelling = self._frame.variables[name], self._spelling
        text = spelling.imported("Final") if variable.is_final else spelling.of(variable.type)
        return ast.AnnAssign(ast.Name(name), nodes.hint(text), None, 1)

    def _return(self, statement: ast.Return) -> list[ast.stmt]:
        frame, value = self._frame, statement.value
        if value is None or nodes.is_none(value):
            return [ast.Return(None if frame.result.type == NONE else ast.Constant(None))]
        if statement not in frame.vague or frame.origin.runs_often:
            return [statement]
        if self._result:
            return [nodes.assign(ast.Name(self._result), value), ast.Return(ast.Name(self._result))]
        self._result = frame.origin.scope.fresh("result", unheard_of=True)
        hint = nodes.hint(self._spelling.of(frame.result.type))
        name = ast.Name(self._result)
        return [ast.AnnAssign(name, hint, value, 1), ast.Return(ast.Name(name.id))]
