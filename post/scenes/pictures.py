"""Pictures and animations of a scene: VTK draws the solids, and matplotlib all the lettering."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyvista
from PIL import Image

from timberfem.post.scenes.lettering import Sheet, lettered
from timberfem.post.scenes.scene import Movie, Scene
from timberfem.post.scenes.shots import IN_CONTEXT, Shot, shots
from timberfem.post.scenes.stage import Stage

_FRAMES, _FRAME_MILLISECONDS = 16, 90
_OVERSIZE = 1.5  # drawn so much too large and then shrunk, which smooths the edges


@contextmanager
def off_screen() -> Iterator[Any]:
    plotter: Any = pyvista.Plotter(off_screen=True, theme=pyvista.themes.DocumentTheme())
    try:
        plotter.disable_anti_aliasing()
        yield plotter
    finally:
        plotter.close()


def save_pictures(plotter: Any, scene: Scene, folder: Path) -> None:
    stage = Stage(plotter, scene)
    for shot in shots(scene):
        sheet = Sheet.of(scene.views[shot.view], 1.6, margin=84 if "forces" in shot.roles else 40)
        picture(stage, shot, sheet).save(folder / f"{shot.name}.png", compress_level=4)


def picture(stage: Stage, shot: Shot, sheet: Sheet) -> Image.Image:
    _set_up(stage, shot, sheet)
    drawing = _drawing(stage.plotter, sheet)
    return _page(drawing, lettered(stage.scene, shot, sheet, drawing), sheet)


def save_gif(plotter: Any, movie: Movie, folder: Path) -> None:
    scene, stage = movie.scene, Stage(plotter, movie.scene)
    shot = Shot(movie.name, scene.caption, "", "whole", scene.field, IN_CONTEXT, "")
    sheet = Sheet.of(scene.views["whole"], 1.1, margin=24, width=620)
    _set_up(stage, shot, sheet)
    drawings = []
    # A standing motion comes back the way that it went.
    for frame in range(_FRAMES if movie.later else _FRAMES // 2 + 1):
        stage.place(scene.magnification, sheet.pixel, movie.layers_at(2 * np.pi * frame / _FRAMES))
        drawings.append(_drawing(plotter, sheet))
    lettering = lettered(scene, shot, sheet, drawings[0])
    pages = [_page(drawing, lettering, sheet) for drawing in drawings]
    palette = pages[0].quantize(255, Image.Quantize.FASTOCTREE, kmeans=1)
    frames = [page.quantize(palette=palette, dither=Image.Dither.NONE) for page in pages]
    frames += [] if movie.later else frames[-2:0:-1]
    frames[0].save(
        folder / f"{movie.name}.gif",
        save_all=True,
        append_images=frames[1:],
        duration=_FRAME_MILLISECONDS,
        loop=0,
        optimize=False,
    )


def _set_up(stage: Stage, shot: Shot, sheet: Sheet) -> None:
    stage.plotter.suppress_rendering = True  # or each change draws a picture
    stage.plotter.window_size = [round(_OVERSIZE * side) for side in sheet.drawing_size]
    stage.colour_by(shot.field)
    stage.show_only(shot.roles)
    stage.aim(sheet.view, sheet.pixel * sheet.window / 2)
    stage.place(stage.scene.magnification, sheet.pixel)
    stage.plotter.suppress_rendering = False


def _drawing(plotter: Any, sheet: Sheet) -> Image.Image:
    plotter.render()
    image = Image.fromarray(np.asarray(plotter.screenshot(return_img=True)))
    return image.resize(sheet.drawing_size, Image.Resampling.HAMMING)


def _page(drawing: Image.Image, lettering: Image.Image, sheet: Sheet) -> Image.Image:
    page = Image.new("RGB", lettering.size, "white")
    page.paste(drawing, sheet.corner)
    page.paste(lettering, mask=lettering)
    return page
