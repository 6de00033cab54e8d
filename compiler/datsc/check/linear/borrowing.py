"""What one call borrows, through `!` and `&` parameters, and how it comes back."""

from __future__ import annotations

from collections.abc import Callable

from datsc.check.linear import places, variables
from datsc.check.linear.operands import Operands
from datsc.check.linear.places import Place
from datsc.check.state.containment import has_room_for_channel, may_hold_channel
from datsc.check.state.context import Context, fail
from datsc.check.state.entities import Definition, Typed, Variable
from datsc.check.terms.rewriting import identical, is_linear, may_be_linear, role_of, unfold
from datsc.check.terms.show import show
from datsc.check.terms.terms import ERROR, Effects, Meta, Parameter, Term, Uninit
from datsc.check.types.approximate import (
    changes_generic,
    changes_scalars,
    may_be_scalars,
    may_put_gaps,
)
from datsc.check.types.unknowns import abbreviated, opened
from datsc.core import build, ir
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span

_PYTHON = ("py#", "pyasync#", "io#", "ioasync#")


class Loans:
    def __init__(
        self, cx: Context, operands: Operands, callee: Definition | None, effects: Effects
    ) -> None:
        self.cx = cx
        self.callee = callee
        self.writes = "wrt" in effects
        self.to_library = callee is not None and callee.in_library
        self.only_looks = bool(callee and callee.primitive.startswith("prim#")) and not self.writes
        self.to_python = callee is not None and callee.primitive.startswith(_PYTHON)
        self.operands = operands
        self._erased: set[Place] = set()  # lent as proofs
        self._loans: list[tuple[Place, Parameter, ir.Local | None]] = []
        self._temporaries: list[tuple[Span, Parameter]] = []

    def lend(self, position: int, place: Place, parameter: Parameter) -> Term:
        """Adds the operand, and gives its type."""
        cx, variable, operands = self.cx, place.variable, self.operands
        if parameter.mode == "&":
            places.require_assignable(cx, place)
        if isinstance(unfold(parameter.type), Uninit) or _has_gaps(parameter.type):
            places.access(cx, place)
        elif self._only_reads(place, parameter):
            variables.require_present(variable, place.type, place.span)
            if self.writes and self.to_library:
                self._keep_tails(variable, place.span)
        else:
            places.look(cx, place)
        type, cell = place.type, None
        if parameter.mode == "&" or parameter.after or is_linear(type):
            self.refuse_overlap(place)
        # A Python function that raises has not taken its argument, so a handler may still use it.
        stays = (self.to_python and parameter.after is None) or self._leaves_alone(type, parameter)
        if is_linear(type) and not self._leaves_alone(type, parameter):
            cx.mode.frame.lends_to.add(self.callee)
        if (parameter.mode == "&" or is_linear(type)) and not stays:
            variables.note_use(cx, variable, None)
        if variable.stamp < cx.mode.guard and parameter.mode == "&":
            fail("linear-guard", place.span, f"a when guard cannot change {place.name}")
        if self.writes and is_linear(type):
            places.refuse_if_examined(place)
        if variable.stamp < cx.mode.guard or (cx.mode.guard and variable.lender):
            cx.channels.forbid(type, place.span, "guard")
        operands.before_reading(position, place)
        code = places.peek(place)
        if parameter.mode == "&" and not cx.mode.proof:
            types = parameter.type, parameter.final
            has_room = may_hold_channel(type) or any(map(has_room_for_channel, types))
            if place.path or variable.slot:
                cell = self._copy_in(place, parameter, clears=has_room)
            else:
                variable.local.storage = "cell"
            if has_room and (cell or variable.is_owned):
                cx.annotations.local(cell or variable.local, type, owns=True, first=variable.first)
                cx.annotations.lent_as.setdefault(cell or variable.local, []).extend(types)
            code = ir.Address(cell or variable.local)
        elif (
            parameter.taken
            and self.to_library
            and cx.mode.proof
            and role_of(parameter.type) == "opt"
        ):
            places.move(cx, place, places.FOUND_EMPTY)
        elif parameter.taken and is_linear(type):
            code = places.read(cx, place).code
        operands.add(position, Typed(code, type))
        self._loans.append((place, parameter, cell))
        if cx.mode.proof:
            self._erased.add(place)
        return type

    def _copy_in(self, place: Place, parameter: Parameter, *, clears: bool) -> ir.Local:
        """Only a whole variable has an address, so a part moves to a cell for the call."""
        cell = ir.Local(place.variable.name, storage="cell")
        linear = may_be_linear(place.type)
        if linear or clears or may_be_linear(parameter.final):
            self.cx.annotations.local(cell, parameter.final, owns=True, first=place.type)
        self.operands.evaluate_all()
        statements = self.operands.statements
        statements.append(build.bound(cell, places.kept(place), place.span))
        if clears or (linear and place.path):
            statements.append(build.effect(places.store(place, build.VACANT), place.span))
        return cell

    def _leaves_alone(self, type: Term, parameter: Parameter) -> bool:
        """Whether the value stays just as it is, even if the call raises."""
        reads = not self.writes if self.to_library else bool(self.callee and self.callee.only_reads)
        is_kept = parameter.mode == "!" and parameter.after is None
        return reads and is_kept and not may_hold_channel(type)

    def _only_reads(self, place: Place, parameter: Parameter) -> bool:
        """Whether the names of the value's fields outlast the call, which must keep its nodes."""
        variable = place.variable
        walks_list = self.to_library and self.callee is not None and self.callee.borrows("list_vt")
        return (
            (walks_list or self._leaves_alone(place.type, parameter))
            and parameter.mode == "!"
            and parameter.after is None
            and variable.frame is self.cx.mode.frame
            and bool(variable.aliases)
            and not may_hold_channel(place.type)
            and variables.is_untouched(variable, self.writes and self.to_library)
        )

    def _keep_tails(self, owner: Variable, span: Span) -> None:
        """The library's own bodies may change a list's items, but keep its nodes."""
        cx = self.cx
        tails = [alias for alias in owner.aliases if not variables.is_expired(alias)]
        for tail in tails:
            variables.note_use(cx, tail, None)  # a failure may leave an item half changed
            self._keep_tails(tail, span)

        def refuse_other_body() -> None:
            if cx.replaced_borrower:
                message = f"{tails[0].name} is part of {owner.name}, and cannot outlast this call"
                related = [Related(cx.replaced_borrower, "this body may change a list's nodes")]
                cx.error("linear-outlives", span, message, "", related)

        if tails and not cx.mode.in_library:
            cx.at_end.append(refuse_other_body)

    def lend_temporary(self, span: Span, parameter: Parameter, type: Term | None) -> None:
        if parameter.mode == "&" and type is not ERROR and type is not None:
            notes = ["help: put it in a var first"]
            fail(
                "type-not-assignable",
                span,
                "a & parameter needs a var, or a part of one",
                notes=notes,
            )
        if type and is_linear(type):
            self._temporaries.append((span, parameter))

    def refuse_overlap(self, place: Place) -> None:
        for other, parameter, _ in self._loans:
            exclusive = parameter.mode == "&" or is_linear(other.type)
            related = _contains(place.variable, other.variable) or _contains(
                other.variable, place.variable
            )
            if related or (exclusive and place.overlaps(other)):
                first = [Related(other.span, f"{other.name} is lent here")]
                fail(
                    "linear-borrowed",
                    place.span,
                    f"one call cannot borrow {place.name} twice",
                    "",
                    first,
                )

    def _watch_shape(self, place: Place, parameter: Parameter) -> None:
        """If the call raises, the place may hold any value of the parameter's type."""
        puts_gaps = may_put_gaps(parameter)
        if puts_gaps or changes_scalars(place.type, parameter.type):
            variables.note_use(self.cx, place.variable, places.whole_with(place, parameter.type))
        declared = places.expected_at(place)
        is_borrowed = not place.variable.is_owned
        changes = changes_generic if place.variable.role == "reference" else changes_scalars
        if declared and is_borrowed and changes(declared, parameter.type):
            message = f"{place.name} holds {show(declared)}, and cannot be lent as any other type"
            self.cx.error("type-mismatch", place.span, message)
        elif puts_gaps and place.variable.role == "reference" and may_be_scalars(place.type):
            message = f"{place.name} is borrowed, and this call may put a missing value in it"
            notes = ["its owner's handler may read it"]
            self.cx.error("linear-uninitialised", place.span, message, notes=notes)

    def give_back(self, visit: Callable[[Term], Term], call: Typed, span: Span) -> ir.Expression:
        """Gives each place its type after the call. Gives the call, with any copying back."""
        cx, copies = self.cx, []
        for where, parameter in self._temporaries:
            if is_linear(final := visit(parameter.final)):
                message = f"this {show(final)} is only borrowed by the call, and then lost"
                cx.error("linear-leak", where, message, notes=["help: give it a name with val"])
        for place, parameter, cell in self._loans:
            if parameter.taken:
                gone, final = unfold(place.type), unfold(visit(parameter.final))
                if isinstance(gone, Uninit) and isinstance(final, Uninit):
                    places.retype(cx, place, Uninit(final.type, gone.absence), place.span)
                continue
            # A closure that is an argument too may have captured it since.
            if variables.absence_of(place.variable) == "captured":
                variables.require_present(place.variable, place.variable.type, place.span)
            elif not isinstance(unfold(parameter.type), Uninit) and not _has_gaps(parameter.type):
                variables.require_present(place.variable, place.type, place.span)
            if parameter.mode == "&":
                self._watch_shape(place, parameter)
            final = visit(parameter.final)
            if cell:
                value = ir.Get(cell, may_be_linear(final))
                copies.append(build.effect(places.store(place, value), span))
            if self.to_library and cx.mode.proof and isinstance(head := unfold(final), Meta):
                # After `$UN.castview2void(x)`, only the later use of `x` says what it is.
                head.held_as_linear |= head.sort.linear and is_linear(place.type)
            changes = parameter.mode == "&" or parameter.after or is_linear(place.type)
            # Reading `xs[0]` as an `int` must not make an array of `int(n)` an array of `int`.
            is_kept = self.only_looks and parameter.mode == "!" and not parameter.after
            if (
                changes
                and not is_kept
                and place.variable.frame is cx.mode.frame
                and not identical(final, place.type)
            ):
                if (
                    self.writes
                    and self.to_library
                    and not variables.is_same_list(final, place.type)
                ):
                    variables.recall_aliases(cx, place.variable, span)  # written at a wider type
                with cx.proof_mode(place in self._erased):
                    places.retype(cx, place, abbreviated(cx, opened(cx, final), span), span)
        if not copies:
            return call.code
        first, result = places.named(cx, "result", call, span)
        return ir.Block([first, *copies], result)


def _has_gaps(type: Term) -> bool:
    record = places.as_record(type)
    return record is not None and any(isinstance(unfold(f), Uninit) for f in record.fields)


def _contains(owner: Variable, part: Variable) -> bool:
    return part.lender is not None and (part.lender is owner or _contains(owner, part.lender))
