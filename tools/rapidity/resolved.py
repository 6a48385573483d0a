"""The text of a resolved setup, as `rapidity check` prints it and snapshots store it."""
from __future__ import annotations

import re
from typing import Sequence

# The keys of [boundary] at the lower and the upper end of each axis.
SIDES = {"x": ("left", "right"), "y": ("bottom", "top"), "z": ("back", "front")}


def settings(setup: str) -> dict[str, str]:
    """The text of each value, by names such as "scheme.weno". A path keeps its quotes."""
    found, section = {}, ""
    for line in setup.split("\n"):
        if heading := re.match(r"\[(.*)\]", line):
            section = heading[1]
        elif entry := re.match(r"([\w.]+) *= *(.*)", line):
            found[f"{section}.{entry[1]}"] = entry[2]
    return found


def pinned(setup: str, keys: Sequence[str]) -> str:
    """The same problem, with these keys written out wherever a formula names them.

    Overriding one of them then changes that key and nothing else.
    """
    values = settings(setup)
    names = "|".join(re.escape(key) for key in keys)
    # A quoted path is matched whole, so that nothing inside it is.
    pattern = re.compile(rf'".*"|(?<![\w.])({names})(?![\w.])', re.IGNORECASE)

    def expand(match: re.Match[str]) -> str:
        value = values.get(match[1].lower()) if match[1] else None
        return match[0] if value is None else f"({pattern.sub(expand, value)})"

    return pattern.sub(expand, setup)
