"""OpenFOAM's dictionary files, from Python's."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

Entries = Mapping[str, Any]


def write_dictionary(path: Path, entries: Entries, class_name: str = "dictionary") -> None:
    """Mappings become dictionaries and sequences lists; text is written as it stands."""
    header = {"version": "2.0", "format": "ascii", "class": class_name, "object": path.name}
    path.parent.mkdir(parents=True, exist_ok=True)
    text = "\n".join(_lines({"FoamFile": header, **entries}))
    path.write_text(text + "\n", encoding="ascii", newline="\n")


def _lines(entries: Entries) -> Iterator[str]:
    for name, value in entries.items():
        if isinstance(value, Mapping):
            yield from (name, "{", *(f"    {line}" for line in _lines(value)), "}")
        else:
            yield f"{name} {inline(value)};"


def inline(value: Any) -> str:
    """A value on one line."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value + 0.0:.10g}"
    if isinstance(value, Mapping):
        return f"{{ {' '.join(line.strip() for line in _lines(value))} }}"
    if isinstance(value, list | tuple | np.ndarray):
        return f"({' '.join(map(inline, value))})"
    return str(value)
