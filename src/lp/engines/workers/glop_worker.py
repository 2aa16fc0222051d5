"""Solves LPs with Glop, through OR-Tools' MathOpt."""

import math
from collections.abc import Callable
from typing import Any

import worker_protocol as protocol
from worker_protocol import Answer, Request

# Our statuses as MathOpt's BasisStatusProto and back, and its TerminationReasonProto.
TO_MATH_OPT = (5, 2, 3, 1)
FROM_MATH_OPT = {5: 0, 2: 1, 3: 2, 1: 3, 4: 1}
FIXED_VALUE = 4
OUTCOMES = {
    1: protocol.OPTIMAL,
    2: protocol.INFEASIBLE,
    3: protocol.UNBOUNDED,
    6: protocol.LIMIT,
    9: protocol.LIMIT,
}


def sparse(values: list[Any]) -> dict[str, Any]:
    return {"ids": range(len(values)), "values": values}


def new_rows(request: Request, first: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """Their sides and their entries."""
    sides = {
        "ids": range(first, first + len(request.row_lower)),
        "lower_bounds": request.row_lower,
        "upper_bounds": request.row_upper,
    }
    entries = {
        "row_ids": [first + row for row in request.entry_rows] if first else request.entry_rows,
        "column_ids": request.entry_columns,
        "coefficients": request.entry_values,
    }
    return sides, entries


def model_of(request: Request) -> dict[str, Any]:
    count = len(request.cost)
    sides, entries = new_rows(request, 0)
    return {
        "objective": {"linear_coefficients": sparse(request.cost)},
        "variables": {
            "ids": range(count),
            "lower_bounds": request.lower,
            "upper_bounds": request.upper,
            "integers": [False] * count,
        },
        "linear_constraints": sides,
        "linear_constraint_matrix": entries,
    }


def update_of(request: Request, known_rows: int) -> dict[str, Any]:
    sides, entries = new_rows(request, known_rows)
    return {
        "objective_updates": {"linear_coefficients": sparse(request.cost)},
        "variable_updates": {
            "lower_bounds": sparse(request.lower),
            "upper_bounds": sparse(request.upper),
        },
        "new_linear_constraints": sides,
        "linear_constraint_matrix_updates": entries,
    }


def statuses(basis: list[int], lower: list[float], upper: list[float]) -> dict[str, Any]:
    values = [
        FIXED_VALUE if status != protocol.BASIC and low == high else TO_MATH_OPT[status]
        for status, low, high in zip(basis, lower, upper, strict=True)
    ]
    return sparse(values)


def start_of(request: Request, row_lower: list[float], row_upper: list[float]) -> dict[str, Any]:
    if not request.column_basis:
        return {}
    columns = statuses(request.column_basis, request.lower, request.upper)
    rows = statuses(request.row_basis, row_lower, row_upper)
    return {"initial_basis": {"variable_status": columns, "constraint_status": rows}}


def parameters_of(request: Request) -> dict[str, Any]:
    is_dual = request.method != protocol.PRIMAL
    glop: dict[str, Any] = {"use_preprocessing": False, "use_dual_simplex": is_dual}
    if math.isfinite(request.seconds):
        glop["max_time_in_seconds"] = request.seconds
    return {"iteration_limit": int(request.effort), "glop": glop}


def answer_of(result: Any) -> Answer:
    solution = result.solutions[0] if result.solutions else result.solutions.add()
    duals = result.dual_rays[0] if result.dual_rays else solution.dual_solution
    return Answer(
        OUTCOMES.get(result.termination.reason, protocol.FAILED),
        result.solve_stats.simplex_iterations,
        solution.primal_solution.variable_values.values,
        duals.dual_values.values,
        [FROM_MATH_OPT[status] for status in solution.basis.variable_status.values],
        [FROM_MATH_OPT[status] for status in solution.basis.constraint_status.values],
        seconds=result.solve_stats.solve_time.ToNanoseconds() / 1e9,
    )


class Glop:
    """Keeps the last request's model."""

    def __init__(self) -> None:
        from ortools.math_opt import (
            callback_pb2,
            model_parameters_pb2,
            model_pb2,
            model_update_pb2,
            parameters_pb2,
        )
        from ortools.math_opt.core.python import solver

        self.new_solver = lambda model: solver.new(
            parameters_pb2.SOLVER_TYPE_GLOP,
            model_pb2.ModelProto(**model),
            parameters_pb2.SolverInitializerProto(),
        )
        self.update = lambda update: self.solver.update(model_update_pb2.ModelUpdateProto(**update))
        self.run = lambda parameters, start: self.solver.solve(
            parameters_pb2.SolveParametersProto(**parameters),
            model_parameters_pb2.ModelSolveParametersProto(**start),
            None,
            callback_pb2.CallbackRegistrationProto(),
            None,
            None,
        )
        self.solver: Any = None
        self.row_lower: list[float] = []
        self.row_upper: list[float] = []

    def solve(self, request: Request) -> Answer:
        if not request.continues:
            self.solver = self.new_solver(model_of(request))
            self.row_lower, self.row_upper = [], []
        elif not self.update(update_of(request, len(self.row_lower))):
            return Answer(protocol.FAILED)
        self.row_lower += request.row_lower
        self.row_upper += request.row_upper
        basis = start_of(request, self.row_lower, self.row_upper)
        try:
            return answer_of(self.run(parameters_of(request), basis))
        except Exception:  # MathOpt raises where Glop ends abnormally, and a new worker is slow.
            return Answer(protocol.FAILED)


def start() -> tuple[str, Callable[[Request], Answer]]:
    from ortools import __version__

    return f"Glop {__version__} (with Cbc for MILPs)", Glop().solve


if __name__ == "__main__":
    protocol.serve(start)
