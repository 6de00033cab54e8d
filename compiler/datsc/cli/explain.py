"""`datsc explain [CODE]`"""

from __future__ import annotations

import argparse

from datsc.cli.errors import UsageError
from datsc.cli.output import STANDARD_OUTPUT, write_output

SUMMARY = "say what a diagnostic's code means, with a faulty and a repaired example"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "code",
        nargs="?",
        default="",
        metavar="CODE",
        help="a code such as linear-leak, or a family such as linear (default: list all codes)",
    )


def execute(options: argparse.Namespace) -> int:
    from difflib import get_close_matches

    from datsc.explain.catalogue import entries
    from datsc.explain.pages import index, page

    known = entries()
    # People paste the whole of `error[code]:`.
    code = options.code.rpartition("[")[2].partition("]")[0].lower()
    if code in known:
        write_output(STANDARD_OUTPUT, page(known[code]))
    elif family := [known[each] for each in known if code in ("", each.partition("-")[0])]:
        write_output(STANDARD_OUTPUT, index(family))
    else:
        close = get_close_matches(code, known, n=1)
        hint = f"did you mean {close[0]}?" if close else "`datsc explain` lists them all"
        raise UsageError(f"there is no code {options.code}; {hint}")
    return 0
