"""`if`, `&&` and `||`, and their static kin `sif` and `scase`."""

from __future__ import annotations

from datsc.check.linear.goals import Goal, conclude
from datsc.check.linear.joins import Fork
from datsc.check.rules import expressions
from datsc.check.state.context import Context, fail
from datsc.check.state.entities import Typed
from datsc.check.state.reasons import Reason
from datsc.check.state.walks import mentioned_symbols
from datsc.check.terms import operators
from datsc.check.terms.rewriting import sort_of, unfold
from datsc.check.terms.show import counted, show
from datsc.check.terms.sorts import BOOL
from datsc.check.terms.terms import ERROR, VOID, App, Const, Term, Var
from datsc.check.types import erasure
from datsc.check.types.approximate import is_open
from datsc.check.types.elaborate_types import name_statics, static
from datsc.check.types.refinement import assume_equal
from datsc.check.types.subtyping import coerce
from datsc.core import build, ir
from datsc.resolve import tree


def condition(
    cx: Context, node: tree.Expression, keyword: str
) -> tuple[ir.Expression, Term | None]:
    """The code of a test, and the proposition that it decides, if it has an index."""
    typed = expressions.infer(cx, node)
    head = unfold(typed.type)
    if isinstance(head, App) and head.const.role == "bool1":
        return typed.code, head.arguments[0]
    coerce(cx, typed.type, cx.basic("bool0"), Reason(node.span, keyword))
    return typed.code, ERROR if head is ERROR else None


def _branch(
    cx: Context, fork: Fork, fact: Term | None, node: tree.Expression, goal: Goal
) -> ir.Expression:
    if fact:
        cx.facts.solver.assume(fact)
    typed = expressions.elaborate(cx, node, goal)
    fork.leave(expressions.last_span(node), typed.type)
    return typed.code


def if_(cx: Context, node: tree.If, goal: Goal) -> Typed:
    """Both branches start from the same linear variables, and must leave the same (ty-if)."""
    test, fact = condition(cx, node.test, "if")
    head = node.span.opening(node.test.span)
    wanted = goal.type and unfold(goal.type)
    strict = wanted if goal.exit or goal.reason else None
    otherwise_node: tree.Expression = node.otherwise or tree.Record(head, ())
    if not node.otherwise and strict and not erasure.is_erased(strict) and not is_open(strict):
        message = f"this if has no else, and {show(goal.type or strict)} is needed either way"
        cx.error("type-mismatch", head, message)
        otherwise_node = tree.Invalid(head, list(mentioned_symbols(node.then)))
    settled = node.otherwise or strict
    inner = goal if settled else Goal(VOID, Reason(node.span, "an if without an else"))
    fork = Fork(cx)
    then = _branch(cx, fork, fact, node.then, inner)
    denial = fact and operators.negation(fact)
    otherwise = _branch(cx, fork, denial, otherwise_node, inner)
    typed = Typed(ir.If(test, then, otherwise), fork.join(node.span))
    return typed if settled else conclude(cx, typed, goal, head)


def short_circuit(cx: Context, node: tree.ShortCircuit) -> Typed:
    is_and = node.operator == "and"
    keyword = "&&" if is_and else "||"
    left, first = condition(cx, node.left, keyword)
    decided = first or Var("b", BOOL, cx.facts.depth)
    goes_on = decided if is_and else operators.negation(decided)
    fork = Fork(cx)
    cx.facts.solver.assume(goes_on)
    before = cx.facts.solver.facts
    right, second = condition(cx, node.right, keyword)
    learnt = cx.facts.solver.since(before)
    fork.leave(node.right.span, VOID)
    cx.facts.solver.assume(operators.negation(goes_on))
    fork.leave(node.left.span, VOID)
    fork.join(node.span)
    code = (
        ir.If(left, right, ir.Constant(False)) if is_and else ir.If(left, ir.Constant(True), right)
    )
    if not first and not second:
        return Typed(code, cx.basic("bool0"))
    if learnt:
        cases = [operators.negation(goes_on), operators.conjunction(learnt)]
        cx.facts.solver.assume(operators.disjunction(cases))
    both = (decided, second or Var("b", BOOL, cx.facts.depth))
    return Typed(code, cx.basic("bool1", App(operators.AND if is_and else operators.OR, both)))


def _require_proof(cx: Context, node: tree.Expression, keyword: str) -> None:
    if not cx.mode.proof:
        message = f"{keyword} belongs in a proof: statics are not there at run time"
        fail("type-proof", node.span, message)


def static_if(cx: Context, node: tree.StaticIf, goal: Goal) -> Typed:
    _require_proof(cx, node, "sif")
    fact = static(cx, node.test, BOOL)
    fork = Fork(cx)
    _branch(cx, fork, fact, node.then, goal)
    _branch(cx, fork, operators.negation(fact), node.otherwise, goal)
    return Typed(build.NOTHING, fork.join(node.span))


def static_case(cx: Context, node: tree.StaticCase, goal: Goal) -> Typed:
    _require_proof(cx, node, "scase")
    subject = static(cx, node.subject)
    sort = sort_of(subject)
    if sort.kind != "data":
        fail("type-sort", node.subject.span, "scase needs a term of a datasort")
    constructors = cx.names.sort_constructors.get(sort, ())
    clauses: list[tuple[Const, tree.StaticClause]] = []
    for clause in node.clauses:
        const = cx.static(clause.constructor)[0]
        if not isinstance(const, Const) or const not in constructors:
            fail("type-sort", clause.span, f"{clause.constructor.name} does not make a {sort.name}")
        if len(clause.binders) != (arity := len(const.parameters or ())):
            fail("type-arity", clause.span, f"{const.name} takes {counted(arity, 'argument')}")
        clauses.append((const, clause))

    def suppose(const: Const) -> list[Var]:
        parts = [Var("x", inner, cx.facts.depth) for inner in const.parameters or ()]
        for part in parts:
            part.anonymous = True
        assume_equal(cx, subject, App(const, tuple(parts)), sort, node.span)
        return parts

    for const in constructors:
        if const not in dict(clauses):
            with cx.facts.supposing():
                suppose(const)
                if cx.facts.solver.failure(operators.FALSE):
                    cx.error("match-missing", node.span, f"this scase does not cover {const.name}")
    fork = Fork(cx)
    for const, clause in clauses:
        name_statics(cx, clause.binders, suppose(const))
        _branch(cx, fork, None, clause.body, goal)
    return Typed(build.NOTHING, fork.join(node.span))
