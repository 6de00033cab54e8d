"""Fuses a loop over a stream with the function that makes the stream.

    fun from (i) = $delay(stream_cons(i, from(i + 1)))
    fun sum (xs, s) = case+ !xs of stream_nil() => s | stream_cons(x, rest) => sum(rest, s + x)

Here `sum(from(0), 0)` becomes a call to one loop over `i` and `s`, which makes no lazy value. If
the maker reads a stream, as a map does, so does that loop, and it is fused again. Effects keep
their order. The stream must have no other use, or it would have to remember its items.

It runs before `expand`, which then writes the loop and the closures that it is given in line.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.analysis.primitives import is_stable, never_returns
from datsc.core.passes.arguments import bind_arguments
from datsc.core.passes.cloning import clone
from datsc.core.passes.iteration import can_iterate, self_calls
from datsc.core.passes.tidy import flattened
from datsc.core.traverse import (
    all_definitions,
    as_block,
    bound_by,
    callee,
    definitions,
    pass_on,
    rebuild,
    rebuild_program,
    rewrite_tails,
    substitute,
    used_locals,
    walk,
)

_LARGEST = 600  # nodes of a function that is made or copied
_MOST_WRAPPERS = 8  # inside each other
_MOST_COPIES = 200  # in one function
_MOST_FUSIONS = 16  # for one call
_CELLS = ("stream_cons", "stream_vt_cons")


class _Unfit(Exception):
    """The code has none of the shapes that can be fused."""


class _Maker(NamedTuple):
    """Computes a cell of a stream from its parameters."""

    parameters: Sequence[ir.Local]
    body: ir.Expression
    name: ir.Local
    gives_cell: bool  # a call to it does, and not a lazy value
    release: ir.Lambda | None = None  # frees a linear stream, given the same arguments


def fuse_streams(program: ir.Program) -> ir.Program:
    made = (node for node in walk(as_block(program)) if isinstance(node, ir.Construct))
    if not any(node.constructor.name in _CELLS for node in made):
        return program
    return rebuild_program(program, _Fuser(program).top_level)


class _Fuser:
    def __init__(self, program: ir.Program) -> None:
        self._functions = all_definitions(program)
        self._count = 0  # of the loops that have been fused
        self._inside: list[ir.Lambda] = []  # the functions whose copies are being rewritten
        self._copies = 0

    def top_level(self, node: ir.Expression) -> ir.Expression:
        before, self._copies = self._count, 0
        rewritten = self._rewrite(node)
        return _without_dead_functions(rewritten) if self._count > before else node

    def _rewrite(self, node: ir.Expression) -> ir.Expression:
        if isinstance(node, ir.Block):
            node = self._sunk(node)
        elif isinstance(node, ir.Call) and (fused := self._fused(node)):
            return fused
        return rebuild(node, self._rewrite)

    # Finding streams

    def _sunk(self, block: ir.Block) -> ir.Block:
        """Moves each stream that is used once to its use. Its effects stay where they are."""
        for at, statement in enumerate(block.statements):
            match statement:
                case ir.Bind(ir.Anything(ir.Local(storage="value", role="plain") as local), value):
                    if not (opened := self._opened(value, _MOST_WRAPPERS)):
                        continue
                    rest = ir.Block(block.statements[at + 1 :], block.result)
                    before = ir.Block(block.statements[:at], ir.Constant(None))
                    if _is_used_once(local, rest) and local not in used_locals(before):
                        moved = substitute(rest, {local: opened.result})
                        assert isinstance(moved, ir.Block)
                        rest = self._sunk(moved)
                        statements = [*before.statements, *opened.statements, *rest.statements]
                        return ir.Block(statements, rest.result)
        return block

    def _opened(self, node: ir.Expression, depth: int) -> ir.Block | None:
        """Statements, and then a stream that has a maker and whose making has no effect."""
        if isinstance(node, ir.Block):
            if not self._gives_stream(node, depth):
                return None
            block = self._sunk(node)
            inner = self._opened(block.result, depth)
            return inner and ir.Block([*block.statements, *inner.statements], inner.result)
        if not self._maker(node):
            inlined = self._inlined(node) if depth and self._gives_stream(node, depth) else None
            return self._opened(inlined, depth - 1) if inlined else None
        if not isinstance(node, ir.Call):
            return ir.Block((), node)
        statements, arguments = self._inert(node, depth)
        return ir.Block(statements, replace(node, arguments=arguments))

    def _gives_stream(self, node: ir.Expression, depth: int) -> bool:
        while isinstance(node, ir.Block):
            node = node.result
        if self._maker(node):
            return True
        function = self._target(node)
        return bool(depth and function and self._gives_stream(function.body, depth - 1))

    def _inert(self, call: ir.Call, depth: int) -> tuple[list[ir.Statement], list[ir.Expression]]:
        """Statements with all the effects of the arguments, and arguments that have none."""
        statements: list[ir.Statement] = []
        arguments = []
        for argument in call.arguments:
            if opened := self._opened(argument, depth):
                statements += opened.statements
                argument = opened.result
            elif not isinstance(argument, ir.Lambda | ir.Address) and not is_stable(argument):
                statements.append(
                    ir.Bind(ir.Anything(local := ir.Local("value")), argument, call.site)
                )
                argument = ir.Get(local)
            arguments.append(argument)
        return statements, arguments

    def _target(self, node: ir.Expression) -> ir.Lambda | None:
        """The function that a call runs. `xs.map()(f)` runs the closure that its method makes."""
        if isinstance(node, ir.Call) and isinstance(node.function, ir.Call):
            method = self._target(node.function)
            return method.body if method and isinstance(method.body, ir.Lambda) else None
        name = callee(node)
        return self._functions.get(name) if name else None

    def _inlined(self, node: ir.Expression) -> ir.Expression | None:
        function = self._target(node)
        if not isinstance(node, ir.Call) or not function or callee(node) in used_locals(function):
            return None
        self._copies += 1
        if self._copies > _MOST_COPIES or not _can_copy(function, node):
            return None
        if isinstance(method := node.function, ir.Call):
            outer = self._target(method)
            if not outer or not _can_copy(outer, method):
                return None
            function = replace(function, parameters=[*outer.parameters, *function.parameters])
            node = replace(node, arguments=[*method.arguments, *node.arguments])
        statements, arguments = self._inert(node, _MOST_WRAPPERS)
        copy = clone(function, node.site)[0]
        given = dict(zip(copy.parameters, arguments, strict=True))
        body = flattened(ir.Block(statements, bind_arguments(given, copy.body, node.site)))
        for block in walk(body):
            if isinstance(block, ir.Block):
                self._functions.update(definitions(block.statements))
        return body

    def _maker(self, stream: ir.Expression) -> tuple[_Maker, Sequence[ir.Expression]] | None:
        """For `f(arguments)` where f only delays, and for `$delay(g(arguments))`."""
        if (name := callee(stream)) and (function := self._functions.get(name)):
            assert isinstance(stream, ir.Call)
            if not (delayed := _delayed(function.body)) or not _can_copy(function, stream):
                return None
            body, freeing = delayed
            release = replace(function, body=freeing) if freeing else None
            maker = self._cell_maker(body)
            if maker and [getattr(a, "local", None) for a in maker[1]] == list(function.parameters):
                return maker[0]._replace(release=release), stream.arguments
            return _Maker(function.parameters, body, name, False, release), stream.arguments
        if isinstance(stream, ir.Primitive) and (delayed := _delayed(stream)):
            maker = self._cell_maker(delayed[0])
            return maker if maker and all(map(is_stable, maker[1])) else None
        return None

    def _cell_maker(self, cell: ir.Expression) -> tuple[_Maker, Sequence[ir.Expression]] | None:
        name = callee(cell)
        function = self._functions.get(name) if name else None
        if not (name and function and isinstance(cell, ir.Call) and _can_copy(function, cell)):
            return None
        return _Maker(function.parameters, function.body, name, True), cell.arguments

    # Fusing

    def _fused(self, call: ir.Call) -> ir.Expression | None:
        method = call.function.arguments if isinstance(call.function, ir.Call) else ()
        if not any(self._gives_stream(x, _MOST_WRAPPERS) for x in (*method, *call.arguments)):
            return None
        name, function = callee(call), self._target(call)
        if not function or not _can_copy(function, call):
            return None
        if name and self_calls(name, function.body):
            return self._loop(name, function, call) if can_iterate(name, function) else None
        if function in self._inside or self._gives_stream(call, _MOST_WRAPPERS):
            return None
        before, inlined = self._count, self._inlined(call)
        self._inside.append(function)
        result = inlined and self._rewrite(inlined)
        self._inside.pop()
        return result if self._count > before else None

    def _loop(self, name: ir.Local, function: ir.Lambda, call: ir.Call) -> ir.Expression | None:
        statements, arguments = self._inert(call, _MOST_WRAPPERS)
        count = 0
        while count < _MOST_FUSIONS and (step := self._step(name, function, arguments, call.site)):
            name, function, arguments = step
            count += 1
        if not count:
            return None
        self._count += 1
        self._functions[name] = function
        loop = ir.Call(ir.Get(name), [self._rewrite(each) for each in arguments], call.site)
        return ir.Block([*statements, ir.Define([(name, function)])], loop)

    def _step(
        self, name: ir.Local, loop: ir.Lambda, arguments: Sequence[ir.Expression], site: ir.Site
    ) -> tuple[ir.Local, ir.Lambda, list[ir.Expression]] | None:
        for at, argument in enumerate(arguments):
            if found := self._maker(argument):
                fusion = _Fusion(self, name, clone(loop, site)[0], at, found[0], site)
                try:
                    fused = fusion.function()
                except _Unfit:
                    continue
                return fusion.name, fused, [*arguments[:at], *found[1], *arguments[at + 1 :]]
        return None

    def next_state(self, maker: _Maker, stream: ir.Expression) -> Sequence[ir.Expression]:
        """The arguments for the rest of a stream, which must be the same maker's."""
        found = self._maker(stream)
        if not found or found[0].name is not maker.name:
            raise _Unfit
        if (found[0].release and found[0].release.body) is not (
            maker.release and maker.release.body
        ):
            raise _Unfit
        return found[1]


class _Fusion:
    """One loop, with the parameters of a maker in the place of one stream."""

    def __init__(
        self, fuser: _Fuser, name: ir.Local, loop: ir.Lambda, at: int, maker: _Maker, site: ir.Site
    ) -> None:
        self.name = ir.Local("loop")
        self._fuser, self._old_name, self._loop, self._at = fuser, name, loop, at
        self._maker, self._site = maker, site
        self._stream = loop.parameters[at]
        self._state = [replace(parameter) for parameter in maker.parameters]
        self._same = [ir.Get(each) for each in self._state]

    def function(self) -> ir.Lambda:
        loop, at = self._loop, self._at
        if any(each.storage != "value" for each in (self._stream, *self._state)):
            raise _Unfit
        if any(each.storage == "mutable" for each in loop.parameters):
            raise _Unfit
        body = self._before_force(loop.body, is_quiet=True)
        used = used_locals(body)
        if self._stream in used or self._old_name in used or len(list(walk(body))) > _LARGEST:
            raise _Unfit
        parameters = [*loop.parameters[:at], *self._state, *loop.parameters[at + 1 :]]
        fused = ir.Lambda(parameters, flattened(body), loop.span, loop.result_hint)
        if not self_calls(self.name, fused.body) or not can_iterate(self.name, fused):
            raise _Unfit
        return fused

    def _before_force(self, node: ir.Expression, *, is_quiet: bool) -> ir.Expression:
        """`is_quiet` says that running the code up to here again would change nothing."""
        node = _as_case(node, self._stream)
        match node:
            case ir.Block(
                [*first, ir.Bind(ir.Anything(ir.Local() as cell), forced)],
                ir.If(ir.HasConstructor(ir.Get(tested), constructor), full, empty),
            ) if tested is cell and _is_variable(_forced(forced), self._stream):
                if sorted(each.arity for each in constructor.type.constructors) != [0, 2]:
                    raise _Unfit  # a lazy value of the program's own may have other cells
                if not constructor.arity:
                    full, empty = empty, full
                is_quiet &= all(isinstance(s, ir.Bind) and is_stable(s.value) for s in first)
                return ir.Block(first, self._cell(cell, full, empty, is_quiet=is_quiet))
            case ir.Block() if self._stream not in used_locals(replace(node, result=ir.Tuple(()))):
                is_quiet &= all(
                    isinstance(s, ir.Bind) and is_stable(s.value) for s in node.statements
                )
                return ir.Block(node.statements, self._before_force(node.result, is_quiet=is_quiet))
            case ir.If() if self._stream not in used_locals(node.test):
                is_quiet &= is_stable(node.test)
                arms = [
                    self._before_force(arm, is_quiet=is_quiet)
                    for arm in (node.then, node.otherwise)
                ]
                return ir.If(node.test, *arms)
        return self._with_state(node, self._stream, self._same)

    def _cell(
        self, cell: ir.Local, full: ir.Expression, empty: ir.Expression, *, is_quiet: bool
    ) -> ir.Expression:
        """The maker's body, which goes on with `full` or `empty` where it would give a cell."""
        maker, parameters = self._maker, self._loop.parameters
        item, rest, full = _taken_apart(cell, full)
        if cell in used_locals(ir.Tuple([full, empty])):
            raise _Unfit

        def go_on(tail: ir.Expression) -> ir.Expression:
            match tail:
                case ir.Construct(_, []):
                    return self._copy((), empty, ())
                case ir.Construct(_, [value, later]):
                    state = list(self._fuser.next_state(maker, later))
                    statements = [ir.Bind(ir.Anything(new := replace(item)), value, self._site)]
                    for index, each in enumerate(state):
                        if not is_stable(each):
                            local = ir.Local(self._state[index].name)
                            statements.append(ir.Bind(ir.Anything(local), each, self._site))
                            state[index] = ir.Get(local)
                    return ir.Block(
                        statements, self._with_state(self._copy([item], full, [new]), rest, state)
                    )
            if never_returns(tail):
                return tail
            if isinstance(tail, ir.Call) and maker.gives_cell and callee(tail) is maker.name:
                skipped = tail.arguments
            else:
                skipped = self._fuser.next_state(maker, _forced(tail) or ir.Constant(None))
            if not is_quiet:
                raise _Unfit
            return self._again([pass_on(each) for each in parameters], skipped, self._site)

        return rewrite_tails(self._copy(maker.parameters, maker.body, self._state), go_on)

    def _copy(
        self, old: Sequence[ir.Local], body: ir.Expression, new: Sequence[ir.Local]
    ) -> ir.Expression:
        copy = clone(ir.Lambda(old, body, self._loop.span), self._site)[0]
        return substitute(copy.body, dict(zip(copy.parameters, map(ir.Get, new), strict=True)))

    def _again(
        self, arguments: Sequence[ir.Expression], state: Sequence[ir.Expression], site: ir.Site
    ) -> ir.Call:
        given = [*arguments[: self._at], *state, *arguments[self._at + 1 :]]
        return ir.Call(ir.Get(self.name), given, site)

    def _with_state(
        self, code: ir.Expression, stream: ir.Local, state: Sequence[ir.Expression]
    ) -> ir.Expression:
        """Code that only frees a stream or goes on with it, for the stream of this state."""

        def rewrite(node: ir.Expression) -> ir.Expression:
            match node:
                case ir.Call(ir.Get(freed), [ir.Constant(False)]) if freed is stream:
                    if not self._maker.release:
                        raise _Unfit
                    copy = clone(self._maker.release, node.site)[0]
                    return substitute(
                        copy.body, dict(zip(copy.parameters, _fresh(state), strict=True))
                    )
                case ir.Call(ir.Get(name), arguments) if name is self._old_name:
                    if not _is_variable(arguments[self._at], stream):
                        raise _Unfit
                    others = [x if at == self._at else rewrite(x) for at, x in enumerate(arguments)]
                    return self._again(others, _fresh(state), node.site)
            return rebuild(node, rewrite)

        code = rewrite(code)
        if stream in used_locals(code):
            raise _Unfit
        return code


def _as_case(node: ir.Expression, stream: ir.Local) -> ir.Expression:
    """Turns `val- stream_cons(x, rest) = !stream` into a test with two arms."""
    statements = node.statements if isinstance(node, ir.Block) else ()
    for at, pair in enumerate(pairwise(statements), 1):
        match node, *pair:
            case (
                ir.Block(result=result),
                ir.Bind(_, forced),
                ir.Bind(ir.Anything(None), ir.If(test, ir.Constant(None), failure)),
            ) if _is_variable(_forced(forced), stream) and never_returns(failure):
                rest = ir.Block(statements[at + 1 :], result)
                return ir.Block(statements[:at], ir.If(test, rest, failure))
    return node


def _fresh(values: Sequence[ir.Expression]) -> list[ir.Expression]:
    """Copies of expressions that bind nothing. Later passes tell nodes apart by identity."""
    return [rebuild(value, lambda part: _fresh([part])[0]) for value in values]


def _taken_apart(cell: ir.Local, code: ir.Expression) -> tuple[ir.Local, ir.Local, ir.Expression]:
    """The variables for the item and the rest of a cell, and the code after they are bound."""
    item, rest = ir.Local("item"), ir.Local("rest")
    match code:
        case ir.Block([ir.Bind(pattern, ir.Get(whole)) as bind, *later]) if whole is cell:
            match pattern:
                case ir.Deconstruct(_, [ir.Anything(first), ir.Anything(second)]):
                    return first or item, second or rest, ir.Block(later, code.result)
                case ir.Deconstruct(_, [first_pattern, ir.Anything(second)]):
                    parts = ir.Bind(first_pattern, ir.Get(item), bind.site)
                    return item, second or rest, ir.Block([parts, *later], code.result)
        case ir.Block(
            [ir.Bind(ir.Anything(ir.Local() as part), ir.GetSlot(whole, _, slot)), *later]
        ):
            if _is_variable(whole, cell):
                code = ir.Block(later, code.result)
                return (item, part, code) if slot else (part, rest, code)
    return item, rest, code


def _delayed(node: ir.Expression) -> tuple[ir.Expression, ir.Expression | None] | None:
    """The code of a lazy value, and the code that frees it if it is linear."""
    match node:
        case ir.Primitive("prim#delay", [ir.Lambda([], body)]):
            return body, None
        case ir.Lambda([flag], ir.If(ir.Get(tested), body, release)) if tested is flag:
            if flag not in used_locals(ir.Tuple([body, release])):
                return body, release
    return None


def _forced(node: ir.Expression) -> ir.Expression | None:
    match node:
        case ir.Primitive("prim#force", [stream]) | ir.Call(stream, [ir.Constant(True)]):
            return stream
    return None


def _is_variable(node: ir.Expression | None, local: ir.Local) -> bool:
    return isinstance(node, ir.Get) and node.local is local


def _can_copy(function: ir.Lambda, call: ir.Call) -> bool:
    nodes = list(walk(function))
    return (
        len(nodes) <= _LARGEST
        and function.inlinable
        and len(function.parameters) == len(call.arguments)
        and all(
            (parameter.storage == "cell") == isinstance(argument, ir.Address)
            for parameter, argument in zip(function.parameters, call.arguments, strict=True)
        )
        and not any(isinstance(node, ir.Try) for node in nodes)
        and all(local.role == "plain" for node in nodes for local in bound_by(node))
        and not any(local.holds for local in used_locals(ir.Tuple([function, call])))
    )


def _is_used_once(local: ir.Local, code: ir.Expression) -> bool:
    """Whether it has one use, which runs at most once."""
    repeated = [node for node in walk(code) if isinstance(node, ir.Lambda | ir.Loop)]
    return used_locals(code).count(local) == 1 and local not in used_locals(ir.Tuple(repeated))


def _without_dead_functions(code: ir.Expression) -> ir.Expression:
    """A maker that is left would keep a second copy of each closure that it was given."""
    blocks = [node for node in walk(code) if isinstance(node, ir.Block)]
    functions = definitions([statement for block in blocks for statement in block.statements])

    def uses(node: ir.Expression) -> list[ir.Local]:
        inner = [f for block in walk(node, into_functions=False) for f in _defined(block)]
        return list(Counter(used_locals(node)) - Counter(used_locals(ir.Tuple(inner))))

    live = reachable(
        uses(code.body if isinstance(code, ir.Lambda) else code),
        lambda f: uses(functions[f].body) if f in functions else (),
    )

    def drop(node: ir.Expression) -> ir.Expression:
        node = rebuild(node, drop)
        if isinstance(node, ir.Block):
            node.statements = [
                ir.Define([pair for pair in old.functions if pair[0] in live or pair[1].owns])
                if isinstance(old, ir.Define)
                else old
                for old in node.statements
            ]
        return node

    return flattened(drop(code))


def _defined(node: ir.Expression) -> list[ir.Lambda]:
    return list(definitions(node.statements).values()) if isinstance(node, ir.Block) else []
