"""A protocol's state machine, for Mermaid and for Graphviz."""

from __future__ import annotations

from bisect import bisect_right

from datsc.machines.machine import END, START, Machine, Transition
from datsc.pictures import escapes

_DOT_STYLE = """\
    graph [nodesep=0.5, ranksep=0.4, pad=0.2];
    node [shape=box, style="rounded,filled", fillcolor="#f3f5f8", fontname=Helvetica, fontsize=12];
    edge [fontname=Helvetica, fontsize=11, arrowsize=0.7];"""


def machine_as_mermaid(machine: Machine) -> str:
    """As many of the first transitions as Mermaid will read."""
    most = escapes.MERMAID_CHARACTERS
    if len(whole := _mermaid(machine)) <= most:
        return whole
    counts = range(1, len(machine.transitions))
    fitting = bisect_right(counts, most, key=lambda count: len(_mermaid(_cut(machine, count))))
    return _mermaid(_cut(machine, fitting))


def _cut(machine: Machine, count: int) -> Machine:
    """One arrow to a last state stands for all that a state has lost."""
    kept, lost = machine.transitions[:count], machine.transitions[count:]
    reached = {START, *(step.target for step in kept)}
    states = {name: title for name, title in machine.states.items() if name in reached}
    sources = dict.fromkeys(step.source for step in lost if step.source in reached)
    return Machine(
        machine.name,
        {**states, "cut": ["cut here: too long for Mermaid"]},
        [*kept, *(Transition(source, "cut") for source in sources)],
    )


def _mermaid(machine: Machine) -> str:
    def text(lines: list[str]) -> str:
        return "<br>".join(map(escapes.mermaid, lines))

    lines = [f'state "{text(title or ["·"])}" as {name}' for name, title in machine.states.items()]
    for step in machine.transitions:
        source, target = ("[*]" if name in (START, END) else name for name in step[:2])
        label = text(_label(step))
        lines.append(f"{source} --> {target}" + (f": {label}" if label else ""))
    return "stateDiagram-v2\n" + "".join(f"    {line}\n" for line in lines)


def machine_as_dot(machine: Machine) -> str:
    def text(lines: list[str]) -> str:
        return '"' + "\\n".join(map(escapes.dot, lines)) + '"'

    lines = [f"{START} [shape=point, width=0.15, fillcolor=black]"]
    for name, title in machine.states.items():
        looks = f"label={text(title)}" if title else 'shape=circle, width=0.15, label=""'
        lines.append(f"{name} [{looks}]")
    if any(step.target == END for step in machine.transitions):
        lines.append(f"{END} [shape=point, width=0.15, fillcolor=black, peripheries=2]")
    for step in machine.transitions:
        padded = [f"  {line}  " for line in _label(step)]  # or it would touch its edge
        lines.append(f"{step.source} -> {step.target} [label={text(padded)}]")
    body = "".join(f"    {line};\n" for line in lines)
    return f"digraph {text([machine.name])} {{\n{_DOT_STYLE}\n{body}}}\n"


def _label(step: Transition) -> list[str]:
    guard = f"[{', '.join(step.guards)}]" if step.guards else ""
    return [line for line in (step.action, guard, *step.updates) if line]
