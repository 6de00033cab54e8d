"""For `run --trace`: surrounds each operation on a channel with calls that record it.

This runs before the optimiser, and only on request, so other programs pay nothing for it.
"""

from __future__ import annotations

from dataclasses import replace

from datsc.core import ir
from datsc.core.analysis.owning import named
from datsc.core.analysis.primitives import STARTS_THREAD
from datsc.core.traverse import callee, deep_recursion, rebuild, rebuild_statement
from datsc.diagnostics.source import Source, Span

# The hook in `datsrt.lib.tracing` that is told of each operation before it starts.
_HOOKS = {
    "prim#send": "sending",
    "prim#choose": "choosing",
    "prim#close": "closing",
    "prim#recv": "receiving",
    "prim#offer": "receiving",
    "prim#wait": "receiving",
    "prim#link": "linking",
    "prim#race_next": "receiving",
    "prim#cancel": "cancelling",
    "prim#role_send": "telling",
    "prim#role_recv": "hearing",
    "prim#role_offer": "listening",
    "prim#role_take": "hearing",
    "prim#role_close": "leaving",
}
_TAGS = (("choosing", 1), ("telling", 2))  # the operands that are labels
_OPENS_WIRE = ("ioasync#wire.lines", "ioasync#wire.json", "ioasync#wire.codec")
_OPENS_CHANNEL = ("prim#create", "prim#create2", "prim#request")


def with_tracing(program: ir.Program) -> ir.Program:
    tracer = _Tracer(program.path)
    with deep_recursion():
        statements = [tracer.top_level(statement) for statement in program.statements]
        return replace(
            program, statements=statements, main=program.main and tracer.rewrite(program.main)
        )


class _Tracer:
    def __init__(self, path: str) -> None:
        self._somewhere = ir.Site(Span(Source(path, "", in_library=True), 0, 0))
        self._function = "thread"  # the one that is being rewritten

    def top_level(self, statement: ir.Statement) -> ir.Statement:
        if isinstance(statement, ir.Bind):
            self._function = "thread"
            return rebuild_statement(statement, self.rewrite)
        functions = []
        for local, function in statement.functions:
            self._function = "thread" if local.name in ("main", "main0") else local.name
            functions.append((local, replace(function, body=self.rewrite(function.body))))
        return ir.Define(functions)

    def rewrite(self, node: ir.Expression) -> ir.Expression:
        node = rebuild(node, self.rewrite)
        if isinstance(node, ir.Primitive):
            return self._primitive(node)
        if isinstance(node, ir.Try):
            noted = [_effect(_hook("caught", node.site))]
            node.clauses = [replace(c, body=ir.Block(noted, c.body)) for c in node.clauses]
        elif isinstance(node, ir.Construct) and _has_name_worth_keeping(node.constructor):
            name = ir.Constant(_shown(node.constructor.name, node.constructor.type.in_library))
            arity = ir.Constant(len(node.items))
            return ir.Primitive("rt#tracing.named", [name, arity, node], self._somewhere)
        return node

    def _primitive(self, node: ir.Primitive) -> ir.Expression:
        if node.name == "prim#role_create":
            node.arguments = [
                _hook("playing", node.site, ir.Constant(_server_name(body) or "role"), body)
                for body in node.arguments
            ]
            return _hook("convened", node.site, node)
        if node.name in STARTS_THREAD and node.name != "prim#pool":
            *others, body = node.arguments
            in_library = node.site.span.source.in_library
            name = ir.Constant(_shown(_server_name(body) or self._function, in_library))
            if others:
                return _racing(node, name)
            hook = "spawning" if node.name == "prim#spawn" else "serving"
            node.arguments = [_hook(hook, node.site, name, body)]
        if node.name in _OPENS_WIRE:
            return _hook("wired", node.site, node)
        if node.name == "prim#create_client":
            return _hook("opened", node.site, ir.Constant("chpos"), node)
        if node.name in _OPENS_CHANNEL:
            return _hook("opened", node.site, ir.Constant("chneg"), node)
        return _surrounded(node) if node.name in _HOOKS else node


def _racing(node: ir.Primitive, name: ir.Constant) -> ir.Expression:
    race, body = node.arguments
    statement, operand = named("race", race, node.site)
    node.arguments = [operand, _hook("racing", node.site, name, ir.Get(operand.local), body)]
    return ir.Block([statement], node)


def _surrounded(node: ir.Primitive) -> ir.Expression:
    site, hook = node.site, _HOOKS[node.name]
    statements: list[ir.Statement] = []
    operands: list[ir.Expression] = []
    told: list[ir.Expression] = []
    for argument in node.arguments:
        if isinstance(argument, ir.Construct) and (hook, len(told)) in _TAGS:
            told.append(ir.Constant(_label(argument.constructor)))
        elif isinstance(argument, ir.Constant):
            told.append(argument)
        else:
            if not (isinstance(argument, ir.Get) and argument.local.storage == "value"):
                statement, argument = named("operand", argument, site)
                statements.append(statement)
            told.append(ir.Get(argument.local))
        operands.append(argument)
    thread = ir.Local("thread")
    statements.append(ir.Bind(ir.Anything(thread), _hook(hook, site, *told), site))
    operation = replace(node, arguments=operands)
    return ir.Block(statements, _hook("finished", site, ir.Get(thread), operation))


def _hook(name: str, site: ir.Site, *arguments: ir.Expression) -> ir.Primitive:
    place = ir.Constant(f"{site.span.source.path}:{site.span.line}")
    return ir.Primitive(f"rt#tracing.{name}", [place, *arguments], site)


def _effect(call: ir.Primitive) -> ir.Bind:
    return ir.Bind(ir.Anything(), call, call.site)


def _has_name_worth_keeping(constructor: ir.Constructor) -> bool:
    """The library's lists and options are known by their shapes."""
    type = constructor.type
    return type.kind == "data" and (not type.in_library or type.name == "_shared_event")


def _shown(name: str, in_library: bool) -> str:
    return name.lstrip("_") if in_library else name


def _label(tag: ir.Constructor) -> str:
    """`put` for `chanpos_ssque_put`, whose type is `chanpos_ssque`."""
    short = tag.name.removeprefix(f"{tag.type.name}_")
    return short if short != tag.name else tag.name.partition("_")[2]


def _server_name(body: ir.Expression) -> str | None:
    """The function that a thread's closure does nothing but call."""
    while isinstance(body, ir.Lambda | ir.Block):
        if isinstance(body, ir.Block) and isinstance(body.result, ir.Call) and body.statements:
            return None
        body = body.body if isinstance(body, ir.Lambda) else body.result
    local = callee(body)
    return local.name if local else None
