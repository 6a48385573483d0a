"""Each equation of state, in terms of the temperature theta = p / rho."""
from typing import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def _hyperbolic(theta: Array, a: float, b: float) -> tuple[Array, Array]:
    """e = a theta + sqrt(1 + (b theta)^2) - 1, without cancellation."""
    root = np.hypot(1, b * theta)
    return theta * (a + b * b * theta / (root + 1)), a + b * b * theta / root


def _synge(theta: Array) -> tuple[Array, Array]:
    """e and n are the mean and the variance of the particles' kinetic energy theta u.

    Unlike ratios of Bessel functions, these moments of the Maxwell-Juettner distribution do not
    cancel in a cold gas. The trapezoid rule in ln u gives them to 1e-9.
    """
    moments = np.zeros((3, *theta.shape))
    for u in np.exp(np.arange(-17, 4, 0.3)):
        weight = u**1.5 * np.exp(-u) * (1 + theta * u) * np.sqrt(2 + theta * u)
        moments += np.multiply.outer([1, u, u * u], weight)
    mean = moments[1] / moments[0]
    return theta * mean, moments[2] / moments[0] - mean**2


# Each gives e and n from theta and gamma.
_GASES: dict[str, Callable[[Array, float], tuple[Array, Array]]] = {
    "ideal": lambda theta, gamma: (theta / (gamma - 1), np.full_like(theta, 1 / (gamma - 1))),
    "tm": lambda theta, _: _hyperbolic(theta, 1.5, 1.5),
    "ip": lambda theta, _: _hyperbolic(theta, 1, 2),
    "rc": lambda theta, _: (theta * (3 - 3 / (3 * theta + 2)), 3 - 6 / (3 * theta + 2) ** 2),
    "synge": lambda theta, _: _synge(theta),
}


def _thermal(eos: str, gamma: float, theta: Array) -> tuple[Array, Array]:
    if eos not in _GASES:
        raise ValueError(f'the gas "{eos}" is not known: this package has '
                         f"{', '.join(_GASES)}. Use the one that came with the program")
    return _GASES[eos](theta, gamma)


def excess_enthalpy(eos: str, gamma: float, theta: Array) -> Array:
    """h - 1, which keeps its digits in a cold gas."""
    return _thermal(eos, gamma, theta)[0] + theta


def sound_speed(eos: str, gamma: float, theta: Array) -> Array:
    e, n = _thermal(eos, gamma, theta)
    return np.sqrt(theta * (n + 1) / ((1 + e + theta) * n))
