"""A multiparty protocol as a Mermaid sequence chart."""

from __future__ import annotations

from datsc.machines.roles import Conversation
from datsc.pictures.escapes import MERMAID_CHARACTERS, mermaid

_INDENT = "    "
_MOST_INDENTS = 8
_PART = "rect rgba(128, 128, 128, 0.08)"


def conversation_as_mermaid(conversation: Conversation) -> str:
    """As many of the first rows as Mermaid will read."""
    everyone = f"Note over r0,r{len(conversation.roles) - 1}: "
    rows = ["sequenceDiagram"]
    for number, role in enumerate(conversation.roles):
        rows.append(f"{_INDENT}participant r{number} as {mermaid(role)}")
    size, depth = sum(map(len, rows)) + len(rows), 0
    for kind, text, sender, receiver in conversation.lines:
        text = mermaid(text)
        new = {
            "arrow": [f"r{sender}->>r{receiver}: {text}"],
            "note": [everyone + text],
            "part": [_PART, _INDENT + everyone + text],
        }.get(kind, [f"{kind} {text}".rstrip()])
        indent = _INDENT * min(depth + (kind not in ("else", "end")), _MOST_INDENTS)
        size += sum(len(indent + row) + 1 for row in new)
        if size + 4 * depth + 200 > MERMAID_CHARACTERS:
            rows += [everyone + "cut here#58; too long for Mermaid", *["end"] * depth]
            break
        rows += [indent + row for row in new]
        depth += (kind in ("alt", "part")) - (kind == "end")
    return "\n".join(rows) + "\n"
