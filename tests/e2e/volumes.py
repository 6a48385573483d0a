"""Problems in three dimensions, written once and laid on the mesh in any orientation."""
import itertools

import numpy as np
from problems import section

FIELDS = ("rho", "vx", "vy", "vz", "p")
SIDES = {"x": ("left", "right"), "y": ("bottom", "top"), "z": ("back", "front")}
ORDERS = ["".join(order) for order in itertools.permutations("xyz")]


def cube(n):
    return tuple(f"mesh.n{axis}={n}" for axis in "xyz")


def all_sides(kind):
    return section("boundary", **{side: kind for pair in SIDES.values() for side in pair})


def spelt(text, axes):
    """Lays a problem's axes a, b and c along those of the mesh; a capital reverses one.

    In the text {a} is the mesh's axis, {a0} and {a1} are its sides, and {sa} is its sign.
    """
    words = {}
    for own, axis in zip("abc", axes):
        sign = -1 if axis.isupper() else 1
        low, high = SIDES[axis.lower()][::sign]
        words |= {own: axis.lower(), f"{own}0": low, f"{own}1": high, f"s{own}": sign}
    return text.format(**words)


def laid(text, axes="xyz"):
    """A whole setup `spelt` so, whose formulas may use a, b and c as coordinates."""
    return spelt(section("let", a="{sa}*{a}", b="{sb}*{b}", c="{sc}*{c}") + text, axes)


def centred(*counts):
    """A mesh for `laid` with cubic cells of 1/16, whose centres are exactly symmetric about 0."""
    return "[mesh]\n" + "".join(
        f"n{{{own}}} = {n}\n{{{own}}}min = -{n}/32\n{{{own}}}max = {n}/32\n"
        for own, n in zip("abc", counts))


def moving(a, b, c, kind="v"):
    """The keys of a velocity along the problem's axes, for `laid`."""
    return {f"{kind}{{{own}}}": f"{{s{own}}}*({value})" for own, value in zip("abc", (a, b, c))}


def upright(snapshot, axes="xyz"):
    """The fields of a run that was `laid` so, as if it had been laid along x, y and z."""
    def turn(field):
        field = field.reshape((1,) * (3 - field.ndim) + field.shape)
        field = field.transpose(["zyx".index(axis.lower()) for axis in axes[::-1]])
        return np.flip(field, [2 - k for k, axis in enumerate(axes) if axis.isupper()])

    fields = {name: turn(values) for name, values in snapshot.items()
              if name in ("rho", "p") or name.startswith("tracers/")}
    for own, axis in zip("xyz", axes):
        fields[f"v{own}"] = (-1 if axis.isupper() else 1) * turn(snapshot[f"v{axis.lower()}"])
    # Adding 0 drops the sign that reversing gives to a velocity of 0.
    return {name: values + 0.0 for name, values in fields.items()}
