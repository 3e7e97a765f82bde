"""Each program builds a problem, solves it, and returns the displacements or the frequencies."""

from math import dist

import numpy as np

from benchmarks import problems as given
from benchmarks.problems import Problem
from timberfem.geometry import FIXED, PINNED, Material, Member, Structure, general
from timberfem.geometry.space import Floats
from timberfem.mesh import JointLoad, line_model
from timberfem.solvers import natural_modes, solve_linear, solve_nonlinear

_FITTED = 1 / (1 + given.PRETENSION / (given.MODULUS * given.CABLE_AREA))


def timberfem(problem: Problem) -> Floats:
    steel = Material(given.MODULUS, given.SHEAR_MODULUS, given.DENSITY)
    names = [str(node) for node in range(len(problem.points))]
    if problem.analysis == "net":
        wire, points = general(given.CABLE_AREA), problem.points
        members = tuple(
            Member(
                str(k),
                names[a],
                names[b],
                wire,
                steel,
                "cable",
                length=_FITTED * dist(points[a], points[b]),
            )
            for k, (a, b) in enumerate(problem.pairs)
        )
    else:
        section = general(given.AREA, given.INERTIA, given.INERTIA, given.TORSION)
        members = tuple(
            Member(str(k), names[a], names[b], section, steel)
            for k, (a, b) in enumerate(problem.pairs)
        )
    supports = {
        names[node]: PINNED if problem.analysis == "net" else FIXED for node in problem.held
    }
    structure = Structure(dict(zip(names, problem.points, strict=True)), members, supports)
    model = line_model(structure, {"": [JointLoad(names[n], f) for n, f in problem.loads.items()]})
    if problem.analysis == "modal":
        return natural_modes(model, given.MODES).values
    if problem.analysis == "linear":
        return solve_linear(model, model.loads[""]).displacement
    steps = given.STEPS if problem.analysis == "corotational" else 1
    return solve_nonlinear(model, model.loads[""], steps=steps).displacement


def opensees(problem: Problem, system: str, steps: int = 1) -> Floats:
    """`system` names OpenSees's linear solver."""
    import openseespy.opensees as ops

    net = problem.analysis == "net"
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3 if net else 6)
    for node, place in enumerate(problem.points):
        ops.node(node, *place)
    for node in problem.held:
        ops.fix(node, *[1] * (3 if net else 6))
    if net:
        # Both laws are then EA (length − unstretched)/unstretched.
        ops.uniaxialMaterial("Elastic", 0, given.MODULUS / _FITTED)
        ops.uniaxialMaterial("InitStrainMaterial", 1, 0, 1 - _FITTED)
        for tag, pair in enumerate(problem.pairs):
            ops.element("corotTruss", tag, *pair, given.CABLE_AREA, 1)
    else:
        geometry = "Corotational" if problem.analysis == "corotational" else "Linear"
        ops.geomTransf(geometry, 0, 0.0, 0.0, 1.0)
        ops.geomTransf(geometry, 1, 1.0, 0.0, 0.0)
        section = (
            given.AREA,
            given.MODULUS,
            given.SHEAR_MODULUS,
            given.TORSION,
            given.INERTIA,
            given.INERTIA,
        )
        mass = (
            ("-mass", given.DENSITY * given.AREA, "-cMass") if problem.analysis == "modal" else ()
        )
        for tag, (a, b) in enumerate(problem.pairs):
            upright = int(problem.points[a][2] != problem.points[b][2])
            ops.element("elasticBeamColumn", tag, a, b, *section, upright, *mass)
    ops.timeSeries("Linear", 0)
    ops.pattern("Plain", 0, 0)
    for node, force in problem.loads.items():
        ops.load(node, *force, *[] if net else [0.0] * 3)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("RelativeNormUnbalance", 1e-7, 30)
    ops.algorithm("Linear" if problem.analysis in ("linear", "modal") else "Newton")
    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static")
    if problem.analysis == "modal":
        squares: Floats = np.array(ops.eigen(given.MODES))
        return np.sqrt(squares) / (2 * np.pi)
    if ops.analyze(steps):
        return np.full((len(problem.points), 3), np.nan)
    return np.array([ops.nodeDisp(node)[:3] for node in range(len(problem.points))])


def pynite(problem: Problem) -> Floats:
    """A linear frame, with PyNite's optional checks off."""
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("steel", given.MODULUS, given.SHEAR_MODULUS, 0.3, given.DENSITY)
    model.add_section("section", given.AREA, given.INERTIA, given.INERTIA, given.TORSION)
    for node, place in enumerate(problem.points):
        model.add_node(f"N{node}", *place)
    for tag, (a, b) in enumerate(problem.pairs):
        model.add_member(f"M{tag}", f"N{a}", f"N{b}", "steel", "section")
    for node in problem.held:
        model.def_support(f"N{node}", *[True] * 6)
    for node, force in problem.loads.items():
        for direction, value in zip(("FX", "FY", "FZ"), force, strict=True):
            model.add_node_load(f"N{node}", direction, value)
    model.analyze_linear(check_stability=False)
    return np.array([[d["Combo 1"] for d in (n.DX, n.DY, n.DZ)] for n in model.nodes.values()])
