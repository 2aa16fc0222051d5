"""The paper's six metrics, as variations from one configuration to another."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rltasl_bench.runs import Run
from rltasl_bench.study.grid import Pair

STOPPING_GAP = 1e-3
EASY_SECONDS = 5.0
RESAMPLES = 2000

# A geometric mean cannot take a zero.
SHORTEST_SECONDS = 1e-6

# The bootstrap is far too sure of itself on fewer models.
FEWEST_FOR_AN_INTERVAL = 5

Values = NDArray[np.float64]


def gap(run: Run) -> float:
    """Gaps below the stopping criterion all mean the same."""
    return STOPPING_GAP if run.gap is None else max(run.gap, STOPPING_GAP)


def seconds(run: Run) -> float:
    return max(run.seconds, SHORTEST_SECONDS)


def pace(run: Run) -> float:
    """The seconds that it takes to improve the bound by one unit."""
    if run.bound is None or run.root_bound is None:
        return seconds(run) / 0.001
    return seconds(run) / (abs(run.bound - run.root_bound) + 0.001)


def nodes(run: Run) -> float:
    return max(run.nodes, 1)


def linear_time(run: Run) -> float:
    """A run of format 1 has only the time that includes writing the LP and proving its bound."""
    time = run.relaxation_seconds if run.engine_seconds is None else run.engine_seconds
    return max(time, SHORTEST_SECONDS) / nodes(run)


def both_solved(pair: Pair) -> bool:
    return all(run.solved for run in pair)


def geometric_mean(values: Values) -> Values:
    return np.asarray(np.exp(np.log(values).mean(axis=0)))


def total(values: Values) -> Values:
    return np.asarray(values.sum(axis=0))


@dataclass(frozen=True)
class Metric:
    value: Callable[[Run], float]
    includes: Callable[[Pair], bool]
    aggregate: Callable[[Values], Values] = geometric_mean


def paper_metrics(easy_seconds: float = EASY_SECONDS) -> dict[str, Metric]:
    def is_hard(pair: Pair) -> bool:
        return not all(run.solved and run.seconds < easy_seconds for run in pair)

    def has_open_gap(pair: Pair) -> bool:
        return all(run.gap is not None for run in pair) and not both_solved(pair)

    return {
        "Unsolved": Metric(lambda run: not run.solved, lambda _: True, total),
        "Gap": Metric(gap, has_open_gap),
        "Time": Metric(seconds, lambda pair: is_hard(pair) and any(run.solved for run in pair)),
        "Pace": Metric(pace, is_hard),
        "Nodes": Metric(nodes, both_solved),
        "L-Time": Metric(linear_time, both_solved),
    }


@dataclass(frozen=True)
class Variation:
    """A change in percent, and its 95 % interval; None where there are too few instances."""

    instances: int
    before: float | None = None
    after: float | None = None
    percent: float | None = None
    low: float | None = None
    high: float | None = None

    @property
    def is_clear(self) -> bool:
        """Whether the interval leaves out zero."""
        return self.low is not None and self.high is not None and (self.low > 0 or self.high < 0)


def measure(
    metric: Metric, pairs: Sequence[Pair], judged: Sequence[Pair] | None = None
) -> Variation:
    """The variation over `pairs`. The exclusions look at `judged`, if it is given, instead."""
    kept = [pair for pair, j in zip(pairs, judged or pairs, strict=True) if metric.includes(j)]
    return variation([(metric.value(a), metric.value(b)) for a, b in kept], metric.aggregate)


def variation(
    values: Sequence[tuple[float, float]], aggregate: Callable[[Values], Values] = geometric_mean
) -> Variation:
    """From the first values to the second. The bootstrap draws models, and so keeps the pairs."""
    count = len(values)
    if count == 0:
        return Variation(0)
    table = np.array(values, dtype=float)
    before, after = map(float, aggregate(table))
    if count < FEWEST_FOR_AN_INTERVAL:
        return Variation(count, before, after, _percent(before, after))
    draws = np.random.default_rng(0).integers(count, size=(count, RESAMPLES))
    changes = sorted(_percent(*map(float, means)) for means in aggregate(table[draws]))
    tail = RESAMPLES // 40
    return Variation(count, before, after, _percent(before, after), changes[tail], changes[~tail])


def _percent(before: float, after: float) -> float:
    if before == after:
        return 0.0
    return 100 * (after / before - 1) if before else math.inf
