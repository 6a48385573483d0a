"""Opening an HDF5 file to read, on any file system."""
from __future__ import annotations

import contextlib
import errno
import re
from pathlib import Path
from typing import Any, Iterator

import h5py

# Cray's DVS passes on the kernel's own ENOTSUPP, for which the C library has no name.
_ENOTSUPP = 524
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, _ENOTSUPP)


def _lacks_locks(error: OSError) -> bool:
    """Not every h5py fills in error.errno, but HDF5's text always has the number."""
    number = re.search(r"unable to lock file, errno = (\d+)", str(error))
    return number is not None and int(number[1]) in _NO_LOCKS


@contextlib.contextmanager
def open_to_read(path: Path) -> Iterator[Any]:
    """Without a lock where there are none, but never past the lock of a program that writes."""
    with contextlib.ExitStack() as stack:
        try:
            file = h5py.File(path, "r")
        except OSError as error:
            if not _lacks_locks(error):
                raise
            # Unlike locking=False, this works with every h5py, and whatever the environment says.
            file = h5py.File(stack.enter_context(path.open("rb")), "r")
        yield stack.enter_context(file)
