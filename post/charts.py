"""Draw a chart as a PNG file. Importing this module imports matplotlib."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from timberfem.post.outcome import Chart, ContourChart, Series
from timberfem.post.quantities import digits
from timberfem.post.style import COLOURS, INK, WIDTH, figure, halo, heading, label_axes, wrapped

_DASHES = {"line": "-", "dashed": (0, (5, 2.5)), "dotted": (0, (1, 1.6))}
_MARKERS = "os^Dv"
_LEGEND_LETTERS = 96  # that fit across the figure


def save_chart(chart: Chart | ContourChart, path: Path) -> None:
    with figure(WIDTH, _height(chart)) as made:
        heading(made, chart.title)
        axes = made.add_subplot()
        label_axes(axes, chart.x_label, chart.y_label)
        if isinstance(chart, Chart):
            _draw_series(made, axes, chart)
        else:
            _draw_contours(made, axes, chart)
        made.savefig(path, format="png")


def _height(chart: Chart | ContourChart) -> float:
    """In inches. A plan takes the shape of what it shows, within reason."""
    if isinstance(chart, ContourChart):
        return 4.8
    plot = 3.2
    if chart.plan and chart.series:
        x, y = (np.concatenate([getattr(s, axis) for s in chart.series]) for axis in "xy")
        shown = np.isfinite(x) & np.isfinite(y)
        if shown.any() and np.ptp(x[shown]):
            plot = float(np.clip(7 * np.ptp(y[shown]) / np.ptp(x[shown]), 1.8, 4.8))
    return plot + 1.1 + 0.22 * _legend_shape(chart)[0]


def _legend_shape(chart: Chart) -> tuple[int, int]:
    """The legend's rows and columns."""
    labels = {series.label for series in chart.series if series.label}
    longest = max(map(len, labels), default=0)
    columns = max(1, min(len(labels), _LEGEND_LETTERS // (longest + 8)))
    rows = -(-len(labels) // columns)
    return rows, -(-len(labels) // max(rows, 1))


def _draw_series(made: Figure, axes: Axes, chart: Chart) -> None:
    taken = {series.colour for series in chart.series}
    free = (number for number in range(2 * len(chart.series)) if number not in taken)
    for series in chart.series:
        _draw_one(axes, series, next(free) if series.colour is None else series.colour)
    if chart.plan:
        axes.set_aspect("equal", adjustable="datalim")
    if chart.log_y and any((np.asarray(series.y) > 0).any() for series in chart.series):
        axes.set_yscale("log", nonpositive="mask")
        plain = FuncFormatter(lambda value, _: f"{value:g}")
        axes.yaxis.set_major_formatter(plain)
        low, high = axes.get_ylim()
        axes.yaxis.set_minor_formatter(plain if high < 5 * low else NullFormatter())
    if not any(np.mod(series.x, 0.5).any() for series in chart.series):  # counts, or steps between
        axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    handles, labels = axes.get_legend_handles_labels()
    named = {wrapped(label, 88, 1): handle for label, handle in zip(labels, handles, strict=True)}
    if named:
        columns = _legend_shape(chart)[1]
        made.legend(named.values(), named, loc="outside lower center", ncols=columns)


def _draw_one(axes: Axes, series: Series, number: int) -> None:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    colour, label = COLOURS[number % len(COLOURS)], series.label.lstrip("_")
    if series.style == "area":
        axes.fill(x, y, color=colour, alpha=0.22, linewidth=0, label=label)
    elif series.style == "points" or len(x) == 1:
        few = len(x) < 15  # many go under the lines, which they would hide
        marker, size = _MARKERS[number % len(_MARKERS)], 8.0 if few else 4.8
        look: dict[str, Any] = {
            "markersize": size,
            "markeredgecolor": "white",
            "markeredgewidth": size / 12,
        }
        axes.plot(x, y, marker, color=colour, label=label, zorder=3 if few else 1.9, **look)
    else:
        above = 2 if series.style == "line" else 2.5
        axes.plot(x, y, linestyle=_DASHES[series.style], color=colour, label=label, zorder=above)


def _draw_contours(made: Figure, axes: Axes, chart: ContourChart) -> None:
    values = np.ma.masked_invalid(np.asarray(chart.values, dtype=float))
    axes.grid(False)
    if min(values.shape) < 2 or not values.count() or values.min() == values.max():
        cells = axes.pcolormesh(chart.x, chart.y, values, shading="nearest")
        made.colorbar(cells, label=wrapped(chart.value_label, 50))
        return
    bands = axes.contourf(chart.x, chart.y, values, levels=12, cmap="viridis")
    bar = made.colorbar(bands, label=wrapped(chart.value_label, 50))
    if chart.limit is not None and values.min() < chart.limit < values.max():
        outline = halo(3.5)
        line = axes.contour(chart.x, chart.y, values, [chart.limit], colors=INK, linewidths=1.6)
        line.set_path_effects(outline)
        bar.ax.axhline(chart.limit, color=INK, linewidth=1.6, path_effects=outline)
        label = f"limit, {digits(chart.limit)}"
        made.legend(line.legend_elements()[0], [label], loc="outside lower center")
