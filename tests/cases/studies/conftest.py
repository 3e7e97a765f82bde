import json

import pytest

from tests.stows import LOGS


@pytest.fixture
def case_file(tmp_path):
    """The stow of logs, as a file."""
    lines = [f'kind = "{LOGS["kind"]}"']
    for name, table in list(LOGS.items())[1:]:
        lines += [f"{name}.{key} = {json.dumps(value)}" for key, value in table.items()]
    path = tmp_path / "stow.toml"
    path.write_text("\n".join(lines))
    return path
