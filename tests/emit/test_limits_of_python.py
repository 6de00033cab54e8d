"""Shapes of program that a plain translation could not compile or could not run."""

import pytest

import datsrt
from datsc.core import ir
from support.ir_builder import (
    at,
    block,
    call,
    case,
    clause,
    datatype,
    emitted,
    fun,
    lam,
    make,
    names,
    prim,
    program,
    say,
    val,
    value,
    when,
)

NIL, CONS = datatype(nil=0, cons=2)
(OOPS,) = datatype("exception", Oops=0)


@pytest.fixture
def output(capsys):
    def run(*items, formatted=False):
        assert datsrt.run_source(emitted(program(*items), formatted=formatted), ["test"]) == 0
        printed = capsys.readouterr()
        assert printed.err == ""
        return printed.out.split()

    return run


def in_else(inner, n, level):
    return when(prim("eq", n, level + 1000), -1, inner)


def in_then(inner, n, level):
    return when(prim("lt", n, level + 1000), inner, -1)


def in_case(inner, n, level):
    return case(make(CONS, n, make(NIL)), clause(CONS, [None, None], inner), clause(NIL, [], -1))


def in_operand_arm(inner, n, level):
    return prim("add", in_then(block(prim("print_string", ""), inner), n, level), 0)


def in_sum(inner, n, level):
    return prim("sub", prim("add", n, inner), n)


def in_try(inner, n, level):
    return ir.Try(inner, [clause(OOPS, [], -1)], at(1))


def in_handler(inner, n, level):
    return ir.Try(ir.Raise(make(OOPS), at(1)), [clause(OOPS, [], inner)], at(1))


def in_function(inner, n, level):
    (local,) = names("inner")
    return block(fun(local, [], inner), prim("add", call(local), 0))


def in_loop(inner, n, level):
    result = ir.Local("result", storage="mutable")
    return block(
        val(result, 0), ir.Loop(prim("eq", result, 0), ir.Set(result, inner), None), result
    )


@pytest.mark.parametrize("in_tail_position", [True, False])
@pytest.mark.parametrize(
    ("wrap", "depth"),
    [
        (in_else, 1000),
        (in_then, 300),
        (in_case, 300),
        (in_sum, 300),
        (in_operand_arm, 120),
        (in_try, 120),
        (in_handler, 120),
        (in_function, 120),
        (in_loop, 120),
    ],
)
def test_deep_nesting(output, wrap, depth, in_tail_position):
    f, n = names("f n")
    body = value(n)
    for level in range(depth):
        body = wrap(body, n, level)
    body = body if in_tail_position else prim("add", body, 0)
    assert output(fun(f, [n], body), say(call(f, 7))) == ["7"]


def test_a_variable_is_shared_with_code_that_was_moved_out(output):
    total = ir.Local("total", storage="mutable")
    body = block(ir.Set(total, prim("add", total, 1)), ir.Raise(make(OOPS), at(1)))
    for _ in range(40):
        body = ir.Try(body, [], at(1))
    whole = block(val(total, 41), in_try(body, None, 0), say(total))
    assert output(whole, formatted=True) == ["42"]


@pytest.fixture
def shallow_stack(monkeypatch):
    monkeypatch.setattr("datsrt.limits.RECURSION_LIMIT", 500)
    monkeypatch.setattr("datsrt.stack.DEPTH_LIMIT", 500)


def pause():
    """Blocks: a whole session with a thread that only waits."""
    (end,) = names("end")
    return prim("close", prim("create", lam([end], prim("wait", end))))


@pytest.mark.parametrize("blocking", [False, True])
def test_tail_calls_take_no_stack(output, shallow_stack, blocking):
    even, odd, bounce, outer, inner, a, b, c, d, k = names("even odd bounce outer inner a b c d k")

    def count_down(n, result, function, *more):
        step = call(function, prim("sub", n, 1), *more)
        return when(prim("eq", n, 0), result, block(pause(), step) if blocking else step)

    assert output(
        fun(even, [a], count_down(a, 1, odd)),
        fun(odd, [b], count_down(b, 0, even)),
        fun(bounce, [c, k], count_down(c, 2, k, k)),
        fun(outer, [d], block(fun(inner, [], count_down(d, 3, outer)), call(inner))),
        block(say(call(even, 2001)), say(call(bounce, 2000, bounce)), say(call(outer, 2000))),
    ) == ["0", "2", "3"]


@pytest.mark.parametrize("bottom", [lambda: 0, lambda: block(pause(), 0)], ids=["pure", "blocking"])
def test_recursion_a_million_deep(output, bottom):
    f, n = names("f n")
    body = when(prim("eq", n, 0), bottom(), prim("add", 1, call(f, prim("sub", n, 1))))
    assert output(fun(f, [n], body), say(call(f, 1_000_000))) == ["1000000"]


@pytest.mark.parametrize("blocking", [False, True])
def test_runaway_recursion_is_located(shallow_stack, capsys, blocking):
    f, n = names("f n")
    again = prim("add", 1, call(f, n, site=at(7)))
    body = when(prim("eq", n, 0), block(pause(), 0), again) if blocking else again
    assert datsrt.run_source(emitted(program(fun(f, [n], body), say(call(f, 1)))), ["test"]) == 1
    assert capsys.readouterr().err == "hand.dats:7: error: recursion is too deep\n"
