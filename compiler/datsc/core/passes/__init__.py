"""Rewrites of the IR, one to a file. `core/optimise.py` gives their order."""
