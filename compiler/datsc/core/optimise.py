"""The passes between the checker and the emitter, in order."""

from __future__ import annotations

from datsc.core import ir
from datsc.core.cells import demote_cells
from datsc.core.copies import propagate_copies
from datsc.core.expand import expand_calls
from datsc.core.inline import inline_wrappers
from datsc.core.integers import hint_integers
from datsc.core.loops import make_loops
from datsc.core.matches import lower_matches
from datsc.core.messages import pair_messages
from datsc.core.mutual import merge_mutual_tail_calls
from datsc.core.outline import outline_deep_code
from datsc.core.prints import merge_prints
from datsc.core.prune import prune_library
from datsc.core.reading import await_input
from datsc.core.signs import use_known_signs
from datsc.core.temporaries import forward_temporaries
from datsc.core.tidy import tidy
from datsc.core.traverse import deep_recursion

PASSES = (
    tidy,
    inline_wrappers,
    prune_library,
    await_input,
    lower_matches,
    tidy,
    expand_calls,
    prune_library,
    demote_cells,
    tidy,
    propagate_copies,
    forward_temporaries,
    hint_integers,
    use_known_signs,
    tidy,
    merge_prints,
    pair_messages,
    outline_deep_code,
    merge_mutual_tail_calls,
    make_loops,
)


def optimise(program: ir.Program) -> ir.Program:
    """The program in the form that the emitter takes."""
    with deep_recursion():
        for run_pass in PASSES:
            program = run_pass(program)
    return program
