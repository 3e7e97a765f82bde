import errno
from pathlib import Path

import pytest

from timberfem.geometry.errors import InputError
from timberfem.mesh.files import staged


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.fixture
def folder(tmp_path):
    for name in ("a", "b", "mine"):
        (tmp_path / name).write_text("old")
    return tmp_path


def write(folder, fault=None):
    with staged(folder, stale=["b"], last="a") as scratch:
        (scratch / "a").write_text("new")
        (scratch / "c").write_text("new")
        if fault:
            raise fault


def test_new_files_replace_old_and_stale_ones(folder):
    write(folder)
    assert contents(folder) == {"a": "new", "c": "new", "mine": "old"}


def test_full_disk_keeps_the_old_files(folder):
    before = contents(folder)
    with pytest.raises(InputError, match="No space left"):
        write(folder, OSError(errno.ENOSPC, "No space left on device"))
    assert contents(folder) == before


@pytest.mark.parametrize("moves", range(4))
def test_interruption_at_any_move_keeps_the_old_files(folder, monkeypatch, moves):
    before, rename, count = contents(folder), Path.rename, iter(range(100))

    def interrupted(path, target):
        if next(count) == moves:
            raise KeyboardInterrupt
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write(folder)
    assert contents(folder) == before


def test_folder_that_cannot_be_made(folder):
    with pytest.raises(InputError, match="cannot write"):
        write(folder / "a" / "inside")
