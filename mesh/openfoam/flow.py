"""The fields and settings of a steady, turbulent flow under a rigid lid."""

from pathlib import Path

from timberfem.mesh.openfoam.dictionary import Entries, inline, write_dictionary
from timberfem.mesh.openfoam.tank import Tank

ITERATIONS = 400
VISCOSITY = 1.1e-6  # m²/s: water at about 16 °C
_INTENSITY = 0.02  # of the turbulence at the inlet
_VISCOSITY_RATIO = 100  # eddy to molecular, at the inlet


def write_flow(tank: Tank, folder: Path) -> None:
    _write_fields(tank, folder / "0.orig")
    turbulence = {"RASModel": "kOmegaSST", "turbulence": True}
    dictionaries: dict[str, Entries] = {
        "constant/transportProperties": {"transportModel": "Newtonian", "nu": VISCOSITY},
        "constant/turbulenceProperties": {"simulationType": "RAS", "RAS": turbulence},
        "system/controlDict": _control(tank),
        "system/fvSchemes": _SCHEMES,
        "system/fvSolution": _SOLUTION,
    }
    for name, entries in dictionaries.items():
        write_dictionary(folder / name, entries)


def _write_fields(tank: Tank, folder: Path) -> None:
    energy = 1.5 * (_INTENSITY * tank.speed) ** 2
    eddy = _VISCOSITY_RATIO * VISCOSITY
    same = {"value": "$internalField"}
    fixed, free = {"type": "fixedValue", **same}, {"type": "zeroGradient"}
    leaving = {"type": "inletOutlet", "inletValue": "$internalField", **same}
    calculated = {"type": "calculated", **same}
    # Name → powers of length and time, first value, and the inlet, outlet and body's conditions.
    fields = {
        "U": ((1, -1), (tank.speed, 0, 0), fixed, leaving, "noSlip"),
        "p": ((2, -2), 0, free, fixed, "zeroGradient"),
        "k": ((2, -2), energy, fixed, leaving, "kqRWallFunction"),
        "omega": ((0, -1), energy / eddy, fixed, leaving, "omegaWallFunction"),
        "nut": ((2, -1), eddy, calculated, calculated, "nutUSpaldingWallFunction"),
    }
    for name, ((length, time), value, inlet, outlet, wall) in fields.items():
        entries = {
            "dimensions": f"[0 {length} {time} 0 0 0 0]",
            "internalField": f"uniform {inline(value)}",
            "boundaryField": {
                "inlet": inlet,
                "outlet": outlet,
                '"(sides|bottom|surface)"': {"type": "slip"},
                "body": {"type": wall, **(same if wall.endswith("Function") else {})},
            },
        }
        class_name = "volVectorField" if isinstance(value, tuple) else "volScalarField"
        write_dictionary(folder / name, entries, class_name)


def _control(tank: Tank) -> Entries:
    forces = {
        "type": "forces",
        "libs": ['"libforces.so"'],
        "patches": ["body"],
        "rho": "rhoInf",
        "rhoInf": tank.body.density,
        "CofR": (0, 0, 0),
        "log": False,
    }
    return {
        "application": "simpleFoam",
        "startFrom": "startTime",
        "startTime": 0,
        "stopAt": "endTime",
        "endTime": ITERATIONS,
        "deltaT": 1,
        "writeControl": "timeStep",
        "writeInterval": "$endTime",
        "writeFormat": "binary",
        "writePrecision": 12,
        "functions": {"forces": forces},
    }


_SCHEMES: Entries = {
    "ddtSchemes": {"default": "steadyState"},
    "gradSchemes": {"default": "Gauss linear", "grad(U)": "cellLimited Gauss linear 1"},
    "divSchemes": {
        "default": "none",
        "div(phi,U)": "bounded Gauss linearUpwindV grad(U)",
        "div(phi,k)": "bounded Gauss upwind",
        "div(phi,omega)": "bounded Gauss upwind",
        "div((nuEff*dev2(T(grad(U)))))": "Gauss linear",
    },
    "laplacianSchemes": {"default": "Gauss linear limited corrected 0.5"},
    "interpolationSchemes": {"default": "linear"},
    "snGradSchemes": {"default": "limited corrected 0.5"},
    "wallDist": {"method": "meshWave"},
}

_SOLUTION: Entries = {
    "solvers": {
        "p": {"solver": "GAMG", "smoother": "GaussSeidel", "tolerance": 1e-8, "relTol": 0.1},
        '"(U|k|omega)"': {
            "solver": "smoothSolver",
            "smoother": "symGaussSeidel",
            "tolerance": 1e-9,
            "relTol": 0.1,
        },
    },
    "SIMPLE": {"consistent": True, "nNonOrthogonalCorrectors": 0},
    "relaxationFactors": {"equations": {"U": 0.9, '"(k|omega)"': 0.7}},
}
