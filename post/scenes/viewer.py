"""A scene in a PyVista plotter, lettered, and with controls if it is to be a window."""

import os
import sys
from functools import partial
from math import isfinite
from typing import Any

import pyvista
from matplotlib.font_manager import FontProperties, findfont
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkCoordinate, vtkPolyDataMapper2D

from timberfem.geometry.errors import InputError, NotInstalledError
from timberfem.post.outcome import Outcome
from timberfem.post.scenes.build import solved_scene
from timberfem.post.scenes.rendering import rendering_fault
from timberfem.post.scenes.scene import Scene
from timberfem.post.scenes.shots import IN_CONTEXT
from timberfem.post.scenes.stage import Stage
from timberfem.post.scenes.ticks import scale_ticks
from timberfem.post.style import COLOURS, INK, MUTED, RULE, wrapped

_SIZE = (1200, 760)
_NO_WINDOW = (
    "a window needs a display, and there is none here; open the results' report.html in a browser,"
    " or their results.vtu in ParaView"
)


def outcome_plotter(
    title: str, outcome: Outcome, field: str | None = None, magnification: float | None = None
) -> pyvista.Plotter:
    """The solved model in a plotter that has not been shown. The defaults are the report's."""
    scene = solved_scene(title, outcome.solution, outcome.present())
    plotter: pyvista.Plotter = Viewer(scene, field, magnification).plotter
    return plotter


def show_window(scene: Scene) -> None:
    """Open a window with controls, and return when it is closed."""
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise NotInstalledError(_NO_WINDOW)
    if fault := rendering_fault():
        raise NotInstalledError(fault)
    viewer = Viewer(scene)
    if viewer.plotter.ren_win.GetClassName() in ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow"):
        raise NotInstalledError(_NO_WINDOW)
    viewer.add_controls()
    viewer.plotter.show(title=f"timberfem: {wrapped(scene.title, 80, 1)}")


class Viewer:
    """Keeps the colours, shape and lettering in step with what has been chosen."""

    def __init__(
        self, scene: Scene, field: str | None = None, magnification: float | None = None
    ) -> None:
        if field is not None and field not in scene.scales:
            offered = ", ".join(scene.scales) or "none"
            raise InputError(f"{field!r} is not among this result's fields: {offered}", "field")
        if magnification is not None and not (isfinite(magnification) and magnification >= 0):
            raise InputError(f"{magnification} is no factor; give 0 or more", "magnification")
        self.scene, self.field = scene, field or scene.field
        self.magnification = scene.magnification if magnification is None else magnification
        self.roles, self.view = set(IN_CONTEXT), "whole"
        self.aside = 0.0  # the share of the width by which the model stands right of the middle
        self.plotter: Any = pyvista.Plotter(
            window_size=list(_SIZE), theme=pyvista.themes.DocumentTheme()
        )
        self.stage = Stage(self.plotter, scene)
        self.plotter.enable_terrain_style(mouse_wheel_zooms=True, shift_pans=True)
        self.plotter.add_axes(viewport=(0.87, 0.13, 1.0, 0.33), color=INK)
        self.plotter.renderer.AddObserver("StartEvent", lambda *_: self._follow_zoom())
        self._add_panel("head", 0.0, 0.9, 1.0, 1.0)
        self._add_panel("foot", 0.0, 0.0, 1.0, 0.125)
        self._write("title", scene.title, (0.012, 0.955), 19)
        self._look_at("whole")
        self._refresh()

    def add_controls(self) -> None:
        self._add_panel("side", 0.0, 0.125, 0.205, 0.9)
        self.aside = 0.1
        self._look_at(self.view)
        choices = [
            (scale.title, partial(self._choose, name)) for name, scale in self.scene.scales.items()
        ]
        for row, (words, choose) in enumerate(choices):
            place, look = self._control(row, words)
            self.plotter.add_radio_button_widget(
                choose, "field", value=not row, position=place, **look
            )
        present = {layer.role for layer in self.scene.layers}
        switches = [
            (words, roles <= self.roles, partial(self._switch, roles))
            for words, roles in (("Surroundings", {"parts", "scenery"}), ("Loads", {"forces"}))
            if roles & present
        ]
        if "detail" in self.scene.views:
            switches.append(("Close-up", False, partial(self._switch_view)))
        for row, (words, is_on, switch) in enumerate(switches, len(choices) + 1):
            place, look = self._control(row, words)
            self.plotter.add_checkbox_button_widget(switch, value=is_on, position=place, **look)
        if self.scene.magnification:
            self._add_slider()

    def _control(self, row: int, words: str) -> tuple[tuple[int, int], dict[str, Any]]:
        """Write a button's name. Returns its place, from the bottom left corner, and its look."""
        level = _SIZE[1] - 104 - 25 * row
        self._write(f"control {row}", words, (40, level + 2), 14, viewport=False)
        look = {"size": 18, "border_size": 3, "color_on": COLOURS[0], "color_off": "white"}
        return (14, level), look | {"background_color": "#aab4bd"}

    def _add_slider(self) -> None:
        slider = self.plotter.add_slider_widget(
            self._magnify,
            (0.0, 3 * self.scene.magnification),
            value=self.magnification,
            pointa=(0.78, 0.93),
            pointb=(0.98, 0.93),
            color=COLOURS[0],
            interaction_event="always",
            slider_width=0.025,
            tube_width=0.006,
        )
        look = slider.GetRepresentation()
        look.ShowSliderLabelOff()
        look.SetEndCapLength(0.0)
        look.SetSliderLength(0.015)
        look.GetTubeProperty().SetColor(pyvista.Color(RULE).float_rgb)
        self._write("slider", "Magnification", (0.785, 0.96), 14)

    def _choose(self, field: str) -> None:
        self.field = field
        self._refresh()

    def _magnify(self, value: float) -> None:
        step = self.scene.magnification / 20
        self.magnification = round(step * round(value / step), 9)
        self._refresh()

    def _switch(self, roles: set[Any], is_on: bool) -> None:
        self.roles = self.roles | roles if is_on else self.roles - roles
        self._refresh()

    def _switch_view(self, is_close: bool) -> None:
        self._look_at("detail" if is_close else "whole")
        self._refresh()

    def _look_at(self, name: str) -> None:
        self.view, (width, height) = name, self.plotter.window_size
        view = self.scene.views[name]
        pixel = view.pixel((0.9 - 2 * self.aside) * width, 0.68 * height)
        self.stage.aim(view, pixel * height / 2, pixel * self.aside * width)

    def _follow_zoom(self) -> None:
        height = self.plotter.renderer.GetSize()[1] or _SIZE[1]
        self.stage.place(self.magnification, 2 * self.plotter.camera.parallel_scale / height)

    def _refresh(self) -> None:
        scene = self.scene
        self.stage.show_only(self.roles)
        self._follow_zoom()
        shape = scene.deformation(self.magnification)
        self._write("caption", f"{scene.caption.rstrip('.')}. {shape}.", (0.012, 0.92), 15, MUTED)
        entries = scene.legend(self.field, self.roles)
        for row in range(len(scene.layers) + 1):
            symbol, colour, words = entries[row] if row < len(entries) else ("", INK, "")
            across, level = 0.82 - 0.165 * (row // 4), 0.09 - 0.027 * (row % 4)
            self._write(f"symbol {row}", symbol, (across, level), 14, colour)
            self._write(f"meaning {row}", words, (across + 0.018, level), 14)
        if self.field:
            self._add_colour_bar()
            self._label_peak()

    def _add_colour_bar(self) -> None:
        scale, mapper = self.scene.scales[self.field], self.stage.colour_by(self.field)
        if self.plotter.scalar_bars:
            self.plotter.remove_scalar_bar(render=False)
        place = {"position_x": 0.04, "position_y": 0.045, "width": 0.42, "height": 0.055}
        bar = self.plotter.add_scalar_bar(
            self.field, mapper=mapper, n_labels=0, render=False, **place
        )
        bar.SetTitle("")
        (low, high), ticks = scale.limits, scale_ticks(scale)
        for row, (tick, words) in enumerate([*ticks.items(), *[(low, "")] * 10][:10]):
            across = 0.04 + 0.42 * (tick - low) / (high - low)
            text = self._write(f"tick {row}", words, (across, 0.018), 14)
            text.prop.justification_horizontal = "center"
        self._write("scale", scale.label, (0.04, 0.075), 15)

    def _label_peak(self) -> None:
        self.plotter.remove_actor("peak", render=False)
        topic = "detail" if (self.view, self.field) == ("detail", self.scene.field) else self.field
        for label in self.scene.labels:
            if label.topic == topic:
                words = " " + label.text.replace("\n", ", ") + " "
                text = pyvista.Label(f"↙{_inert(words)}", label.placed(self.magnification), size=15)
                _letter(text, 15, INK)
                text.prop.background_color, text.prop.background_opacity = "white", 0.85
                self.plotter.add_actor(text, name="peak", render=False, reset_camera=False)

    def _add_panel(self, name: str, left: float, bottom: float, right: float, top: float) -> None:
        """A white ground for lettering, between fractions of the window."""
        corners = [(left, bottom, 0.0), (right, bottom, 0.0), (right, top, 0.0), (left, top, 0.0)]
        fractions, mapper, panel = vtkCoordinate(), vtkPolyDataMapper2D(), vtkActor2D()
        fractions.SetCoordinateSystemToNormalizedViewport()
        mapper.SetInputData(pyvista.Quadrilateral(corners))
        mapper.SetTransformCoordinate(fractions)
        panel.SetMapper(mapper)
        self.plotter.add_actor(panel, name=name, render=False, reset_camera=False)

    def _write(
        self, name: str, words: str, place: Any, size: int, colour: Any = INK, viewport: bool = True
    ) -> Any:
        text = self.plotter.actors.get(name)
        if text is None:
            text = pyvista.Text()
            if viewport:
                text.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
            self.plotter.add_actor(text, name=name, render=False, reset_camera=False)
        text.input, text.position = _inert(words), place
        _letter(text, size, colour)
        return text


def _letter(text: Any, size: int, colour: Any) -> None:
    """VTK's own fonts lack the signs that units and legends need."""
    text.prop.set_font_file(str(findfont(FontProperties(family=["DejaVu Sans"]))))
    text.prop.font_size, text.prop.color = size, colour


def _inert(words: str) -> str:
    """One line that VTK will not read as mathematics or as a table."""
    return wrapped(words, 110, 1).replace("$", r"\$").replace("|", "¦")
