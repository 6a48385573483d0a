"""What the package raises, and its answer to an unknown name."""
from __future__ import annotations

import difflib


class OutputError(ValueError):
    """A path does not hold what was asked of it."""


def _is_misspelt(typed: str, name: str) -> bool:
    """By case, the order of letters, or about one letter in seven: max_rho is not min_rho."""
    typed = typed.lower()
    return (sorted(typed) == sorted(name.lower())
            or difflib.SequenceMatcher(a=typed, b=name.lower()).ratio() > 0.86)


def check_name(name: str, known: tuple[str, ...], what: str) -> None:
    if name in known:
        return
    hint = "choose from " + ", ".join(known)
    if near := [other for other in known if _is_misspelt(name, other)]:
        hint = "did you mean " + " or ".join(f'"{other}"' for other in near) + "?"
    raise OutputError(f'unknown {what} "{name}"; {hint}')
