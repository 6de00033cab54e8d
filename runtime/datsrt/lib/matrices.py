"""Matrices that know their size, as lists of rows, so that `xs[i][j]` checks both subscripts.

A `matrixref` is one flat list. Where a program has the same cells as both, one is a view.
"""

from __future__ import annotations

from typing import Any, TypeAlias

Rows: TypeAlias = list[Any]


class _NoRows(list[Any]):
    columns = 0


class _Row:
    __slots__ = ("_positions", "cells")

    def __init__(self, cells: list[object], start: int, count: int) -> None:
        self.cells = cells
        self._positions = range(start, start + count)

    def __len__(self) -> int:
        return len(self._positions)

    def __getitem__(self, index: int) -> object:
        return self.cells[self._positions[index]]

    def __setitem__(self, index: int, item: object) -> None:
        self.cells[self._positions[index]] = item


class _Flat:
    """Stands in for an array."""

    __slots__ = ("_columns", "_rows")

    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self._columns = len(rows[0])

    def __len__(self) -> int:
        return len(self._rows) * self._columns

    def __getitem__(self, index: int | slice) -> object:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        return self._rows[index // self._columns][index % self._columns]

    def __setitem__(self, index: int | slice, item: Any) -> None:
        if isinstance(index, slice):
            for position, each in zip(range(len(self))[index], list(item), strict=True):
                self[position] = each
        else:
            self._rows[index // self._columns][index % self._columns] = item


def _no_rows(columns: int) -> Rows:
    rows = _NoRows()
    rows.columns = columns
    return rows


def filled(m: int, n: int, item: object) -> Rows:
    return copied([item] * (m * n), m, n)  # in one piece, so an absurd size fails at once


def copied(cells: list[object], m: int, n: int) -> Rows:
    return [cells[i * n : i * n + n] for i in range(m)] or _no_rows(n)


def viewed(cells: list[object], m: int, n: int) -> Rows:
    return [_Row(cells, i * n, n) for i in range(m)] or _no_rows(n)


def columns(rows: Rows) -> int:
    return rows.columns if isinstance(rows, _NoRows) else len(rows[0])


def flat(rows: Rows) -> object:
    if not rows or not len(rows[0]):
        return []
    return rows[0].cells if isinstance(rows[0], _Row) else _Flat(rows)
