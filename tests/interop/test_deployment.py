"""The runtime is a distribution of its own, and the shop example needs no other."""

import importlib.metadata
import re
import shutil
import subprocess
import sysconfig
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest

from support import ROOT
from support.command import datsc, python

SHOP = ROOT / "atssrc" / "examples" / "shop"
OF_THE_COMPILER = ("datsc", "datsrt", "black", "ply", "z3", "z3_solver")


def project(folder):
    return tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def wheel(source, folder):
    pytest.importorskip("hatchling")
    built = python("-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=source)
    assert built.status == 0, built.stderr
    return zipfile.ZipFile(next(folder.glob("*.whl")))


def test_the_two_projects_agree_and_neither_is_named():
    whole, runtime = project(ROOT), project(ROOT / "runtime")
    extras = whole["optional-dependencies"]
    assert all(whole[key] == runtime[key] for key in ("version", "requires-python"))
    assert {*runtime["dependencies"]} < {*whole["dependencies"]}
    assert runtime["optional-dependencies"].items() <= extras.items()
    wanted = {each for group in extras.values() for each in group}
    assert wanted == {*extras["dev"]}
    assert not [each for each in [*wanted, *whole["dependencies"]] if each.startswith("dats")]


def test_the_whole_has_the_runtime_and_the_library(tmp_path):
    whole, runtime = wheel(ROOT, tmp_path / "a"), wheel(ROOT / "runtime", tmp_path / "b")
    files = {name for name in runtime.namelist() if ".dist-info/" not in name}
    assert files == {name for name in whole.namelist() if name.startswith("datsrt/")}
    assert {"datsrt/py.typed", "datsrt/cluster/exchange.lua"} <= files
    assert {"datsc/importer.py", "datsc/library/list.dats"} <= {*whole.namelist()}


@pytest.fixture
def shop(tmp_path):
    for name in ("fastapi", "httpx", "uvicorn"):
        pytest.importorskip(name)
    return Path(shutil.copytree(SHOP, tmp_path / "shop"))


def test_the_shop_without_a_build(shop):
    result = python("-m", "pytest", "-q", "-k", "purchase", cwd=shop)
    assert result.status == 0, result.stdout


def test_the_shop_without_the_compiler(shop, tmp_path):
    """The environment has the runtime's wheel, and links to this one's other packages."""
    home = tmp_path / "venv"
    venv.create(home, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", vars={"base": home}))
    for entry in Path(importlib.metadata.distribution("trio").locate_file("")).iterdir():
        if re.split("[-.]", entry.name)[0] not in OF_THE_COMPILER and entry.suffix != ".pth":
            (packages / entry.name).symlink_to(entry)
    wheel(ROOT / "runtime", tmp_path / "wheel").extractall(packages)
    assert datsc("build", "--library", "cart.dats", cwd=shop) == (0, "", "")
    (shop / "cart.dats").unlink()

    def run(*arguments):
        command = [home / "bin" / "python", "-E", *arguments]
        return subprocess.run(command, cwd=shop, capture_output=True, text=True, timeout=120)

    assert "No module named 'datsc'" in run("-c", "import datsc").stderr
    result = run("-m", "pytest", "-q")
    assert result.returncode == 0, result.stdout


def test_the_shop_passes_mypy(shop):
    datsc("build", "--library", "cart.dats", cwd=shop)
    cache = f"--cache-dir={ROOT / '.mypy_cache' / 'libraries'}"
    result = python("-m", "mypy", "--strict", cache, "app.py", cwd=shop)
    assert result.status == 0, result.stdout
