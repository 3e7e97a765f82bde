"""Supports, springs, rigid bodies, loads and reactions, as symbols of a steady size on screen."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from timberfem.geometry.space import Floats, Ints, local_axes, point, unit
from timberfem.mesh.model import GROUND, LineModel
from timberfem.post.quantities import show
from timberfem.post.scenes.scene import Colour, Label, Layer, Role, joined, plain_layer
from timberfem.solvers.internal import along_beams
from timberfem.solvers.solution import Solution

_LOAD: Colour = (213, 94, 0)
_REACTION: Colour = (0, 114, 178)
_SLACK: Colour = (204, 80, 160)
_MOST_ARROWS = 130
_LONGEST_ARROW, _SHORTEST_ARROW = 58.0, 22.0  # pixels

# Outlines to revolve, in pixels: (distance back from the point, radius).
Outline = Sequence[tuple[float, float]]
_PLATE: Outline = ((0, 0), (0, 11), (5, 11), (5, 0))
_CONE: Outline = ((0, 0), (14, 8), (14, 0))
_ROLLER: Outline = ((0, 0), (9, 6), (9, 0.5), (13, 0.5), (13, 8), (15, 8), (15, 0))
_COIL: Outline = ((0, 0), *((2.0 * turn, 5 if turn % 2 else 1) for turn in range(1, 8)), (16, 0))
_BALL: Outline = tuple((-7 * np.cos(a), 7 * np.sin(a)) for a in np.linspace(0, np.pi, 9))


def mark_layers(model: LineModel, displacement: Floats) -> tuple[Layer, ...]:
    """What holds and ties the structure besides its members."""
    structure, points = model.structure, model.points
    supported = np.array([model.node_of[joint] for joint in structure.supports], dtype=np.intp)
    held = model.fixed[supported]
    fixed, pinned = held.all(axis=1), held[:, :3].all(axis=1)
    grounded = model.spring_nodes[:, 0] == GROUND
    inward = _inward(model)
    upward = np.where(inward[:, 2:] < -0.5, -1.0, 1.0) * (0.0, 0.0, 1.0)
    inward = np.where(inward.any(axis=1, keepdims=True), inward, upward)
    dressed = {model.carrier[model.node_of[j]] for p in structure.parts for j in p.follows}
    bare = np.setdiff1d([model.node_of[body.centre] for body in structure.bodies], list(dressed))
    sprung = np.setdiff1d(
        model.spring_nodes[grounded, 1], np.flatnonzero(np.isin(model.carrier, list(dressed)))
    )
    size = 0.45 if len(supported) > 40 else 1.0
    layers: list[Layer] = []
    for legend, nodes, outline, sides, colour, directions in (
        ("■ fixed support", supported[fixed], _PLATE, 4, (52, 60, 68), inward),
        ("▲ pinned support", supported[pinned & ~fixed], _CONE, 12, (92, 102, 112), upward),
        ("▲ sliding support", supported[~pinned], _ROLLER, 12, (168, 150, 120), upward),
        ("◆ spring to ground", sprung, _COIL, 12, (0, 158, 115), upward),
        ("● rigid body", bare.astype(np.intp), _BALL, 12, (120, 84, 60), upward),
    ):
        outlines = np.tile(size * np.array(outline), (len(nodes), 1, 1))
        shape = _revolved(points[nodes], displacement[nodes], directions[nodes], outlines, sides)
        if outline is _PLATE:
            shape = _at_least(shape, 1.7 * _thickest(model)[nodes] / (11 * size))
        layers += _dressed([shape], "marks", colour, legend)
    carried = np.flatnonzero(np.isin(model.carrier, bare))
    links = np.vstack([model.spring_nodes[~grounded], np.c_[model.carrier[carried], carried]])
    rods = _rods(points[links], displacement[links], 0.8)
    return (*layers, *_dressed([rods], "marks", (70, 70, 70), "— spring or rigid link"))


def slack_layers(ends: Floats, motion: Floats, size: float) -> tuple[Layer, ...]:
    """Slack cables as dashed lines, from their ends' places and motions, (cables, 2, 3)."""
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    dashes = np.ceil(lengths / max(size / 70, lengths.sum() / 3000)).astype(np.intp)
    cable, middle = _spread(dashes)
    place = (middle[:, None] + np.outer(0.3 / dashes[cable], (-1, 1)))[..., None]
    pieces = [both[cable, :1] * (1 - place) + both[cable, 1:] * place for both in (ends, motion)]
    return _dressed([_rods(pieces[0], pieces[1], 1.6)], "marks", _SLACK, "╍ slack cable")


def force_layers(solution: Solution) -> tuple[tuple[Layer, ...], tuple[Label, ...]]:
    """Arrows for loads and reactions, with two heads for a moment, and the largest ones' sizes."""
    model, reactions = solution.model, _reactions(solution)
    nodes = (model.points, solution.displacement)
    span_places, span_motion, span_forces = _span_loads(solution)
    nodal = solution.loads.nodal
    loaded = (np.vstack([nodes[0], span_places]), np.vstack([nodes[1], span_motion]))
    forces = np.vstack([nodal[:, :3], span_forces])
    largest = np.abs(np.vstack([forces, reactions[:, :3]])).max()
    turning = np.abs(np.vstack([nodal[:, 3:], reactions[:, 3:]])).max()
    noise = 1e-7 * max(largest, turning / model.size) * np.repeat((1.0, model.size), 3)
    reactions = np.where(np.abs(reactions) > noise, reactions, 0.0)
    inward = _inward(model)
    clear = np.vstack([inward, np.zeros_like(span_forces)])
    loads = [_arrows(*loaded, clear, forces, 5), _arrows(*nodes, inward, nodal[:, 3:], 5, heads=2)]
    held = [
        _arrows(*nodes, inward, reactions[:, :3], 16),
        _arrows(*nodes, inward, reactions[:, 3:], 16, heads=2),
    ]
    layers = _dressed(loads, "forces", _LOAD, "➔ load") + _dressed(
        held, "forces", _REACTION, "➔ reaction"
    )
    is_chief = np.abs(nodal[:, :3]).max() >= np.abs(span_forces).max(initial=0.0)
    labels = [*_labels(solution, reactions, "reaction", 4, 0.0)]
    if is_chief and (np.linalg.norm(nodal, axis=1) > 0.2 * np.abs(nodal).max()).sum() <= 3:
        labels += _labels(solution, nodal, "load", 3, 0.2)
    return layers, tuple(labels)


def _labels(
    solution: Solution, actions: Floats, word: str, most: int, share: float
) -> Iterator[Label]:
    """The sizes of the actions on a few nodes; if many are loaded, of the largest alone."""
    forces, moments = (np.linalg.norm(part, axis=1) for part in np.hsplit(actions, 2))
    sizes = forces + moments / solution.model.size
    nodes = np.flatnonzero(sizes > share * sizes.max())
    if len(nodes) > most:
        nodes, word = sizes.argmax()[None], f"largest {word}"
    for node in nodes.tolist():
        amounts = [
            show(size, u) for size, u in ((forces[node], "N"), (moments[node], "Nm")) if size
        ]
        place = solution.model.describe_node(node).removeprefix("joint ")
        where = point(solution.model.points[node]), point(solution.displacement[node])
        yield Label("forces", f"{', '.join(amounts)}\n{word} at {place}", *where)


def _reactions(solution: Solution) -> Floats:
    """From supports and grounded springs, but not from what holds a plane model in its plane."""
    model = solution.model
    reactions = np.zeros_like(solution.reactions)
    supported = [model.node_of[joint] for joint in model.structure.supports]
    reactions[supported] = solution.reactions[supported]
    for spring, force in zip(model.structure.springs, solution.spring_force, strict=True):
        if spring.other is None:
            along = slice(3, 6) if spring.rotational else slice(0, 3)
            reactions[model.node_of[spring.joint], along] -= force * unit(
                np.array(spring.direction)
            )
    return reactions


def _span_loads(solution: Solution) -> tuple[Floats, Floats, Floats]:
    """Span loads gathered at evenly spread points: their places, motions and forces."""
    model, span = solution.model, solution.loads.span
    counts = np.ceil(model.beams.length / (model.size / 45)).astype(np.intp) * span.any(axis=(1, 2))
    beam, place = _spread(counts)
    stations = along_beams(solution, np.linspace(0.0, 1.0, 9)).displacement if len(beam) else span

    def between(values: Floats) -> Floats:
        steps = place * (values.shape[1] - 1)
        before, share = steps.astype(np.intp), (steps % 1)[:, None]
        blend: Floats = values[beam, before] * (1 - share) + values[beam, before + 1] * share
        return blend

    forces = between(span) * (model.beams.length[beam] / counts[beam])[:, None]
    return between(model.points[model.beams.nodes]), between(stations), forces


def _spread(counts: Ints) -> tuple[Ints, Floats]:
    """For lines cut into so many equal pieces: each piece's line, and its middle as a fraction."""
    line = np.repeat(np.arange(len(counts)), counts)
    return line, (np.arange(len(line)) - (np.cumsum(counts) - counts)[line] + 0.5) / counts[line]


def _arrows(
    places: Floats, motion: Floats, inward: Floats, forces: Floats, gap: float, heads: int = 1
) -> Layer:
    """Arrows that end `gap` pixels short of their points, or start there if members are in the way.

    Of a crowd, only the largest in each neighbourhood is drawn.
    """
    size = float(np.linalg.norm(np.ptp(places, axis=0))) or 1.0
    sizes = np.linalg.norm(forces, axis=1)
    shown = np.flatnonzero(sizes > 0.03 * sizes.max())
    shown, cell = shown[np.argsort(-sizes[shown], kind="stable")], size / 90
    while len(shown):
        cells = np.floor((places[shown] - places.min(axis=0)) / cell)
        shown, cell = shown[np.sort(np.unique(cells, axis=0, return_index=True)[1])], 1.3 * cell
        if len(shown) <= _MOST_ARROWS:
            break
    weight = 1.0 if len(shown) < 12 else 0.62
    head = [(0, 0), (13, 5.5), (13, 1.7)] + [(13.1, 1.7), (23, 5.5), (23, 1.7)] * (heads - 1)
    outlines = np.tile(weight * np.array([*head, (0, 1.7), (0, 0)]), (len(shown), 1, 1))
    shortest = weight * (_SHORTEST_ARROW + 10 * heads)
    lengths = np.maximum(_LONGEST_ARROW * weight**0.5 * sizes[shown] / (sizes.max() or 1), shortest)
    outlines[:, -2:, 0] = lengths[:, None]
    pulls = (forces[shown] * inward[shown]).sum(axis=1) < -0.3 * sizes[shown]
    outlines[..., 0] += np.where(pulls, -lengths - gap, gap)[:, None]
    return _revolved(places[shown], motion[shown], forces[shown], outlines, 8)


def _rods(ends: Floats, motion: Floats, pixels: float) -> Layer:
    """Lines of a steady width, from their ends' places and motions, (lines, 2, 3)."""
    chords = np.diff(ends + motion, axis=1)[:, 0]
    apart = np.linalg.norm(np.diff(ends, axis=1)[:, 0], axis=1) * np.linalg.norm(chords, axis=1) > 0
    outlines = np.tile(((0.0, pixels), (0.0, pixels)), (apart.sum(), 1, 1))
    rods = _revolved(ends[apart, 0], motion[apart, 0], -chords[apart], outlines, 6)
    points, moves = (np.repeat(both[apart].reshape(-1, 3), 7, axis=0) for both in (ends, motion))
    return replace(rods, points=points, motion=moves)


def _revolved(
    places: Floats, motion: Floats, directions: Floats, outlines: Floats, sides: int
) -> Layer:
    """Solids of revolution that point along `directions`; outlines are (solids, corners, 2)."""
    corners = outlines.shape[1]
    bands = outlines[:, np.repeat(np.arange(corners), 2)[1:-1], :, None]  # each with its own rims
    angles = np.linspace(0, 2 * np.pi, sides + 1) + np.pi / 4
    back, radius = bands[:, :, 0], bands[:, :, 1]
    local = np.stack(
        np.broadcast_arrays(-back, radius * np.cos(angles), radius * np.sin(angles)), -1
    )
    count = 2 * (corners - 1) * (sides + 1)
    swell = local.reshape(-1, count, 3) @ local_axes(directions).swapaxes(1, 2)
    rims = 2 * (sides + 1) * np.arange(len(places) * (corners - 1))
    firsts = (rims[:, None] + np.arange(sides)).reshape(-1, 1, 1)
    triangles = firsts + np.array(((0, sides + 1, 1), (1, sides + 1, sides + 2)))
    points, moves = (np.repeat(values, count, axis=0) for values in (places, motion))
    layer = plain_layer("marks", points, triangles.reshape(-1, 3), (0, 0, 0))
    return replace(layer, motion=moves, swell=swell.reshape(-1, 3))


def _at_least(symbols: Layer, girths: Floats) -> Layer:
    """Symbols that stop shrinking in a close-up, once a pixel covers less than their girth."""
    girth = np.repeat(girths, len(symbols.points) // max(len(girths), 1))
    return replace(symbols, points=symbols.points + girth[:, None] * symbols.swell, girth=girth)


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
