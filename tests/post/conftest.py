import pytest


@pytest.fixture
def no_rendering(monkeypatch):
    """Let VTK try only a window on a display, and give it none: it then crashes its process."""
    monkeypatch.setenv("VTK_DEFAULT_OPENGL_WINDOW", "vtkXOpenGLRenderWindow")
    monkeypatch.delenv("DISPLAY", raising=False)
