"""One solver run: what to do, what came of it, and how a worker gets from one to the other."""

import hashlib
import json
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from rltasl_bench.instances import Instance

MODEL_FILE = "model.nl"
REPORT_FILE = "report.json"
FEATURES_FILE = "features.json"


class Verdict(StrEnum):
    SOLVED = "solved"  # Proved optimal, infeasible or unbounded.
    OPEN = "open"
    FAILED = "failed"
    INTERRUPTED = "interrupted"


@dataclass(frozen=True)
class Run:
    """Values are in the model's own sense, and None where there is none."""

    folder: str
    name: str
    integers: bool
    configuration: str
    fingerprint: str = ""
    verdict: Verdict = Verdict.FAILED
    detail: str = ""
    status: str = ""
    seconds: float = 0.0  # By the solver's own clock.
    process_seconds: float = 0.0  # With starting up and reading the file.
    objective: float | None = None
    bound: float | None = None
    root_bound: float | None = None
    nodes: int = 0
    relaxation_seconds: float = 0.0
    maximise: bool | None = None
    fixed_tree: dict[str, float] | None = None
    features: dict[str, float] | None = None
    engine_seconds: float | None = None  # Format 1 lacks it.

    @property
    def key(self) -> tuple[str, str, str]:
        return self.folder, self.name, self.configuration

    @property
    def solved(self) -> bool:
        return self.verdict is Verdict.SOLVED

    @property
    def gap(self) -> float | None:
        """The smaller of the absolute and the relative gap."""
        if self.objective is None or self.bound is None:
            return None
        return abs(self.objective - self.bound) / max(1.0, abs(self.objective))


@dataclass(frozen=True)
class Solver:
    """A program that takes rltasl's command line and writes its JSON report."""

    command: tuple[str, ...]
    build: str  # Changes whenever the program does.


@dataclass(frozen=True)
class Job:
    instance: Instance
    configuration: str
    solver: Solver
    options: tuple[str, ...]
    time_limit: float

    def failure(self, detail: str = "") -> Run:
        """The job's record if it gives no result."""
        instance = self.instance
        inputs = json.dumps([instance.digest, self.solver.build, self.options])
        return Run(
            instance.folder,
            instance.name,
            instance.integers,
            self.configuration,
            fingerprint=hashlib.sha256(inputs.encode()).hexdigest()[:16],
            detail=detail,
        )


def execute(job: Job) -> Run:
    """Run the job in an empty folder, out of reach of the user's own options."""
    with tempfile.TemporaryDirectory(prefix="rltasl-") as name:
        folder = Path(name)
        shutil.copyfile(job.instance.path, folder / MODEL_FILE)
        command = [*job.solver.command, MODEL_FILE, f"timelim={job.time_limit}", *job.options]
        patience = job.time_limit + max(5.0, 0.05 * job.time_limit)
        started = time.monotonic()
        try:
            process = subprocess.run(
                [*command, f"report={REPORT_FILE}"],
                cwd=folder,
                env=os.environ | {"rltasl_options": "", "OMP_NUM_THREADS": "1"},
                capture_output=True,
                text=True,
                errors="replace",
                timeout=patience,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return job.failure(f"still running after {patience:g} s")
        run = replace(job.failure(), process_seconds=time.monotonic() - started)
        if process.returncode != 0:
            return replace(run, detail=_cause_of_death(process))
        try:
            return _with_results(run, folder)
        except (OSError, ValueError, LookupError) as error:
            return replace(run, detail=f"unreadable report: {error!r}")


def _cause_of_death(process: subprocess.CompletedProcess[str]) -> str:
    code = process.returncode
    ending = f"killed by signal {-code}" if code < 0 else f"exit status {code}"
    last_words = (process.stderr or process.stdout).strip().splitlines()[-1:]
    return ": ".join([ending, *last_words])


def _verdict(report: dict[str, Any]) -> Verdict:
    if report["status"] == "interrupted":
        return Verdict.INTERRUPTED
    code = report["solve_result_num"]
    return Verdict.SOLVED if code < 400 else Verdict.OPEN if code < 500 else Verdict.FAILED


def _with_results(run: Run, folder: Path) -> Run:
    report = json.loads((folder / REPORT_FILE).read_bytes())
    features = folder / FEATURES_FILE
    verdict = _verdict(report)
    return replace(
        run,
        verdict=verdict,
        detail=report["message"] if verdict is Verdict.FAILED else "",
        status=report["status"],
        seconds=report["seconds"],
        objective=report["objective"],
        bound=report["bound"],
        nodes=report["nodes"],
        root_bound=report.get("root_bound"),
        relaxation_seconds=report.get("relaxation_seconds", 0.0),
        engine_seconds=report.get("engine_seconds"),
        maximise=report.get("maximise"),
        fixed_tree=report.get("fixed_tree"),
        features=json.loads(features.read_bytes())["features"] if features.exists() else None,
    )
