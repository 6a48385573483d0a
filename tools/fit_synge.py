#!/usr/bin/env python3
"""Fit the Synge gas, and print src/physics/synge_fit.h. Needs mpmath.

With e = theta (3/2 + theta g), the function g is fitted by a ratio of polynomials in theta. The
Remez exchange minimises the largest error of e or of c_s, each in units of its tolerance.
"""

import itertools
import sys
from typing import NamedTuple

from mpmath import besselk, lu_solve, matrix, mp, mpf, polyval

DEGREE = 10  # of the denominator; the least that meets the tolerances
ENERGY_TOLERANCE = 1e-12
SOUND_TOLERANCE = 1e-10
COLD_LIMIT = 15 / 8 - 1e-14  # g(0), lowered so that rounding never takes n below 3/2


class Point(NamedTuple):
    theta: mpf
    g: mpf
    tolerance: mpf  # of g


class Fit(NamedTuple):
    """Coefficients from the constant term upwards."""

    numerator: list[mpf]
    denominator: list[mpf]

    def error(self, point: Point) -> float:
        g = polyval(self.numerator[::-1], point.theta) / self.divisor(point)
        return float((g - point.g) / point.tolerance)

    def divisor(self, point: Point) -> mpf:
        return polyval(self.denominator[::-1], point.theta)


def exact_point(theta: mpf) -> Point:
    e = besselk(3, 1 / theta) / besselk(2, 1 / theta) - 1 - theta
    g = (e / theta - 1.5) / theta
    n = 5.25 - (theta * g) ** 2 - 2 * g
    for_energy = ENERGY_TOLERANCE * e / theta**2
    for_sound = SOUND_TOLERANCE * n * (n + 1) / (1 + theta**2 * g)
    return Point(theta, g, min(for_energy, for_sound))


def level(reference: list[Point]) -> Fit:
    """The fit whose errors at the reference points are equal and alternate in sign."""
    fit = Fit([], [mpf(1)])
    for _ in range(5):  # the equations are linear but for the divisor that multiplies the error
        rows = [
            [p.theta**k for k in range(1, DEGREE)]
            + [-p.g * p.theta**k for k in range(1, DEGREE + 1)]
            + [(-1) ** index * p.tolerance * fit.divisor(p)]
            for index, p in enumerate(reference)
        ]
        *unknowns, _ = lu_solve(matrix(rows), matrix([p.g - COLD_LIMIT for p in reference]))
        fit = Fit([mpf(COLD_LIMIT), *unknowns[:DEGREE - 1]], [mpf(1), *unknowns[DEGREE - 1:]])
    return fit


def extremes(fit: Fit, points: list[Point]) -> list[Point]:
    """The worst point of each run of errors of one sign."""
    runs = itertools.groupby(points, key=lambda p: fit.error(p) > 0)
    return [max(run, key=lambda p: abs(fit.error(p))) for _, run in runs]


def remez(points: list[Point]) -> Fit:
    count = 2 * DEGREE
    middle = [p for p in points if 0.015 < p.theta < 100]
    reference = [middle[k * (len(middle) - 1) // (count - 1)] for k in range(count)]
    while True:
        fit = level(reference)
        worst = extremes(fit, points)
        while len(worst) > count:
            worst.pop(0 if abs(fit.error(worst[0])) < abs(fit.error(worst[-1])) else -1)
        if worst == reference:
            return fit
        reference = worst


def c_array(name: str, values: list[mpf]) -> str:
    return f"static const double {name}[] = {{\n" + "".join(
        f"    {float(value)!r},\n" for value in values
    ) + "};\n"


def main() -> int:
    exponents = [mpf(k) / 50 for k in range(-200, 151)] + [mpf(k) for k in range(4, 9)]
    with mp.workdps(40):
        points = [exact_point(10**exponent) for exponent in exponents]
    with mp.workdps(120):  # the equations hold powers of theta up to 1e80
        fit = remez(points)
    worst = max(abs(fit.error(point)) for point in points)
    if worst > 1 or min(fit.numerator + fit.denominator) <= 0:
        print(f"no good fit: the error is {worst:.3g} tolerances", file=sys.stderr)
        return 1
    print(f"/* Written by tools/fit_synge.py. The error is {worst:.2f} of its tolerance. */")
    print("#ifndef RAP_PHYSICS_SYNGE_FIT_H\n#define RAP_PHYSICS_SYNGE_FIT_H\n")
    print("/* clang-format off */")
    print(c_array("SYNGE_NUMERATOR", fit.numerator))
    print(c_array("SYNGE_DENOMINATOR", fit.denominator) + "/* clang-format on */\n\n#endif")
    return 0


if __name__ == "__main__":
    sys.exit(main())
