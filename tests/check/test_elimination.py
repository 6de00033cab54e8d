"""The checker's own decision procedures never refute what has a solution."""

import random
from itertools import product

import pytest

from datsc.check.elimination import refutes, refutes_at_once
from datsc.check.formulas import Comparison, Junction

VARIABLES = (1, 2, 3)
POINTS = [dict(zip(VARIABLES, point, strict=True)) for point in product(range(-4, 5), repeat=3)]


def random_formula(rng):
    if rng.random() < 0.2:
        return Junction(rng.choice(["and", "or"]), [random_formula(rng) for _ in range(2)])
    chosen = rng.sample(VARIABLES, rng.randint(1, 2))
    polynomial = {(variable,): rng.choice([-2, -1, -1, 1, 1, 3]) for variable in chosen}
    if constant := rng.randint(-3, 3):
        polynomial[()] = constant
    return Comparison(rng.choice([">=", ">=", "=="]), polynomial)


def holds(formula, point):
    if isinstance(formula, Junction):
        whole = all if formula.connective == "and" else any
        return whole(holds(part, point) for part in formula.parts)
    value = sum(c * (point[atoms[0]] if atoms else 1) for atoms, c in formula.polynomial.items())
    return value >= 0 if formula.relation == ">=" else value == 0


@pytest.mark.parametrize(
    "procedure",
    [refutes, lambda formulas: refutes_at_once(formulas[0], lambda _: formulas[1:])],
    ids=["elimination", "chain"],
)
def test_a_refuted_problem_has_no_small_solution(procedure):
    rng = random.Random(0)
    problems = [[random_formula(rng) for _ in range(4)] for _ in range(1500)]
    refuted = [problem for problem in problems if procedure(problem)]
    assert len(refuted) > 50
    for problem in refuted:
        assert not any(all(holds(each, point) for each in problem) for point in POINTS), problem
