"""Compare two builds of rltasl by counted work, which a busy machine does not change.

Exits 1 if one build's bound cuts off the other's point.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import compress
from pathlib import Path

from rltasl_bench.errors import UserError, exit_status
from rltasl_bench.instances import Instance, find_instances
from rltasl_bench.runner import find_rltasl, positive
from rltasl_bench.tables import Row, aligned

SOLVED = ("optimal", "infeasible", "unbounded")
WORK_SHIFT = 0.01  # Differences among quicker solves do not matter.
NODE_SHIFT = 10
TOLERANCE = 1e-5  # Ten times the feasibility tolerance, by which a point may beat a true bound.


@dataclass(frozen=True)
class Answer:
    """Values are in the sense of minimising, and infinite where there are none."""

    solved: bool
    work: float
    nodes: int
    seconds: float
    objective: float
    bound: float

    @property
    def gap(self) -> float:
        if self.solved or math.isinf(self.objective):
            return 0.0 if self.solved else 1.0
        return min(1.0, (self.objective - self.bound) / max(1.0, abs(self.objective)))

    def refutes(self, other: "Answer") -> bool:
        return self.bound > other.objective + TOLERANCE * max(1.0, abs(other.objective))


def solve(command: Sequence[str], instance: Instance) -> Answer:
    with tempfile.TemporaryDirectory() as folder:
        arguments = [command[0], str(instance.path), *command[1:], "wantsol=0", "report=run.json"]
        done = subprocess.run(arguments, cwd=folder, capture_output=True, check=False)
        if done.returncode != 0:
            said = (done.stderr or done.stdout).decode(errors="replace").strip().rpartition("\n")
            raise UserError(f"{command[0]} failed on {instance.path}: {said[2]}")
        report = json.loads(Path(folder, "run.json").read_bytes())
    sign = -1 if report["sense"] == "maximise" else 1
    no_bound = math.inf if report["status"] == "infeasible" else -math.inf
    return Answer(
        report["status"] in SOLVED,
        report["work"],
        report["nodes"],
        report["seconds"],
        math.inf if report["objective"] is None else sign * report["objective"],
        no_bound if report["bound"] is None else sign * report["bound"],
    )


def summary(name: str, build: str, answers: Sequence[Answer], limit: float) -> Row:
    def mean(values: Sequence[float], shift: float) -> float:
        return statistics.geometric_mean(value + shift for value in values) - shift

    return {
        "set": name,
        "build": build,
        "models": len(answers),
        "solved": sum(each.solved for each in answers),
        "work": mean([each.work if each.solved else limit for each in answers], WORK_SHIFT),
        "nodes": round(mean([each.nodes for each in answers], NODE_SHIFT)),
        "gap": statistics.fmean(each.gap for each in answers),
        "seconds/work": sum(each.seconds for each in answers) / sum(each.work for each in answers),
    }


def compare(flags: argparse.Namespace) -> int:
    instances = find_instances(flags.models)
    options = ["relgap=1e-3", "absgap=1e-3", *flags.option, "threads=1", f"worklim={flags.work}"]
    programs = {"old": find_rltasl(flags.old), "new": find_rltasl(flags.new)}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        answers = {
            build: list(pool.map(partial(solve, [*program.command, *options]), instances))
            for build, program in programs.items()
        }
    folders = [each.folder for each in instances]
    sets = {name: [folder == name for folder in folders] for name in folders}
    rows = [
        summary(name, build, list(compress(own, members)), flags.work)
        for name, members in [*sets.items(), ("all", [True] * len(instances))]
        for build, own in answers.items()
    ]
    print(aligned(rows))
    disputed = [
        f"{instance.folder}/{instance.name}"
        for instance, old, new in zip(instances, answers["old"], answers["new"], strict=True)
        if old.refutes(new) or new.refutes(old)
    ]
    print("Disagreements:", " ".join(disputed) or "none")
    return int(bool(disputed))


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="compare", description=__doc__)
    add = parser.add_argument
    add("old", help="one executable")
    add("new", help="the other")
    add("models", nargs="+", type=Path, help=".nl files, folders of them, or lists of them")
    add("--work", type=positive, default=1.0, help="each run's worklim (%(default)g)")
    add("--option", action="append", default=[], metavar="NAME=VALUE", help="for both builds")
    flags = parser.parse_intermixed_args(arguments)
    return exit_status(parser.prog, lambda: compare(flags))


if __name__ == "__main__":
    sys.exit(main())
