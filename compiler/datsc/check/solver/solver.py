"""The facts in scope, and whether they imply a goal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from datsc.check.solver import formulas
from datsc.check.solver.bounds import Bounds
from datsc.check.solver.elimination import refutes
from datsc.check.solver.formulas import Atom, Faulty, Formula, Normaliser
from datsc.check.terms.operators import AND, TRUE
from datsc.check.terms.show import show
from datsc.check.terms.terms import App, Int, Meta, Term, Var

_NEAR, _WIDE, _RECENT = 10, 60, 6


class Fact:
    """One link of a chain, so that an obligation can keep its facts at no cost."""

    __slots__ = ("formula", "height", "previous", "stamps", "term")

    def __init__(self, term: Term, previous: Fact | None) -> None:
        self.term = term
        self.previous = previous
        self.height: int = previous.height + 1 if previous else 0
        self.formula: Formula | None = None
        self.stamps: list[int] = []  # of its variables, newest first

    def chain(self) -> Iterator[Fact]:
        fact = self
        while fact.previous:
            yield fact
            fact = fact.previous


class Failure(NamedTuple):
    """Why a goal is not proved: the facts that bear on it, and values that break it."""

    verdict: Literal["possible", "unknown"]
    known: Sequence[Term]
    example: Sequence[tuple[Term, str]]


class Solver:
    def __init__(self) -> None:
        self.normaliser = Normaliser()
        self._stack = [Fact(TRUE, None)]
        self.facts = self._stack[-1]  # all that are in scope
        self._z3: object = None
        self._indexed = 1  # facts below this height are in the two tables
        self._about: dict[int, list[Fact]] = {}
        self._defining: dict[int, list[Fact]] = {}  # under each fact's newest variable
        self._bounds = Bounds()
        self._digested = 1  # facts below this height are in the bounds

    def assume(self, term: Term) -> None:
        if isinstance(term, App) and term.const is AND:
            for part in term.arguments:
                self.assume(part)
        elif term is not TRUE:
            self.facts = Fact(term, self.facts)
            self._stack.append(self.facts)

    def since(self, base: Fact) -> list[Term]:
        return [fact.term for fact in self._stack[base.height + 1 :]]

    def retract(self, base: Fact) -> None:
        if base is self.facts:
            return
        self._bounds.retract(base.height)
        self._digested = min(self._digested, base.height + 1)
        while len(self._stack) > base.height + 1:
            fact = self._stack.pop()
            if fact.height < self._indexed:
                self._indexed = fact.height
                for stamp in fact.stamps:
                    self._about[stamp].pop()
                if fact.stamps:
                    self._defining[fact.stamps[0]].pop()
        self.facts = self._stack[-1]

    def evident(self, goal: Term, facts: Fact | None = None) -> bool:
        """Whether the goal is proved without Z3. If not, it may still be true."""
        try:
            denial = self.normaliser.formula(goal, False)
        except Faulty:
            return True
        if denial is formulas.NEVER:
            return True
        facts = facts or self.facts
        if self._in_scope(facts):
            doubted, height = denial, facts.height
            if denial is formulas.ALWAYS and height:
                # The goal is `false`. Most often, the latest fact contradicts the earlier ones.
                doubted, height = self._formula(facts), height - 1
            if self._digest().refutes(doubted, height):
                return True
        near = self._relevant(denial, facts, _NEAR)
        if refutes(self._problem(denial, near, facts)[0]):
            return True
        wide = self._relevant(denial, facts, _WIDE)
        return len(wide) > len(near) and refutes(self._problem(denial, wide, facts)[0])

    def failure(self, goal: Term, facts: Fact | None = None) -> Failure | None:
        """None if the goal is proved."""
        facts = facts or self.facts
        if self.evident(goal, facts):
            return None
        from datsc.check.solver import smt

        self._z3 = self._z3 or smt.new_context()
        denial = self.normaliser.formula(goal, False)
        near, wide = (self._relevant(denial, facts, limit) for limit in (_NEAR, _WIDE))
        tried = -1
        for size, some in ((len(near), near), (len(wide), wide), (facts.height, facts.chain())):
            if size > tried:
                query = smt.Query(self._z3, *self._problem(denial, list(some), facts))
                tried = size
                if (verdict := query.verdict()) == "impossible":
                    return None
        assert verdict != "impossible"
        wanted = set(self._variables(denial))
        known: set[Fact] = set()
        for fact in wide * 2:
            if wanted.intersection(stamps := self._variables(self._formula(fact))):
                wanted.update(stamps)
                known.add(fact)
        shown = sorted(wanted)[-_RECENT:] if verdict == "possible" else []
        example = [
            (self.normaliser.atoms[stamp].term, self._value(stamp, value))
            for stamp, value in zip(shown, query.example(shown) if shown else [], strict=True)
        ]
        return Failure(verdict, [f.term for f in sorted(known, key=lambda f: f.height)], example)

    def _value(self, stamp: int, value: int) -> str:
        if self.normaliser.is_boolean(stamp):
            return "true" if value > 0 else "false"
        return show(Int(value))

    def _formula(self, fact: Fact) -> Formula:
        if fact.formula is not None:
            return fact.formula
        self.normaliser.may_change = fact.term.flexible
        try:
            formula = self.normaliser.formula(fact.term)
        except Faulty:  # after an error, prove everything, to cause no more messages
            formula = formulas.NEVER
        if not self.normaliser.may_change:
            fact.formula = formula
        return formula

    def _variables(self, formula: Formula) -> list[int]:
        atoms: dict[int, Atom] = {}
        self.normaliser.closure(formula, atoms)
        found = [
            s for s, atom in atoms.items() if isinstance(atom.term, (Var, Meta)) or atom.function
        ]
        return sorted(found, reverse=True)

    def _index(self) -> None:
        for fact in self._stack[self._indexed :]:
            fact.stamps = self._variables(self._formula(fact))
            for stamp in fact.stamps:
                self._about.setdefault(stamp, []).append(fact)
            if fact.stamps:
                self._defining.setdefault(fact.stamps[0], []).append(fact)
        self._indexed = len(self._stack)

    def _in_scope(self, facts: Fact) -> bool:
        return facts.height < len(self._stack) and self._stack[facts.height] is facts

    def _digest(self) -> Bounds:
        for fact in self._stack[self._digested :]:
            formula = self._formula(fact)
            if formula is fact.formula:  # it reads the same in every branch
                self._bounds.add(formula, fact.height)
        self._digested = len(self._stack)
        return self._bounds

    def _relevant(self, denial: Formula, facts: Fact, limit: int) -> list[Fact]:
        """The facts nearest to the goal, so that a long function costs no more than short ones."""
        if not self._in_scope(facts):
            return [fact for fact, _ in zip(facts.chain(), range(limit), strict=False)]
        self._index()
        stamps = self._variables(denial)
        tables = [self._defining]
        found: dict[Fact, None] = {}
        if limit > _NEAR or not stamps:
            tables.append(self._about)
            found = dict.fromkeys(f for f, _ in zip(facts.chain(), range(_RECENT), strict=False))
            stamps += [stamp for fact in found for stamp in fact.stamps if stamp not in stamps]
        seen = set(stamps)
        for stamp in stamps:
            for table in tables:
                listed = table.get(stamp, [])
                for fact in (*listed[:2], *listed[: -limit // 2 : -1]):
                    if fact.height <= facts.height and fact not in found:
                        found[fact] = None
                        stamps += [s for s in fact.stamps if s not in seen]
                        seen.update(fact.stamps)
            if len(found) >= limit:
                break
        return list(found)

    def _problem(
        self, denial: Formula, chosen: Sequence[Fact], facts: Fact
    ) -> tuple[list[Formula], dict[int, Atom]]:
        atoms: dict[int, Atom] = {}
        problem: list[Formula] = []

        def include(formula: Formula) -> None:
            before = len(atoms)
            self.normaliser.closure(formula, atoms)
            problem.append(formula)
            if len(atoms) > before:
                newer = zip(reversed(atoms.values()), range(len(atoms) - before), strict=False)
                problem.extend(atom.definition for atom, _ in newer)

        include(denial)
        for fact in chosen:
            include(self._formula(fact))
        if len(chosen) < facts.height > _WIDE and self._in_scope(facts):
            # These stand in for the many facts that are left out.
            for formula in self._digest().about(list(atoms), facts.height):
                include(formula)
        return problem, atoms
