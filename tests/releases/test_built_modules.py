"""Modules that earlier releases built still run on today's runtime.

Each folder holds one release's modules beside their sources, and what they printed on that
release's runtime. Never build them again, and never update the results.
"""

from pathlib import Path

import pytest

from support.command import python

RESULTS = sorted(Path(__file__).parent.glob("*/*.out"))


@pytest.mark.parametrize("output", RESULTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_built_module_behaves_as_it_did(output):
    errors = output.with_suffix(".err")
    stderr = errors.read_text("utf-8") if errors.exists() else ""
    result = python(output.with_suffix(".py").name, cwd=output.parent)
    assert result == (1 if stderr else 0, output.read_text("utf-8"), stderr)


@pytest.mark.parametrize("loop", ["asyncio", "uvloop"])
def test_timers_and_tcp_that_name_trio_run_under_asyncio(loop):
    folder = Path(__file__).parent / "c3afa18"
    result = python("-c", f"import {loop}, uses_echo; {loop}.run(uses_echo.main())", cwd=folder)
    assert result == (0, (folder / "uses_echo.out").read_text("utf-8"), "")
