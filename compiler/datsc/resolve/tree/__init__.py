"""The resolved tree: what the checker reads.

Operators are applications, macros are expanded, files are spliced in, and every name is a
`Symbol`, compared by identity. Each expansion of a macro binds symbols of its own. A piece whose
fault is already reported is an `Invalid`, about which the checker says nothing more.
"""

# ruff: noqa: F403
from datsc.resolve.tree.declarations import *
from datsc.resolve.tree.expressions import *
from datsc.resolve.tree.patterns import *
from datsc.resolve.tree.statics import *
from datsc.resolve.tree.symbols import *
