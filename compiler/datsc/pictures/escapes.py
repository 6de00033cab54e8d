"""Text that stays text, whatever it holds. Each function takes one line of printable text."""

from __future__ import annotations

import re

MERMAID_CHARACTERS = 50_000  # by default it refuses more
# Beyond its grammar, Mermaid reads HTML, Markdown, `$$` formulas, `%%` directives and `fa:` icons.
_ACTIVE_IN_MERMAID = re.compile(r"<(?![ =])|[#;&`$%\\{}:]|\*(?! )|(?<!\w)_|^\s|  ")


def mermaid(text: str) -> str:
    return _ACTIVE_IN_MERMAID.sub(lambda found: f"#{ord(found[0][0])};{found[0][1:]}", text)


def dot(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
