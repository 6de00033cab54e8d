"""`make bench`: the figures of docs/performance.md. Exits 1 if one misses its target."""

import argparse
import compileall
import os
import sys
import tempfile
from contextlib import chdir

from benchmarks import page
from benchmarks.figures import SECTIONS
from support import ROOT

PAGE = ROOT / "docs/performance.md"


def main():
    parser = argparse.ArgumentParser(prog="benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--runs", type=int, default=3, help="to take the median of (default: 3)")
    parser.add_argument("--record", action="store_true", help="rewrite the page and its plot")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"there is no section {min(unknown)}")
    if options.record and options.sections:
        parser.error("--record takes all its figures from one run, so it needs every section")
    results = measured(options.sections or SECTIONS, options.runs)
    if options.record:
        text = page.with_figures(PAGE.read_text(encoding="utf-8"), results)
        PAGE.write_text(text, encoding="utf-8")
        PAGE.with_suffix(".svg").write_text(page.plot(results), encoding="utf-8")
    return int(any(row.is_missed for rows in results.values() for row in rows))


def measured(sections, runs):
    for package in ("compiler", "runtime"):  # as pip does for an ordinary install
        compileall.compile_dir(ROOT / package, quiet=1)
    print(page.machine())
    results = {section: [] for section in sections}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        os.environ["DATSC_CACHE"] = os.path.join(folder, "cache")
        for name in ("DATSC_CHANNELS", "DATSC_SEED", "DATSC_CLUSTER"):
            os.environ.pop(name, None)
        for section, rows in results.items():
            print(f"\n{page.heading(section)}", flush=True)
            for row in SECTIONS[section](runs):
                rows.append(row)
                print(page.line(row), flush=True)
    return results


sys.exit(main())
