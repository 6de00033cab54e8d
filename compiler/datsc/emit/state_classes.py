"""A class for each state of a library's sessions, whose methods are the state's steps."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import partial
from typing import Any

from datsc.core.analysis.exports import alias_of
from datsc.emit.hints import BUILT_IN, Hints, PublicNames, camel_case, end_class
from datsc.emit.state_graph import State, StateGraph, Step, Term

# What the body of a class needs.
_RESERVED = ("builtins", "datsrt", "typing", "self")
_OF_TUPLES = ("count", "index")
_PURPOSES = {
    "choose": "Each method picks a label.",
    "offer": "The peer picks the next label.",
    "send": "The next step is to send.",
    "recv": "The next step is to receive.",
    "close": "It has only to be closed.",
}
_CLASS = """
class {name}(_states.{base}):
    {about!r}
    __slots__ = ()
{methods}
"""
_METHOD = """
    async def {name}({parameters}) -> {result}:
        {body}
"""
_BRANCH = """
class {name}(typing.NamedTuple):
    {about!r}
{fields}
"""


def method_names(state: State) -> list[str]:
    """None starts with an underscore and a letter, as those that the class inherits do."""
    names = PublicNames(_RESERVED)
    if state.is_role and state.kind != "close":
        return [names.fresh(f"{state.kind}_{step.label}") for step in state.steps]
    return [names.fresh((step.label or state.kind).lstrip("_") or "pick") for step in state.steps]


class StateClasses:
    def __init__(
        self, descriptor: Mapping[str, Any], graph: StateGraph, hints: Hints, names: PublicNames
    ) -> None:
        self.public: list[str] = []
        self._descriptor = descriptor
        self._hints = hints
        self._names = names
        self._classes: list[str] = []
        for state in graph.states:
            self._add(state)
        self.text = "".join(self._classes)
        shapes = {hints.states[s]: json.dumps(s.shape, separators=(",", ":")) for s in graph.states}
        self.table = "{" + ", ".join(f"{name}: {shape!r}" for name, shape in shapes.items()) + "}"

    def _add(self, state: State) -> None:
        name, (side, _, session) = self._hints.states[state], state.end
        self.public.append(name)
        if state.kind == "offer":
            methods = [self._offer(state)]
        else:
            methods = [*map(partial(self._method, state), method_names(state), state.steps)]
        about = f"A {side} end"
        if session[0] in ("protocol", "role"):
            about += f" at {self._descriptor['definitions'][session[1]]['name']}"
        about += f". {_PURPOSES[state.kind]}"
        base = "RoleState" if state.is_role else "State"
        text = _CLASS.format(name=name, base=base, about=about, methods="".join(methods))
        self._classes.append(text)

    def _method(self, state: State, name: str, step: Step) -> str:
        local = PublicNames([*_RESERVED, *self._hints.states.values()])
        keywords = [(local.fresh(keyword.name), keyword) for keyword in step.keywords]
        sent = [(local.fresh(self._name_for(type)), type) for type in step.sends]
        parameters = ["self", *[f"{n}: {self._hints.of(type, given=True)}" for n, type in sent]]
        parameters += ["*"] * bool(keywords)
        parameters += [
            f"{name}: {self._hints.built_in(keyword.sort)}" + " | None = None" * keyword.optional
            for name, keyword in keywords
        ]
        arguments = [repr(step.label)] * (step.label is not None)
        if keywords:
            arguments.append(f"indices={{{', '.join(f'{k.name!r}: {n}' for n, k in keywords)}}}")
        if sent:
            arguments.append(f"send={{{', '.join(f'{n!r}: {n}' for n, _ in sent)}}}")
        if step.receives:
            arguments.append(f"receive={len(step.receives)}")
        arguments.append(f"then={self._then(state, step)}")
        results = [*map(self._hints.of, step.receives)]
        results += [self._then(state, step)] * (step.then != "closed")
        result = results[0] if len(results) == 1 else self._hints.tuple_of(results)
        body = "return " * (result != "None") + f"await self._step({', '.join(arguments)})"
        return _METHOD.format(name=name, parameters=", ".join(parameters), result=result, body=body)

    def _offer(self, state: State) -> str:
        branches = {self._branch(state, step): step for step in state.steps}
        table = ", ".join(
            f"{step.label!r}: ({name}, {len(step.receives)}, {self._then(state, step)})"
            for name, step in branches.items()
        )
        result = " | ".join(branches) or "typing.NoReturn"
        body = f"return await self._offer({{{table}}})"
        return _METHOD.format(name="offer", parameters="self", result=result, body=body)

    def _branch(self, state: State, step: Step) -> str:
        """The class of what `offer` gives for one label."""
        family = state.words[0].partition("_")[0]  # of protocols that are declared together
        label = (step.label or "").removeprefix(f"{family}_")
        stem = self._hints.states[state]
        if state.is_role:  # whose name may already list the labels, as in `sale_bob_yes_or_no`
            label, labels = step.label or "", [each.label or "" for each in state.steps]
            stem = stem.replace("Or".join(camel_case([each]) for each in labels), "")
        name = self._names.fresh(stem + camel_case([label]), "")
        local = PublicNames([*_RESERVED, *_OF_TUPLES, *BUILT_IN, *self._hints.states.values()])
        fields = [("state", self._then(state, step))] * (step.then != "closed")
        local.taken.update(field for field, _ in fields)
        fields[:0] = [(local.fresh(self._name_for(t)), self._hints.of(t)) for t in step.receives]
        about = f"The peer has picked {step.label}."
        lines = "".join(f"    {field}: {hint}\n" for field, hint in fields)
        self._classes.append(_BRANCH.format(name=name, about=about, fields=lines))
        self.public.append(name)
        return name

    def _then(self, state: State, step: Step) -> str:
        if isinstance(step.then, State):
            return self._hints.states[step.then]
        return "None" if step.then == "closed" else f"datsrt.{end_class(state.end)}"

    def _name_for(self, payload: Term) -> str:
        """Its typedef, or the quantifier that it is, as `k` for `int(k)`."""
        name = alias_of(payload)
        match payload:
            case ["int" | "uint" | "bool" | "char", _, ["var", number]] if not name:
                name = self._descriptor["names"][number]
        return name.lstrip("_").lower() or "value"
