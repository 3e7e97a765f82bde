"""What each release promised still works, and what it wrote still opens."""

import json
from pathlib import Path
from pkgutil import resolve_name

import meshio
import numpy as np
import pytest

from tests.releases.record import parameters, summary_keys, words
from timberfem.cases import load, run
from timberfem.post.scenes.saved import saved_scene

HERE = Path(__file__).parent


def each(pattern):
    paths = sorted(HERE.glob(f"*/{pattern}"))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: str(path.relative_to(HERE)))


def lines(path):
    return set(path.read_text(encoding="utf-8").splitlines())


@each("python.json")
def test_python_calls_still_fit(path):
    for name, old in json.loads(path.read_bytes()).items():
        thing = resolve_name(f"timberfem.{name}")
        if old:
            new = parameters(thing)
            assert new["by_place"][: len(old["by_place"])] == old["by_place"], name
            assert set(old["by_name"]) <= {*new["by_place"], *new["by_name"]}, name
            assert set(new["needed"]) <= set(old["needed"]), name


@each("words.txt")
def test_flags_and_case_keys_remain(path):
    assert lines(path) - set(words()) == set()


@each("cases/*.toml")
def test_cases_run_and_keep_their_summary_keys(path):
    assert lines(path.with_suffix(".keys")) - summary_keys(run(load(path)).summary) == set()


@each("lines/summary.json")
def test_saved_input_is_still_a_case(path):
    saved = json.loads(path.read_bytes())
    assert summary_keys(saved) - summary_keys(run(load(saved["input"])).summary) == set()


@each("lines")
def test_saved_results_open_with_their_values(path):
    stored = meshio.read(path / "results.vtu").cell_data["stress_Pa"][0]
    shown = [layer.values["stress"] for layer in saved_scene(path).layers]
    assert np.nanmax(np.concatenate(shown)) == np.nanmax(stored)


@each("scene")
def test_saved_scene_opens_with_its_values(path):
    stored = meshio.read(path.with_name("lines") / "results.vtu").cell_data["moment_Nm"][0]
    shown = [layer.values["moment"] for layer in saved_scene(path).layers if layer.values]
    assert np.nanmax(np.concatenate(shown)) == pytest.approx(np.nanmax(stored), rel=1e-3)
