"""Our figures beside those of the paper (arXiv:2509.18731), whose tables paper.csv repeats."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from rltasl_bench.study.grid import Group, Results, Variant, by_folder
from rltasl_bench.study.metrics import Variation, measure, paper_metrics

SETS = {"ds": "DS", "minlplib": "MINLPLib", "qplib": "QPLIB"}
ENGINES = {"clp": "Clp", "highs": "HiGHS", "glop": "Glop", "cplex": "CPLEX"}


@dataclass(frozen=True)
class Line:
    """One test set in one group. The variations are by metric."""

    test_set: str
    group: Group
    ours: dict[str, Variation]
    theirs: dict[str, Variation]  # Empty if the paper lacks the engine.

    @property
    def heading(self) -> str:
        kind = ", integer" if self.group.integers else ""
        return f"{SETS[self.test_set]}{kind}, tightening {'on' if self.group.tightening else 'off'}"

    @property
    def engine(self) -> str:
        is_cbc = self.group.integers and self.group.engine == "clp"
        return "Cbc" if is_cbc else ENGINES[self.group.engine]


def figures(test_set: str, group: Group) -> dict[str, Variation]:
    wanted = test_set, str(int(group.integers)), str(int(group.tightening)), group.engine
    with Path(__file__).with_name("paper.csv").open(encoding="ascii") as file:
        return {
            metric: Variation(int(instances), percent=float(percent))
            for *place, metric, instances, percent in csv.reader(file)
            if tuple(place) == wanted
        }


def lines(results: Results, easy_seconds: float) -> list[Line]:
    """For the folders that are named after a set of the paper's, with or without "-int"."""
    metrics = paper_metrics(easy_seconds)
    found = []
    for group in results.groups:
        for folder, pairs in by_folder(results.pairs(group, Variant.TIGHT)).items():
            test_set = folder.lower().removesuffix("-int")
            if test_set in SETS and group.engine in ENGINES:
                ours = {name: measure(metric, pairs) for name, metric in metrics.items()}
                found.append(Line(test_set, group, ours, figures(test_set, group)))
    return sorted(found, key=lambda line: (line.group.integers, line.test_set, line.group))


def markdown(table: Sequence[Line]) -> str:
    metrics = list(paper_metrics())
    rows = [["Set", "Engine", *metrics], ["---"] * (2 + len(metrics)), *_rows(table)]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def _rows(table: Sequence[Line]) -> Iterator[list[str]]:
    last = None
    for line in table:
        heading = "" if last and last.heading == line.heading else line.heading
        if line.theirs and (heading or not last or last.engine != line.engine):
            yield [heading, f"*{line.engine}, paper*", *map(_cell, line.theirs.values())]
            heading = ""
        yield [heading, f"{line.engine}, {line.group.method}", *map(_cell, line.ours.values())]
        last = line


def _cell(variation: Variation) -> str:
    if variation.percent is None:
        return "–"
    text = f"**{_whole(variation.percent)}**" if variation.is_clear else _whole(variation.percent)
    if variation.low is not None and variation.high is not None:
        text += f" [{_whole(variation.low)}, {_whole(variation.high)}]"
    return f"{text} ({variation.instances})"


def _whole(percent: float) -> str:
    text = f"{percent:+.0f}"
    return "0" if text[1:] == "0" else text.replace("-", "−").replace("inf", "∞")
