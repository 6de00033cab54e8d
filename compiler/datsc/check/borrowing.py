"""What one call borrows, through `!` and `&` parameters, and how it comes back."""

from __future__ import annotations

from collections.abc import Callable

from datsc.check import places, variables
from datsc.check.containment import may_hold_channel
from datsc.check.context import Context, fail
from datsc.check.entities import Definition, Typed, Variable
from datsc.check.operands import Operands
from datsc.check.places import Place
from datsc.check.rewriting import identical, is_linear, unfold
from datsc.check.show import show
from datsc.check.subtyping import has_unfolded
from datsc.check.terms import ERROR, Parameter, Term, Uninit
from datsc.check.unknowns import abbreviated, opened
from datsc.core import ir
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span


class Loans:
    def __init__(self, cx: Context, operands: Operands, callee: Definition | None) -> None:
        self.cx = cx
        self.to_library = callee is not None and callee.in_library
        self.to_python = callee is not None and callee.primitive.startswith(("py#", "pyasync#"))
        self.operands = operands
        self.held: list[ir.Local] = []  # cells that may hold a channel while the call runs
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
        else:
            places.look(cx, place)
        type, cell = place.type, None
        if parameter.mode == "&" or is_linear(type):
            self.refuse_overlap(place)
            # Python leaves its object in place even if it raises, so a handler may go on with it.
            if not self.to_python or parameter.after is not None:
                variables.note_use(cx, variable, None)
        if variable.stamp < cx.guard and parameter.mode == "&":
            fail("linear-guard", place.span, f"a when guard cannot change {place.name}")
        if variable.stamp < cx.guard or (cx.guard and variable.lender):
            cx.channels.forbid(type, place.span, "guard")
        operands.before_reading(position, place)
        code = places.peek(place)
        if parameter.mode == "&" and not cx.proof:
            holds = may_hold_channel(type) or may_hold_channel(parameter.final)
            if place.path or variable.slot:
                cell = ir.Local(variable.name, storage="cell")
                operands.evaluate_all()
                operands.statements.append(places.bound(cell, code, place.span))
                if holds:
                    clearing = places.store(place, places.NOTHING)
                    operands.statements.append(places.effect(clearing, place.span))
            else:
                variable.local.storage = "cell"
            code = ir.Address(cell or variable.local)
            if holds and (cell or variable.is_owned):
                self.held.append(cell or variable.local)
        elif parameter.mode == "!" and is_linear(type) and takes_over(parameter):
            code = places.read(cx, place).code
        operands.add(position, Typed(code, type))
        self._loans.append((place, parameter, cell))
        return type

    def _only_reads(self, place: Place, parameter: Parameter) -> bool:
        """Whether names for the value's fields stay good. The library unlinks nothing lent so."""
        variable = place.variable
        return (
            self.to_library
            and parameter.mode == "!"
            and parameter.after is None
            and variable.frame is self.cx.frame
            and bool(variable.aliases)
            and not may_hold_channel(place.type)
            and _is_untouched(variable)
        )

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

    def give_back(
        self, visit: Callable[[Term], Term], call: ir.Expression, span: Span
    ) -> ir.Expression:
        """Gives each place its type after the call. Gives the call, with any copying back."""
        cx, copies = self.cx, []
        for where, parameter in self._temporaries:
            if is_linear(final := visit(parameter.final)):
                message = f"this {show(final)} is only borrowed by the call, and then lost"
                cx.error("linear-leak", where, message, notes=["help: give it a name with val"])
        for place, parameter, cell in self._loans:
            if parameter.mode == "!" and takes_over(parameter):
                continue
            # A closure that is an argument too may have captured it since.
            if not isinstance(unfold(parameter.type), Uninit) and not _has_gaps(parameter.type):
                variables.require_present(place.variable, place.type, place.span)
            if cell:
                copies.append(places.effect(places.store(place, ir.Get(cell)), span))
            final = visit(parameter.final)
            changes = parameter.mode == "&" or parameter.after or is_linear(place.type)
            if changes and place.variable.frame is cx.frame and not identical(final, place.type):
                places.retype(cx, place, abbreviated(cx, opened(cx, final), span), span)
        if not copies:
            return call
        result = ir.Local("result")
        return ir.Block([places.bound(result, call, span), *copies], ir.Get(result))


def takes_over(parameter: Parameter) -> bool:
    """`!T >> T?` consumes its argument."""
    return parameter.after is not None and isinstance(unfold(parameter.after), Uninit)


def _has_gaps(type: Term) -> bool:
    record = places.as_record(type)
    return record is not None and any(isinstance(unfold(f), Uninit) for f in record.fields)


def _is_untouched(lender: Variable) -> bool:
    return all(
        variables.is_expired(alias) or (not has_unfolded(alias.type) and _is_untouched(alias))
        for alias in lender.aliases
    )


def _contains(owner: Variable, part: Variable) -> bool:
    return part.lender is not None and (part.lender is owner or _contains(owner, part.lender))
