"""The steps that one thread takes alone: the paper's rule PR0.

A state is an expression, its environment and the evaluation context; or None, a value and the
context. States never change, so schedules share them. A step that raises has changed nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from sys import getsizeof
from typing import Any, NamedTuple, TypeAlias, assert_never

from datsc.core import ir
from datsc.diagnostics.source import Span
from datsc.explore.memory import Memory
from datsc.explore.operations import PURE, STATEFUL
from datsc.explore.outside import READS
from datsc.explore.values import (
    Closure,
    Environment,
    Fatal,
    Mentions,
    Node,
    Stuck,
    Value,
    bound_by,
    tag_of,
)


class Frame(NamedTuple):
    """The innermost part of an evaluation context."""

    resume: Callable[[Machine, Frame, Value], State]
    node: Any
    environment: Environment
    progress: Any
    outer: Frame | None


State: TypeAlias = tuple[Any, Any, Frame | None]


class Request(Exception):
    """The thread needs its pool: for a channel, a thread, an exception or the outside world."""

    def __init__(self, name: str, arguments: Sequence[Value], context: Frame | None) -> None:
        self.name = name
        self.arguments = arguments
        self.context = context


_UNSET = Node(None, ())
_FORCED, _FORCING = Node(None, ()), Node(None, ())

# The nodes that evaluate their operands first, and then take one step.
_Strict: TypeAlias = (
    ir.Primitive
    | ir.Call
    | ir.If
    | ir.Match
    | ir.Raise
    | ir.Tuple
    | ir.Field
    | ir.Construct
    | ir.GetSlot
    | ir.SetSlot
    | ir.Set
)


class Machine:
    """Evaluates one program. Its pool sets `memory` and `place` for each thread that it runs."""

    def __init__(self, program: ir.Program, arguments: Sequence[str], memory: Memory) -> None:
        self.memory = memory
        self.place: Span | None = None  # the latest operation outside the library
        self._mentions = Mentions()
        self._argv = memory.share(arguments)
        self._functions: Environment = {}
        self._globals: dict[ir.Local, Node] = {}
        bindings = []
        for statement in program.statements:
            if isinstance(statement, ir.Define):
                self._functions |= {name: Closure(code, {}) for name, code in statement.functions}
            else:
                bindings.append(statement)
                for local in bound_by(statement.pattern):
                    self._globals[local] = memory.share([_UNSET])
        self.start: State = (ir.Block(bindings, program.main or ir.Constant(None)), {}, None)

    def step(self, state: State) -> State:
        node: ir.Expression | None
        node, environment, context = state
        if node is None:
            assert context is not None
            return context.resume(self, context, environment)
        operands: Sequence[ir.Expression]
        match node:
            case ir.Primitive():
                operands = node.arguments
            case ir.Call():
                operands = (node.function, *node.arguments)
            case ir.If():
                operands = (node.test,)
            case ir.Match():
                operands = (node.subject,)
            case ir.Raise():
                operands = (node.exception,)
            case ir.Tuple() | ir.Construct():
                operands = node.items
            case ir.Field():
                operands = (node.tuple,)
            case ir.GetSlot():
                operands = (node.node,)
            case ir.SetSlot():
                operands = (node.node, node.value)
            case ir.Set():
                operands = (node.value,)
            case ir.Get() | ir.Constant():
                return None, self._atom(node, environment), context
            case ir.Block():
                return self._statements(node, environment, 0, context)
            case ir.Lambda():
                return None, Closure(node, self._mentions.restrict(environment, [node])), context
            case ir.Address():
                return None, self._lookup(node.local, environment), context
            case ir.Try():
                return node.body, environment, Frame(_handler, node, environment, None, context)
            case ir.Loop():
                return node.test, environment, Frame(_loop, node, environment, "test", context)
            case ir.Jump():
                while context is not None and context.resume is not _loop:
                    context = context.outer
                assert context is not None
                return None, None, context.outer if node.kind == "break" else context
            case ir.HasConstructor() | ir.Recur() | ir.Iterate():
                raise AssertionError(f"the checker does not produce {type(node).__name__}")
            case _:
                assert_never(node)
        return self._gather(node, environment, operands, (), context)

    def call(self, function: Value, arguments: Sequence[Value], context: Frame | None) -> State:
        if not isinstance(function, Closure) or len(function.code.parameters) != len(arguments):
            raise Stuck("calls a value that is no such function")
        environment = dict(function.environment)
        for name, code in function.group:
            environment[name] = Closure(code, function.environment, function.group)
        for parameter, value in zip(function.code.parameters, arguments, strict=True):
            is_copy = parameter.storage == "mutable"
            environment[parameter] = Node(None, (value,)) if is_copy else value
        return function.code.body, environment, context

    def unwind(self, context: Frame | None, exception: Node | None) -> State | None:
        """Enters the innermost handler, if there is one and the failure is an exception."""
        for frame in _frames(context):
            self.memory.budget.spend(1)
            if frame.resume is _forced:
                self.memory.has_turn = True
                self.memory.write(frame.progress[0], 0, frame.progress[1])
            elif frame.resume is _handler and exception is not None:
                self._forfeit(frame)
                return None, exception, frame._replace(resume=_caught)
        return None

    def _forfeit(self, handler: Frame) -> None:
        """Later code may still name a `var` that the body has lost, to assign it again."""
        for local in handler.node.forfeits:
            place = handler.environment.get(local)
            if place and local.storage != "value" and self.memory.ends_in([place]):
                self.memory.write(place, 0, None)

    def live_values(self, context: Frame | None) -> Iterator[Value]:
        """The values that occur in an evaluation context, as the paper would write it."""
        for frame in _frames(context):
            self.memory.budget.spend(1)
            code = [frame.node]
            if frame.resume is _gathered:
                operands, values = frame.progress
                yield from values
                code = [operands[len(values) + 1 :]]
                code += [getattr(frame.node, part, None) for part in ("then", "otherwise")]
                code += [getattr(frame.node, "clauses", None)]
            elif frame.resume is _bound:
                code = [frame.node.statements[frame.progress + 1 :], frame.node.result]
            elif frame.resume in (_handler, _caught):
                code = [frame.node.clauses]
            yield from self._mentions.restrict(frame.environment, code).values()

    def _at(self, site: ir.Site) -> None:
        if not site.span.source.in_library:
            self.place = site.span

    def _lookup(self, local: ir.Local, environment: Environment) -> Value:
        if local in environment:
            return environment[local]
        if local in self._functions:
            return self._functions[local]
        # It is written once, so reading it is a race only until then.
        value = self.memory.peek(self._globals[local], 0)
        if value is _UNSET:
            self.memory.read(self._globals[local], 0)
            raise Fatal(f"{local.name} is used before it is initialised")
        return value

    def _atom(self, node: ir.Get | ir.Constant, environment: Environment) -> Value:
        if isinstance(node, ir.Constant):
            return node.value
        value = self._lookup(node.local, environment)
        return value if node.local.storage == "value" else self.memory.read(value, 0)

    def _gather(
        self,
        node: _Strict,
        environment: Environment,
        operands: Sequence[ir.Expression],
        values: tuple[Value, ...],
        context: Frame | None,
    ) -> State:
        for operand in operands[len(values) :]:
            if not isinstance(operand, ir.Get | ir.Constant):
                frame = Frame(_gathered, node, environment, (operands, values), context)
                return operand, environment, frame
            values += (self._atom(operand, environment),)
        return self._reduce(node, environment, values, context)

    def _reduce(
        self,
        node: _Strict,
        environment: Environment,
        values: tuple[Value, ...],
        context: Frame | None,
    ) -> State:
        result: Value = None
        match node:
            case ir.Primitive():
                self._at(node.site)
                return self._primitive(node.name, values, context)
            case ir.Call():
                self._at(node.site)
                if node.site.span.source.in_library and _is_own(values[0]):
                    context = Frame(_returned, None, {}, self.place, context)
                return self.call(values[0], values[1:], context)
            case ir.If():
                return node.then if values[0] else node.otherwise, environment, context
            case ir.Match():
                return self._clauses(node, environment, values[0], 0, context)
            case ir.Raise():
                self._at(node.site)
                raise Request("raise", values, context)
            case ir.Tuple():
                result = values or None
            case ir.Field():
                result = values[0][node.index]
            case ir.Construct():
                result = Node(tag_of(node.constructor), values)
            case ir.GetSlot():
                result = self.memory.read(values[0], node.index)
            case ir.SetSlot():
                self.memory.write(values[0], node.index, values[1])
            case ir.Set():
                cell = self._lookup(node.local, environment)
                # Generic code also moves plain values, which stay where they were.
                if not ir.vacates(node.value) or any(self.memory.ends_in([cell])):
                    self.memory.write(cell, 0, values[0])
            case _:
                assert_never(node)
        return None, result, context

    def _primitive(self, name: str, values: tuple[Value, ...], context: Frame | None) -> State:
        self.memory.budget.spend(sum(map(getsizeof, values)) // 256)  # long numbers and strings
        if name in READS:  # other threads run while input is awaited
            raise Request("pause", (), Frame(_read, None, {}, (name, values), context))
        try:
            if name in PURE:
                return None, PURE[name](*values), context
            if name in STATEFUL:
                return None, STATEFUL[name](self.memory, *values), context
        except ZeroDivisionError:
            raise Fatal("division by zero") from None
        except (ValueError, OverflowError, IndexError) as error:
            raise Fatal(f"{type(error).__name__}: {error}") from None
        if name in ("prim#item", "prim#set_item"):
            return self._item(list(values), context, writes=name == "prim#set_item")
        if name == "prim#argv":
            return None, self._argv, context
        if name == "prim#delay":
            return None, self.memory.share([values[0], None]), context
        if name != "prim#force":
            raise Request(name, values, context)
        compute = self.memory.read(values[0], 0)
        if compute is _FORCED:
            return None, self.memory.read(values[0], 1), context
        if compute is _FORCING:
            raise Fatal("a lazy value is forced while it is already being forced")
        self.memory.write(values[0], 0, _FORCING)
        return self.call(compute, (), Frame(_forced, None, {}, (values[0], compute), context))

    def _item(self, values: list[Value], context: Frame | None, *, writes: bool) -> State:
        item = values.pop() if writes else None
        exception, found, *indices = values
        for count, index in enumerate(indices, 1):
            if index < 0:
                raise Stuck("has a subscript below zero")
            if index >= len(found.initial):
                raise Request("raise", (exception,), context)
            if writes and count == len(indices):
                self.memory.write(found, index, item)
                return None, None, context
            found = self.memory.read(found, index)
        return None, found, context

    def _statements(
        self, block: ir.Block, environment: Environment, start: int, context: Frame | None
    ) -> State:
        for index in range(start, len(block.statements)):
            statement = block.statements[index]
            if isinstance(statement, ir.Bind):
                self._at(statement.site)
                frame = Frame(_bound, block, environment, index, context)
                return statement.value, environment, frame
            group = statement.functions
            captured = self._mentions.restrict(environment, [statement])
            environment = environment | {name: Closure(f, captured, group) for name, f in group}
        return block.result, environment, context

    def _match(self, pattern: ir.Pattern, value: Value, into: Environment) -> bool:
        if isinstance(pattern, ir.Anything | ir.Alias):
            if (local := pattern.local) in self._globals and local.storage != "value":
                into[local] = self.memory.share([value])
            elif local is not None:
                into[local] = value if local.storage == "value" else Node(None, (value,))
            return isinstance(pattern, ir.Anything) or self._match(pattern.inner, value, into)
        if isinstance(pattern, ir.Equals):
            return bool(value == pattern.value)
        if isinstance(pattern, ir.Unpack):
            parts = value if pattern.items else ()
        elif not isinstance(value, Node):
            raise Stuck("matches a constructor against a value of another type")
        elif value.tag != tag_of(pattern.constructor):
            return False
        else:
            parts = self.memory.read_all(value)
        if not isinstance(parts, tuple | list) or len(parts) != len(pattern.items):
            raise Stuck("takes apart a value of another type")
        return all(self._match(p, part, into) for p, part in zip(pattern.items, parts, strict=True))

    def _clauses(
        self,
        node: ir.Match | ir.Try,
        environment: Environment,
        subject: Value,
        start: int,
        context: Frame | None,
    ) -> State:
        for index in range(start, len(node.clauses)):
            inner = dict(environment)
            if self._match(node.clauses[index].pattern, subject, inner):
                return _guards(node, inner, subject, index, 0, context)
        if isinstance(node, ir.Try):
            raise Request("raise", (subject,), context)
        self._at(node.site)
        raise Fatal("no clause matches the value")


# What each kind of frame does with a value.


def _gathered(machine: Machine, frame: Frame, value: Value) -> State:
    operands, values = frame.progress
    return machine._gather(frame.node, frame.environment, operands, (*values, value), frame.outer)


def _bound(machine: Machine, frame: Frame, value: Value) -> State:
    statement = frame.node.statements[frame.progress]
    bound: Environment = {}
    if not machine._match(statement.pattern, value, bound):
        machine._at(statement.site)
        raise Fatal("the value does not match the pattern")
    environment = frame.environment
    if bound and next(iter(bound)) in machine._globals:
        for local, part in bound.items():
            machine.memory.write(machine._globals[local], 0, part)
    elif bound:
        environment = environment | bound
    return machine._statements(frame.node, environment, frame.progress + 1, frame.outer)


def _guards(
    node: ir.Match | ir.Try,
    environment: Environment,
    subject: Value,
    index: int,
    passed: int,
    context: Frame | None,
) -> State:
    clause = node.clauses[index]
    if passed == len(clause.guards):
        return clause.body, environment, context
    frame = Frame(_guarded, node, environment, (subject, index, passed), context)
    return clause.guards[passed][0], environment, frame


def _guarded(machine: Machine, frame: Frame, value: Value) -> State:
    subject, index, passed = frame.progress
    inner = dict(frame.environment)
    if machine._match(frame.node.clauses[index].guards[passed][1], value, inner):
        return _guards(frame.node, inner, subject, index, passed + 1, frame.outer)
    return machine._clauses(frame.node, frame.environment, subject, index + 1, frame.outer)


def _read(machine: Machine, frame: Frame, _: Value) -> State:
    name, values = frame.progress
    return None, READS[name](machine.memory, *values), frame.outer


def _returned(machine: Machine, frame: Frame, value: Value) -> State:
    """The library goes on after a callback, and what it does counts at the program's call."""
    machine.place = frame.progress
    return None, value, frame.outer


def _handler(machine: Machine, frame: Frame, value: Value) -> State:
    return None, value, frame.outer


def _caught(machine: Machine, frame: Frame, exception: Value) -> State:
    return machine._clauses(frame.node, frame.environment, exception, 0, frame.outer)


def _loop(machine: Machine, frame: Frame, value: Value) -> State:
    loop = frame.node
    if frame.progress == "test" and not value:
        return None, None, frame.outer
    part = "body" if frame.progress == "test" else "test"
    if frame.progress == "body" and loop.step is not None:
        part = "step"
    return getattr(loop, part), frame.environment, frame._replace(progress=part)


def _forced(machine: Machine, frame: Frame, value: Value) -> State:
    machine.memory.write(frame.progress[0], 1, value)
    machine.memory.write(frame.progress[0], 0, _FORCED)
    return None, value, frame.outer


def _is_own(function: Value) -> bool:
    return isinstance(function, Closure) and not function.code.span.source.in_library


def _frames(context: Frame | None) -> Iterator[Frame]:
    while context is not None:
        yield context
        context = context.outer
