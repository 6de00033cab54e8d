"""Keeps vast numbers from Z3, which neither counts nor interrupts the arithmetic on them.

Thirty facts like `b == a * a` and `c == b * b` describe a number that no memory holds. Leaving a
fact out can only lose a proof.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from datsc.check.solver.formulas import MOST_BITS, Formula, Junction, Polynomial

_FREE_BITS = 2  # of a variable that no fact makes larger


def affordable(formulas: Sequence[Formula]) -> list[Formula]:
    """Without those that would take a chain of facts past `MOST_BITS`."""
    rows = [(number, row) for number, each in enumerate(formulas) for row in _polynomials(each)]
    excessive = {*_excessive(rows, 1), *_excessive(rows, -1)}
    return [each for number, each in enumerate(formulas) if number not in excessive]


def _excessive(rows: Sequence[tuple[int, Polynomial]], direction: int) -> Iterator[int]:
    """Reads each row as defining its newest variable by the others, or with -1 its oldest."""

    def defined(row: Polynomial) -> int:
        return max((direction * stamp for monomial in row for stamp in monomial), default=0)

    bits: dict[int, int] = {}
    for number, row in sorted(rows, key=lambda pair: defined(pair[1])):
        stamp = direction * defined(row)
        sizes = [
            coefficient.bit_length() + sum(bits.get(each, _FREE_BITS) for each in monomial)
            for monomial, coefficient in row.items()
            if stamp not in monomial
        ]
        size = max([*sizes, bits.get(stamp, _FREE_BITS)])
        if size > MOST_BITS:
            yield number
        else:
            bits[stamp] = size


def _polynomials(formula: Formula) -> Iterator[Polynomial]:
    if isinstance(formula, Junction):
        for part in formula.parts:
            yield from _polynomials(part)
    else:
        yield formula.polynomial
