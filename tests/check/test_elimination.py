"""The checker's own decision procedures never refute what has a solution."""

import random
from itertools import product

import pytest

from datsc.check.solver.bounds import Bounds
from datsc.check.solver.elimination import refutes
from datsc.check.solver.formulas import Comparison, Junction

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


def digest(facts):
    """With one false fact that is retracted, and one that lies above the height asked about."""
    bounds = Bounds()
    for height, fact in enumerate(facts, 1):
        bounds.add(Comparison("==", {(3,): 1, (): 50}), height)
        bounds.retract(height - 1)
        bounds.add(fact, height)
    bounds.add(Comparison("==", {(2,): 1, (): 50}), len(facts) + 1)
    return bounds


def by_chain(formulas):
    return digest(formulas[1:]).refutes(formulas[0], len(formulas) - 1)


def by_summary(formulas):
    return refutes([formulas[0], *digest(formulas[1:]).about(VARIABLES, len(formulas) - 1)])


@pytest.mark.parametrize("procedure", [refutes, by_chain, by_summary])
def test_a_refuted_problem_has_no_small_solution(procedure):
    rng = random.Random(0)
    problems = [[random_formula(rng) for _ in range(4)] for _ in range(1500)]
    refuted = [problem for problem in problems if procedure(problem)]
    assert len(refuted) > 50
    for problem in refuted:
        assert not any(all(holds(each, point) for each in problem) for point in POINTS), problem


@pytest.mark.parametrize("relation", ["==", ">="])
def test_the_end_of_a_long_chain_is_related_to_its_start(relation):
    bounds = Bounds()
    for step in range(1, 1001):
        bounds.add(Comparison(relation, {(step + 1,): 1, (step,): -1, (): -1}), step)
    assert bounds.refutes(Comparison(">=", {(1001,): -1, (1,): 1, (): 999}), 1000)
    assert not bounds.refutes(Comparison(">=", {(1001,): -1, (1,): 1, (): 1000}), 1000)


@pytest.mark.parametrize(("least", "is_positive"), [(0, True), (-1, False)])
def test_a_natural_number_that_is_not_zero_is_positive(least, is_positive):
    above, below = Comparison(">=", {(1,): 1, (): -1}), Comparison(">=", {(1,): -1, (): -1})
    for parts in ([above, below], [below, above]):
        bounds = Bounds()
        bounds.add(Comparison(">=", {(1,): 1, (): -least}), 1)
        bounds.add(Junction("or", parts), 2)
        assert bounds.refutes(Comparison(">=", {(1,): -1}), 2) == is_positive
