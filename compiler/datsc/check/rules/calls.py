"""Calls: overloads, the order of arguments, what is borrowed, and what comes back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import count

from datsc.check.linear import marks, places, variables
from datsc.check.linear.borrowing import Loans
from datsc.check.linear.goals import unpacked_hint
from datsc.check.linear.operands import Operands, can_fail
from datsc.check.linear.places import Place
from datsc.check.rules import expressions, functions
from datsc.check.rules.callees import Callee
from datsc.check.state.candidates import Candidates
from datsc.check.state.containment import ENDS
from datsc.check.state.context import Abandoned, Context, fail
from datsc.check.state.entities import Typed, Variable
from datsc.check.state.reasons import Reason
from datsc.check.state.walks import mentioned_symbols
from datsc.check.terms.rewriting import is_linear, role_of, solved, substituter, unfold, unknowns
from datsc.check.terms.show import counted, show
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import (
    ERROR,
    NEVER,
    VOID,
    Arrow,
    Constructor,
    Effects,
    Fun,
    Meta,
    Parameter,
    Term,
    Unfolded,
    Uninit,
    Var,
)
from datsc.check.types import erasure, overloads
from datsc.check.types.casts import converted
from datsc.check.types.effects import perform, require_smaller
from datsc.check.types.inference import Inference
from datsc.check.types.mismatches import mix_up_note
from datsc.check.types.obligations import require, settle
from datsc.check.types.scalar_calls import scalar_call
from datsc.check.types.subtyping import is_plainly_below, poison_unknowns, subtype
from datsc.check.types.unknowns import abbreviated, opened
from datsc.core import build, ir
from datsc.core.traverse import moves
from datsc.diagnostics.report import CompileError, Related
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_FUNCTION = -1  # the position, among the operands, of a function that is computed


class Argument:
    def __init__(self, node: tree.Expression, position: int) -> None:
        self.node = node
        self.position = position
        self.type: Term | None = None
        self.place: Place | None = None  # if it is read after the other arguments
        self.checked = False
        self.since: Span | None = None  # where a linear variable got its present type


class Call:
    """One call. `first` is the value of the first argument, if it is already evaluated."""

    def __init__(
        self, cx: Context, node: tree.Call, hint: Term | None, first: Typed | None = None
    ) -> None:
        self.cx = cx
        self.node = node
        self.hint = hint
        self.callee = Callee(node.function)
        self.arguments = [*map(Argument, node.arguments, count())]
        self.operands = Operands(cx, node.span)
        self.inference = Inference(cx, node.span)
        self.proofs = node.proofs
        if first:
            self._take(self.arguments[0], first)

    def check(self, function: Typed | None = None) -> Typed:
        """`function` is the callee's value, if it is already evaluated."""
        start = len(self.cx.facts.obligations)
        try:
            self._resolve(function)
            return self._on_scalars() or self._apply(self._function_type())
        except (CompileError, Abandoned):
            poison_unknowns(*self.inference.metas)
            self.cx.facts.drop_obligations(start)
            raise

    def _resolve(self, function: Typed | None) -> None:
        cx, callee = self.cx, self.callee
        if type(callee.node) is tree.Name:
            symbol = callee.node.symbol
            if type(entity := cx.value(symbol)) is Constructor:
                symbol = entity.with_arity(len(self.arguments)).symbol
            callee.use(cx, symbol)
        elif isinstance(callee.node, tree.Overloaded):
            callee.use(cx, self._overload(callee.node))
            if callee.entity and callee.entity.span.source.in_library:
                callee.name = callee.node.name
        elif not function and (place := places.place_of(cx, callee.node)):
            callee.place, callee.name, callee.type = place, place.name, places.look(cx, place)
        else:
            function = function or expressions.infer(cx, callee.node)
            callee.type = function.type
            self.operands.add(_FUNCTION, function)
        if callee.place:
            callee.confirm(cx, callee.place, self.node.span)
        if callee.place and not is_linear(callee.type):
            self.operands.add(_FUNCTION, places.read(cx, callee.place))
            callee.place = None

    def _overload(self, node: tree.Overloaded) -> tree.Symbol:
        cx = self.cx
        candidates = overloads.by_arity(cx, node, len(self.arguments), self.node.span)
        if len(candidates.first_two) == 1:
            return candidates.first_two[0].symbol
        for argument in self.arguments:
            if argument.type or type(argument.node) is tree.Lambda:
                continue
            if place := self._read_later(argument, candidates):
                argument.place, argument.type = place, place.type
            elif argument.position < self.proofs:
                with cx.proof_mode():
                    self._take(argument, expressions.infer(cx, argument.node))
            else:
                self._take(argument, expressions.infer(cx, argument.node))
        types = [argument.type or _outline(argument.node) for argument in self.arguments]
        try:
            return overloads.choose(cx, node.name, candidates, types, self.node.span)
        except CompileError:
            for argument in self.arguments:
                if argument.place:
                    places.look(cx, argument.place)
            raise

    def _read_later(self, argument: Argument, candidates: Candidates) -> Place | None:
        """The argument's place, if the meaning that is chosen may borrow it."""
        place = places.place_of(self.cx, argument.node)
        if place is None:
            return None
        variable = place.variable
        changeable = variable.is_assignable or variable.state.linear
        if changeable and argument.position in candidates.by_reference:
            return place
        if not is_linear(type := place.type):
            return None
        variables.require_present(variable, type, place.span)
        return place

    def _take(self, argument: Argument, typed: Typed) -> None:
        argument.type = typed.type
        self.operands.add(argument.position, typed)

    def _on_scalars(self) -> Typed | None:
        """A call such as `i + 1`, whose arguments were evaluated to choose its meaning."""
        cx, callee, types = self.cx, self.callee, []
        if not callee.definition or callee.has_statics or self.proofs or cx.mode.proof:
            return None
        for argument in self.arguments:
            if argument.place or not argument.type:
                return None
            types.append(argument.type)
        found = scalar_call(cx, callee.definition, types)
        if not found:
            return None
        (function, result), span = found, self.node.span
        self._perform(function)
        self.operands.release()
        codes = self.operands.codes(0, len(types))
        code = self.operands.around(callee.invoke(cx, function, codes, ir.Site(span), types))
        witnesses: list[Var] = []
        return Typed(code, abbreviated(cx, opened(cx, result, witnesses), span), witnesses)

    def _function_type(self) -> Fun:
        cx, callee, given = self.cx, self.callee, len(self.arguments)
        function = unfold(callee.instantiate(cx, self.inference, fully=True))
        if isinstance(function, Meta) or function is NEVER:
            parameters = [Parameter(Meta("a", VTYPE, cx.facts.depth)) for _ in range(given)]
            guess = Fun(parameters, Arrow(proofs=self.proofs), Meta("a", VTYPE, cx.facts.depth))
            subtype(cx, function, guess, callee.reason(self.node.span))
            function = guess
        if function is ERROR:
            for argument in self.arguments:
                if not argument.type and can_fail(
                    cx, argument.node
                ):  # report the faults inside it too
                    expressions.infer(cx, argument.node)
            raise Abandoned
        span = self.node.span
        if not isinstance(function, Fun):
            what = callee.node.span.text if callee.entity or len(callee.span.text) < 20 else "this"
            notes = ["help: put ; between two expressions that run one after the other"]
            message = f"{what} is {show(function)}, which cannot be called"
            fail(
                "type-not-function",
                callee.span,
                message,
                notes=notes * (self.node.span.text.count("\n") > 0),
            )
        wanted = len(function.parameters)
        if wanted != given:
            message = f"{callee.name} takes {counted(wanted, 'argument')}, and is given {given}"
            fail("type-arity", span, message, "", callee.declaration(), mix_up_note(callee.name))
        if self.proofs not in (0, function.arrow.proofs):
            message = f"{callee.name} takes {counted(function.arrow.proofs, 'proof')} before the |"
            fail("type-arity", span, message, "", callee.declaration())
        self.proofs = function.arrow.proofs
        return function

    def _apply(self, function: Fun) -> Typed:
        """Checks the arguments against the parameters (ty-app-i, and ty-cst for a primitive)."""
        cx, span = self.cx, self.node.span
        if function.arrow.proof or self.proofs:
            self._erase_evaluated(len(self.arguments) if function.arrow.proof else self.proofs)
        if function.arrow.proof and not cx.mode.proof:
            self.operands.evaluate_all()
            effects = list(self.operands.statements)
            with cx.proof_mode():
                typed = self._apply(function)
            if not erasure.is_erased(typed.type):
                fail(
                    "type-proof",
                    span,
                    f"{self.callee.name} is a proof, and gives nothing at run time",
                )
            return typed.with_code(build.block(effects, erasure.erased_value(typed.type)))
        if cx.mode.proof and not function.arrow.proof:
            self._admit_to_proof(function)
        if self.hint and function.result.flexible:
            self.inference.collect(function.result, self.hint, "hint")
        pairs = list(zip(self.arguments, function.parameters, strict=True))
        lambdas = []
        for argument, parameter in pairs:
            if type(argument.node) is tree.Lambda and not parameter.mode:
                lambdas.append((argument, parameter))
            elif argument.position < self.proofs:
                with cx.proof_mode():
                    self._evaluate(argument, parameter)
            else:
                self._evaluate(argument, parameter)
        start = len(cx.facts.obligations)
        loans = self._read_places(pairs, function.arrow.effects)
        for argument, parameter in lambdas:
            assert isinstance(argument.node, tree.Lambda)
            functions.collect_annotations(cx, argument.node, parameter.type, self.inference)
        if self.inference.bounds:
            widen = self.callee.is_template or bool(lambdas) or self._infers_session_on_one_path()
            self.inference.decide(function, widen=widen)
        for argument, parameter in pairs:
            if argument.type:
                self._compare(argument, parameter)
        settle(cx, start)
        for argument, parameter in lambdas:
            self._lambda(argument, parameter, function)
        self.inference.close()
        return self._finish(function, loans, start)

    def _infers_session_on_one_path(self) -> bool:
        """After `send(ch, 1)` in one branch, the session must suit `send(ch, 2)` in another."""
        end = self.arguments[0].type if self.arguments and self.cx.mode.frame.forks else None
        return bool(end and role_of(end) in ENDS and unknowns(end))

    def _erase_evaluated(self, count: int) -> None:
        """An argument that was evaluated to choose an overload still runs, though it is a proof."""
        for argument in () if self.cx.mode.proof else self.arguments[:count]:
            if argument.type and not argument.place:
                self.operands.evaluate_all()
                code, span = self.operands[argument.position], argument.node.span
                self.cx.channels.forbid(argument.type, span, "proof")
                if moves(code):
                    self.operands.statements.append(marks.retyping(self.cx, code, VOID, span))

    def _admit_to_proof(self, function: Fun) -> None:
        """A proof may call proofs, and library functions that always return, as in `n - 1`."""
        entity, definition = self.callee.entity, self.callee.definition
        if isinstance(entity, Constructor) or (definition and definition.kind == "castfn"):
            return
        total = definition and definition.in_library and not function.arrow.effects
        if definition and total and (definition.primitive or not self.inference.bounds):
            return
        message = f"a proof cannot call {self.callee.name}, which is part of the program"
        notes = ["proofs never run", "help: call it with val, and use its result in the proof"]
        fail("type-proof", self.node.span, message, notes=notes)

    def _evaluate(self, argument: Argument, parameter: Parameter) -> None:
        cx, node = self.cx, argument.node
        if type(node) is tree.Wildcard and isinstance(self.callee.entity, Constructor):
            self.operands.add(argument.position, Typed(build.NOTHING, NEVER))
            return
        named = cx.names.values.get(node.symbol) if type(node) is tree.Name else None
        if named and isinstance(named, Variable) and named.state.linear:
            argument.since = named.state.since
        if not argument.type and parameter.mode:
            place = places.place_of(cx, node)
            if place and (parameter.mode == "&" or parameter.after or is_linear(place.type)):
                argument.place, argument.type = place, place.type
        elif not argument.type and argument.since and self._is_needed_later(argument):
            argument.place = places.place_of(cx, node)
            argument.type = argument.place.type if argument.place else None
        if not argument.type:
            if expressions.has_paths(node) and not unknowns(parameter.type):
                reason = self.callee.reason(node.span)
                code = expressions.check(cx, node, parameter.type, reason)
                self._take(argument, Typed(code, parameter.type))
                argument.checked = True
            else:
                is_value = isinstance(named, Variable) or type(node) is tree.Constant
                hint = None if is_value else self.inference.preview(parameter.type)
                self._take(argument, expressions.infer(cx, node, hint))
        if argument.type and not argument.place and parameter.type.flexible:
            self.inference.collect(parameter.type, argument.type, "lower")

    def _is_needed_later(self, argument: Argument) -> bool:
        """In `f(xs, length(xs))`, the list is given away only once its length is known."""
        later = self.arguments[argument.position + 1 :]
        if not later:
            return False
        wanted = mentioned_symbols(argument.node)
        return any(wanted & mentioned_symbols(other.node) for other in later)

    def _read_places(
        self, pairs: Sequence[tuple[Argument, Parameter]], effects: Effects
    ) -> Loans | None:
        """Moves the consumed arguments before it lends any, so that `f(ch, ch)` is refused."""
        cx = self.cx
        waiting = [pair for pair in pairs if pair[0].place or pair[1].mode]
        if not waiting:
            return None
        loans = Loans(cx, self.operands, self.callee.definition, effects)
        for argument, parameter in sorted(waiting, key=lambda pair: bool(pair[1].mode)):
            place, position = argument.place, argument.position
            with cx.proof_mode(position < self.proofs):
                if place and parameter.mode:
                    argument.since = place.variable.state.since
                    argument.type = loans.lend(position, place, parameter)
                elif place:
                    self.operands.before_reading(position, place)
                    self._take(argument, places.read(cx, place))
                elif parameter.mode:
                    loans.lend_temporary(argument.node.span, parameter, argument.type)
            if place and argument.type:
                self.inference.collect(parameter.type, argument.type, "lower")
        return loans

    def _compare(self, argument: Argument, parameter: Parameter) -> None:
        if argument.checked or not argument.type or is_plainly_below(argument.type, parameter.type):
            return
        node = argument.node
        values = [(node.symbol.name, argument.type)] if isinstance(node, tree.Name) else []
        if argument.since and is_linear(argument.type):
            message = f"{node.span.text} has been in this state since here"
            related = [Related(argument.since, message)]
        else:
            related = self.callee.declaration()
        first = self.arguments[0]
        if first is not argument and first.place and first.type and role_of(first.type) in ENDS:
            related.append(Related(first.node.span, f"{first.place.name} is {show(first.type)}"))
        reason = Reason(node.span, self.callee.name, related, values)
        subtype(self.cx, argument.type, parameter.type, reason)

    def _lambda(self, argument: Argument, parameter: Parameter, function: Fun) -> None:
        with self.cx.proof_mode(argument.position < self.proofs):
            typed = expressions.infer(self.cx, argument.node, parameter.type)
        argument.type = typed.type
        self.operands.add(argument.position, typed)
        wanted, given = unpacked_hint(self.cx, parameter.type), unfold(typed.type)
        if isinstance(wanted, Fun) and isinstance(given, Fun):
            self.inference.collect(wanted.result, given.result, "lower")
        else:
            self.inference.collect(parameter.type, typed.type, "lower")
        self.inference.decide(function, widen=True)
        self._compare(argument, parameter)

    def _finish(self, function: Fun, loans: Loans | None, start: int) -> Typed:
        cx, callee, span = self.cx, self.callee, self.node.span
        is_partial = None in [argument.type for argument in self.arguments]
        if (callee.guards and not is_partial) or function.metric:
            reason = Reason(span, callee.name, callee.declaration(), self._named_values())
            for guard in () if is_partial else callee.guards:
                require(cx, guard, reason)
            if function.metric:
                require_smaller(
                    cx, function.metric.terms, cx.facts.metrics[function.metric.group], reason
                )
        errors = cx.report.errors
        settle(cx, start)
        if cx.report.errors > errors:  # the result's indices would only cause more messages
            self.operands.release()
            raise Abandoned
        self._perform(function)
        code = self._code(function, loans)
        witnesses: list[Var] = []
        visit: Callable[[Term], Term] = solved
        if function.outputs:
            witnesses += map(cx.skolem, function.outputs)
            cx.annotations.outputs.update(witnesses)
            visit = substituter(dict(zip(function.outputs, witnesses, strict=True)))
        for guard in function.guards:
            cx.facts.solver.assume(visit(guard))
        own: list[Var] = []  # `val [n: int] x` names these, or if there are none, the `#[...]`
        result = abbreviated(cx, opened(cx, visit(function.result), own), span)
        if callee.definition and callee.definition.kind == "castfn" and self.arguments:
            code = converted(code, self.arguments[-1].type or ERROR, result, span)
        if loans:
            code = loans.give_back(visit, Typed(code, result), span)
        code = self.operands.around(code)
        if is_partial and isinstance(callee.entity, Constructor):
            pairs = zip(self.arguments, function.parameters, strict=True)
            fields = [a.type or Uninit(solved(parameter.type)) for a, parameter in pairs]
            result = Unfolded(callee.entity, result, fields, None)
        return Typed(code, result, own or witnesses)

    def _perform(self, function: Fun) -> None:
        if function.arrow.effects:
            recursive = self.callee.definition and self.callee.definition.inner_type
            hint = "help: give it a termination metric, such as .<n>." if recursive else ""
            perform(self.cx, function.arrow.effects, self.node.span, self.callee.name, hint)

    def _named_values(self) -> list[tuple[str, Term]]:
        return [
            (argument.node.span.text, argument.type)
            for argument in self.arguments
            if argument.type
            and (argument.type is ERROR or isinstance(argument.node, tree.Name))
            and (argument.type is ERROR or argument.type.newest or is_linear(argument.type))
        ]

    def _code(self, function: Fun, loans: Loans | None) -> ir.Expression:
        """The call itself, which uses up a linear closure (ty-app-l)."""
        cx, callee, operands = self.cx, self.callee, self.operands
        if place := callee.place:
            callee.confirm(cx, place, self.node.span)
            if loans:
                loans.refuse_overlap(place)
            operands.before_reading(_FUNCTION, place)
            if function.arrow.kind == "once":
                operands.add(_FUNCTION, places.read(cx, place))
                places.retype(cx, place, cx.basic("spent"), self.node.span)
            else:
                operands.add(_FUNCTION, Typed(places.peek(place), places.look(cx, place)))
                variables.note_use(cx, place.variable, None)
        operands.release()
        site = ir.Site(self.node.span)
        codes = operands.codes(self.proofs, len(self.arguments))
        if callee.entity is None:
            call = ir.Call(operands[_FUNCTION], codes, site)
            cx.annotations.signature(call, function)
            return call
        return callee.invoke(cx, function, codes, site, [a.type or ERROR for a in self.arguments])


def _outline(node: tree.Expression) -> Fun:
    """The shape of a `lam`, whose type waits until the overload is chosen."""
    assert isinstance(node, tree.Lambda)
    return Fun([Parameter(NEVER)] * len(node.parameters), Arrow(), NEVER)


def named_call(
    cx: Context,
    function: tree.Expression,
    arguments: Sequence[tree.Expression],
    span: Span,
    hint: Term | None = None,
    first: Typed | None = None,
) -> Typed:
    """A call that the program wrote in another way, such as `a[i]`."""
    return Call(cx, tree.Call(span, function, arguments), hint, first).check()
