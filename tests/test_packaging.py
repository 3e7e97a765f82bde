"""What is built is complete, and a plain run starts without the heavy libraries."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from timberfem.cases.kinds import KINDS, examples

ROOT = Path(__file__).parents[1]
FOLDERS = ("geometry", "mesh", "solvers", "post", "cases")


def test_wheel_holds_every_source_and_data_file(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(
            ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    sources = {f"timberfem/{p.relative_to(tmp_path)}" for p in tmp_path.rglob("*") if p.is_file()}
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    subprocess.run(build, cwd=tmp_path, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == sources


@pytest.mark.parametrize("kind", KINDS)
def test_run_without_a_report_imports_no_heavy_library(kind, tmp_path):
    script = (
        "import sys; from timberfem.cases.cli import main; assert main(sys.argv[1:]) == 0;"
        "print({'gmsh', 'pyvista', 'vtkmodules', 'trimesh', 'matplotlib', 'cvxopt'}"
        " & set(sys.modules))"
    )
    words = ["run", examples()[kind], "-o", tmp_path, "--no-report"]
    run = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, text=True)
    assert run.stdout.endswith("set()\n"), run.stderr
