"""Helpers that several folders of tests share."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "atssrc" / "examples"
