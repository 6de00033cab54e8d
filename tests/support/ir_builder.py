"""Short ways to write IR by hand."""

from datsc.core import ir
from datsc.core.optimise import optimise
from datsc.core.validate import validate
from datsc.diagnostics.source import Source, Span
from datsc.emit.module import emit_module

PROGRAM = Source("hand.dats", "\n" * 100)
LIBRARY = Source("library.dats", "\n" * 100, in_library=True)


def at(line, *held, source=PROGRAM):
    return ir.Site(Span(source, line - 1, line - 1), held)


def names(text):
    return [ir.Local(name) for name in text.split()]


def value(item):
    if isinstance(item, ir.Local):
        return ir.Get(item)
    return ir.Constant(item) if isinstance(item, int | float | str | None) else item


def prim(name, *arguments, site=None):
    return ir.Primitive(f"prim#{name}", [*map(value, arguments)], site or at(1))


def call(function, *arguments, site=None):
    return ir.Call(value(function), [*map(value, arguments)], site or at(1))


def when(test, then, otherwise):
    return ir.If(value(test), value(then), value(otherwise))


def lam(parameters, body, source=PROGRAM):
    return ir.Lambda(parameters, value(body), at(1, source=source).span)


def fun(name, parameters, body, source=PROGRAM):
    return ir.Define([(name, lam(parameters, body, source))])


def val(local, item):
    return ir.Bind(ir.Anything(local), value(item), at(1))


def block(*items):
    *statements, result = items
    statements = [s if isinstance(s, ir.Bind | ir.Define) else val(None, s) for s in statements]
    return ir.Block(statements, value(result))


def say(item):
    return block(prim("print_int", item), prim("print_newline"))


def datatype(kind="data", **arities):
    made = ir.DataType("t", kind=kind)
    made.constructors += [ir.Constructor(name, made, arity) for name, arity in arities.items()]
    return made.constructors


def make(constructor, *fields):
    return ir.Construct(constructor, [*map(value, fields)])


def clause(constructor, locals_, body, guards=()):
    pattern = ir.Deconstruct(constructor, [ir.Anything(local) for local in locals_])
    return ir.Clause(pattern, guards, value(body))


def case(subject, *clauses, site=None):
    return ir.Match(value(subject), clauses, site or at(1))


def program(*items):
    return ir.Program(items[:-1], items[-1], PROGRAM.path)


def emitted(whole, *, formatted=False):
    """The Python for a program, whose IR is validated before and after the passes."""
    assert validate(whole) == []
    optimised = optimise(whole)
    assert validate(optimised) == []
    return emit_module(optimised, formatted=formatted)
