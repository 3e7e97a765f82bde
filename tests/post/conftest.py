import pytest


@pytest.fixture
def no_rendering(monkeypatch, tmp_path_factory):
    """No display, and empty files in place of the off-screen OpenGL libraries."""
    folder = tmp_path_factory.mktemp("libraries")
    for name in ("libEGL.so", "libOSMesa.so"):
        for version in ("", ".1", ".6", ".8"):
            (folder / f"{name}{version}").touch()
    monkeypatch.setenv("LD_LIBRARY_PATH", str(folder), prepend=":")
    monkeypatch.delenv("DISPLAY", raising=False)
