"""The configurations of the study, and the runs that are compared with each other."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import product
from typing import NamedTuple

from rltasl_bench.instances import Instance
from rltasl_bench.runs import FEATURES_FILE, Job, Run, Solver, Verdict

FEATURES = "features"


class Variant(StrEnum):
    LOOSE = "loose"
    TIGHT = "tight"
    FIXED_TREE = "fixed tree"
    REVERSED_VARIABLES = "reversed variables"
    REVERSED_CONSTRAINTS = "reversed constraints"


_OPTIONS = {
    Variant.LOOSE: ("auxbounds=loose",),
    Variant.TIGHT: ("auxbounds=tight",),
    Variant.FIXED_TREE: ("auxbounds=loose", "fixedtree=on"),
    Variant.REVERSED_VARIABLES: ("auxbounds=loose", "reverse=variables"),
    Variant.REVERSED_CONSTRAINTS: ("auxbounds=loose", "reverse=constraints"),
}


def plan(
    instances: Sequence[Instance],
    solver: Solver,
    settings: Sequence[tuple[str, str]],
    time_limit: float,
    *,
    controls: bool,
    methods: Sequence[str] = ("dual",),
) -> list[Job]:
    """The jobs for each (engine, tightening) of `settings`, by each of the LP `methods`.

    Only the first has the controls. Runs that are compared are neighbours in the list, so they
    meet the same load on the machine.
    """
    jobs = []
    for instance in instances:
        # A run of its own, so that computing the features costs no timed run anything.
        options: tuple[str, ...] = ("preset=textbook", "timelim=0", f"features={FEATURES_FILE}")
        jobs.append(Job(instance, FEATURES, solver, options, time_limit))
        for place, ((engine, tightening), method) in enumerate(product(settings, methods)):
            common = (f"lpsolver={engine}", f"obbt={tightening}", f"fbbt={tightening}")
            for variant in Variant if controls and place == 0 else (Variant.LOOSE, Variant.TIGHT):
                options = ("preset=textbook", *common, f"lpmethod={method}", *_OPTIONS[variant])
                label = f"{engine}/{tightening}/{variant}/{method}"
                jobs.append(Job(instance, label, solver, options, time_limit))
    return jobs


class Pair(NamedTuple):
    """Two runs of one model."""

    before: Run
    after: Run


@dataclass(frozen=True, order=True)
class Group:
    """Runs that are compared and learned from together."""

    integers: bool
    tightening: bool
    engine: str
    method: str = "auto"  # The only one in a study of format 1.

    @property
    def solver(self) -> str:
        return f"{self.engine}, lpmethod={self.method}"

    @property
    def heading(self) -> str:
        kind = "Mixed-integer" if self.integers else "Continuous"
        return f"{kind} models {'with' if self.tightening else 'without'} bound tightening"


class Results:
    """The stored runs of a study, arranged for comparison."""

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs = sorted(runs, key=lambda run: run.key)
        self.failures = [run for run in self.runs if run.verdict is Verdict.FAILED]
        # These end early, which would flatter their Time and Pace.
        self.ill_conditioned = [run for run in self.runs if run.status == "ill_conditioned"]
        left_out = {run.key for run in self.failures + self.ill_conditioned}
        self.features = {(run.folder, run.name): run.features for run in self.runs if run.features}
        self._models: dict[Group, dict[tuple[str, str], dict[str, Run]]] = defaultdict(dict)
        for run in self.runs:
            if run.configuration != FEATURES and run.key not in left_out:
                engine, tightening, variant, *method = run.configuration.split("/")
                group = Group(run.integers, tightening == "on", engine, *method)
                self._models[group].setdefault((run.folder, run.name), {})[variant] = run
        self.groups = sorted(self._models)

    def pairs(self, group: Group, variant: Variant) -> list[Pair]:
        """Loose and `variant` on each model where neither run is missing or left out."""
        pairs = [
            Pair(runs[Variant.LOOSE], runs[variant])
            for runs in self._models[group].values()
            if Variant.LOOSE in runs and variant in runs
        ]
        # Half of a pair may have been made again, with another kind of L-Time.
        return [pair for pair in pairs if len({run.engine_seconds is None for run in pair}) == 1]


def by_folder(pairs: Iterable[Pair]) -> dict[str, list[Pair]]:
    folders = defaultdict(list)
    for pair in pairs:
        folders[pair.before.folder].append(pair)
    return dict(folders)
