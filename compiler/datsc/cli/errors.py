"""Faults of a command itself, as opposed to diagnostics about a program."""


class UsageError(Exception):
    """A wrong command line that argparse cannot see by itself. The exit code is 2."""


class OutputError(Exception):
    """A result that could not be written. The exit code is 1."""
