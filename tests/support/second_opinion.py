"""Has Z3 confirm each goal that the checker's own solvers prove."""

from functools import cache

from datsc.check.solver import formulas, smt
from datsc.check.solver.formulas import Faulty
from datsc.check.solver.solver import Solver

_NEAR = 10


def confirm_proofs(monkeypatch):
    """Until the test ends, a wrong proof is an internal error, in forked commands too."""
    evident, confirmed = Solver.evident, set()

    def checked(solver, goal, facts=None):
        proved = evident(solver, goal, facts)
        if proved:
            _confirm(solver, goal, facts or solver.facts, confirmed)
        return proved

    monkeypatch.setattr(Solver, "evident", checked)


def _confirm(solver, goal, facts, confirmed):
    try:
        denial = solver.normaliser.formula(goal, False)
    except Faulty:  # the program is refused already
        return
    if denial is formulas.NEVER:
        return
    # Only the facts themselves go to Z3, and nothing that the digest has drawn from them.
    for some in (solver._relevant(denial, facts, _NEAR), facts.chain()):
        problem, atoms = [denial, *map(solver._formula, some)], {}
        for formula in problem:
            solver.normaliser.closure(formula, atoms)
        problem += [atom.definition for atom in atoms.values()]
        query = smt.Query(_context(), problem, atoms)
        if query.text in confirmed or query.verdict() == "impossible":
            confirmed.add(query.text)  # it numbers its own variables, so many goals share it
            return
    raise AssertionError("Z3 does not confirm a proof")


_context = cache(smt.new_context)
