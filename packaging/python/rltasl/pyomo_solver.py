"""Pyomo's ASL interface, with what it cannot learn from a .sol file taken from the JSON report."""

import json
import logging
import math
import os
import shutil
import sysconfig
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.common.tempfiles import TempfileManager
from pyomo.opt import SolverResults, SolverStatus, TerminationCondition
from pyomo.solvers.plugins.solvers.ASL import ASL

logger = logging.getLogger(__name__)

# The endings that the ASL interface reports as maxIterations or as an internal error.
TERMINATION = {
    "interrupted": TerminationCondition.userInterrupt,
    "time_limit": TerminationCondition.maxTimeLimit,
    "node_limit": TerminationCondition.maxEvaluations,
    "memory_limit": TerminationCondition.resourceInterrupt,
    "missing_bounds": TerminationCondition.other,
    "task_failure": TerminationCondition.resourceInterrupt,
    "precision_limit": TerminationCondition.other,
    "infeasible_or_unbounded": TerminationCondition.infeasibleOrUnbounded,
    "unsupported_model": TerminationCondition.invalidProblem,
    "bad_file": TerminationCondition.invalidProblem,
    "numerical_failure": TerminationCondition.solverFailure,
}
BAD_OPTION = 501


class Rltasl(ASL):
    """Solves a polynomial model to global optimality."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**keywords)
        self.options.solver = "rltasl"
        self._metasolver = False

    def _default_executable(self) -> str | None:
        """The one that pip installed, even if its environment is not active, or else PATH's."""
        return shutil.which("rltasl", path=sysconfig.get_path("scripts")) or shutil.which("rltasl")

    def _presolve(self, *arguments: Any, **keywords: Any) -> None:
        # These options last for one solve, since solve() works on a copy of them.
        if (seconds := keywords.pop("timelimit", None)) is not None:
            self.options.timelim = seconds  # Pyomo's own limit would kill the process.
        if "dual" in keywords.get("suffixes", []):
            self.options.setdefault("duals", "on")
        super()._presolve(*arguments, **keywords)

    def create_command_line(self, executable: str, problem_files: list[str]) -> Bunch:
        command = super().create_command_line(executable, problem_files)
        self._report = self.options.report or TempfileManager.create_tempfile(suffix=".json")
        command.cmd.append(f"report={self._report}")
        # Pyomo repeats the arguments in this variable, and would overwrite the user's own.
        command.env["rltasl_options"] = os.environ.get("rltasl_options", "")  # noqa: SIM112
        return command

    def process_output(self, exit_code: int) -> SolverResults:
        results = super().process_output(exit_code)
        results.solver.message = results.solver.message.replace("\\x3a", ":")
        if results.solver.id == BAD_OPTION:
            raise ValueError(results.solver.message)
        report = json.loads(Path(self._report).read_text(encoding="utf-8"))
        describe(results, report)
        if results.solver.status == SolverStatus.error:
            logger.error(results.solver.message)
        return results


def describe(results: SolverResults, report: dict[str, Any]) -> None:
    """Fill in the termination condition, both bounds and the work done."""
    if report["status"] in TERMINATION:
        results.solver.termination_condition = TERMINATION[report["status"]]
    if report["objective"] is None:
        results.solution.clear()

    minimising = report["sense"] == "minimise"
    bound, best = report["bound"], report["objective"]
    lower, upper = (bound, best) if minimising else (best, bound)
    results.problem.sense = pyo.minimize if minimising else pyo.maximize
    results.problem.lower_bound = -math.inf if lower is None else lower
    results.problem.upper_bound = math.inf if upper is None else upper
    results.solver.wallclock_time = report["seconds"]
    results.solver.statistics.branch_and_bound.number_of_bounded_subproblems = report["nodes"]


pyo.SolverFactory.register("rltasl", doc="Global optimisation of polynomial models")(Rltasl)
