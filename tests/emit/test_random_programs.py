"""Random programs, full of effects in odd places, print what a direct interpreter prints."""

from random import Random
from typing import NamedTuple

import pytest

import datsrt
from datsc.core import ir
from support.interpreter import interpret
from support.ir_builder import (
    LIBRARY,
    PROGRAM,
    block,
    call,
    case,
    clause,
    datatype,
    emitted,
    fun,
    lam,
    make,
    prim,
    program,
    say,
    val,
    value,
    when,
)
from support.ir_builder import at as site

NIL, CONS = datatype(nil=0, cons=2)
DOT, LINE, BOX = datatype(dot=0, line=1, box=2)
OOPS, OTHER = datatype("exception", Oops=1, Other=0)
NAMES = ["x", "x", "y", "value", "print", "class", "x'", "main", "closure"]


class Scope(NamedTuple):
    numbers: tuple = ()
    variables: tuple = ()
    functions: tuple = ()
    in_loop: bool = False

    def plus(self, **more):
        return self._replace(**{key: (*getattr(self, key), *new) for key, new in more.items()})

    def closed(self, *parameters):
        return Scope((*self.numbers, *parameters), (), self.functions)


class Generator:
    """Every expression is a number, and every function takes one and gives one."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.kept = ir.Local("kept")  # a ref to a closure, which outlives the loop that made it
        self.threads = seed % 3 == 0
        self.forms = [getattr(self, name) for name in dir(self) if name.startswith("form_")]

    def local(self, storage="value"):
        return ir.Local(self.random.choice(NAMES), storage=storage)

    def number(self, scope, size):
        if size <= 0:
            return value(self.random.choice([0, 1, -3, 7, *scope.numbers, *scope.variables]))
        return self.random.choice(self.forms)(scope, size - self.random.choice([1, 1, 2]))

    def test(self, scope, size):
        simple = prim(self.random.choice(["lt", "eq"]), *self.two(scope, size - 1))
        if size > 0 and self.random.random() < 0.4:
            other = self.test(scope, size - 1)
            return self.random.choice([when(simple, other, False), when(simple, True, other)])
        return simple

    def two(self, scope, size):
        return self.number(scope, size), self.number(scope, size)

    def form_arithmetic(self, scope, size):
        return prim(self.random.choice(["add", "sub"]), *self.two(scope, size))

    def form_division(self, scope, size):
        name = self.random.choice(["idiv", "imod"])
        return prim(name, self.number(scope, size), self.random.choice([2, -3]))

    def form_print(self, scope, size):
        first, second = self.two(scope, size)
        return block(prim("print_int", self.number(scope, 1)), say(first), second)

    def form_if(self, scope, size):
        return when(self.test(scope, size), *self.two(scope, size))

    def form_bind(self, scope, size):
        local = self.local(self.random.choice(["value", "mutable", "cell"]))
        inner = scope.plus(**{"numbers" if local.storage == "value" else "variables": [local]})
        return block(val(local, self.number(scope, size)), self.number(inner, size + 1))

    def form_set(self, scope, size):
        first, second = self.two(scope, size)
        if not scope.variables:
            return first
        return block(ir.Set(self.random.choice(scope.variables), first), second)

    def form_keep_closure(self, scope, size):
        parameter = self.local()
        closure = lam([parameter], self.number(scope.closed(parameter)._replace(functions=()), 0))
        if scope.functions and self.random.random() < 0.5:
            closure = self.random.choice(scope.functions)
        return block(prim("ref_set", self.kept, closure), self.number(scope, size))

    def form_call(self, scope, size):
        if not scope.functions:
            return self.number(scope, size)
        return call(self.random.choice(scope.functions), self.number(scope, size))

    def form_recursion(self, scope, size):
        """Functions that count down, and call each other directly or through a closure."""
        group = [self.local() for _ in range(self.random.choice([1, 1, 2]))]
        functions = []
        for name in group:
            count, total, alias = self.local(), self.local(), self.local()
            inner = scope.closed(count, total)
            again = call(alias, prim("sub", count, 1), self.number(inner, size - 1))
            if self.random.random() < 0.7:
                again.function = value(self.random.choice(group))
            if self.random.random() < 0.2:
                again = prim("add", again, count)
            step = block(val(alias, self.random.choice(group)), again)
            body = when(prim("lt", count, 1), self.number(inner, size - 1), step)
            functions.append((name, lam([count, total], body)))
        entry, start = self.local(), self.local()
        return block(
            ir.Define(functions),
            val(entry, lam([start], call(group[0], 2, start))),
            call(entry, self.number(scope.plus(functions=[entry]), size)),
        )

    def form_helper(self, scope, size):
        """A small function, called with effects in its arguments, and perhaps with a reference."""
        name, first, second = self.local(), self.local(), self.local()
        cells = [local for local in scope.variables if local.storage == "cell"]
        inner, extra, given = scope.closed(first, second), [], []
        if cells:
            extra, given = [self.local("cell")], [ir.Address(self.random.choice(cells))]
            inner = inner.plus(variables=extra)
        body = self.number(inner, self.random.choice([1, 2]))
        helper = fun(name, [first, *extra, second], body, self.random.choice([PROGRAM, LIBRARY]))
        left, right = self.two(scope, size)
        result = call(name, left, *given, right)
        if self.random.random() < 0.4:
            result = prim("sub", result, call(name, 1, *given, self.number(scope, 0)))
        return block(helper, result)

    def form_traversal(self, scope, size):
        """A loop that counts, may leave early, and is given code to run."""
        choose = self.random.choice
        name, step, work, argument = (self.local() for _ in range(4))
        index, total, bound = (ir.Local(choose(NAMES), "int") for _ in range(3))
        inner = scope.closed(total, *choose([[], [index]]))
        onward, goes_on, stops = choose(
            [("add", "lt", "ge"), ("add", "le", "gt"), ("sub", "gt", "le"), ("sub", "ge", "lt")]
        )
        again = call(name, prim(onward, index, choose([1, 2])), step, bound, work)
        again = block(val(step, call(work, self.number(inner.plus(numbers=[index]), 1))), again)
        if self.random.random() < 0.4:
            again = when(self.test(inner, 1), self.number(inner, size - 1), again)
        result = self.number(inner, size - 1)
        if self.random.random() < 0.5:
            body = when(prim(goes_on, index, bound), again, result)
        else:
            body = when(prim(stops, index, bound), result, again)
        start, stop = (prim("imod", end, 4) for end in self.two(scope, 1))
        code = lam([argument], self.number(scope.closed(argument), size - 1))
        return block(
            fun(name, [index, total, bound, work], body, choose([PROGRAM, LIBRARY])),
            call(name, choose([start, -2, 3]), self.number(scope, size - 1), stop, code),
        )

    def form_guarded_division(self, scope, size):
        x, y = self.local(), self.local()
        choose, (first, second) = self.random.choice, self.two(scope, size - 1)
        order = prim(choose(["lt", "le", "gt", "ge", "eq"]), *choose([(x, y), (x, 0), (1, x)]))
        test = choose([order, order, prim("eq", prim("imod", x, choose([2, 3])), 0)])
        arms = [
            prim(choose(["idiv", "imod"]), choose([x, prim("sub", x, choose([1, 2, y]))]), 2)
            for _ in range(2)
        ]
        return block(val(x, first), val(y, second), when(test, *arms))

    def form_walk_list(self, scope, size):
        walk, items, total, head, rest = (self.local() for _ in range(5))
        inner = scope.closed(total, head)
        other = self.random.choice([rest, make(NIL)])
        step = when(
            self.test(inner, 1),
            call(walk, rest, self.number(inner, size - 1)),
            call(walk, other, case(rest, clause(NIL, [], head), clause(CONS, [None, None], total))),
        )
        body = case(items, clause(NIL, [], total), clause(CONS, [head, rest], step))
        first, second = self.two(scope, size - 1)
        both = make(CONS, first, make(CONS, second, make(NIL)))
        return block(ir.Define([(walk, lam([items, total], body))]), call(walk, both, 0))

    def form_match(self, scope, size):
        head, other, bound = self.local(), self.local(), self.local()
        first, second = self.two(scope, size - 1)
        if self.random.random() < 0.5:
            full, subjects = CONS, [make(NIL), make(CONS, first, make(NIL))]
        else:
            full, subjects = BOX, [make(LINE, second), make(BOX, first, 2)]
        inner = scope.plus(numbers=[head])
        guards = [(self.test(inner, size - 1), ir.Equals(True))]
        if self.random.random() < 0.3:
            guards.insert(0, (self.number(inner, 1), ir.Anything(bound)))
            inner = inner.plus(numbers=[bound])
        return case(
            when(self.test(scope, 0), *subjects),
            clause(full, [head, other], self.number(inner, size), guards),
            ir.Clause(ir.Anything(), (), self.number(scope, size)),
        )

    def form_try(self, scope, size):
        payload = self.local()
        raising = ir.Raise(make(OOPS, self.number(scope, 0)), site(1))
        body = prim("add", self.number(scope, size), when(self.test(scope, 1), raising, 1))
        inner = ir.Try(body, [clause(OTHER, [], 0)], site(1))
        handler = self.number(scope.plus(numbers=[payload]), size)
        return ir.Try(inner, [clause(OOPS, [payload], handler)], site(1))

    def form_loop(self, scope, size):
        index, copy = self.local("mutable"), self.local()
        inner = scope.plus(numbers=[copy])._replace(in_loop=True)
        body = block(val(copy, index), say(self.number(inner, size)))
        loop = ir.Loop(prim("lt", index, 3), body, ir.Set(index, prim("add", index, 1)))
        return block(val(index, 7), ir.Set(index, value(0)), loop, self.random.choice([index, 1]))

    def form_jump(self, scope, size):
        if not scope.in_loop:
            return self.number(scope, size)
        jump = ir.Jump(self.random.choice(["break", "continue"]))
        return when(self.test(scope, 0), jump, self.number(scope, size))

    def form_block(self, scope, size):
        if not self.threads:
            return self.number(scope, size)
        end = self.local()
        session = prim("close", prim("create", lam([end], prim("wait", end))))
        return block(session, self.number(scope, size))

    def program(self):
        x = self.local()
        steps = []
        for _ in range(3):
            steps += [say(self.number(Scope(), 5)), say(call(prim("ref_get", self.kept), 1))]
        return program(val(self.kept, prim("ref_new", lam([x], x))), block(*steps, None))


def check(seed, capsys):
    whole = Generator(seed).program()
    expected = interpret(whole)
    assert datsrt.run_source(emitted(whole), ["random"], channels="sync") == 0
    assert capsys.readouterr().out == expected


@pytest.mark.parametrize("seed", range(36))
def test_output_is_the_interpreters(seed, capsys):
    check(seed, capsys)
