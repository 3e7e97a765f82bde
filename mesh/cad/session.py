"""gmsh's state is global, so all use of it goes through one context manager."""

import ctypes
import errno
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from timberfem.geometry.errors import InputError, NotInstalledError

Gmsh = Any  # the module, which has no types

# The Debian packages that hold the libraries which gmsh's wheel links to but does not carry.
SYSTEM_PACKAGES = (
    "libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libxrender1 libxfixes3"
    " libfontconfig1 libgomp1"
)
_LOCK = threading.Lock()


class GmshError(InputError):
    """gmsh could not build or mesh a shape."""


def load_gmsh() -> Gmsh:
    """The gmsh module, or a `NotInstalledError` that says how to get it."""
    try:
        import gmsh
    except ImportError as error:
        raise NotInstalledError(
            f"this export needs gmsh, which is missing ({error}); run: pip install gmsh"
        ) from error
    except OSError as error:
        raise NotInstalledError(
            f"this export needs gmsh, which cannot load its system libraries ({error}); on Debian"
            f" or Ubuntu run: sudo apt-get install {SYSTEM_PACKAGES}"
        ) from error
    return gmsh


@contextmanager
def gmsh_session() -> Iterator[Gmsh]:
    """The gmsh module, silent and with an empty model. Threads take turns; it does not nest.

    A failure inside gmsh comes out as a `GmshError`.
    """
    gmsh = load_gmsh()
    with _LOCK:
        if gmsh.isInitialized():
            raise InputError("gmsh is in use already; call gmsh.finalize() before exporting")
        # gmsh's own signal handler works only on the main thread.
        with _broken_pipes_kept():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            yield gmsh
        except Exception as error:
            if type(error) is Exception:  # the only type that gmsh raises
                raise GmshError(f"gmsh failed: {error}") from error
            raise
        finally:
            gmsh.finalize()


def write_whole(gmsh: Gmsh, path: Path, ending: str) -> None:
    """Write the model. gmsh does not notice a full disk, so the file's ending is checked."""
    gmsh.write(str(path))
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 100, 0))
        if not file.read().rstrip().endswith(ending.encode()):
            raise OSError(errno.ENOSPC, f"{path.name} was cut short")


@contextmanager
def _broken_pipes_kept() -> Iterator[None]:
    """Undo gmsh's reset of SIGPIPE, after which writing to a dead child would kill this process.

    It goes through Python's C interface, as `signal.signal` works only on the main thread.
    """
    number = getattr(signal, "SIGPIPE", signal.SIGINT)  # Windows has no SIGPIPE
    handler = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))(
        number
    )
    try:
        yield
    finally:
        ctypes.pythonapi.PyOS_setsig(number, ctypes.c_void_p(handler))


@contextmanager
def muted() -> Iterator[None]:
    """Discard what OpenCASCADE prints on standard output, which no option of gmsh stops."""
    sys.stdout.flush()
    kept, sink = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(sink, 1)
    try:
        yield
    finally:
        with suppress(OSError, TypeError):  # Windows has no such handle on the C library
            ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)
        os.close(sink)
