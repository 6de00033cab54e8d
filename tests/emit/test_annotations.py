"""Built modules pass `mypy --strict`, with nothing switched off."""

from support import ROOT
from support.command import datsc, python

CASES = ROOT / "tests" / "golden" / "cases"
SOURCES = [
    CASES / "generated" / "shop.dats",
    CASES / "language" / "patterns.dats",
    CASES / "language" / "cast_nodes.dats",
    CASES / "language" / "other_forms.dats",
    CASES / "language" / "hook_of_an_outer_call.dats",
    ROOT / "atssrc" / "examples" / "queue.dats",
]


def test_programs_and_libraries_pass_mypy(tmp_path):
    for source in SOURCES:
        for kind, options in (("program", []), ("library", ["--library"])):
            module = tmp_path / f"{kind}_{source.stem}.py"
            built = datsc("build", *options, str(source), "-o", str(module))
            assert built.status == 0, built.stderr
            assert "type: ignore" not in module.read_text()
            assert "mypy:" not in module.read_text()
    assert "\ndef _cost(it: _Item) -> _Cents:" in (tmp_path / "library_shop.py").read_text()
    cache = f"--cache-dir={ROOT / '.mypy_cache' / 'libraries'}"
    status, output, _ = python("-m", "mypy", "--strict", cache, ".", cwd=tmp_path)
    assert status == 0, output
