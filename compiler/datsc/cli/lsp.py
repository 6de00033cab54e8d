"""`datsc lsp`"""

from __future__ import annotations

import argparse
import os
import sys

from datsc.cli.common import add_program_options

SUMMARY = "serve an editor, with the Language Server Protocol on the standard streams"

_MISSING = (
    "datsc lsp: error: the language server needs its extra: pip install '.[lsp]' in a checkout"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_program_options(parser)
    parser.add_argument("--stdio", action="store_true", help="the default, which editors may pass")
    parser.add_argument(
        "--clientProcessId",
        metavar="PID",
        help="ignored: the server ends when the editor closes its input",
    )


def execute(options: argparse.Namespace) -> int:
    try:
        from datsc.lsp.server import serve
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in ("pygls", "lsprotocol"):
            raise
        print(_MISSING, file=sys.stderr)
        return 1
    from datsc.lsp.project import Project

    other_files = [os.path.abspath(path) for path in options.other_files]
    return serve(Project({}, options.include_dirs, other_files, options.unsafe))
