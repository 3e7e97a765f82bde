"""Random space frames against OpenSeesPy, built here without our exporter."""

import numpy as np
import openseespy.opensees as ops
import pytest

from tests.frames import linear, nonlinear, space_frame
from timberfem.mesh import line_model


def opensees(model, large):
    """The joints' displacements and the supports' reactions."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    loads, beams, bars = model.loads["case"], model.beams, model.bars
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node, place in enumerate(model.points.tolist()):
        ops.node(node, *place)
        ops.load(node, *loads.nodal[node].tolist())
        if model.fixed[node].any():
            ops.fix(node, *model.fixed[node].astype(int).tolist())
    for tag, nodes in enumerate(beams.nodes.tolist()):
        s, m = beams.makes[beams.make[tag]]
        ops.geomTransf("Corotational" if large else "Linear", tag, *beams.axes[tag, :, 2].tolist())
        shear = [s.shear_area_y, s.shear_area_z] if s.shape != "general" else []
        ops.section(
            "Elastic",
            tag,
            m.elastic_modulus,
            s.area,
            s.iz,
            s.iy,
            m.shear_modulus,
            s.torsion,
            *(a / s.area for a in shear),
        )
        ops.beamIntegration("Lobatto", tag, tag, 4)
        ops.element("forceBeamColumn", tag, *nodes, tag, tag)
        if loads.span[tag].any():
            along, across, up = (loads.span[tag, 0] @ beams.axes[tag]).tolist()
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", across, up, along)
    for row, nodes in enumerate(bars.nodes.tolist()):
        tag = len(beams) + row
        ops.uniaxialMaterial("Elastic", tag, float(bars.axial_stiffness[row]))
        ops.element("corotTruss" if large else "Truss", tag, *nodes, 1.0, tag)
    steps = 10 if large else 1
    ops.system("UmfPack")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-9, 60)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static")
    assert ops.analyze(steps) == 0
    ops.reactions()
    moved = [ops.nodeDisp(node)[:3] for node in model.node_of.values()]
    return np.array(moved), np.array([ops.nodeReaction(node) for node in range(3)])


def gap(ours, theirs):
    return np.abs(ours - theirs).max() / np.abs(theirs).max()


@pytest.mark.parametrize("seed", range(12))
def test_linear(seed):
    structure, loads = space_frame(seed)
    model = line_model(structure, {"case": loads})
    ours, (moved, reactions) = linear(model), opensees(model, large=False)
    assert gap(ours.displacement, moved) < 1e-6
    assert gap(ours.reactions[:3], reactions) < 1e-6


@pytest.mark.parametrize("seed", range(6))
def test_nonlinear(seed):
    structure, loads = space_frame(seed, divisions=10, strength=8.0, spans=False)
    model = line_model(structure, {"case": loads})
    ours, (moved, reactions) = nonlinear(model), opensees(model, large=True)
    joints = len(moved)
    assert gap(linear(model).displacement[:joints], moved) > 0.02  # the case is truly nonlinear
    assert gap(ours.displacement[:joints], moved) < 5e-3
    assert gap(ours.reactions[:3], reactions) < 5e-3
