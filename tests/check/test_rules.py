"""The checker's rules: each file in cases/ marks its own faults, as in `f(x) // error: CODE`.

A line may list several codes with commas, `// warning: CODE` marks a warning, and
`// flags: --unsafe` gives options. Any diagnostic that is not marked fails the test.
"""

from pathlib import Path

import pytest

from support.cases import assert_marked_diagnostics

CASES = sorted((Path(__file__).parent / "cases").glob("*.dats"))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
@pytest.mark.usefixtures("second_opinion")
def test_rule(path):
    assert_marked_diagnostics(path)
