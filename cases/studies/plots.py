"""The plot of a sweep over one or two keys, in the units in which they were given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from timberfem.cases.studies.rows import Row, is_number, named, unit_ending
from timberfem.cases.studies.variables import Variable
from timberfem.geometry.space import Floats
from timberfem.post.outcome import Chart, ContourChart, Series
from timberfem.post.quantities import digits, display_unit, split_key

_MOST_LINES = 8
_FEW_LINES = 5  # up to this many values of a second key read better as lines than as contours


@dataclass(frozen=True)
class _Axis:
    """One key's column: its values as numbers, NaN where they are none, and as words."""

    label: str
    values: Floats
    words: Sequence[str]
    joined: bool = True  # whether a line between its values means anything

    @property
    def count(self) -> int:
        return len(set(self.words))

    @property
    def is_numeric(self) -> bool:
        return len(np.unique(self.values[np.isfinite(self.values)])) > 1

    def groups(self) -> dict[str, list[int]]:
        """The places of the rows that have each value."""
        places: dict[str, list[int]] = {}
        for place, word in enumerate(self.words):
            places.setdefault(word, []).append(place)
        return places


@dataclass(frozen=True)
class _Plotted:
    """The results to plot, by their labels. With two keys there is room only for the first."""

    label: str
    columns: Mapping[str, Floats]
    limit: float | None

    @property
    def first(self) -> Floats:
        return next(iter(self.columns.values()))


def sweep_chart(
    rows: Sequence[Row],
    variables: Sequence[Variable],
    numeric: Sequence[str],
    result: str | None,
    title: str,
) -> Chart | ContourChart | None:
    """None unless one or two keys vary. `numeric` names the results that can be plotted."""
    axes = [_axis(varied, rows) for varied in variables if varied.key != "title"]
    axes = [axis for axis in axes if axis.count > 1]
    if not (numeric and 1 <= len(axes) <= 2):
        return None
    plotted = _plotted(rows, numeric, result, several=len(axes) == 1 and axes[0].is_numeric)
    axes.sort(key=lambda axis: (not axis.is_numeric, -axis.count))
    x, other = axes[0], axes[-1]
    if not x.is_numeric:
        x, other = _numbered(axes), _combined(axes)
    if other is x:
        series = [_series(label, x, y) for label, y in plotted.columns.items()]
    elif other.is_numeric and other.count > _FEW_LINES and x.count * other.count == len(rows):
        return _contours(title, x, other, plotted)
    elif other.count <= _MOST_LINES:
        series = [_series(word, x, plotted.first, at) for word, at in other.groups().items()]
    elif other.is_numeric:
        return _verdicts(title, x, other, rows)
    else:
        series = [_series("", x, plotted.first)]
    if plotted.limit:
        ends = [np.nanmin(x.values), np.nanmax(x.values)]
        series.append(Series("limit", ends, [plotted.limit] * 2, "dotted"))
    return Chart("sweep", title, x.label, plotted.label, tuple(series))


def _numbers(rows: Sequence[Row], name: str) -> Floats:
    return np.array([row[name] if is_number(row[name]) else np.nan for row in rows], dtype=float)


def _axis(varied: Variable, rows: Sequence[Row]) -> _Axis:
    unit, scale = varied.shown_unit, varied.scale

    def words(value: Any) -> str:
        shown = f"{digits(value / scale, 7)} {unit}".strip() if is_number(value) else value
        return f"{varied.key} = {shown}"

    return _Axis(
        f"{varied.key} ({unit})" if unit else varied.key,
        _numbers(rows, varied.key) / scale,
        [words(row[varied.key]) for row in rows],
    )


def _numbered(axes: Sequence[_Axis]) -> _Axis:
    """The variants' numbers, to stand in for keys that take names."""
    numbers = np.arange(1.0, len(axes[0].words) + 1)
    return _Axis("Variant", numbers, [str(number) for number in numbers], joined=False)


def _combined(axes: Sequence[_Axis]) -> _Axis:
    words = [", ".join(parts) for parts in zip(*(axis.words for axis in axes), strict=True)]
    return _Axis("", np.full(len(words), np.nan), words)


def _plotted(
    rows: Sequence[Row], numeric: Sequence[str], result: str | None, several: bool
) -> _Plotted:
    """The result asked for; else the utilisations; else the first headline result."""
    names = named(result, numeric) if result else [numeric[0]]
    columns = {name: _numbers(rows, name) for name in names}
    if names == ["utilisation"]:
        checks = {n: _numbers(rows, n) for n in numeric if n.startswith("utilisation.")}
        worst = sorted(checks, key=lambda name: -np.nanmax(checks[name]))[: _MOST_LINES - 1]
        if several:
            columns = {name.removeprefix("utilisation."): checks[name] for name in worst}
    if names[0].startswith("utilisation"):
        label = names[0].replace(".", " of ", 1).capitalize()
        return _Plotted(f"{label} (%)", {name: 100 * y for name, y in columns.items()}, 100.0)
    largest = max(float(np.nanmax(np.abs(y))) for y in columns.values())
    symbol, size = display_unit(largest, unit_ending(names[0]))
    part, _, key = names[0].partition(".")
    words = split_key(key)[0].capitalize()
    if not several:
        words += ", FE" if part == "fem" else ", formula"
    scaled = {name: y / size for name, y in columns.items()}
    return _Plotted(f"{words} ({symbol})" if symbol else words, scaled, None)


def _series(label: str, x: _Axis, y: Floats, places: Sequence[int] | None = None) -> Series:
    """A line, or points where a line would hide a lone value or join unlike variants."""
    chosen = np.arange(len(y)) if places is None else np.array(places)
    chosen = chosen[np.argsort(x.values[chosen])]
    known = np.pad(np.isfinite(y[chosen]), 1)
    lone = (known[1:-1] & ~known[:-2] & ~known[2:]).any()
    style: Any = "points" if lone or not x.joined else "line"
    return Series(label, x.values[chosen], y[chosen], style)


def _contours(title: str, x: _Axis, y: _Axis, plotted: _Plotted) -> ContourChart:
    known = np.isfinite(x.values) & np.isfinite(y.values)
    (across, column), (up, row) = (np.unique(a.values[known], return_inverse=True) for a in (x, y))
    values = np.full((len(up), len(across)), np.nan)
    values[row, column] = plotted.first[known]
    labels = x.label, y.label, plotted.label
    return ContourChart("sweep", title, *labels, across, up, values, plotted.limit)


def _verdicts(title: str, x: _Axis, y: _Axis, rows: Sequence[Row]) -> Chart:
    """Scattered variants, marked by how they ended."""
    statuses = np.array([row["status"] for row in rows])
    series = tuple(
        Series(status, x.values[statuses == status], y.values[statuses == status], "points")
        for status in sorted(set(statuses.tolist()), key=lambda status: status != "holds")
    )
    return Chart("sweep", title, x.label, y.label, series)
