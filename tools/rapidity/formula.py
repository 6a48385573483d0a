"""The formulas of setup files, on NumPy arrays."""
from __future__ import annotations

import functools
import math
import re
from typing import Any, Callable

import numpy as np

# Gives the value of a name, or for `called` the function of that name.
Names = Callable[[str, bool], Any]
_Part = Callable[[], Any]

_TOKEN = re.compile(r"\s*((?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?|[A-Za-z_][\w.]*"
                    r"|\*\*|[<>=!]=|&&|\|\||\S)")
_SPELLINGS = {"**": "^", "and": "&&", "or": "||", "not": "!"}
_PLAIN = str.maketrans({"−": "-", "×": "*", "π": "pi"})
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in
       "abs sign sqrt exp log log10 log2 sin cos tan sinh cosh tanh floor ceil hypot mod".split()},
    **{f"a{name}": getattr(np, f"arc{name}") for name in "sin cos tan tan2 sinh cosh tanh".split()},
    "ln": np.log, "pow": np.power, "min": np.minimum, "max": np.maximum,
    "erf": np.vectorize(math.erf, otypes=[float]),
    "round": lambda x: np.trunc(x) + np.trunc(2 * (x - np.trunc(x))),  # halves away from 0
}


def _choose(condition: Any, yes: Any, no: Any) -> Any:
    return np.where(np.isnan(condition), np.nan, np.where(condition, yes, no))


def _comparison(compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, compare(a, b))


_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal, "==": np.equal,
    "!=": np.not_equal}
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide,
    "&&": lambda a, b: _choose(a, _choose(b, 1, 0), 0),
    "||": lambda a, b: _choose(a, 1, _choose(b, 1, 0)),
    **{sign: _comparison(compare) for sign, compare in _COMPARISONS.items()},
}


class FormulaError(ValueError):
    """A formula is not well formed."""


class _Reader:
    """Works a formula out as it reads it, by recursive descent."""

    def __init__(self, text: str, names: Names) -> None:
        self.text, self.names = text, names
        tokens = _TOKEN.findall(text.translate(_PLAIN))
        self.rest = ["", *(_SPELLINGS.get(token.lower(), token) for token in reversed(tokens))]

    def refuse(self, why: str) -> FormulaError:
        return FormulaError(f'in "{self.text}": {why}')

    def unexpected(self, expected: str) -> FormulaError:
        found = f'found "{self.rest[-1]}"' if self.rest[-1] else "the formula ends"
        return self.refuse(f"{found} where {expected} should follow")

    def take(self, *signs: str) -> str | None:
        return self.rest.pop() if self.rest[-1] in signs else None

    def expect(self, sign: str) -> None:
        if not self.take(sign):
            raise self.unexpected(f'an operator or "{sign}"')

    def chain(self, part: _Part, *signs: str) -> Any:
        value = part()
        while sign := self.take(*signs):
            value = _OPERATORS[sign](value, part())
            if sign in _COMPARISONS and self.rest[-1] in signs:
                raise self.refuse("comparisons cannot be chained; write 0 < x && x < 1")
        return value

    def conditional(self) -> Any:
        value = self.chain(lambda: self.chain(self.negation, "&&"), "||")
        if not self.take("?"):
            return value
        yes = self.conditional()
        self.expect(":")
        return _choose(value, yes, self.conditional())

    def negation(self) -> Any:
        if self.take("!"):
            return _choose(self.negation(), 0, 1)
        return self.chain(lambda: self.chain(self.product, "+", "-"), *_COMPARISONS)

    def product(self) -> Any:
        return self.chain(self.signed, "*", "/")

    def signed(self) -> Any:
        if sign := self.take("+", "-"):
            return -self.signed() if sign == "-" else self.signed()
        value = self.primary()
        return np.power(value, self.signed()) if self.take("^") else value

    def primary(self) -> Any:
        if self.take("("):
            value = self.conditional()
            self.expect(")")
            return value
        if re.match(r"\.?\d", self.rest[-1]):
            return np.float64(self.rest.pop().lower().replace("d", "e"))
        if not re.match(r"[A-Za-z_]", self.rest[-1]):
            raise self.unexpected("a number or a name")
        name = self.rest.pop()
        if self.take("("):
            return self.call(name.lower())
        return np.pi if name.lower() == "pi" else self.names(name, False)

    def call(self, name: str) -> Any:
        function = _FUNCTIONS.get(name) or self.names(name, True)
        if not function:
            raise self.refuse(f'unknown function "{name}"')
        arguments = [self.conditional()]
        while self.take(","):
            arguments.append(self.conditional())
        self.expect(")")
        if name in ("min", "max", "hypot") and len(arguments) > 1:
            return functools.reduce(function, arguments)
        if len(arguments) != (needed := getattr(function, "nin", 1)):
            raise self.refuse(f"{name} takes {'two arguments' if needed > 1 else 'one argument'}")
        return function(*arguments)


def evaluate(text: str, names: Names) -> Any:
    """A number or an array. It is NaN where the formula has no value."""
    reader = _Reader(text, names)
    with np.errstate(all="ignore"):
        value = reader.conditional()
    if reader.rest[-1]:
        raise reader.unexpected("an operator such as *")
    return value


def is_name(text: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z_]\w*", text))


def split_list(text: str) -> list[str]:
    """At the commas outside brackets."""
    items = [""]
    for character in text:
        if character == "," and items[-1].count("(") == items[-1].count(")"):
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items]
