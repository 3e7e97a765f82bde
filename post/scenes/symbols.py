"""Supports, springs, bodies, slack cables, loads and reactions, as symbols of a steady size."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from timberfem.geometry.space import Floats, Ints, point, unit
from timberfem.mesh.model import GROUND, LineModel
from timberfem.post.quantities import show
from timberfem.post.scenes.scene import Colour, Label, Layer, Role, joined
from timberfem.post.scenes.shapes import at_least, revolved, rods
from timberfem.solvers.internal import along_beams
from timberfem.solvers.solution import Solution

_MOST_ARROWS = 130
_LONGEST_ARROW, _SHORTEST_ARROW = 58.0, 22.0  # pixels

# Outlines to revolve, in pixels: (distance back from the point, radius).
Outline = Sequence[tuple[float, float]]
_PLATE: Outline = ((-0.6, 0), (-0.6, 11), (4, 11), (4, 0))
_CONE: Outline = ((0, 0), (14, 8), (14, 0))
_ROLLER: Outline = ((0, 0), (9, 6), (9, 0.5), (13, 0.5), (13, 8), (15, 8), (15, 0))
_COIL: Outline = ((0, 0), *((3.0 * turn, 6 if turn % 2 else 1) for turn in range(1, 8)), (24, 0))
_BALL: Outline = tuple((-9 * np.cos(a), 9 * np.sin(a)) for a in np.linspace(0, np.pi, 11))


def mark_layers(model: LineModel, displacement: Floats) -> tuple[Layer, ...]:
    """What holds and ties the structure besides its members.

    Where there are solid parts, springs and bodies only stand for those and for the water.
    """
    structure, points = model.structure, model.points
    centres = np.array([model.node_of[body.centre] for body in structure.bodies], dtype=np.intp)
    supported = np.array([model.node_of[joint] for joint in structure.supports], dtype=np.intp)
    springs = model.spring_nodes
    if structure.parts:
        supported, centres, springs = np.setdiff1d(supported, centres), centres[:0], springs[:0]
    fixed, pinned = model.fixed[supported].all(axis=1), model.fixed[supported, :3].all(axis=1)
    grounded, inward = springs[:, 0] == GROUND, _inward(model)
    upward = np.where(inward[:, 2:] < -0.5, -1.0, 1.0) * (0.0, 0.0, 1.0)
    inward = np.where(inward.any(axis=1, keepdims=True), inward, upward)
    size = 0.5 if len(supported) + grounded.sum() > 40 else 1.0
    layers: list[Layer] = []
    for legend, nodes, outline, sides, colour, directions in (
        ("■ fixed support", supported[fixed], _PLATE, 4, (72, 80, 88), inward),
        ("▲ pinned support", supported[pinned & ~fixed], _CONE, 12, (92, 102, 112), upward),
        ("▲ sliding support", supported[~pinned], _ROLLER, 12, (190, 160, 100), upward),
        ("≣ spring to ground", np.unique(springs[grounded, 1]), _COIL, 12, (150, 110, 70), upward),
        ("● mass or rigid body", centres, _BALL, 16, (170, 100, 70), upward),
    ):
        outlines = np.tile(size * np.array(outline), (len(nodes), 1, 1))
        shapes = revolved(points[nodes], displacement[nodes], directions[nodes], outlines, sides)
        if outline in (_PLATE, _BALL):  # or a stout beam would hide them
            shapes = at_least(shapes, _thickest(model)[nodes] / (6.5 * size))
        layers += _dressed([shapes], "marks", colour, legend)
    carried = np.flatnonzero(np.isin(model.carrier, centres))
    links = np.vstack([springs[~grounded], np.column_stack([model.carrier[carried], carried])])
    links = links[(points[links[:, 0]] != points[links[:, 1]]).any(axis=1)]
    lines = rods(points[links], displacement[links], 0.8)
    return (*layers, *_dressed([lines], "marks", (70, 70, 70), "— spring or rigid link"))


def slack_layers(ends: Floats, motion: Floats, size: float) -> tuple[Layer, ...]:
    """Slack cables as dashed lines, from their ends' places and motions, (cables, 2, 3)."""
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    dashes = np.ceil(lengths / max(size / 90, lengths.sum() / 3000)).astype(np.intp)
    cable, middle = _spread(dashes)
    place = (middle[:, None] + np.outer(0.3 / dashes[cable], (-1, 1)))[..., None]
    at, moved = (x[cable, :1] * (1 - place) + x[cable, 1:] * place for x in (ends, motion))
    return _dressed([rods(at, moved, 1.2)], "marks", (214, 84, 164), "╍ slack cable")


def force_layers(solution: Solution) -> tuple[tuple[Layer, ...], tuple[Label, ...]]:
    """Arrows for the loads and the reactions, and labels with the sizes of the chief ones."""
    model, nodal, reactions = solution.model, solution.loads.nodal, _reactions(solution)
    span_places, span_motion, span_forces = _span_loads(solution)
    lever = np.repeat((1.0, model.size), 3)
    largest = max(
        np.abs(np.vstack([nodal, reactions]) / lever).max(), np.abs(span_forces).max(initial=0.0)
    )
    nodal, reactions = (
        np.where(np.abs(x) > 1e-5 * largest * lever, x, 0.0) for x in (nodal, reactions)
    )
    nodes = model.points, solution.displacement, _inward(model)
    spans = span_places, span_motion, np.zeros_like(span_forces)
    places, motion, inward = (np.vstack(both) for both in zip(nodes, spans, strict=True))
    loads = [
        _arrows(places, motion, inward, np.vstack([nodal[:, :3], span_forces]), gap=7),
        _curled_arrows(*nodes[:2], nodal[:, 3:], 19),
    ]
    held = [
        _arrows(*nodes, reactions[:, :3], gap=17),
        _curled_arrows(*nodes[:2], reactions[:, 3:], 27),
    ]
    labels = [*_labels(solution, reactions, "reaction", 4, 0.0)]
    if np.abs(nodal / lever).max() > 3 * np.abs(span_forces).max(initial=0.0):
        labels += _labels(solution, nodal, "load", 3, 0.2)
    layers = _dressed(loads, "forces", (213, 94, 0), "➔ load")
    return layers + _dressed(held, "forces", (0, 114, 178), "➔ reaction"), tuple(labels)


def _labels(
    solution: Solution, actions: Floats, word: str, most: int, share: float
) -> Iterator[Label]:
    """The sizes of the actions on a few nodes; if many are loaded, of the largest reaction alone."""
    model = solution.model
    forces, moments = (np.linalg.norm(part, axis=1) for part in np.hsplit(actions, 2))
    sizes = forces + moments / model.size
    nodes = np.flatnonzero(sizes > share * sizes.max())
    crowded = len(nodes) > most
    if crowded and share:
        return  # a spread load's share at one node depends only on the mesh
    for node in [int(sizes.argmax())] if crowded else nodes.tolist():
        amounts = [
            show(size, u) for size, u in ((forces[node], "N"), (moments[node], "Nm")) if size
        ]
        joint = f" at {list(model.node_of)[node]}" if node < len(model.node_of) else ""
        text = f"{', '.join(amounts)}\n{f'largest {word}' if crowded else word + joint}"
        yield Label("forces", text, point(model.points[node]), point(solution.displacement[node]))


def _reactions(solution: Solution) -> Floats:
    """From supports and grounded springs, but not from what holds a plane model in its plane."""
    model = solution.model
    reactions = np.zeros_like(solution.reactions)
    supported = [model.node_of[joint] for joint in model.structure.supports]
    reactions[supported] = solution.reactions[supported]
    for spring, force in zip(model.structure.springs, solution.spring_force, strict=True):
        if spring.other is None:
            node, along = (
                model.node_of[spring.joint],
                slice(3, 6) if spring.rotational else slice(3),
            )
            reactions[node, along] -= force * unit(np.array(spring.direction))
    return reactions


def _span_loads(solution: Solution) -> tuple[Floats, Floats, Floats]:
    """Span loads gathered at evenly spread points: their places, motions and forces."""
    model, span = solution.model, solution.loads.span
    spacing = model.size / 45
    counts = np.ceil(model.beams.length / spacing).astype(np.intp) * span.any(axis=(1, 2))
    beam, place = _spread(counts)
    stations = along_beams(solution, np.linspace(0.0, 1.0, 9)).displacement if len(beam) else span

    def between(values: Floats) -> Floats:
        steps = place * (values.shape[1] - 1)
        before, share = steps.astype(np.intp), (steps % 1)[:, None]
        blend: Floats = values[beam, before] * (1 - share) + values[beam, before + 1] * share
        return blend

    return between(model.points[model.beams.nodes]), between(stations), between(span) * spacing


def _spread(counts: Ints) -> tuple[Ints, Floats]:
    """For lines cut into so many equal pieces: each piece's line, and its middle as a fraction."""
    line = np.repeat(np.arange(len(counts)), counts)
    return line, (np.arange(len(line)) - (np.cumsum(counts) - counts)[line] + 0.5) / counts[line]


def _arrows(places: Floats, motion: Floats, inward: Floats, forces: Floats, gap: float) -> Layer:
    """Arrows that end `gap` pixels short of their points, or start there if members are in the way."""
    shown, shares, weight = _thinned(places, forces)
    outline = weight * np.array(((0, 0), (13, 5.5), (13, 1.7), (0, 1.7), (0, 0)))
    outlines = np.tile(outline, (len(shown), 1, 1))
    lengths = np.maximum(_LONGEST_ARROW * weight**0.5 * shares, _SHORTEST_ARROW * weight)
    outlines[:, -2:, 0] = lengths[:, None]
    pulls = (unit(forces[shown]) * inward[shown]).sum(axis=1) < -0.3
    outlines[..., 0] += np.where(pulls, -lengths - gap, gap)[:, None]
    return revolved(places[shown], motion[shown], forces[shown], outlines, 8)


def _curled_arrows(places: Floats, motion: Floats, moments: Floats, curl: float) -> Layer:
    shown, _, weight = _thinned(places, moments)
    shaft = [(back, 1.4) for back in np.linspace(11, 4.5 * curl, 14)]
    outlines = np.tile(weight * np.array([(0, 0), (11, 4.5), *shaft]), (len(shown), 1, 1))
    return revolved(places[shown], motion[shown], moments[shown], outlines, 8, weight * curl)


def _thinned(places: Floats, actions: Floats) -> tuple[Ints, Floats, float]:
    """Which actions to draw, their shares of the largest, and how boldly.

    Of a crowd, only the largest in each neighbourhood is drawn.
    """
    sizes = np.linalg.norm(actions, axis=1)
    shown = np.flatnonzero(sizes > 0.03 * sizes.max())
    shown = shown[np.argsort(-sizes[shown], kind="stable")]
    cell = (float(np.linalg.norm(np.ptp(places, axis=0))) or 1.0) / 400
    while len(shown) > _MOST_ARROWS:
        cells = np.floor((places[shown] - places.min(axis=0)) / cell)
        shown, cell = shown[np.sort(np.unique(cells, axis=0, return_index=True)[1])], 1.3 * cell
    return shown, sizes[shown] / (sizes.max() or 1.0), 1.0 if len(shown) < 12 else 0.62


def _dressed(shapes: list[Layer], role: Role, colour: Colour, legend: str) -> tuple[Layer, ...]:
    """The shapes as one layer. `legend` starts with the symbol that stands for them."""
    symbol, words = legend.split(" ", 1)
    paint = np.array(colour, dtype=np.uint8)
    return tuple(
        replace(layer, role=role, symbol=symbol, legend=words, colours=layer.colours + paint)
        for layer in joined(shapes)
    )


def _inward(model: LineModel) -> Floats:
    """At each node, the way in which its members lead off; zero if they lead all ways."""
    nodes = np.vstack([model.beams.nodes, model.bars.nodes])
    chords = unit(np.diff(model.points[nodes], axis=1)[:, 0])
    total = np.zeros_like(model.points)
    np.add.at(total, nodes, np.stack([chords, -chords], axis=1))
    lengths = np.linalg.norm(total, axis=1, keepdims=True)
    return np.where(lengths > 0.5, total / np.maximum(lengths, 0.5), 0.0)


def _thickest(model: LineModel) -> Floats:
    """At each node, half the diagonal of the largest beam."""
    reach = [np.linalg.norm(s.profile.rings(4)[0], axis=1).max() for s, _ in model.beams.makes]
    thickest = np.zeros(len(model.points))
    np.maximum.at(thickest, model.beams.nodes, np.array(reach)[model.beams.make, None])
    return thickest
