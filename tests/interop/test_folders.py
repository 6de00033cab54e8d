"""Which Python module a `py#` name means."""

import pytest

from support.command import datsc, python

CORE = 'extern fun name (): string = "py#helper.name"\nfn who (): string = name()\n'


def build(write, folder, module="core", helper=None):
    write(f"{folder}/helper.py", helper or f"def name(): return {folder!r}\n")
    assert datsc("build", "--library", write(f"{folder}/{module}.dats", CORE)) == (0, "", "")


def test_each_package_has_its_own_helper_and_a_patch_comes_and_goes(write):
    build(write, "billing")
    build(write, "shipping")
    write("billing/__init__.py", "")
    write("helper.py", "def name(): return 'host'\n")
    host = """import sys, helper, billing.core as a, shipping.core as b
from unittest import mock
path = list(sys.path)
with mock.patch("billing.helper.name", return_value="fake"):
    print(a.who())
print(a.who(), b.who(), helper.name(), sys.path == path)
with mock.patch("billing.helper.name", return_value="again"):
    print(a.who())
"""
    assert python(write("host.py", host)) == (0, "fake\nbilling shipping host True\nagain\n", "")


@pytest.mark.parametrize("statement", ["from .util import name", "from util import name"])
def test_a_helper_imports_its_neighbour(write, statement):
    build(write, "billing", helper=statement)
    write("billing/util.py", "def name(): return 'util'\n")
    host = write("host.py", "import billing.core\nprint(billing.core.who())")
    assert python(host) == (0, "util\n", "")


def test_two_folders_of_one_program_have_their_own_helpers(write):
    for folder in ("a", "b"):
        write(f"{folder}/helper.py", f"def name(): return {folder!r}\n")
        write(f"{folder}/names.sats", f'fun name_{folder} (): string = "py#helper.name"\n')
    program = """staload "a/names.sats" staload "b/names.sats"
    implement main0 () = println!(name_b(), name_a(), name_b())"""
    assert datsc("run", write("main.dats", program)) == (0, "bab\n", "")
