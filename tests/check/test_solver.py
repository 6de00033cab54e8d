"""The solver's verdicts on random constraints, against trying every value of the variables."""

import operator
import random
from itertools import product

from datsc.check.solver.solver import Solver
from datsc.check.terms.counters import Counters
from datsc.check.terms.operators import BY_NAME, conjunction
from datsc.check.terms.sorts import INT
from datsc.check.terms.terms import App, Int, Var

RANGE = range(-3, 4)
ARITHMETIC = {
    "add_int_int": operator.add,
    "sub_int_int": operator.sub,
    "mul_int_int": operator.mul,
}
DIVISIONS = {"div_int_int": lambda x, y: int(x / y), "ndiv_int_int": operator.floordiv}
RELATIONS = {
    "lt_int_int": operator.lt,
    "lte_int_int": operator.le,
    "gt_int_int": operator.gt,
    "gte_int_int": operator.ge,
    "eq_int_int": operator.eq,
    "neq_int_int": operator.ne,
}
CONNECTIVES = {
    "add_bool_bool": operator.or_,
    "mul_bool_bool": operator.and_,
    "eq_bool_bool": operator.eq,
    "neq_bool_bool": operator.ne,
}
MEANINGS = ARITHMETIC | DIVISIONS | RELATIONS | CONNECTIVES
MEANINGS |= {"neg_bool": operator.not_, "ifint_bool_int_int": lambda b, x, y: x if b else y}


def apply(name, *arguments):
    return App(BY_NAME[name], arguments)


def number(chance, variables, depth):
    kind = chance.randrange(8 if depth else 3)
    if kind < 3:
        return chance.choice(variables) if kind else Int(chance.choice(RANGE))
    left, right = (number(chance, variables, depth - 1) for _ in range(2))
    if kind == 3:
        name = chance.choice([*DIVISIONS])
        return apply(name, left, Int(chance.choice((2, 3, -2) if name[0] == "d" else (2, 3))))
    if kind == 4:
        return apply("ifint_bool_int_int", claim(chance, variables, 0), left, right)
    return apply(chance.choice([*ARITHMETIC]), left, right)


def claim(chance, variables, depth):
    kind = chance.randrange(6) if depth else 0
    if kind < 4:
        sides = [number(chance, variables, depth) for _ in range(2)]
        return apply(chance.choice([*RELATIONS]), *sides)
    left, right = (claim(chance, variables, depth - 1) for _ in range(2))
    name = chance.choice([*CONNECTIVES])
    return apply("neg_bool", left) if kind == 4 else apply(name, left, right)


def value(term, values):
    if isinstance(term, App):
        return MEANINGS[term.const.name](*[value(part, values) for part in term.arguments])
    return term.value if isinstance(term, Int) else values[term]


def test_a_goal_is_proved_exactly_if_it_is_true():
    Counters().activate()
    chance, solver, verdicts = random.Random(0), Solver(), set()
    variables = [Var(name, INT, 0) for name in "mn"]
    for variable in variables:
        solver.assume(apply("gte_int_int", variable, Int(RANGE[0])))
        solver.assume(apply("lte_int_int", variable, Int(RANGE[-1])))
    points = [dict(zip(variables, pair, strict=True)) for pair in product(RANGE, repeat=2)]
    bounds = solver.facts
    for _ in range(200):
        goal, *facts = (claim(chance, variables, chance.randrange(3)) for _ in range(4))
        solver.assume(conjunction(facts))
        allowed = [point for point in points if value(conjunction(facts), point)]
        is_true = all(value(goal, point) for point in allowed)
        assert (solver.failure(goal) is None) == is_true
        verdicts.add((is_true, solver.evident(goal)))
        solver.retract(bounds)
    assert verdicts == {(False, False), (True, False), (True, True)}
