"""What the generated Python looks like, and how the IR is printed and validated."""

import ast

from datsc.core import ir
from datsc.core.printer import show
from datsc.core.validate import validate
from support.command import datsc
from support.ir_builder import (
    LIBRARY,
    at,
    block,
    call,
    emitted,
    fun,
    lam,
    names,
    prim,
    program,
    say,
    val,
    when,
)


def functions(text):
    """Each top-level function's name, and whether it is async."""
    return {
        node.name: isinstance(node, ast.AsyncFunctionDef)
        for node in ast.parse(text).body
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
    }


def test_a_tail_call_reads_as_a_loop():
    total, n, so_far = ir.Local("total"), ir.Local("n", "int"), ir.Local("sum'", "int")
    again = call(total, prim("sub", n, 1), prim("add", so_far, 2))
    definition = fun(total, [n, so_far], when(prim("eq", n, 0), so_far, again))
    whole = program(definition, call(total, -1, 0))
    assert (
        "def total(n: int, sum_: int) -> Any:\n"
        "    while True:\n"
        "        if n == 0:\n"
        "            return sum_\n"
        "        n -= 1\n"
        "        sum_ += 2\n\n"
    ) in emitted(whole, formatted=True)


def test_only_functions_that_can_block_are_async():
    apply, twice, start, f, g, x, y, z, end, ch = names("apply twice start f g x y z end ch")
    text = emitted(
        program(
            fun(apply, [f], prim("add", call(f, 1), 1)),
            fun(twice, [g], call(g, call(g, 1))),
            fun(start, [], prim("create", lam([end], prim("wait", end)))),
            block(
                val(ch, call(start)),
                say(call(apply, lam([x], x))),
                say(call(apply, lam([y], block(prim("close", ch), y)))),
                say(call(twice, lam([z], z))),
            ),
        )
    )
    assert functions(text) == {"apply": True, "twice": False, "start": False, "main": True}


def test_library_wrappers_are_inlined_and_unused_code_is_dropped():
    succ, unused, f, a, b, n = names("succ unused f a b n")
    text = emitted(
        program(
            fun(succ, [a], prim("add", a, 1, site=at(1, source=LIBRARY)), LIBRARY),
            fun(unused, [b], prim("recv", b), LIBRARY),
            fun(f, [n], call(succ, prim("mul", n, 2))),
            say(call(f, 1)),
        )
    )
    assert functions(text) == {"f": False, "main": False}
    assert "return n * 2 + 1" in text
    assert "channels" not in text


def test_the_printer_tells_namesakes_apart():
    f, outer, inner = names("f x x")
    whole = program(fun(f, [outer], block(val(inner, 1), call(f, inner, site=at(1, outer)))), None)
    assert show(whole) == "fun f(x) =>\n  let\n    val x#2 = 1\n    in f(x#2){x}\n"


def test_the_validator_names_each_fault():
    x, y = names("x y")
    whole = program(val(x, 1), val(x, y), block(ir.Set(x, ir.Constant(2)), ir.Jump("break")))
    assert validate(whole) == [
        "x is bound twice",
        "y is not in scope",
        "x is set but not mutable",
        "break is outside any loop",
    ]


def test_a_variable_hides_no_module_of_the_runtime(write):
    text = """
    typedef done = nil
    fun f (races: int, named_services: string): int = let
      val _ = service_lookup{done}(named_services)
      val r = race_make{int}()
    in race_free(r); races end
    implement main0 () = println!(f(1, "a"), f(2, "b"))
    """
    assert datsc("run", write("names.dats", text)) == (0, "12\n", "")
