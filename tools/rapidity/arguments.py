"""What the commands share: the types of their numbers, and how they fail."""
from __future__ import annotations

import argparse
import math
import sys


def finite(text: str) -> float:
    try:
        if math.isfinite(float(text)):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f'"{text}" is not a finite number')


def positive(text: str) -> float:
    if finite(text) <= 0:
        raise argparse.ArgumentTypeError(f'"{text}" is not a positive number')
    return float(text)


def fail(command: str, error: Exception) -> int:
    """Prints the error, and gives the exit status: 1 for the system's fault, 2 for the input's."""
    print(f"{command}: {error}", file=sys.stderr)
    return 1 if isinstance(error, OSError) else 2
