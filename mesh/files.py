"""Write files so that a failure leaves the earlier ones whole."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from timberfem.geometry.errors import InputError


@contextmanager
def staged(folder: Path, stale: Iterable[str] = (), last: str = "") -> Iterator[Path]:
    """A scratch folder whose files and subfolders move into `folder` if the block succeeds.

    The entries named in `stale` are then removed, unless the block wrote them again. The entry
    named `last` vouches for the others: the old one goes first and the new one arrives last.
    If the move is interrupted, the earlier entries are put back.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as scratch:
            new, old = Path(scratch, "new"), Path(scratch, "old")
            new.mkdir()
            old.mkdir()
            yield new
            _swap(folder, new, old, stale, last)
    except OSError as error:
        raise InputError(
            f"cannot write to {folder}: {error.strerror or error}; free some space, or choose"
            " another folder with -o"
        ) from error


def _swap(folder: Path, new: Path, old: Path, stale: Iterable[str], last: str) -> None:
    written = sorted((entry.name for entry in new.iterdir()), key=lambda name: name == last)
    try:
        for name in sorted({*written, *stale}, key=lambda name: name != last):
            if (folder / name).exists():
                (folder / name).rename(old / name)
        for name in written:
            (new / name).rename(folder / name)
    except BaseException:
        for name in written:
            if not (new / name).exists():
                shutil.move(folder / name, new / name)
        for entry in old.iterdir():
            entry.rename(folder / entry.name)
        raise
