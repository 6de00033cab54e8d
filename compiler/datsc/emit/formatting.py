"""The one place that uses black, which has no stable API."""

from __future__ import annotations


def format_python(text: str) -> str:
    # Late, because black takes longer to import than most programs take to compile.
    import black
    from black.mode import TargetVersion

    return black.format_str(text, mode=black.Mode(target_versions={TargetVersion.PY311}))
