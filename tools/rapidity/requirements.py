"""The oldest Python and Matplotlib that the package works with, as in pyproject.toml.

Any Python 3 must be able to run this file. As a script, it tells python.sh by its exit status
whether this Python will do: 0 if so, 1 if it lacks a module, and 2 if something is too old.
"""
import importlib.util
import re
import sys

OLDEST = {"Python": "3.9", "Matplotlib": "3.6"}
PYTHON_VERSION = "{}.{}".format(*sys.version_info)


def _is_too_old(name: str, version: str) -> bool:
    found, needed = ([int(number) for number in re.findall(r"\d+", text)[:2]]
                     for text in (version, OLDEST[name]))
    return found < needed


def require(name: str, version: str) -> None:
    if not _is_too_old(name, version):
        return
    message = ("Rapidity's Python tools need {} {} or later, but {} has {}. Load a newer one, or "
               "name a Python that has it in RAPIDITY_PYTHON"
               ).format(name, OLDEST[name], sys.executable, version)
    # The commands start as `python -m`, and a traceback would tell their users nothing.
    raise (SystemExit if sys.argv[:1] == ["-m"] else ImportError)(message)


def _matplotlib_version() -> str:
    """Its record of installation is far quicker to read than Matplotlib is to import."""
    from importlib import metadata
    try:
        return metadata.version("matplotlib")
    except metadata.PackageNotFoundError:
        return str(importlib.import_module("matplotlib").__version__)


if __name__ == "__main__":
    if not all(map(importlib.util.find_spec, ["h5py", "matplotlib"])):
        sys.exit(1)
    if _is_too_old("Python", PYTHON_VERSION) or _is_too_old("Matplotlib", _matplotlib_version()):
        sys.exit(2)
