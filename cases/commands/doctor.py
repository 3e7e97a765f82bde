"""`timberfem doctor`."""

import platform
import shutil
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from importlib import metadata

from timberfem.cases.result import version
from timberfem.geometry.errors import NotInstalledError
from timberfem.mesh.cad.session import load_gmsh
from timberfem.post.scenes.rendering import rendering_fault

# What something is for, what was found or how to get it, and whether it is there.
Finding = tuple[str, str, bool]

_NEEDED = {
    "solving": ("numpy", "scipy", "cvxopt", "pydantic", "pint", "meshio"),
    "plots and the report": ("matplotlib", "jinja2", "pillow"),
    "STL, OBJ and glTF": ("trimesh", "manifold3d"),
}


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "The exit status is 4 if something that timberfem itself needs is missing."


def main(arguments: Namespace) -> int:
    print(f"timberfem {version()} on Python {platform.python_version()}, {platform.system()}")
    needed = list(_needed())
    for heading, findings in (("Needed for", needed), ("Optional, for", _optional())):
        print(f"\n{heading}")
        for purpose, detail, found in findings:
            print(f"  {purpose:<26}{'ok' if found else 'missing':<9}{detail}")
    return 0 if all(found for *_, found in needed) else NotInstalledError.exit_status


def _needed() -> Iterator[Finding]:
    for purpose, packages in _NEEDED.items():
        yield _packages(purpose, *packages)
    try:
        yield "STEP and volume meshes", f"gmsh {load_gmsh().__version__}", True
    except NotInstalledError as error:
        yield "STEP and volume meshes", str(error), False
    fault = rendering_fault()
    yield ("3D pictures", fault, False) if fault else _packages("3D pictures", "pyvista", "vtk")


def _optional() -> Iterator[Finding]:
    yield _packages("sweeps on a cluster", "distributed")
    yield _packages("running OpenSees scripts", "openseespy")
    for purpose, program, package in (
        ("running CalculiX decks", "ccx", "calculix-ccx"),
        ("running OpenFOAM cases", "simpleFoam", "openfoam"),
    ):
        path = shutil.which(program)
        yield purpose, path or f"on Debian or Ubuntu: sudo apt-get install {package}", bool(path)


def _packages(purpose: str, *names: str) -> Finding:
    try:
        return purpose, ", ".join(f"{name} {metadata.version(name)}" for name in names), True
    except metadata.PackageNotFoundError as error:
        return purpose, f"pip install {error.name}", False
