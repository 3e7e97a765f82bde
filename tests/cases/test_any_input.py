"""Whatever is typed into a case, the answer is a balanced, finite result or a clear error."""

import json
import random

import pytest

from timberfem.cases import TimberfemError, load, run
from timberfem.cases.kinds import examples

ODD = [0, -1, 1e-9, 1e9, 1e19, float("nan"), float("inf"), "", "1 kg", "x", True, [], {}, [1, 2]]


def leaves(tree, prefix=""):
    if isinstance(tree, dict | list):
        for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from leaves(value, f"{prefix}{key}.")
    elif prefix not in ("kind.", "title.", "format."):
        yield prefix[:-1], tree


def changes(case, seed):
    """One to three keys, most of them scaled by up to a thousand either way."""
    draw, found = random.Random(seed), {}
    for key, value in draw.sample(list(leaves(case.resolved())), draw.randint(1, 3)):
        if type(value) in (int, float) and draw.random() < 0.85:
            found[key] = type(value)((value or 1) * 10 ** draw.triangular(-3, 3))
        else:
            found[key] = draw.choice(ODD)
    return found


def survives(name, seed, folder):
    case = load(examples()[name])
    try:
        result = run(load(case, changes(case, seed)))
        result.write(folder, report=False)
    except TimberfemError as error:
        assert len(str(error)) > 20
    else:
        json.dumps(result.summary, allow_nan=False)
        assert result.summary["solver"]["balance"]["imbalance"] < 1e-4


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("name", examples())
def test_result_or_clear_error(name, seed, tmp_path):
    survives(name, seed, tmp_path)
