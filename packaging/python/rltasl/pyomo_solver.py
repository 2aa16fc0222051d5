"""Pyomo's ASL interface, with what it cannot learn from a .sol file taken from the JSON report."""

import logging
import math
import os
import sys
import time
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.common.tempfiles import TempfileManager
from pyomo.core.base.block import BlockData
from pyomo.core.base.suffix import active_import_suffix_generator
from pyomo.opt import SolverResults, SolverStatus, TerminationCondition
from pyomo.solvers.plugins.solvers.ASL import ASL

from rltasl import pyomo_sets
from rltasl.process import find_solver, read_report, run
from rltasl.pyomo_suffixes import options_for

logger = logging.getLogger(__name__)

# The endings that the ASL interface reports as maxIterations or as an internal error.
TERMINATION = {
    "interrupted": TerminationCondition.userInterrupt,
    "time_limit": TerminationCondition.maxTimeLimit,
    "work_limit": TerminationCondition.maxEvaluations,
    "node_limit": TerminationCondition.maxEvaluations,
    "memory_limit": TerminationCondition.resourceInterrupt,
    "objective_stop": TerminationCondition.minFunctionValue,
    "cutoff": TerminationCondition.minFunctionValue,
    "missing_bounds": TerminationCondition.other,
    "task_failure": TerminationCondition.resourceInterrupt,
    "precision_limit": TerminationCondition.other,
    "ill_conditioned": TerminationCondition.other,
    "infeasible_or_unbounded": TerminationCondition.infeasibleOrUnbounded,
    "unsupported_model": TerminationCondition.invalidProblem,
    "bad_file": TerminationCondition.invalidProblem,
    "numerical_failure": TerminationCondition.solverFailure,
}
BAD_OPTION = 501
PROGRAMS = {"rltasl", "rltasl-cluster"}


class Rltasl(ASL):
    """Solves a polynomial model to global optimality."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**keywords)
        self.options.solver = "rltasl"  # Pyomo then sets the name that follows "asl:".
        self._metasolver = False
        self._iis: tuple[Any, Any] | None = None

    def _default_executable(self) -> str | None:
        return find_solver(self.options.solver)

    def warm_start_capable(self) -> bool:
        return True

    def _presolve(self, *arguments: Any, **keywords: Any) -> None:
        # These options last for one solve, since solve() works on a copy of them.
        if (seconds := keywords.pop("timelimit", None)) is not None:
            self.options.timelim = seconds  # Pyomo's own limit would kill the process.
        keywords.pop("warmstart", None)  # The .nl file always has the variables' values.
        suffixes = keywords.get("suffixes", [])
        for name, value in options_for(suffixes).items():
            self.options.setdefault(name, value)
        keywords["suffixes"] = [*suffixes, "iis"]  # Pyomo cannot skip a suffix that has a table.
        super()._presolve(*arguments, **keywords)

    def _convert_problem(self, arguments: Any, *formats: Any, **keywords: Any) -> Any:
        model = arguments[0]
        self._iis = None
        with pyomo_sets.writable_sets(model) as sets:
            if sets.members:
                kept = keywords.get("export_nonlinear_variables") or []
                keywords["export_nonlinear_variables"] = [*kept, *sets.members]
            files, file_format, symbols = super()._convert_problem(arguments, *formats, **keywords)
        if isinstance(model, BlockData):
            symbol_map = model.solutions.symbol_map[symbols]
            for component in sets.added:
                symbol_map.removeSymbol(component)
            if iis := [s for name, s in active_import_suffix_generator(model) if name == "iis"]:
                self._iis = (iis[0], symbol_map)
        return files, file_format, symbols

    def create_command_line(self, executable: str, problem_files: list[str]) -> Bunch:
        command = super().create_command_line(executable, problem_files)
        self._report = self.options.report or TempfileManager.create_tempfile(suffix=".json")
        command.cmd.append(f"report={self._report}")
        # Pyomo repeats the arguments in this variable, and would overwrite the user's own.
        command.env["rltasl_options"] = os.environ.get("rltasl_options", "")  # noqa: SIM112
        return command

    def _execute_command(self, command: Bunch) -> tuple[int, str]:
        """Pyomo's own way would kill the solver on Ctrl-C."""
        start = time.monotonic()
        ending = run(command.cmd, [sys.stdout] if self._tee else [], environment=command.env)
        self._last_solve_time = time.monotonic() - start
        return ending.exit_code, ending.log

    def process_output(self, exit_code: int) -> SolverResults:
        results = super().process_output(exit_code)
        results.solver.message = results.solver.message.replace("\\x3a", ":")
        if results.solver.id == BAD_OPTION:
            raise ValueError(results.solver.message)
        report = read_report(self._report)
        if self._iis:
            load_iis(results, *self._iis)
        if report["has_duals"] and "rc" in self._suffixes:
            for solution in results.solution:
                for entry in solution.variable.values():
                    entry.setdefault("rc", 0.0)  # A .sol file leaves zeros out.
        describe(results, report)
        if results.solver.status == SolverStatus.error:
            logger.error(results.solver.message)
        return results


class AslOrRltasl(ASL):
    """Stands for "asl" in the factory. Pyomo's own class breaks ordered sets and reports no bounds,
    so rltasl's programs get the plugin. All other solvers get Pyomo's class itself."""

    def __new__(cls, *_: Any, **keywords: Any) -> Any:
        if cls is not AslOrRltasl:  # A class that someone has derived from the factory's.
            return super().__new__(cls)
        names = {Path(str(keywords.get(key))).name for key in ("solver", "executable")}
        return Rltasl(**keywords) if names & PROGRAMS else ASL(**keywords)


def load_iis(results: SolverResults, suffix: Any, symbol_map: Any) -> None:
    """Pyomo itself loads suffixes only along with a point."""
    suffix.clear()
    for solution in results.solution:
        for entries, key in ((solution.variable, "iis"), (solution.constraint, "Iis")):
            for symbol, entry in entries.items():
                if key in entry and symbol in symbol_map.bySymbol:
                    suffix[symbol_map.bySymbol[symbol]] = entry[key]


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
pyo.SolverFactory.register("asl", doc=pyo.SolverFactory.doc("asl"))(AslOrRltasl)
