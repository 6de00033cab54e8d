"""The passes between the checker and the emitter, in order."""

from __future__ import annotations

from collections.abc import Callable

from datsc.core import ir
from datsc.core.passes.cells import demote_cells
from datsc.core.passes.containers.codes import hoist_chars, use_char_codes
from datsc.core.passes.containers.lists import use_python_lists
from datsc.core.passes.containers.sorts import use_native_sorts
from datsc.core.passes.containers.streams import fuse_streams
from datsc.core.passes.copies import propagate_copies
from datsc.core.passes.expand import expand_calls
from datsc.core.passes.inline import inline_wrappers
from datsc.core.passes.integers import hint_integers
from datsc.core.passes.loops import make_loops
from datsc.core.passes.marks import forget_linear_memory
from datsc.core.passes.matches import lower_matches
from datsc.core.passes.messages import pair_messages
from datsc.core.passes.mutual import merge_mutual_tail_calls
from datsc.core.passes.outline import outline_deep_code
from datsc.core.passes.ownership import find_ownership
from datsc.core.passes.prints import merge_prints
from datsc.core.passes.prune import prune_library
from datsc.core.passes.reading import await_input
from datsc.core.passes.signs import use_known_signs
from datsc.core.passes.temporaries import forward_temporaries
from datsc.core.passes.tidy import tidy
from datsc.core.traverse import deep_recursion

PASSES = (
    forget_linear_memory,
    tidy,
    inline_wrappers,
    prune_library,
    await_input,
    lower_matches,
    tidy,
    fuse_streams,
    expand_calls,
    tidy,
    use_native_sorts,
    prune_library,
    demote_cells,
    tidy,
    propagate_copies,
    forward_temporaries,
    use_python_lists,
    hoist_chars,
    prune_library,
    tidy,
    propagate_copies,
    use_char_codes,
    hint_integers,
    use_known_signs,
    tidy,
    forward_temporaries,
    merge_prints,
    pair_messages,
    outline_deep_code,
    merge_mutual_tail_calls,
    make_loops,
    find_ownership,
)


def optimise(
    program: ir.Program, watch: Callable[[ir.Program, str], None] | None = None
) -> ir.Program:
    """The program in the form that the emitter takes. `watch` sees each pass's result and name."""
    with deep_recursion():
        for run_pass in PASSES:
            program = run_pass(program)
            if watch:
                watch(program, run_pass.__name__)
    return program
