"""`datsc run` compiles again exactly when something that it depends on has changed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import datsc as package
from datsc import cache, pipeline, private_folder
from datsc.private_folder import PrivateFolder
from support.command import datsc

MAIN = '#include "part.hats"\nimplement main0 () = println!(answer)\n'
WARNS = """
datatype t = A | B
fn f (x: t): int = case x of A() => 1
implement main0 () = println!(f(A()))
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.VARIABLE, str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def run(folder, write, tmp_path, monkeypatch):
    """Gives the output, and whether the compiler ran."""
    write("main.dats", MAIN)
    write("lib/part.hats", "val answer = 1\n")
    translate, mark = pipeline.translate, tmp_path / "compiled"

    def noting(*arguments, **options):
        mark.touch()
        return translate(*arguments, **options)

    def run(*options):
        mark.unlink(missing_ok=True)
        result = datsc("run", *options, "-I", "lib", "main.dats")
        return result.stdout + result.stderr, mark.exists()

    monkeypatch.setattr(pipeline, "translate", noting)
    return run


def test_an_unchanged_program_is_compiled_once(run):
    assert run() == ("1\n", True)
    assert run() == ("1\n", False)
    assert run("--seed", "3", "--channels", "sync") == ("1\n", False)


def test_an_edit_that_keeps_the_size_and_the_time_is_seen(run, write):
    run()
    before = os.stat("lib/part.hats")
    write("lib/part.hats", "val answer = 2\n")
    os.utime("lib/part.hats", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert run() == ("2\n", True)
    write("main.dats", MAIN.replace("answer", "answer + 1"))
    assert run() == ("3\n", True)


def test_a_file_that_appears_earlier_in_the_search_is_seen(run, write):
    run()
    write("part.hats", "val answer = 5\n")
    assert run() == ("5\n", True)
    write("part.hats", b"\xff")
    assert "syntax-encoding" in run()[0]


def test_options_that_change_the_compilation_have_entries_of_their_own(run, write):
    write("other/part.hats", "val answer = 7\n")
    write("more.dats", 'val () = println!("more")\n')
    run()
    assert run("-I", "other") == ("7\n", True)
    assert run("--with", "more.dats") == ("more\n1\n", True)
    assert run("--unsafe") == ("1\n", True)
    assert run("--trace", "out.jsonl") == ("1\n", True)
    assert run() == ("1\n", False)


def test_another_python_compiles_again(run, monkeypatch):
    run()
    monkeypatch.setattr(sys, "version", "3.99")
    assert run() == ("1\n", True)


def test_warnings_are_shown_again_and_errors_are_not_kept(run, write):
    write("main.dats", WARNS)
    first, _ = run()
    assert "warning[" in first
    assert run() == (first, False)
    write("main.dats", "implement main0 () = nowhere()\n")
    assert run()[1]
    assert run()[1]


@pytest.mark.parametrize(("kept", "added"), [(0, b""), (-9, b""), (-1, b"?")])
def test_a_damaged_entry_is_replaced(run, folder, kept, added):
    run()
    (entry,) = folder.iterdir()
    entry.write_bytes(entry.read_bytes()[:kept] + added)
    assert run() == ("1\n", True)
    assert run() == ("1\n", False)


def test_a_folder_that_cannot_be_made_only_costs_time(run, write):
    write("cache", "a file is in the way")
    assert run() == run() == ("1\n", True)


def test_it_can_be_turned_off_and_lives_under_xdg_cache_home(run, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "xdg"))
    monkeypatch.setenv(cache.VARIABLE, "off")
    assert run() == run() == ("1\n", True)
    assert not (tmp_path / "xdg").exists()
    monkeypatch.delenv(cache.VARIABLE)
    run()
    assert (tmp_path / "xdg/datsc").stat().st_mode & 0o777 == 0o700


@pytest.mark.parametrize("opened", ["outer", "outer/inner", "outer/inner/name.datsc-run"])
@pytest.mark.parametrize("bits", [0o020, 0o002])
def test_nothing_is_trusted_that_another_user_could_write(tmp_path, opened, bits):
    store = PrivateFolder(str(tmp_path / "outer/inner"))
    store.write("name", b"data")
    assert store.read("name") == b"data"
    path = tmp_path / opened
    path.chmod(path.stat().st_mode | bits)
    assert store.read("name") is None
    store.write("other", b"data")
    assert (tmp_path / "outer/inner/other.datsc-run").exists() == path.is_file()


def test_the_folder_of_another_user_is_not_used(tmp_path, monkeypatch):
    store = PrivateFolder(str(tmp_path))
    store.write("name", b"data")
    monkeypatch.setattr(os, "geteuid", lambda: tmp_path.stat().st_uid + 1)
    assert store.read("name") is None


def test_the_entries_that_were_used_longest_ago_go_first(tmp_path, monkeypatch):
    monkeypatch.setattr(private_folder, "MOST_FILES", 3)
    (tmp_path / "notes.txt").write_text("not the cache's")
    store = PrivateFolder(str(tmp_path))
    for age, name in enumerate("abc"):
        store.write(name, b"data")
        os.utime(tmp_path / f"{name}.datsc-run", (age, age))
    store.read("a")
    store.write("d", b"data")
    assert sorted(path.stem for path in tmp_path.iterdir()) == ["a", "c", "d", "notes"]
    monkeypatch.setattr(private_folder, "MOST_BYTES", 200)
    monkeypatch.setattr(private_folder, "MOST_FILES", 100)
    for name in "efghij":
        store.write(name, b"x" * 50)
    assert sum(path.stat().st_size for path in tmp_path.glob("*.datsc-run")) <= 200


def test_runs_at_once_agree_and_a_changed_compiler_or_library_is_seen(folder, write, tmp_path):
    """On a copy of the compiler, laid out as an installation is."""
    copy = tmp_path / "site/datsc"
    shutil.copytree(Path(package.__file__).parent, copy)
    shutil.copytree(cache.library_folder(), copy / "library", dirs_exist_ok=True)
    write("main.dats", 'implement main0 () = println!("hello")\n')

    def compilations(count):
        command = [sys.executable, "-B", "-X", "importtime", "-m", "datsc", "run", "main.dats"]
        environment = os.environ | {"PYTHONPATH": str(copy.parent)}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        runs = [subprocess.Popen(command, env=environment, **pipes) for _ in range(count)]
        outputs = [each.communicate(timeout=60) for each in runs]
        assert [output for output, _ in outputs] == [b"hello\n"] * count
        return sum(b"datsc.pipeline" in imports for _, imports in outputs)

    assert compilations(2) >= 1
    assert len(list(folder.iterdir())) == 1
    assert compilations(1) == 0
    for changed in ("library/list.dats", "emit/module.py"):
        with open(copy / changed, "a") as file:
            file.write("\n")
        assert compilations(1) == 1
