"""Follows every path through a function, with what each variable holds on it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import assert_never

from datsc.core import ir
from datsc.core.traverse import callee, children, is_taken_late, moves, root_of
from datsc.core.types import UNKNOWN, Signature, Type
from datsc.diagnostics.source import Span
from datsc.verify import states
from datsc.verify.agreement import joined, same
from datsc.verify.cleanup import Cleanup
from datsc.verify.operations import Operations, confirm_callee
from datsc.verify.places import Place, Places, State, Step, join
from datsc.verify.states import EMPTY, Refusal, blurred
from datsc.verify.steps import narrowed

_OWNED = Type("unknown", linear=True, holds=True)
_EXACT_ROUNDS = 6
_ROLES = {"": ("owner",), "!": ("borrower",), "&": ("owner", "borrower")}


class PathEnds(Exception):
    """No run goes on from here."""


@dataclass
class Shared:
    """What all the functions of a program have in common."""

    strict: bool
    final: bool
    span: Span | None = None  # of the code at hand
    signatures: dict[ir.Local, Signature | None] = field(default_factory=dict)


@dataclass
class _Loop:
    entry: State
    parameters: Sequence[ir.Local] = ()
    jumps: dict[str, list[State]] = field(default_factory=lambda: {"break": [], "continue": []})


class Flow:
    def __init__(self, shared: Shared, outer: Places | None = None) -> None:
        self._shared = shared
        self.places = Places(outer, strict=shared.strict)
        self._cleanup = Cleanup(self.places, final=shared.final)
        self._operations = Operations(self.places, self._cleanup)
        self._function: ir.Lambda | None = None
        self._loop: _Loop | None = None
        self._iterate: _Loop | None = None

    def value(self, node: ir.Expression) -> Type:
        """Runs the code. A value that is only borrowed is given as a view."""
        places = self.places
        match node:
            case ir.Get() if places.knows_nothing_of(node.local):
                return UNKNOWN
            case ir.Get():
                return self._read(node)
            case ir.Constant():
                return EMPTY if isinstance(node, ir.Vacant) else UNKNOWN
            case ir.Primitive():
                return self._primitive(node)
            case ir.Call():
                return self._call(node)
            case ir.Block():
                outside = dict(places.state)
                self.statements(node.statements)
                result = self.value(node.result)
                places.leave_all_but(outside)
                return result
            case ir.If():
                outside = dict(places.state)
                yes, no = self._test(node.test)
                arms = [(yes, node.then), (no, node.otherwise)]
                return self._either([(s, partial(self.value, arm)) for s, arm in arms], outside)
            case ir.Match():
                self._shared.span = node.site.span
                return self._clauses(self.value(node.subject), node.clauses, [])
            case ir.Field() | ir.GetSlot():
                return self._read(node)
            case ir.Tuple():
                return Type("tuple", None, self._operands(node.items))
            case ir.Construct():
                return self._construct(node)
            case ir.Lambda():
                return self._closure(node)
            case ir.Address():
                return places.variable(node.local)
            case ir.Set():
                value = self.value(node.value)
                places.assign(places.variable(node.local), value)
            case ir.SetSlot():
                value = self.value(node.value)
                places.assign(self._inside(node.node, (node.constructor, node.index)), value)
            case ir.HasConstructor():
                places.drop(self.value(node.node))
            case ir.Raise():
                if states.has_end(places.take(self.value(node.exception))):
                    raise Refusal("an exception carries an end")
                self._shared.span = node.site.span
                self._cleanup.site(node.site)
                raise PathEnds
            case ir.Try():
                return self._try(node)
            case ir.Loop():
                self._while(node)
            case ir.Jump():
                assert self._loop
                self._loop.jumps[node.kind].append(places.leave_all_but(self._loop.entry))
                raise PathEnds
            case ir.Iterate():
                return self._iterations(node)
            case ir.Recur():
                self._recur(self._operands(node.arguments))
                raise PathEnds
            case _:
                assert_never(node)
        return UNKNOWN

    # Places and operands

    def _locate(self, node: ir.Expression) -> Type:
        match node:
            case ir.Get():
                return self.places.variable(node.local)
            case ir.Field():
                return self._inside(node.tuple, (None, node.index))
            case ir.GetSlot():
                return self._inside(node.node, (node.constructor, node.index))
        return self.value(node)

    def _inside(self, node: ir.Expression, step: Step) -> Type:
        whole = self._locate(node)
        if whole.linear:
            self.places.drop(states.with_part(whole, *step, UNKNOWN))
        return self.places.inside(whole, step)

    def _read(self, node: ir.Expression) -> Type:
        places, found = self.places, self._locate(node)
        if found.kind != "view" or not moves(node):
            return places.borrow(found)
        if isinstance(node, ir.Get) and found.head != Place(node.local):
            raise Refusal(f"{node.local.name} is only borrowed, and is moved")
        return places.move(found.head)

    def _operands(self, nodes: Sequence[ir.Expression]) -> list[Type]:
        values, waiting = [UNKNOWN] * len(nodes), self._cleanup.waiting
        count, late = len(waiting), []
        try:
            for position, node in enumerate(nodes):
                if is_taken_late(node):
                    late.append(position)
                else:
                    values[position] = self.value(node)
                    waiting.append(values[position])
        finally:
            del waiting[count:]
        for position in late:
            values[position] = self.value(nodes[position])
        return values

    # Operations

    def _construct(self, node: ir.Construct) -> Type:
        made = node.constructor
        fields = [*map(self.places.take, self._operands(node.items))]
        if made.type.linear:
            for given, wanted in zip(fields, made.fields, strict=False):
                if given is not EMPTY:
                    self.places.expect(
                        given, states.substituted(wanted, {}), f"a field of {made.name}"
                    )
            return states.node(made, fields)
        # An exception may own memory, though any failure drops it.
        if any(
            map(states.has_end if made.type.kind == "exception" else self.places.matters, fields)
        ):
            raise Refusal(f"{made.name} is not linear, and is given a value that is")
        return UNKNOWN

    def _arguments(self, node: ir.Call | ir.Primitive) -> list[Type]:
        operands = node.arguments if isinstance(node, ir.Primitive) else children(node)
        values = self._operands(operands)
        self._shared.span = node.site.span
        # A call may make a borrowed place linear.
        parameters = node.type and node.type.parameters
        if not parameters:
            return values
        first = isinstance(node, ir.Call)
        for position, parameter in enumerate(parameters[: len(values) - first], first):
            operand = operands[position]
            if parameter.mode and self.places.matters(parameter.after) and root_of(operand):
                values[position] = values[position] if moves(operand) else self._locate(operand)
        return values

    def _call(self, node: ir.Call) -> Type:
        function, *values = self._arguments(node)
        type, name = self.places.present(function), callee(node)
        own = self._shared.signatures.get(name) if name else None
        own = type.head if type.kind == "function" else own
        if self._shared.strict:
            confirm_callee(own, node.type)
        if function.kind == "view" and own and own.once:
            self.places.take(function)
        return self._result(self._operations.call(node.type, values, node.site))

    def _primitive(self, node: ir.Primitive) -> Type:
        if node.name == "prim#eq":
            match node.arguments:
                case [record, ir.Constant(None)] if root_of(record):
                    self._locate(record)  # whether it is filled in: this uses none of its fields
                    return UNKNOWN
        if node.name not in ("prim#release", "prim#retype"):
            result = self._operations.primitive(node, self._arguments(node))
            if node.name == "prim#fail":
                raise PathEnds
            return self._result(result)
        self._shared.span = node.site.span
        heirs = [x.local for x in node.arguments if isinstance(x, ir.Get) and not x.moves]
        if node.name == "prim#retype":
            found = self._locate(node.arguments[0])
            if found.kind == "view" and node.type:
                self._operations.retype(found.head, node.type.result)
        else:
            ended = [self._locate(x) for x in node.arguments if moves(x) or not root_of(x)]
            self._operations.release([x.head for x in ended if x.kind == "view"], heirs)
        return UNKNOWN

    def _result(self, type: Type) -> Type:
        if type.kind == "never":
            raise PathEnds
        return type

    # Bindings

    def statements(self, statements: Sequence[ir.Statement]) -> None:
        for statement in statements:
            if isinstance(statement, ir.Bind):
                value = self.value(statement.value)
                self._shared.span = statement.site.span
                self._match(statement.pattern, value)
                continue
            self._shared.signatures.update((x, code.type) for x, code in statement.functions)
            for local, code in statement.functions:
                closure = self._closure(code)
                self.places.bind(local, closure)

    def _match(self, pattern: ir.Pattern, value: Type) -> None:
        """Goes on where the pattern has matched."""
        places = self.places
        match pattern:
            case ir.Anything() if pattern.local:
                places.bind(pattern.local, places.borrow(value))
            case ir.Anything() | ir.Equals():
                places.drop(value)
            case ir.Alias():
                places.bind(pattern.local, places.borrow(value))
                self._match(
                    pattern.inner, places.variable(pattern.local) if value.linear else value
                )
            case ir.Unpack() | ir.Deconstruct():
                made = pattern.constructor if isinstance(pattern, ir.Deconstruct) else None
                if made and value is not UNKNOWN:
                    self._learn(value, made, is_it=True)
                for index, item in enumerate(pattern.items):
                    self._match(item, places.inside(value, (made, index)))

    def _learn(self, value: Type, constructor: ir.Constructor, *, is_it: bool) -> None:
        places = self.places
        type = places.seen(value)
        if type.kind == "tag":

            def narrow(held: Type) -> Type:
                if held.kind in ("tuple", "node"):
                    return held.with_parts([narrow(part) for part in held.parts])
                if held.kind != "offered" or held.head[0] is not type.head:
                    return held
                if end := narrowed(held, constructor, is_it=is_it):
                    return end
                raise PathEnds

            places.state = {local: narrow(held) for local, held in places.state.items()}
        elif is_it and value.kind == "view" and places.strict and type.linear:
            known = states.fields(type, constructor)
            if known is not None:
                places.write(value.head, states.node(constructor, known))

    # Branches

    def _attempt(self, state: State | None, run: Callable[[], object]) -> State | None:
        """The state after some code, or None if no run gets there."""
        if state is None:
            return None
        self.places.state = dict(state)
        try:
            run()
        except PathEnds:
            return None
        return self.places.state

    def _either(
        self, arms: Sequence[tuple[State | None, Callable[[], Type]]], outside: State
    ) -> Type:
        paths, result = [], None
        for state, run in arms:
            if state is None:
                continue
            self.places.state = state
            try:
                value = run()
            except PathEnds:
                continue
            paths.append(self.places.leave_all_but(outside))
            result = joined(result, value) if result else value
        if result is None:
            raise PathEnds
        self.places.state = join(paths)
        return result

    def _test(self, node: ir.Expression) -> tuple[State | None, State | None]:
        """The states in which a condition is true and false. What it binds stays in scope."""
        places = self.places
        match node:
            case ir.Constant(truth):
                return (places.state, None) if truth else (None, places.state)
            case ir.Block():
                self.statements(node.statements)
                return self._test(node.result)
            case ir.If():
                ways: list[tuple[State | None, State | None]] = []
                for state, arm in zip(
                    self._test(node.test), (node.then, node.otherwise), strict=True
                ):
                    if state is not None:
                        places.state = state
                        with suppress(PathEnds):
                            ways.append(self._test(arm))
                return _met([way[0] for way in ways]), _met([way[1] for way in ways])
            case ir.HasConstructor():
                value, state = self.value(node.node), places.state
                learn = partial(self._learn, value, node.constructor)
                yes = self._attempt(state, partial(learn, is_it=True))
                return yes, self._attempt(state, partial(learn, is_it=False))
            case ir.Primitive("prim#try_send_both"):
                before = dict(places.state)
                self.value(node)
                return places.state, before
        self.value(node)
        return places.state, dict(places.state)

    def _clauses(
        self,
        subject: Type,
        clauses: Sequence[ir.Clause],
        arms: list[tuple[State | None, Callable[[], Type]]],
    ) -> Type:
        outside = dict(self.places.state)
        untaken: State | None = outside
        for clause in clauses:
            taken = self._attempt(untaken, partial(self._match, clause.pattern, subject))
            is_known = subject is not UNKNOWN
            if is_known and isinstance(clause.pattern, ir.Deconstruct) and not clause.guards:
                tag = clause.pattern.constructor
                untaken = self._attempt(untaken, partial(self._learn, subject, tag, is_it=False))
            for guard, pattern in clause.guards:
                taken = self._attempt(taken, partial(self._guard, guard, pattern))
                if taken is not None and self.places.seen(subject).kind != "tag":
                    untaken = _met([untaken, {local: taken[local] for local in outside}])
            arms.append((taken, partial(self.value, clause.body)))
        return self._either(arms, outside)

    def _guard(self, guard: ir.Expression, pattern: ir.Pattern) -> None:
        self._match(pattern, self.value(guard))

    def _try(self, node: ir.Try) -> Type:
        self._shared.span = node.site.span
        arms: list[tuple[State | None, Callable[[], Type]]] = []
        with self._cleanup.trying(node) as failed, suppress(PathEnds):
            result = self.value(node.body)
            arms.append((self.places.state, lambda: result))
        self.places.state = failed
        return self._clauses(UNKNOWN, node.clauses, arms)

    # Loops

    def _settle(self, one_round: Callable[[State], list[State | None]]) -> None:
        """Repeats a loop's body, until it starts from all that any round can leave."""
        start = self.places.state
        for count in range(2 * _EXACT_ROUNDS):
            wider = join([start, *[state for state in one_round(start) if state is not None]])
            changed = [local for local, type in start.items() if not same(type, wider[local])]
            if not changed:
                return
            start = wider
            if count >= _EXACT_ROUNDS:  # a generic loop may start each round at a new session
                start.update({local: blurred(wider[local]) for local in changed})
        raise Refusal("the rounds of this loop do not settle")

    def _while(self, node: ir.Loop) -> None:
        outer, exits = self._loop, list[State | None]()

        def one_round(start: State) -> list[State | None]:
            self.places.state = dict(start)
            yes, no = self._test(node.test)
            self._loop = loop = _Loop(start)
            done = self._attempt(yes, partial(self.value, node.body))
            self._loop, exits[:] = outer, [no, *loop.jumps["break"]]
            again = _met([done, *loop.jumps["continue"]])
            return [self._attempt(again, partial(self.value, node.step)) if node.step else again]

        outside = dict(self.places.state)
        self._settle(one_round)
        self._either([(state, lambda: UNKNOWN) for state in exits], outside)

    def _iterations(self, node: ir.Iterate) -> Type:
        places, outer = self.places, self._iterate
        self._hand_over(node.parameters, self._operands(node.arguments))
        outside, ends = dict(places.state), list[tuple[State, Type]]()

        def one_round(start: State) -> list[State | None]:
            self._iterate = loop = _Loop(start, node.parameters)
            places.state = dict(start)
            self._receive(node.parameters)
            ends.clear()
            with suppress(PathEnds):
                value = self.value(node.body)
                ends.append((places.state, value))
            self._iterate = outer
            return [*loop.jumps["continue"]]

        self._settle(one_round)
        if not ends:
            raise PathEnds
        places.state, result = ends[0]
        result = self.value(node.result) if node.result else result
        places.leave_all_but(outside)
        return result

    def _hand_over(self, parameters: Sequence[ir.Local], values: Sequence[Type]) -> None:
        """Gives the arguments to a round of an `Iterate`, which has only its parameters' types."""
        places = self.places
        for local, value in zip(parameters, values, strict=True):
            type = places.present(value) if local.role == "borrower" else places.take(value)
            if local.role == "plain":
                places.drop(type)
            places.expect(type, local.type or UNKNOWN, local.name)
            if value.kind == "view" and local.role == "borrower":
                places.write(value.head, blurred(type))

    def _recur(self, values: Sequence[Type]) -> None:
        if loop := self._iterate:
            self._hand_over(loop.parameters, values)
            loop.jumps["continue"].append(self.places.leave_all_but(loop.entry))
        else:
            assert self._function
            for local, value in zip(self._function.parameters, values, strict=True):
                is_ours = value.kind == "view" and value.head.root.owns
                if is_ours and not local.owns and states.has_end(self.places.seen(value)):
                    raise Refusal(f"a tail call lends {value.head.root.name}, and leaves no owner")
            self._return(self._operations.call(self._function.type, values, None))

    # Functions

    def _receive(self, parameters: Sequence[ir.Local]) -> None:
        for local in parameters:
            if local.role != "plain":
                is_owned = local.role == "owner" and local.storage != "cell"
                self.places.state[local] = local.type or (_OWNED if is_owned else UNKNOWN)

    def _closure(self, node: ir.Lambda) -> Type:
        captured = {local: self._read(ir.Get(local, moves=True)) for local in node.owns}
        span, inner = self._shared.span, Flow(self._shared, self.places)
        for local, type in captured.items():
            inner.places.give(local, type)
        with suppress(PathEnds):
            inner._run(node)
        self._shared.span = span
        parts = list(captured.values())
        linear, holds = any(p.linear for p in parts), any(p.holds for p in parts)
        return Type("function", node.type, parts, linear=linear, holds=holds)

    def _run(self, function: ir.Lambda) -> None:
        self._function, self._shared.span = function, function.span
        self._receive(function.parameters)
        self._cleanup.lent = [x for x in function.parameters if x.role == "borrower"]
        declared = (function.type and function.type.parameters) or ()
        for local, (mode, before, _) in zip(function.parameters, declared, strict=False):
            if self.places.matters(before) and local.role not in _ROLES[mode]:
                raise Refusal(f"the role of {local.name} is not the one in the signature")
            self.places.expect(before, local.type or UNKNOWN, local.name)
        if function.entry:
            self._cleanup.site(function.entry)
        self._return(self.value(function.body))

    def _return(self, value: Type) -> None:
        places, function = self.places, self._function
        assert function
        self._shared.span, value = function.span, places.take(value)
        if signature := function.type:
            places.expect(value, signature.result, "the result")
            for local, parameter in zip(
                function.parameters, signature.parameters or (), strict=False
            ):
                if parameter.mode and local.role != "plain":
                    left = places.state.pop(local)  # it goes back to the caller
                    places.expect(left, parameter.after, f"at the end, {local.name}")
        elif places.strict:
            places.drop(value)
        for local in function.parameters:
            if local.storage == "cell":
                places.state.pop(local, None)
        places.leave_all_but({})


def _met(paths: Sequence[State | None]) -> State | None:
    reached = [state for state in paths if state is not None]
    return join(reached) if reached else None
