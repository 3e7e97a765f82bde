"""An animation as a ParaView series: NAME.pvd, and its frames in the folder NAME."""

from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement

import meshio
import numpy as np

from timberfem.post.scenes.scene import Movie, joined

_FRAMES = 12


def save_series(movie: Movie, folder: Path) -> None:
    """The members and parts, moved as in the GIF. The time of a frame is its phase in degrees."""
    scene = movie.scene
    pixel = scene.views["whole"].pixel(900, 550)
    key = "displacement_m" if scene.to_scale else "relative_displacement"
    is_far = np.abs(scene.origin).max() > 1e5 * pixel  # as at map coordinates
    precision = np.float64 if is_far else np.float32
    root = Element("VTKFile", type="Collection", version="0.1")
    collection = SubElement(root, "Collection")
    (folder / movie.name).mkdir()
    for frame, phase in enumerate(np.linspace(0.0, 360.0, _FRAMES, endpoint=False)):
        layers = movie.layers_at(np.radians(phase))
        for surface in joined([x for x in layers if x.role in ("members", "parts", "marks")]):
            points = surface.placed(scene.magnification, pixel) + scene.origin
            cells = [("triangle", surface.triangles.astype(np.int32))]
            name = f"{movie.name}/{frame:02}.vtu"
            mesh = meshio.Mesh(
                points.astype(precision), cells, {key: surface.motion.astype(np.float32)}
            )
            meshio.vtu.write(folder / name, mesh)
            SubElement(collection, "DataSet", timestep=f"{phase:g}", file=name)
    ElementTree(root).write(folder / f"{movie.name}.pvd", encoding="utf-8", xml_declaration=True)
