"""A monitor's plans are only a quicker way to the verdict of its constraints."""

from itertools import product

import pytest

from datsrt.types.checking import check_indices
from datsrt.types.constraints import Constraints, Mismatch
from datsrt.types.descriptors import Node, Unknown, read
from datsrt.types.monitor import Monitor
from datsrt.types.plans import NoPlan, Plan

NUMBERS = range(-3, 5)


def by_constraints(monitor, case, payloads):
    wanted = Constraints()
    try:
        _, following = monitor.step(
            case, payloads, lambda value, type: check_indices(value, type, wanted), wanted
        )
    except Mismatch:
        return None
    return following.state.parts


@pytest.fixture(scope="module")
def state(library):
    definitions = read(library("formulas")._descriptor).definitions
    return next(each for each in definitions if each.name == "sums_a")


@pytest.mark.parametrize("label", ["above", "part", "text", "small"])
def test_a_plan_accepts_what_the_constraints_do(state, label):
    case = state.cases[state.positions[label]]
    plan, verdicts = Plan(case), set()
    values = ([False, True], ["", "a", "\N{EURO SIGN}"]) if label == "text" else (NUMBERS, NUMBERS)
    for n, *payloads in product(NUMBERS, *values):
        monitor = Monitor(Node("role", state, (n,)))
        verdict = plan.arguments(monitor.state, payloads)
        assert verdict == by_constraints(monitor, case, payloads)
        verdicts.add(verdict is None)
        assert plan.arguments(Node("role", state, (Unknown(case.variables[0]),)), payloads) is None
    assert verdicts == {False, True}


def test_an_index_that_must_be_solved_has_no_plan(state):
    monitor = Monitor(Node("role", state, (0,)))
    case = monitor.cases["twice"]
    with pytest.raises(NoPlan):
        Plan(case)
    assert monitor.after(case, [6, 0], trusting=False).state.parts == (3,)
    with pytest.raises(Mismatch):
        monitor.after(case, [7, 0], trusting=False)
