"""The solver in Pyomo's new interface, pyomo.contrib.solver."""

import math
import re
import tempfile
import time
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyomo.common.config import ConfigValue
from pyomo.common.config import Path as PathDomain
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import NoSolutionSolutionLoader
from pyomo.contrib.solver.common.util import IncompatibleModelError, NoOptimalSolutionError
from pyomo.contrib.solver.solvers.asl_sol_reader import parse_asl_sol_file
from pyomo.core.staleflag import StaleFlagManager
from pyomo.repn.plugins.nl_writer import NLWriter

from rltasl import pyomo_loader, pyomo_sets
from rltasl.process import command_line, find_solver, read_report, run
from rltasl.pyomo_suffixes import options_for

# An ending that is not here is `unknown`, and extra_info.report has its status.
TERMINATION = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "infeasible_or_unbounded": TerminationCondition.infeasibleOrUnbounded,
    "interrupted": TerminationCondition.interrupted,
    "time_limit": TerminationCondition.maxTimeLimit,
    "work_limit": TerminationCondition.iterationLimit,
    "node_limit": TerminationCondition.iterationLimit,
    "objective_stop": TerminationCondition.objectiveLimit,
    "cutoff": TerminationCondition.objectiveLimit,
    "numerical_failure": TerminationCondition.error,
    "internal_failure": TerminationCondition.error,
}
ERRORS = {500: IncompatibleModelError, 501: ValueError, 502: ValueError}
OPTION_OF = {
    "time_limit": "timelim",
    "threads": "threads",
    "rel_gap": "relgap",
    "abs_gap": "absgap",
}


class Config(BranchAndBoundConfig):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.declare("executable", ConfigValue(domain=PathDomain(), description="The program."))


class RltaslV2(SolverBase):
    """Solves a polynomial model to global optimality."""

    CONFIG = Config()

    def available(self) -> Availability:
        return Availability.FullLicense if self.version() else Availability.NotFound

    def version(self) -> tuple[int, ...] | None:
        solver = self.config.executable or find_solver()
        try:
            found = solver and re.match(r"rltasl (\d+\.\d+\.\d+)", run([solver, "-v"]).log)
        except OSError:
            return None
        return numbers_of(found[1]) if found else None

    def solve(self, model: Any, **keywords: Any) -> Results:
        start = time.monotonic()
        config = self.config(value=keywords, preserve_implicit=True)
        results = Results()
        results.timing_info.start_timestamp = datetime.now(UTC)
        results.solver_name = self.name
        results.solver_config = config

        StaleFlagManager.mark_all_as_stale()
        with ExitStack() as stack:
            if config.working_dir is None:
                folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="rltasl-"))
            else:
                Path(config.working_dir).mkdir(parents=True, exist_ok=True)
                folder = tempfile.mkdtemp(prefix="rltasl-", dir=config.working_dir)
            solve_in(Path(folder, "model.nl"), model, config, results)

        is_optimal = results.solution_status == SolutionStatus.optimal
        if config.raise_exception_on_nonoptimal_result and not is_optimal:
            raise NoOptimalSolutionError(
                f"{results.extra_info.solver_message}\n{NoOptimalSolutionError.default_message}"
            )
        if config.load_solutions:
            self._load(results)
        results.timing_info.wall_time = time.monotonic() - start
        return results

    def _load(self, results: Results) -> None:
        results.solution_loader.load_solution()


class LegacyRltaslV2(LegacySolverWrapper, RltaslV2):
    """Callers of the old interface, such as GDPopt, expect no error if there is no point."""

    def _load(self, results: Results) -> None:
        if results.solution_loader.get_number_of_solutions():
            super()._load(results)


def solve_in(path: Path, model: Any, config: Config, results: Results) -> None:
    written, added = write(model, path, config.symbolic_solver_labels)
    if not written.variables:
        results.termination_condition = TerminationCondition.emptyModel
        results.extra_info.solver_message = "The model has no variables."
        results.solution_loader = NoSolutionSolutionLoader(model, "The model has no variables.")
        return

    options = options_of(model, config)
    options["report"] = options.get("report") or path.with_suffix(".json")
    command = command_line(config.executable or find_solver(), path, options)
    ending = run([*command, "-AMPL"], config.tee)
    if ending.exit_code != 0:
        raise ending.failure()
    with path.with_suffix(".sol").open(encoding="utf-8") as file:
        sol = parse_asl_sol_file(file)
    if sol.solve_code in ERRORS:
        raise ERRORS[sol.solve_code](sol.message)

    report = read_report(options["report"])
    describe(results, report)
    if not written.objectives:
        results.incumbent_objective = results.objective_bound = None
    results.solver_log = ending.log
    results.solution_loader = pyomo_loader.Loader(model, written, added, sol, report["has_duals"])


def write(model: Any, path: Path, with_names: bool) -> tuple[Any, Any]:
    """What the writer says of the file, and the components in it that are not the model's."""
    with (
        pyomo_sets.writable_sets(model) as sets,
        path.open("w", encoding="utf-8") as nl,
        path.with_suffix(".row").open("w", encoding="utf-8") as rows,
        path.with_suffix(".col").open("w", encoding="utf-8") as columns,
    ):
        # The solver gets the rows as the user wrote them, since its tolerance is on those.
        # Pyomo's presolve would also eliminate members of sets.
        written = NLWriter().write(
            model,
            nl,
            rows,
            columns,
            symbolic_solver_labels=with_names,
            linear_presolve=False,
            scale_model=False,
            skip_trivial_constraints=False,
            export_nonlinear_variables=list(sets.members),
        )
    return written, sets.added


def options_of(model: Any, config: Config) -> dict[str, Any]:
    """As for Pyomo's own solvers, its standard settings win over solver_options."""
    suffixes = model.component_objects(pyo.Suffix, active=True)
    implied = options_for(suffix.local_name for suffix in suffixes if suffix.import_enabled())
    standard = {name: config[key] for key, name in OPTION_OF.items() if config[key] is not None}
    return {**implied, **config.solver_options.value(), **standard}


def describe(results: Results, report: dict[str, Any]) -> None:
    status = report["status"]
    results.termination_condition = TERMINATION.get(status, TerminationCondition.unknown)
    if report["objective"] is not None:
        is_optimal = status == "optimal"
        results.solution_status = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
    results.incumbent_objective = report["objective"]
    no_bound = math.inf if report["sense"] == "maximise" else -math.inf
    results.objective_bound = no_bound if report["bound"] is None else report["bound"]
    results.solver_version = numbers_of(report["version"])
    results.extra_info.solver_message = report["message"]
    results.extra_info.declare("report", ConfigValue()).set_value(report)


def numbers_of(version: str) -> tuple[int, ...]:
    return tuple(map(int, version.split(".")))


SolverFactory.register("rltasl", "rltasl_v2", "Global optimisation of polynomial models")(
    RltaslV2, LegacyRltaslV2
)
