import pytest

from tests.validation.solver_page import BENCHMARKS


@pytest.mark.parametrize("name", BENCHMARKS)
def test_within_one_percent(name):
    rows = list(BENCHMARKS[name]())
    assert rows
    for quantity, published, ours in rows:
        assert ours == pytest.approx(published, rel=0.01), quantity
