"""Beams for CalculiX, as bricks between rigid sections.

CalculiX turns its own beams into bricks too, but has no I or general section for them, no shear
area and no true torsion constant. Here each piece of a beam has fibres in the shape of its
section, which carry axial force and bending, and a thin plate at its middle that carries shear
and twist. Together they have exactly a Timoshenko beam's stiffness.
"""

from collections import defaultdict
from itertools import groupby

import numpy as np

from timberfem.geometry.sections import Section
from timberfem.geometry.space import Bools, Floats
from timberfem.mesh.decks.calculix_rigid import RigidNodes
from timberfem.mesh.decks.fibres import Fibres, rectangle_fibres, section_fibres
from timberfem.mesh.decks.inp import orientation, orthotropic, remark
from timberfem.mesh.decks.layout import Layout

_NONE = 1e-12  # of a modulus, where a brick should have no stiffness
_HINGE = 1e-4  # of a section's size, across a released axis
_PLATE = 0.02  # of a piece's length; a thicker plate would stiffen it in bending
_LEAST_VOLUME = 2e-19  # m³: CalculiX takes a smaller brick for an inverted one

Moduli = tuple[float, float, float, float]  # E along the beam, the two shear moduli, density


class BeamBricks:
    """Adds a layout's beams to a deck. Of the fibres' nodes, `drawn`, the `stressed` are real."""

    def __init__(self, layout: Layout, rigid: RigidNodes) -> None:
        self.layout, self.rigid, self.deck = layout, rigid, rigid.deck
        self.stressed: list[int] = []
        self.drawn: list[int] = []
        self.stiffest = 0.0  # N/m, of any piece
        self._materials: dict[Moduli, str] = {}

    def add_all(self) -> None:
        owners = self.layout.model.beams.member[self.layout.pieces.beam].tolist()
        for member, pieces in groupby(range(len(owners)), owners.__getitem__):
            self._add_member(member, list(pieces))

    def _add_member(self, index: int, own: list[int]) -> None:
        pieces, deck = self.layout.pieces, self.deck
        member = self.layout.model.structure.members[index]
        section, material = member.section, member.material
        axes = self.layout.model.beams.axes[pieces.beam[own[0]]]
        whole = float(pieces.length[own].sum())
        bricks: defaultdict[Moduli, list[list[int]]] = defaultdict(list)
        faces: dict[int, list[int]] = {}
        for piece in own:
            nodes, length = pieces.nodes[piece].tolist(), float(pieces.length[piece])
            released = pieces.released[piece].any(axis=0)
            if released[1:].any():
                fibres = _hinge_fibres(section, released, length)
                ends = [self._face(node, pieces.points[node], fibres, axes) for node in nodes]
            else:
                fibres = section_fibres(section)
                for node in nodes:
                    if node not in faces:
                        faces[node] = self._face(node, pieces.points[node], fibres, axes)
                ends = [faces[node] for node in nodes]
            elastic, density = (
                fibres.scale * value for value in (material.elastic_modulus, material.density)
            )
            bricks[_rounded(elastic, 0.0, 0.0, density)] += _bricks(fibres, ends)
            moduli, plate = self._plate(piece, whole, axes)
            bricks[moduli] += plate
        drawn = [node for face in faces.values() for node in face]
        self.drawn += drawn
        if section.shape != "general":
            self.stressed += drawn

        name = f"MEMBER{index + 1}"
        deck.lines += remark(f"{name}: {member.name}; {section.name}; {material.name}")
        deck.lines += orientation(name, axes)
        for number, (moduli, elements) in enumerate(bricks.items(), 1):
            group = f"{name}_{'FIBRES' if moduli[0] else 'SHEAR'}{number}"
            deck.add_elements("C3D8", group, elements)
            made_of = self._material(moduli)
            deck.lines.append(
                f"*SOLID SECTION, ELSET={group}, MATERIAL={made_of}, ORIENTATION={name}"
            )

    def _plate(self, piece: int, whole: float, axes: Floats) -> tuple[Moduli, list[list[int]]]:
        """The square plate that gives a piece its stiffness in shear and in twist."""
        pieces, beams = self.layout.pieces, self.layout.model.beams
        section, material = beams.makes[beams.make[pieces.beam[piece]]]
        length, nodes = float(pieces.length[piece]), pieces.nodes[piece]
        # Fibres bend evenly, so the plate also gives way for the change of moment along them.
        # The floor keeps the short end pieces from being needlessly stiff.
        bent = max(length, whole / 50) ** 2 / (12 * material.elastic_modulus)
        sliding = [
            1 / (length * (1 / (material.shear_modulus * area) + bent / inertia))
            for area, inertia in (
                (section.shear_area_y, section.iz),
                (section.shear_area_z, section.iy),
            )
        ]
        axial = material.elastic_modulus * section.area / length
        self.stiffest = max(self.stiffest, axial, *sliding)
        twisting = material.shear_modulus * section.torsion
        if self.layout.state.large:
            # Stressed fibres resist twist, which the line model's beams do not.
            tension = float(np.diff(self.layout.state.beam_ends[pieces.beam[piece], :, 0])[0]) / 2
            twisting -= min(tension * (section.iy + section.iz) / section.area, 0.99 * twisting)
        side, thickness = np.sqrt(12 * twisting / length / sum(sliding)), _PLATE * length
        if pieces.released[piece, :, 0].any():
            side = max(_HINGE * side, np.sqrt(_LEAST_VOLUME / thickness))
        square = rectangle_fibres(side, side, 1.0)
        middle = pieces.points[nodes].mean(axis=0)
        ends = [
            self._face(node, middle + offset * thickness * axes[:, 0], square, axes)
            for node, offset in zip(nodes.tolist(), (-0.5, 0.5), strict=True)
        ]
        shears = (stiffness * thickness * square.scale for stiffness in sliding)
        return _rounded(0.0, *shears, 0.0), _bricks(square, ends)

    def _face(self, node: int, centre: Floats, fibres: Fibres, axes: Floats) -> list[int]:
        corners = centre + fibres.corners @ axes[:, 1:].T
        return self.rigid.add_carried(node, corners)

    def _material(self, moduli: Moduli) -> str:
        if moduli not in self._materials:
            name = self._materials[moduli] = f"M{len(self._materials) + 1}"
            none = _NONE * max(moduli[:3])
            along, shear_y, shear_z = (modulus or none for modulus in moduli[:3])
            self.deck.lines += orthotropic(
                name, (along, none, none), (shear_y, shear_z, none), moduli[3]
            )
        return self._materials[moduli]


def _hinge_fibres(section: Section, released: Bools, length: float) -> Fibres:
    """A rectangle flattened so that it cannot resist the released moments."""
    sizes = np.sqrt(12 * np.array([section.iz, section.iy]) / section.area)
    flattened = np.maximum(_HINGE * sizes, np.sqrt(_LEAST_VOLUME / length))
    width, depth = np.where(released[:0:-1], flattened, sizes).tolist()
    return rectangle_fibres(width, depth, section.area)


def _bricks(fibres: Fibres, ends: list[list[int]]) -> list[list[int]]:
    bricks: list[list[int]] = np.hstack(
        [np.take(end, fibres.quadrilaterals) for end in ends]
    ).tolist()
    return bricks


def _rounded(*values: float) -> Moduli:
    """Rounded so that pieces which differ only by round-off share a material."""
    along, shear_y, shear_z, density = (float(f"{value:.9g}") for value in values)
    return along, shear_y, shear_z, density
