"""Makes one state of a role's states that behave alike, and names each state that is left."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import count

from datsc.check.terms.normal import conjuncts, normal
from datsc.check.terms.rewriting import leaves
from datsc.check.terms.roles import Entry, Machine, State, Step
from datsc.check.terms.terms import Term, Var

_Used = Mapping[State, Sequence[Var]]
_LABELS_IN_A_NAME = 2


def minimised(machine: Machine, taken: set[str]) -> Machine:
    """`taken` holds the names that the declaration has so far, and gets the new ones."""
    used = _used_parameters(machine.states)
    chosen = _representatives(machine.states, used)
    # Each state that is left gets the parameters of a part that starts there, or else its own.
    orders: dict[State, list[int]] = {}
    names: dict[State, str] = {}
    for part, (parameters, state, arguments) in machine.entries.items():
        given = _arguments(state, arguments, used)
        is_whole = len(given) == len(parameters) and set(given) == set(parameters)
        if is_whole and state.steps and chosen[state] not in names:
            orders[chosen[state]] = [given.index(each) for each in parameters]
            names[chosen[state]] = f"{part.name}_{state.protocol.roles[state.player]}"
    made: dict[State, State] = {}
    for old in dict.fromkeys(chosen.values()):
        own = used[old]
        orders.setdefault(old, [own.index(each) for each in old.variables if each in own])
        new = made[old] = State(old.protocol, old.player, [own[at] for at in orders[old]])
        new.name, new.sends, new.part = names.get(old) or _name(old, taken), old.sends, old.part

    def moved(state: State, arguments: Sequence[Term]) -> tuple[State, list[Term]]:
        given = _arguments(state, arguments, used)
        return made[chosen[state]], [given[at] for at in orders[chosen[state]]]

    for old, new in made.items():
        steps = []
        for step in old.steps:
            target, arguments = moved(step.target, step.arguments)
            needed = _variables_in([*step.payloads, *step.guards, *arguments])
            variables = [each for each in step.variables if old.sends or each in needed]
            steps.append(step._replace(variables=variables, target=target, arguments=arguments))
        new.steps = steps
    entries = {
        part: Entry(entry.parameters, *moved(entry.state, entry.arguments))
        for part, entry in machine.entries.items()
    }
    return Machine(list(made.values()), entries)


def _variables_in(terms: Iterable[Term]) -> list[Var]:
    return list(dict.fromkeys(x for term in terms for x in leaves(term) if isinstance(x, Var)))


def _arguments(state: State, arguments: Sequence[Term], used: _Used) -> list[Term]:
    given = dict(zip(state.variables, arguments, strict=True))
    return [given[each] for each in used[state]]


def _by_label(state: State) -> list[Step]:
    return sorted(state.steps, key=lambda step: step.label)


def _terms(step: Step, used: _Used) -> list[Term]:
    return [*step.payloads, *step.guards, *_arguments(step.target, step.arguments, used)]


def _used_parameters(states: Sequence[State]) -> _Used:
    """Those that some later message mentions, soonest first, so alike states get one order."""
    used: dict[State, list[Var]] = {state: [] for state in states}
    sources: dict[State, set[State]] = {state: set() for state in states}
    for state in states:
        for step in state.steps:
            sources[step.target].add(state)
    pending = set(states)
    while pending:
        grown = {}
        for state in pending:
            found = _variables_in(term for step in _by_label(state) for term in _terms(step, used))
            if new := [
                each for each in found if each in state.variables and each not in used[state]
            ]:
                grown[state] = used[state] + new
        used |= grown
        pending = {source for state in grown for source in sources[state]}
    return used


def _outline(state: State, used: _Used) -> Hashable:
    """All that a state does, apart from which states it leads to."""
    steps = []
    for step in _by_label(state):
        order = dict.fromkeys([*used[state], *_variables_in(_terms(step, used))])
        names = {variable: (at, variable.sort.kind) for at, variable in enumerate(order)}
        payloads = tuple(normal(each, names) for each in step.payloads)
        onward = tuple(
            normal(each, names) for each in _arguments(step.target, step.arguments, used)
        )
        guards = conjuncts(step.guards, names)
        steps.append((step.label, step.word, step.peer, payloads, guards, onward))
    return state.sends, len(used[state]), tuple(steps)


def _representatives(states: Sequence[State], used: _Used) -> dict[State, State]:
    """For each state, the first that behaves like it."""
    targets = {state: [step.target for step in _by_label(state)] for state in states}
    keys = {state: _outline(state, used) for state in states}
    groups = 0
    while True:
        firsts: dict[Hashable, State] = {}
        chosen = {state: firsts.setdefault(keys[state], state) for state in states}
        if len(firsts) == groups:
            return chosen
        groups = len(firsts)
        keys = {state: (chosen[state], *map(chosen.get, targets[state])) for state in states}


def _name(state: State, taken: set[str]) -> str:
    """`purchase_seller_quote`, after the labels that come next."""
    labels = [step.label for step in state.steps]
    if len(labels) > _LABELS_IN_A_NAME:
        labels = [labels[0], "other"]
    stem = f"{state.part.name}_{state.protocol.roles[state.player]}_{'_or_'.join(labels) or 'end'}"
    names = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
    name = next(name for name in names if name not in taken)
    taken.add(name)
    return name
