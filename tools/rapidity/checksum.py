"""The checksum of a field, as docs/formats.md defines it."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

_INCREMENT = 0x9e3779b97f4a7c15
_ROUNDS = ((30, 0xbf58476d1ce4e5b9), (27, 0x94d049bb133111eb))
# Words hashed at a time: few enough that every pass over them stays in cache.
_BLOCK = 1 << 14


def checksum(values: NDArray[Any], first: int = 0) -> int:
    """The sum, modulo 2^64, of SplitMix64 of each value's bits and its place, from `first`."""
    words = values.ravel().view(f"{values.dtype.byteorder}u{values.itemsize}".lstrip("|"))
    places = np.arange(1, _BLOCK + 1, dtype=np.uint64) * np.uint64(_INCREMENT)
    total = 0
    for start in range(0, words.size, _BLOCK):
        block = words[start:start + _BLOCK]
        z = places[:block.size] + np.uint64((first + start) * _INCREMENT % 2**64)
        z += block
        for shift, factor in _ROUNDS:
            z ^= z >> np.uint64(shift)
            z *= np.uint64(factor)
        z ^= z >> np.uint64(31)
        total += int(z.sum())
    return total % 2**64
