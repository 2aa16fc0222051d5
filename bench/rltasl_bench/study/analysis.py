"""Everything that the report shows, computed from the runs."""

from collections.abc import Callable
from dataclasses import dataclass

from rltasl_bench.runs import Run
from rltasl_bench.study.grid import Group, Pair, Results, Variant, by_folder
from rltasl_bench.study.learning import Lesson, learn, share_learned
from rltasl_bench.study.metrics import (
    SHORTEST_SECONDS,
    Metric,
    Variation,
    both_solved,
    linear_time,
    measure,
    nodes,
    paper_metrics,
    variation,
)

# Two values for each model, by folder.
Samples = dict[str, list[tuple[float, float]]]


@dataclass(frozen=True)
class Gain:
    """What choosing for each model gains over always taking the reference."""

    learned: Variation
    oracle: Variation

    @property
    def share(self) -> float | None:
        return share_learned(self.learned, self.oracle)


@dataclass(frozen=True)
class Learning:
    reference: Variant
    overall: dict[str, Gain]  # By metric.
    folders: dict[str, dict[str, Gain]]
    importances: dict[Variant, dict[str, float]]


@dataclass(frozen=True)
class Comparison:
    """Loose against one rival in one group."""

    group: Group
    rival: Variant
    folders: dict[str, dict[str, Variation]]  # By folder, then by metric.
    nodes: Samples
    linear_times: Samples
    learning: Learning | None


@dataclass(frozen=True)
class FixedTree:
    group: Group
    linear_times: Samples
    folders: dict[str, Variation]


def comparisons(results: Results, easy_seconds: float) -> list[Comparison]:
    metrics = paper_metrics(easy_seconds)
    found = []
    for rival in (Variant.TIGHT, Variant.REVERSED_VARIABLES, Variant.REVERSED_CONSTRAINTS):
        for group in results.groups:
            folders = by_folder(results.pairs(group, rival))
            if not folders:
                continue
            solved = by_folder(filter(both_solved, results.pairs(group, rival)))
            lesson = learn(results, group, rival, metrics["Pace"])
            found.append(
                Comparison(
                    group,
                    rival,
                    {
                        folder: {name: measure(metric, pairs) for name, metric in metrics.items()}
                        for folder, pairs in folders.items()
                    },
                    _samples(solved, nodes),
                    _samples(solved, linear_time),
                    _learning(lesson, rival, metrics) if lesson else None,
                )
            )
    return found


def fixed_trees(results: Results) -> list[FixedTree]:
    """As in the paper, on the models that both loose and tight solve."""
    found = []
    for group in results.groups:
        solved = {
            pair.before.key for pair in results.pairs(group, Variant.TIGHT) if both_solved(pair)
        }
        times: Samples = {}
        for loose, fixed in results.pairs(group, Variant.FIXED_TREE):
            if loose.key in solved and fixed.fixed_tree:
                kind = "seconds" if fixed.engine_seconds is None else "engine_seconds"
                before, after = (
                    max(fixed.fixed_tree[f"{side}_{kind}"], SHORTEST_SECONDS) / nodes(fixed)
                    for side in ("loose", "tight")
                )
                times.setdefault(fixed.folder, []).append((before, after))
        if times:
            folders = {folder: variation(values) for folder, values in times.items()}
            found.append(FixedTree(group, times, folders))
    return found


def _samples(folders: dict[str, list[Pair]], value: Callable[[Run], float]) -> Samples:
    return {folder: [(value(a), value(b)) for a, b in pairs] for folder, pairs in folders.items()}


def _learning(lesson: Lesson, rival: Variant, metrics: dict[str, Metric]) -> Learning:
    def gains(folder: str | None) -> dict[str, Gain]:
        return {
            name: Gain(lesson.gain(metric, folder), lesson.gain(metric, folder, oracle=True))
            for name, metric in metrics.items()
        }

    return Learning(
        rival if lesson.rival_is_reference else Variant.LOOSE,
        gains(None),
        {folder: gains(folder) for folder in by_folder(lesson.pairs)},
        {
            variant: dict(
                zip(lesson.feature_names, forest.feature_importances_.tolist(), strict=True)
            )
            for variant, forest in zip((Variant.LOOSE, rival), lesson.forests, strict=True)
        },
    )
