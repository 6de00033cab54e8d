"""Inlines calls where a person would have written the code in line.

- A local loop that is used once becomes a `while` in its function, as does a small top-level one
  that only a loop calls.
- A library traversal that is given a `lam` or a hook becomes a loop around that code.
- A small function that a loop calls costs no call, and above all no coroutine.

The program's own top-level functions stay defined. Matches must have been lowered.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from enum import IntEnum

from datsc.core import ir
from datsc.core.analysis.heat import recursive, run_often
from datsc.core.passes.arguments import bind_arguments
from datsc.core.passes.cloning import clone
from datsc.core.passes.containers.sorts import is_merge_sort, sorting_wrappers
from datsc.core.passes.iteration import as_iterate, can_iterate, changing, exits
from datsc.core.traverse import (
    all_definitions,
    as_block,
    callee,
    definitions,
    rebuild,
    rebuild_statement,
    tails,
    used_locals,
    walk,
    with_body,
)

# Sizes, in nodes of the IR.
_SMALL = 16
_SMALL_IN_LIBRARY = 48
_SMALL_LOOP = 48
_TRAVERSAL = 120
_USED_ONCE = 400
# All the copies together may be this much larger than the program. The limit also stops the
# expansion of functions that are applied to themselves.
_GROWTH = 4
_FREE_GROWTH = 4000


class _Heat(IntEnum):
    COLD = 0
    OFTEN = 1  # in a function that a loop reaches
    LOOP = 2  # in the loop itself


def expand_calls(program: ir.Program) -> ir.Program:
    return _Expander(program).program(program)


class _Expander:
    def __init__(self, program: ir.Program) -> None:
        whole = as_block(program)
        self._often = run_often(program)
        self._top_level = definitions(program.statements)
        self._functions: dict[ir.Local, ir.Lambda] = {}
        self._recursive: set[ir.Local] = set()
        self._fixed: set[ir.Local] = set()  # functions that must stay as they are
        self._exits: set[ir.Expression] = set()
        self._tails = {x for f in walk(whole) if isinstance(f, ir.Lambda) for x in tails(f.body)}
        self._sizes: dict[ir.Lambda, int] = {}
        self._uses = Counter(used_locals(whole))  # apart from a function's own tail calls
        self._sorting = sorting_wrappers(all_definitions(program))
        self._still_used: set[ir.Local] = set()
        self._fuel = _FREE_GROWTH + _GROWTH * len(list(walk(whole)))

    def program(self, program: ir.Program) -> ir.Program:
        self._learn(self._top_level)
        statements = [
            ir.Define([(local, self._definition(local, _Heat.COLD)) for local, _ in old.functions])
            if isinstance(old, ir.Define)
            else rebuild_statement(old, lambda value: self._rewrite(value, _Heat.COLD))
            for old in program.statements
        ]
        main = program.main and self._rewrite(program.main, _Heat.COLD)
        return ir.Program(statements, main, program.path)

    def _learn(self, functions: Mapping[ir.Local, ir.Lambda]) -> None:
        self._functions.update(functions)
        self._fixed.update(local for local, function in functions.items() if function.owns)
        for local, cycle in recursive(functions).items():
            self._recursive.add(local)
            self._exits.update(exits(local, functions[local].body))
            if len(cycle) > 1 or not can_iterate(local, functions[local]):
                self._fixed.add(local)

    def _definition(self, local: ir.Local, around: _Heat) -> ir.Lambda:
        function = self._functions[local]
        self._still_used.update(function.owns)
        heat = max(around, _Heat.OFTEN) if function in self._often else around
        heat = _Heat.LOOP if local in self._recursive else heat
        return with_body(function, self._rewrite(function.body, heat))

    def _rewrite(self, node: ir.Expression, heat: _Heat) -> ir.Expression:
        if node in self._exits:
            heat = min(heat, _Heat.OFTEN)
        match node:
            case ir.Get():
                self._still_used.add(node.local)
            case ir.Block():
                return self._block(node, heat)
            case ir.Call() if expanded := self._expand(node, heat):
                return self._rewrite(expanded, heat)
            case ir.Lambda():
                self._still_used.update(node.owns)
                heat = max(heat, _Heat.OFTEN) if node in self._often else heat
            case ir.Loop():
                heat = _Heat.LOOP
            case ir.Iterate(body=body):
                return rebuild(node, lambda x: self._rewrite(x, _Heat.LOOP if x is body else heat))
        return rebuild(node, lambda child: self._rewrite(child, heat))

    def _block(self, block: ir.Block, heat: _Heat) -> ir.Expression:
        """Expands functions last, so that one with no calls left can be dropped."""
        functions = definitions(block.statements)
        self._learn(functions)
        statements = [
            rebuild_statement(old, lambda value: self._rewrite(value, heat))
            if isinstance(old, ir.Bind)
            else old
            for old in block.statements
        ]
        result = self._rewrite(block.result, heat)
        kept: dict[ir.Local, ir.Lambda] = {}
        while True:
            before = len(kept)
            for local in reversed(functions):
                if local not in kept and (local in self._still_used or local in self._fixed):
                    kept[local] = self._definition(local, min(heat, _Heat.OFTEN))
            if len(kept) == before:
                break
        for index, old in enumerate(statements):
            if isinstance(old, ir.Define):
                statements[index] = ir.Define([(f, kept[f]) for f, _ in old.functions if f in kept])
        return ir.Block(statements, result)

    def _expand_method(self, method: ir.Call, call: ir.Call) -> ir.Expression | None:
        """`xs.foreach()(f)` first calls a function of the library that only makes a closure."""
        name = callee(method)
        function = self._functions.get(name) if name and name not in self._recursive else None
        if not (function and function.span.source.in_library):
            return None
        is_method = isinstance(function.body, ir.Lambda) and _fits(function, method)
        if not is_method or self._size(function) > self._fuel:
            return None
        match self._copy(function, method):
            case ir.Block(statements, closure):
                return ir.Block(statements, replace(call, function=closure))
            case closure:
                return replace(call, function=closure)

    def _expand(self, call: ir.Call, heat: _Heat) -> ir.Expression | None:
        name = callee(call)
        if isinstance(method := call.function, ir.Call):
            return self._expand_method(method, call)
        function = self._functions.get(name) if name else call.function
        if not isinstance(function, ir.Lambda) or self._size(function) > self._fuel:
            return None
        if (name and not self._is_worth(name, call, heat)) or not _fits(function, call):
            return None
        if name and name in self._recursive:
            function = as_iterate(name, function)
        return self._copy(function, call)

    def _copy(self, function: ir.Lambda, call: ir.Call) -> ir.Expression:
        self._fuel -= self._size(function)
        function, fresh = clone(function, call.site)
        for old, new in fresh.items():
            self._uses[new] = self._uses[old]
            if old in self._fixed:
                self._fixed.add(new)
        given = dict(zip(function.parameters, call.arguments, strict=True))
        return bind_arguments(given, function.body, call.site)

    def _is_worth(self, name: ir.Local, call: ir.Call, heat: _Heat) -> bool:
        function = self._functions[name]
        size, is_loop = self._size(function), name in self._recursive
        if name in self._fixed or size > _USED_ONCE or is_merge_sort(name, function):
            return False
        if name in self._sorting and not is_loop:
            return True
        in_library = function.span.source.in_library
        own_uses = used_locals(function).count(name) if is_loop else 0
        is_used_once = self._uses[name] - own_uses == 1
        if is_used_once and name not in self._top_level:
            if in_library or is_loop or heat is _Heat.LOOP:
                return True
        elif is_used_once and is_loop and heat is _Heat.LOOP and not in_library:
            return size <= _SMALL_LOOP and call not in self._tails
        if in_library and size <= _TRAVERSAL and self._is_given_code(name, call):
            return True
        if is_loop:
            return False
        if in_library:
            return heat >= _Heat.OFTEN and size <= _SMALL_IN_LIBRARY and _is_straight(function)
        return heat is _Heat.LOOP and self._expanded_size(function) <= _SMALL

    def _is_given_code(self, name: ir.Local, call: ir.Call) -> bool:
        varying = changing(name, self._functions[name]) if name in self._recursive else []
        return any(
            self._is_code(argument) and index not in varying
            for index, argument in enumerate(call.arguments)
        ) and not _makes_closure(self._functions[name])

    def _is_code(self, argument: ir.Expression) -> bool:
        if isinstance(argument, ir.Get):
            return argument.local in self._functions and argument.local not in self._top_level
        return isinstance(argument, ir.Lambda)

    def _size(self, function: ir.Lambda) -> int:
        if function not in self._sizes:
            self._sizes[function] = len(list(walk(function.body)))
        return self._sizes[function]

    def _expanded_size(self, function: ir.Lambda) -> int:
        """The size with the small functions that it calls, counted no further than is needed."""
        size, pending = 0, [function]
        while pending and size <= _SMALL:
            function = pending.pop()
            if self._size(function) > _SMALL or not _is_straight(function):
                size += 0 if size else _SMALL + 1  # too large; but a callee just stays a call
                continue
            size += self._size(function)
            called = [callee(node) for node in walk(function.body)]
            plain = [f for f in called if f in self._functions and f not in self._recursive]
            pending += [self._functions[f] for f in plain if f]
        return size


def _fits(function: ir.Lambda, call: ir.Call) -> bool:
    """Whether the function's body can replace this call.

    One with a `try` cannot: unwinding decides for each frame which ends a handler keeps.
    """
    return (
        function.inlinable
        and len(function.parameters) == len(call.arguments)
        and all(
            (parameter.storage == "cell") == isinstance(argument, ir.Address)
            for parameter, argument in zip(function.parameters, call.arguments, strict=True)
        )
        and not any(isinstance(n, ir.Try) for n in walk(function.body, into_functions=False))
    )


def _is_straight(function: ir.Lambda) -> bool:
    return not any(isinstance(node, ir.Lambda | ir.Loop) for node in walk(function.body))


def _makes_closure(function: ir.Lambda) -> bool:
    """Threads and lazy values run their code later, so inlining them would give no loop."""
    return isinstance(function.body, ir.Lambda) or any(
        isinstance(argument, ir.Lambda)
        for node in walk(function.body)
        if isinstance(node, ir.Primitive | ir.Construct | ir.Tuple)
        for argument in (node.arguments if isinstance(node, ir.Primitive) else node.items)
    )
