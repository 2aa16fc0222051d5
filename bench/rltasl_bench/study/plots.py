"""The report's figures. Those of the page are addresses of images that hold their own data."""

import base64
import io
from collections.abc import Mapping, Sequence
from statistics import fmean

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.stats import gaussian_kde

from rltasl_bench.study.analysis import Samples
from rltasl_bench.study.paper import Line

FEATURES_SHOWN = 12
WIDEST_RATIO = 8


def densities(panels: Mapping[str, Samples]) -> str:
    """A panel for each quantity, with a curve of (tight - loose) / loose for each folder."""
    figure = Figure(figsize=(4.6 * len(panels), 2.8), layout="constrained")
    row = figure.subplots(1, len(panels), squeeze=False)[0]
    for axes, (title, samples) in zip(row, panels.items(), strict=True):
        for number, (folder, values) in enumerate(samples.items()):
            differences = [(after - before) / before for before, after in values]
            _draw_density(axes, differences, f"C{number}", f"{folder} ({len(values)})")
        axes.axvline(0, color="grey", linewidth=0.8, zorder=0)
        axes.set(xlabel=f"Relative difference in {title}", ylabel="Density")
        axes.set_ylim(bottom=0)
        # Named outright, since Matplotlib hides a label that starts with an underscore.
        marks = [line for line in axes.lines if line.get_marker() == "|"]
        legend = axes.legend(marks, [str(mark.get_gid()) for mark in marks], fontsize="small")
        for text in legend.get_texts():
            text.set_parse_math(False)
    return _address(figure)


def _draw_density(axes: Axes, differences: list[float], colour: str, label: str) -> None:
    floor = [0.04] * len(differences)
    transform = axes.get_xaxis_transform()
    axes.plot(differences, floor, "|", color=colour, gid=label, transform=transform, markersize=12)
    if np.std(differences) > 1e-9:
        estimate = gaussian_kde(differences)
        margin = 3 * float(np.sqrt(estimate.covariance[0, 0]))
        grid = np.linspace(max(-1, min(differences) - margin), max(differences) + margin, 200)
        axes.plot(grid, estimate(grid), color=colour)


def importances(forests: list[dict[str, float]]) -> str:
    """The features that matter most on average, with a dot for each forest."""
    names = {name for forest in forests for name in forest}
    values = {name: [forest.get(name, 0.0) for forest in forests] for name in sorted(names)}
    shown = sorted(values, key=lambda name: fmean(values[name]))[-FEATURES_SHOWN:]
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.barh(shown, [fmean(values[name]) for name in shown], color="#b8d0e8")
    for place, name in enumerate(shown):
        axes.plot(values[name], [place] * len(forests), ".", color="C0")
    axes.set_xlabel("Share of the decrease in variance")
    return _address(figure)


def beside_paper(lines: Sequence[Line]) -> bytes:
    """The ratio of tight to loose, with our interval and the paper's figure on each line."""
    figure = Figure(figsize=(10, 1.2 + 0.19 * len(lines)), layout="constrained")
    metrics = "Gap", "Time", "Pace", "L-Time"
    row = figure.subplots(1, len(metrics), sharey=True)
    for axes, metric in zip(row, metrics, strict=True):
        for place, line in enumerate(lines):
            ours, theirs = line.ours[metric], line.theirs.get(metric)
            axes.plot([_ratio(ours.low), _ratio(ours.high)], [place, place], color="C0")
            dots = axes.plot(_ratio(ours.percent), place, "o", color="C0", markersize=4)
            dots += axes.plot(_ratio(theirs.percent if theirs else None), place, "x", color="C1")
        axes.axvline(1, color="grey", linewidth=0.8, zorder=0)
        axes.set(title=metric, xscale="log", xlim=(1 / WIDEST_RATIO / 1.2, WIDEST_RATIO * 1.2))
        axes.set_xticks([0.25, 1, 4], ["¼", "1", "4"])
        axes.minorticks_off()
    labels = [f"{line.heading}: {line.engine}, {line.group.method}" for line in lines]
    row[0].set_yticks(range(len(lines)), labels, fontsize="small")
    row[0].set_ylim(len(lines) - 0.5, -0.5)
    figure.supxlabel(f"Tight / loose, clipped at a factor of {WIDEST_RATIO}", fontsize="medium")
    figure.legend(dots, ["Ours, 95 % interval", "The paper"], loc="outside upper right", ncols=2)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "rltasl"}):
        return _svg(figure)


def _ratio(percent: float | None) -> float:
    if percent is None:
        return np.nan
    return min(max(1 + percent / 100, 1 / WIDEST_RATIO), WIDEST_RATIO)


def _svg(figure: Figure) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="svg", metadata={"Date": None})
    return image.getvalue()


def _address(figure: Figure) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(_svg(figure)).decode()
