"""The table of subcommands, and the choice among them."""

from __future__ import annotations

import argparse
import gc
from collections.abc import Sequence

from datsc.cli import build, check, diagram, expand, explain, explore, lsp, run
from datsc.cli.common import show
from datsc.cli.errors import OutputError, UsageError
from datsc.guard import diagnose

# These modules import the stages only when they execute, so listing one here costs nothing.
_COMMANDS = {
    "check": check,
    "build": build,
    "run": run,
    "expand": expand,
    "explore": explore,
    "diagram": diagram,
    "explain": explain,
    "lsp": lsp,
}


class _PrintVersion(argparse.Action):
    """Looks the version up only when asked: importlib.metadata is slow to import."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print("datsc", version("datsc"))
        except PackageNotFoundError:
            print("datsc (not installed)")
        parser.exit()


def dispatch(arguments: Sequence[str]) -> int:
    """Executes a command line and gives its exit code, or raises `SystemExit` with it."""
    parser = argparse.ArgumentParser(
        prog="datsc",
        description="Check ATS programs with session types, and compile them to Python.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="show the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, module in _COMMANDS.items():
        module.add_arguments(
            commands.add_parser(
                name, help=module.SUMMARY, description=module.SUMMARY, allow_abbrev=False
            )
        )
    options, left_over = parser.parse_known_args(arguments)
    command = commands.choices[options.command]
    try:
        _add_later_files(options, left_over)
        status: int = _COMMANDS[options.command].execute(options)
    except UsageError as error:
        command.error(str(error))
    except OutputError as error:
        command.exit(1, f"{command.prog}: error: {error}\n")
    except BrokenPipeError:
        raise
    except Exception as error:
        show([diagnose(error, parser.prog)])
        return 1
    # Spares the interpreter a last collection over all that the command loaded.
    gc.freeze()
    return status


def _add_later_files(options: argparse.Namespace, words: Sequence[str]) -> None:
    """argparse ends a list of files at the first option, as in `a.dats -I lib b.dats`."""
    for word in words:
        if word.startswith("-") or "files" not in options:
            name = word.partition("=")[0]  # the value may hold a password
            raise UsageError(f"unrecognized argument: {name}")
        options.files.append(word)
