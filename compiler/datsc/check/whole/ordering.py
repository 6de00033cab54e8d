"""Keeps the top level from running code that rests on what only comes later.

A value may call a function that is implemented further down. That body was checked with all that
the values in between have shown, including the very one that is being computed. Reading one of
them too early fails at run time, but a fact or a proof is never read, and would be taken on trust.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from datsc.check.solver.solver import Fact
from datsc.check.state.context import Context
from datsc.check.state.entities import Definition, Step, Variable
from datsc.check.state.templates import Instance, Use
from datsc.check.terms.operators import FALSE
from datsc.check.terms.rewriting import unfold
from datsc.check.terms.terms import App, Apply, Constructor, Fun, Record, Term, Var
from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.diagnostics.report import Related
from datsc.resolve import tree


def check_order(cx: Context, roots: Sequence[tuple[Use, Instance]]) -> None:
    instances = {use.reference: instance for use, instance in roots}
    seen: set[Step | Instance] = set()
    ahead: list[Step] = []  # code that an earlier step reached may run too: a ref may have kept it
    consistent: set[Fact] = set()
    for first in (step for step in cx.steps if step.runs):
        ahead = [step for step in ahead if step.stamp >= first.stamp]
        pending: list[Step | Instance] = [first]
        while pending:
            if (item := pending.pop()) in seen:
                continue
            seen.add(item)
            if isinstance(item, Step):
                ahead.append(item)
            pending += _called_by(cx, item, instances)
        if fault := _fault(cx, first, ahead, consistent):
            notes = ["help: move this below the implement that it leads to"]
            cx.error("name-too-early", first.node.span, fault[0], "", [fault[1]], notes)
            return


def _called_by(
    cx: Context, item: Step | Instance, instances: dict[ir.Get, Instance]
) -> list[Step | Instance]:
    if isinstance(item, Step):
        steps = [entity.step for entity in item.mentions]
        used = [instances.get(cx.templates.roots[at].reference) for at in item.uses]
        return [*filter(None, [*steps, *used])]
    return [*filter(None, [item.implementation.step, *item.targets])]


def live_names(cx: Context, roots: Sequence[tuple[Use, Instance]]) -> set[Variable | Definition]:
    """What the program names, outside the functions and templates that nothing leads to."""
    instances = {use.reference: instance for use, instance in roots}
    starts: list[Step | Instance] = [step for step in cx.steps if not _only_defines(cx, step.node)]
    reached = reachable(starts, lambda item: _called_by(cx, item, instances))
    return {entity for item in reached if isinstance(item, Step) for entity in item.mentions}


def _only_defines(cx: Context, node: tree.Declaration) -> bool:
    if isinstance(node, tree.Implement):
        target = cx.names.values.get(node.target.symbol)
        return isinstance(target, Definition) and target.template is not None
    return isinstance(node, tree.Functions)


def _fault(
    cx: Context, first: Step, reached: Sequence[Step], consistent: set[Fact]
) -> tuple[str, Related] | None:
    """Why `first` must not run the code of these steps."""
    for step in reached:
        for entity, span in step.mentions.items():
            if _is_later(entity, first, step) and not _shows_nothing(entity.type):
                related = Related(span, f"{entity.name} is used here")
                return f"this may need {entity.name} before it is computed", related
    last = max(reached, key=lambda step: step.stamp)  # its facts include those of the others
    if not _facts_are_harmless(cx, first, last, consistent):
        related = Related(last.node.span, "that code is here")
        return "this may run code that was checked with facts which hold only later", related
    return None


def _is_later(entity: Variable | Definition, first: Step, user: Step) -> bool:
    if isinstance(entity, Variable) and entity.step is user:  # as in `val x = 1 and y = x`
        return False
    if isinstance(entity, Definition) and (entity.proof or entity.template is not None):
        return False
    return entity.step is not None and entity.step.runs and entity.step.stamp >= first.stamp


def _shows_nothing(type: Term) -> bool:
    """Whether a value of this type proves no fact. An `int` proves none; a `list(a, n)` does."""
    head = unfold(type)
    if isinstance(head, Record):
        return all(map(_shows_nothing, head.fields))
    if isinstance(head, Fun):
        return not head.arrow.proof
    if not isinstance(head, App) or not head.const.in_library or head.const.sort.proof:
        return False
    const = head.const
    if any(sort.is_index for sort in const.parameters or ()):
        return const.role in ("g1int", "bool1")
    if const.constructors is None:  # a proof cannot look inside, unless a cast opens it
        return const.role not in ("boxed", "boxed_vt") or _shows_nothing(head.arguments[0])
    return any(
        _fits_any_arguments(made) and (not made.fields or all(map(_shows_nothing, head.arguments)))
        for made in const.constructors
    )


def _fits_any_arguments(made: Constructor) -> bool:
    """If not, as with a tag, a match on it shows that some types are equal."""
    return len({index for index in made.indices if isinstance(index, Var)}) == len(made.indices)


def _facts_are_harmless(cx: Context, first: Step, step: Step, consistent: set[Fact]) -> bool:
    """Later facts do no harm if they describe only later values, and can all be true."""
    if step.known.equalities != first.known.equalities:
        return False
    count = step.known.facts.height - first.known.facts.height
    facts = list(islice(step.known.facts.chain(), count))
    if not all(atom.newest > first.stamp for fact in facts for atom in _atoms(fact.term)):
        return False
    if consistent.issuperset(facts):
        return True
    consistent.clear()
    consistent.update(facts)
    with cx.facts.supposing():
        for fact in facts:
            cx.facts.solver.assume(fact.term)
        failure = cx.facts.solver.failure(FALSE)
    return failure is not None and failure.verdict == "possible"


def _atoms(term: Term) -> Iterator[Term]:
    """The variables of an index, with `FALSE` for any function that the solver cannot read."""
    term = unfold(term)
    if isinstance(term, Var):
        yield term
    elif isinstance(term, Apply) or (isinstance(term, App) and not term.const.operator):
        yield FALSE
    for part in term.parts():
        yield from _atoms(part)
