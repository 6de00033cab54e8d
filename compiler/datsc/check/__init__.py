"""Sorts, types, linearity, indices, coverage and protocols."""
