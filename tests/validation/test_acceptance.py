"""Case files with answers worked out by other methods. Each answer is [value, tolerance]."""

import json
from functools import reduce
from pathlib import Path

import pytest

CASES = sorted((Path(__file__).parent / "acceptance").rglob("*.toml"))


def lookup(summary, dotted):
    return reduce(lambda t, k: t[int(k) if isinstance(t, list) else k], dotted.split("."), summary)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}/{case.stem}")
def test_answer(case, cli, tmp_path):
    answer = json.loads(case.with_suffix(".json").read_text())
    run = cli("run", case, "-o", tmp_path, "--no-report")
    assert run.status == answer.get("exit", 0), run.err
    for word in answer.get("says", []):
        assert word.lower() in run.err.lower()
    assert (tmp_path / "summary.json").exists() == (run.status == 0)
    for key, (value, tolerance) in answer.get("values", {}).items():
        summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))
        assert lookup(summary, key) == pytest.approx(value, rel=tolerance, abs=0), key
