"""Z3's second opinion notices a wrong proof by either of the checker's own solvers."""

import pytest

from datsc.check.solver import solver
from datsc.check.solver.bounds import Bounds
from support.command import datsc
from support.second_opinion import confirm_proofs


@pytest.mark.parametrize("owner", [solver, Bounds], ids=["elimination", "digest"])
def test_a_planted_proof_is_noticed(write, monkeypatch, owner):
    write("a.dats", "fn less {n: nat} (n: int(n)): Nat = n - 1\nimplement main0 () = ()")
    assert "error[index-unproved]" in datsc("check", "a.dats").stderr
    monkeypatch.setattr(owner, "refutes", lambda *_: True)
    assert datsc("check", "a.dats").status == 0
    confirm_proofs(monkeypatch)
    assert "Z3 does not confirm a proof" in datsc("check", "a.dats").stderr
