"""A named mesh as MSH, VTU and SU2."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO
from xml.sax.saxutils import quoteattr

import numpy as np

from timberfem.geometry.solids import Part
from timberfem.geometry.space import Floats, Ints
from timberfem.mesh.cad.session import gmsh_session, write_whole
from timberfem.mesh.names import distinct_names, printable
from timberfem.mesh.volume.faces import FaceGroup
from timberfem.mesh.volume.tetrahedra import SWAP_WITH_GMSH, Tetrahedra

_GMSH_TYPES = {3: 2, 6: 9, 4: 4, 10: 11}  # by the number of nodes
_ROWS = 50_000  # of text at a time


@dataclass(frozen=True)
class NamedMesh:
    mesh: Tetrahedra
    parts: Sequence[Part]
    groups: Sequence[FaceGroup]

    @property
    def marked(self) -> list[FaceGroup]:
        """The groups of faces on which something acts."""
        return [group for group in self.groups if group.role != "surface"]


def write_msh(named: NamedMesh, path: Path) -> None:
    """Each element is in one group, as readers either lose or repeat one that is in two."""
    mesh = named.mesh
    order = np.argsort(mesh.owner, kind="stable")
    cells = mesh.cells[order][:, SWAP_WITH_GMSH[: mesh.cells.shape[1]]]
    owners, starts = np.unique(mesh.owner[order], return_index=True)
    blocks = [
        (3, named.parts[owner].name, own)
        for owner, own in zip(owners, np.split(cells, starts[1:]), strict=True)
    ]
    blocks += [(2, group.name, group.faces) for group in named.marked]
    names = distinct_names((name for _, name, _ in blocks), r'["\\]')
    with gmsh_session() as gmsh:
        free = np.ones(len(mesh.points), dtype=bool)
        for tag, (dimension, _, elements) in reversed(list(enumerate(blocks, 1))):
            gmsh.model.addDiscreteEntity(dimension, tag)
            nodes = np.unique(elements[free[elements]])
            free[nodes] = False
            gmsh.model.mesh.addNodes(dimension, tag, nodes + 1, mesh.points[nodes].ravel())
        for tag, (dimension, _, elements) in enumerate(blocks, 1):
            type_ = _GMSH_TYPES[elements.shape[1]]
            gmsh.model.mesh.addElementsByType(tag, type_, [], elements.ravel() + 1)
            gmsh.model.addPhysicalGroup(dimension, [tag], tag, names[tag - 1])
        write_whole(gmsh, path, "$EndElements")


def write_vtu(named: NamedMesh, path: Path) -> None:
    """Arrays number the parts, their groups and the faces' nodes; field data names the numbers."""
    import meshio

    mesh, parts = named.mesh, named.parts
    groups = {name: n for n, name in enumerate(dict.fromkeys(p.group for p in parts), 1)}
    numbers = {f"part_{part.name}": number for number, part in enumerate(parts, 1)}
    numbers |= {f"group_{name}": number for name, number in groups.items()}
    on_nodes = {group.role: np.zeros(len(mesh.points), np.int32) for group in named.marked}
    for number, group in enumerate(named.marked, 1):
        on_nodes[group.role][group.faces] = numbers[group.name] = number
    on_cells = {
        "part": [mesh.owner.astype(np.int32) + 1],
        "group": [np.array([groups[part.group] for part in parts], np.int32)[mesh.owner]],
    }
    cells = [(("tetra", "tetra10")[mesh.order - 1], mesh.cells.astype(np.int32))]
    meshio.write(path, meshio.Mesh(mesh.points, cells, on_nodes, on_cells), "vtu")
    fields = "".join(  # meshio writes none
        f'<DataArray type="Int32" Name={quoteattr(printable(name))} NumberOfTuples="1"'
        f' format="ascii">{number}</DataArray>\n'
        for name, number in numbers.items()
    )
    piece = f"<FieldData>\n{fields}</FieldData>\n<Piece".encode()
    path.write_bytes(path.read_bytes().replace(b"<Piece", piece, 1))


def write_su2(named: NamedMesh, path: Path) -> None:
    """SU2 has first-order elements only, and needs every boundary face in a marker."""
    mesh = named.mesh
    used = np.unique(mesh.cells[:, :4])
    number = np.zeros(len(mesh.points), dtype=np.intp)
    number[used] = np.arange(len(used))
    names = distinct_names((group.name for group in named.groups), r"[^A-Za-z0-9.-]")
    with path.open("w", encoding="ascii") as file:
        file.write(f"NDIME= 3\nNELEM= {len(mesh.cells)}\n")
        _write_rows(file, "10 %d %d %d %d\n", number[mesh.cells[:, :4]])
        file.write(f"NPOIN= {len(used)}\n")
        _write_rows(file, "%.16g %.16g %.16g\n", mesh.points[used])
        file.write(f"NMARK= {len(names)}\n")
        for name, group in zip(names, named.groups, strict=True):
            file.write(f"MARKER_TAG= {name}\nMARKER_ELEMS= {len(group.faces)}\n")
            _write_rows(file, "5 %d %d %d\n", number[group.faces[:, :3]])


def _write_rows(file: TextIO, line: str, rows: Floats | Ints) -> None:
    for first in range(0, len(rows), _ROWS):
        some = rows[first : first + _ROWS]
        file.write(line * len(some) % tuple(some.ravel().tolist()))
