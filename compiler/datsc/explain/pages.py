"""The text that `datsc explain` prints."""

from __future__ import annotations

from collections.abc import Collection
from textwrap import indent

from datsc.explain.catalogue import MAIN_FILE, USUAL_COMMAND, Entry, Example

_REPETITION = "Here «N: text» stands for N copies of the text, in which % counts from 1."


def page(entry: Entry) -> str:
    parts = [f"{entry.code}: {entry.summary}", entry.text]
    if entry.faulty and entry.repaired:
        parts += ["Faulty:", _shown(entry.faulty), "Repaired:", _shown(entry.repaired)]
    if any("«" in part for part in parts):
        parts.append(_REPETITION)
    return "\n\n".join(parts) + "\n"


def index(entries: Collection[Entry]) -> str:
    width = max(len(entry.code) for entry in entries)
    return "".join(f"{entry.code:{width}}  {entry.summary}\n" for entry in entries)


def _shown(example: Example) -> str:
    plain = [*example.files] == [MAIN_FILE] and example.command == USUAL_COMMAND
    if plain:
        return indent(example.files[MAIN_FILE].rstrip(), "    ")
    parts = [f"// {heading}\n{text.rstrip()}" for heading, text in example.files.items()]
    return indent("\n\n".join([*parts, f"$ {example.command}"]), "    ")
