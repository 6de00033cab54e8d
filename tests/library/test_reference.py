"""docs/library.md is what the library's sources give. `make docs` rewrites it."""

import re

from datsc.files import library_sources
from datsc.resolve.library_index import index
from tools.library_reference import PAGE, reference


def test_the_page_is_current(golden):
    golden(PAGE, reference())


def test_every_public_name_is_listed():
    listed = set(re.findall(r"[\w$]+", "".join(re.findall(r"(?s)```ats(.*?)```", reference()))))
    declared = {
        name
        for name, sites in index(library_sources()).items()
        if re.fullmatch(r"[A-Za-z][\w$]*", name)
        and any(site.declaration.text.find(name) >= 0 for site in sites)  # not a label's function
    }
    assert declared - listed == set()
