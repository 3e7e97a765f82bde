"""From a solved case to its scenes."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from timberfem.geometry.space import ORIGIN, Floats, point
from timberfem.mesh.model import LineModel
from timberfem.post.fields import slack_cables
from timberfem.post.outcome import Animation, Presentation
from timberfem.post.scenes.cameras import best_direction, close_up, framed
from timberfem.post.scenes.members import (
    Painted,
    Peak,
    field_scale,
    member_layers,
    moving_members,
    peak,
    solved_members,
)
from timberfem.post.scenes.parts import Scenery, scenery
from timberfem.post.scenes.scene import Layer, Movie, Scale, Scene, View
from timberfem.post.scenes.symbols import force_layers, mark_layers, slack_layers
from timberfem.post.scenes.ticks import round_down
from timberfem.solvers.solution import Solution

_VISIBLE_SHARE = 0.06  # of the model's size, for the largest displacement as drawn
_VISIBLE_SLOPE = 0.22  # for the steepest member as drawn


def solved_scene(
    title: str, solution: Solution, presentation: Presentation, parts: Scenery | None = None
) -> Scene:
    """The scene of a state of equilibrium; of its first mode, if it has no load."""
    model = solution.model
    parts = parts or scenery(model.structure.parts)
    is_loaded = (
        solution.displacement.any() or solution.beam_ends.any() or solution.bar_tension.any()
    )
    if presentation.animations and not is_loaded:
        return moving_scene(title, model, presentation.animations[0], parts).scene
    sets = solved_members(solution, presentation)
    slack = model.bars.nodes[slack_cables(solution)]
    arrows, labels = force_layers(solution)
    magnification = _magnification(model, sets, solution.displacement)
    if magnification:
        magnification = presentation.magnification or max(magnification, 1.0)
    layers = (
        *member_layers(model, sets, ghost=magnification > 0),
        *parts.moved(model, np.hstack([solution.displacement, solution.rotation]), solution.large),
        *slack_layers(model.points[slack], solution.displacement[slack], model.size),
        *mark_layers(model, solution.displacement),
        *arrows,
    )
    blank = Scene(title, presentation.caption, ORIGIN, magnification, layers, {}, labels, {})
    return _finished(blank, model, sets, presentation.field)


def moving_scene(title: str, model: LineModel, animation: Animation, parts: Scenery) -> Movie:
    """An animation, whose cycle starts at the instant when the structure has moved most."""
    cycle = animation.cosine + 1j * (0.0 if animation.sine is None else animation.sine)
    cycle = cycle * np.exp(-0.5j * np.angle((cycle[:, :3] ** 2).sum()))

    def layers(sets: tuple[Painted, ...], motion: Floats) -> tuple[Layer, ...]:
        moved = parts.moved(model, motion, large=False)
        return (*member_layers(model, sets, True), *moved, *mark_layers(model, motion[:, :3]))

    sets = moving_members(model, cycle.real)
    factor = _magnification(model, sets, cycle.real[:, :3])
    factor = max(factor, 1.0) if animation.to_scale and factor else factor
    scene = Scene(title, animation.title, ORIGIN, factor, layers(sets, cycle.real), {}, (), {})
    scene = _finished(replace(scene, to_scale=animation.to_scale), model, sets, "displacement", -1)
    if animation.sine is None:
        return Movie(animation.name, scene)
    later = layers(moving_members(model, cycle.imag), cycle.imag)
    return Movie(animation.name, scene, tuple(layer.motion for layer in later))


def _finished(
    scene: Scene, model: LineModel, sets: tuple[Painted, ...], chief: str, swing: int = 1
) -> Scene:
    """A scene with its scales, labels and views, and moved to its own origin.

    The views also take in the motion times `swing`.
    """
    peaks = _peaks(model, sets, chief)
    scales = {name: _scale(sets, name, scene.to_scale) for name in peaks}
    labels = [top.label(model, name, scales[name]) for name, top in peaks.items()]
    origin = model.points.mean(axis=0)
    labels = [
        replace(label, point=point(label.point - origin))
        for label in (*(labels if scene.to_scale else ()), *scene.labels)
    ]
    layers = tuple(replace(layer, points=layer.points - origin) for layer in scene.layers)
    scene = replace(scene, origin=point(origin), layers=layers, scales=scales, labels=tuple(labels))
    scene = replace(scene, views=_views(scene, model.points - origin, swing))
    return _with_close_up(scene, model, peaks[scene.field]) if peaks and swing > 0 else scene


def _peaks(model: LineModel, sets: tuple[Painted, ...], chief: str) -> dict[str, Peak]:
    """The fields that hold more than round-off, the chief one first."""
    found = {name: peak(sets, name) for name in dict.fromkeys([chief, *sets[0].values])}
    peaks = {name: top for name, top in found.items() if top}
    lever = {"tension": model.size, "moment": 1.0}
    moments = {name: abs(peaks[name].value) * lever[name] for name in lever if name in peaks}
    floor_ = 1e-8 * max(moments.values(), default=0.0)
    return {name: top for name, top in peaks.items() if moments.get(name, np.inf) > floor_}


def _scale(sets: tuple[Painted, ...], field: str, to_scale: bool) -> Scale:
    scale = field_scale(field, np.concatenate([p.values[field][p.drawn].ravel() for p in sets]))
    return scale if to_scale else replace(scale, title="Relative displacement", unit="")


def _magnification(model: LineModel, sets: Iterable[Painted], displacement: Floats) -> float:
    """The factor that makes the deformation plain without making it grotesque; 0 if it is none."""
    largest, steepest = float(np.linalg.norm(displacement, axis=1).max()), 1e-300
    for painted in sets:
        motion, centre = painted.spine.motion[painted.drawn], painted.spine.centre[painted.drawn]
        largest = max(largest, np.linalg.norm(motion, axis=2).max(initial=0.0))
        moves = np.linalg.norm(motion - motion[:, :1], axis=2).max(axis=1, initial=0.0)
        lengths = np.linalg.norm(centre[:, -1] - centre[:, 0], axis=1)
        steepest = max(steepest, (moves / np.maximum(lengths, model.size / 200)).max(initial=0.0))
    if largest < 1e-12 * model.size:
        return 0.0
    return round_down(1.4 * min(_VISIBLE_SHARE * model.size / largest, _VISIBLE_SLOPE / steepest))


def _views(scene: Scene, nodes: Floats, swing: int) -> dict[str, View]:
    def cloud(*roles: str) -> list[Floats]:
        layers = [layer for layer in scene.layers if layer.role in roles]
        return [x.placed(way * scene.magnification) for x in layers for way in (1, swing)]

    bare = np.vstack([nodes, *cloud("members", "marks")])
    whole = np.vstack([bare, *cloud("parts")])
    marked = [label for label in scene.labels if label.topic == scene.field]
    toward = best_direction(whole, marked[0].placed(0) if marked else whole.mean(axis=0))
    close, wide = framed(whole, toward), framed(np.vstack([whole, *cloud("scenery")]), toward)
    # Scenery is shown whole, unless the structure would be lost in it.
    fits = wide.pixel(16, 9) < 1.4 * close.pixel(16, 9)
    return {"whole": wide if fits else close, "bare": framed(bare, toward)}


def _with_close_up(scene: Scene, model: LineModel, top: Peak) -> Scene:
    """Add a view of the chief field's peak, near enough to show the real sections."""
    spine, whole = top.painted.spine, scene.views["whole"]
    elements, extent = spine.elements, max(whole.width, 1.8 * whole.height)
    outline = elements.makes[elements.make[top.element]][0].profile.rings(4)[0]
    girth, length = float(np.ptp(outline, axis=0).max()), float(elements.length[top.element])
    size = min(max(22 * girth, min(4 * length, 0.08 * extent)), 0.45 * extent)
    label = replace(next(x for x in scene.labels if x.topic == scene.field), topic="detail")
    if elements is model.bars and length > 0.4 * size:
        # One long, even bar shows nothing: look at the end where more members meet.
        joined = np.concatenate([model.beams.nodes, model.bars.nodes])
        first, last = ((joined == node).sum() for node in elements.nodes[top.element])
        shares = np.array([1 - 0.15 * size / length, 0.15 * size / length])[
            :: 1 if first >= last else -1
        ]
        place, motion = shares @ spine.centre[top.element], shares @ spine.motion[top.element]
        label = replace(label, point=point(place - scene.origin), motion=point(motion))
    inward = np.zeros(3)
    if elements is model.beams:
        member = spine.centre[elements.member == elements.member[top.element]]
        inward = member.mean(axis=(0, 1)) - scene.origin - label.point
        inward *= min(1.0, 0.14 * size / (np.linalg.norm(inward) or 1.0))
    detail = close_up(whole, label.placed(scene.magnification) + inward, size)
    return replace(scene, views={**scene.views, "detail": detail}, labels=(*scene.labels, label))
