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


def ranges(lower: list[float], upper: list[float]) -> dict[str, Any]:
    return {"ids": range(len(lower)), "lower_bounds": lower, "upper_bounds": upper}


def model_of(request: Request) -> dict[str, Any]:
    count = len(request.cost)
    return {
        "objective": {"linear_coefficients": {"ids": range(count), "values": request.cost}},
        "variables": {**ranges(request.lower, request.upper), "integers": [False] * count},
        "linear_constraints": ranges(request.row_lower, request.row_upper),
        "linear_constraint_matrix": {
            "row_ids": request.entry_rows,
            "column_ids": request.entry_columns,
            "coefficients": request.entry_values,
        },
    }


def statuses(basis: list[int], lower: list[float], upper: list[float]) -> dict[str, Any]:
    values = [
        FIXED_VALUE if status != protocol.BASIC and low == high else TO_MATH_OPT[status]
        for status, low, high in zip(basis, lower, upper, strict=True)
    ]
    return {"ids": range(len(values)), "values": values}


def start_of(request: Request) -> dict[str, Any]:
    if not request.column_basis:
        return {}
    columns = statuses(request.column_basis, request.lower, request.upper)
    rows = statuses(request.row_basis, request.row_lower, request.row_upper)
    return {"initial_basis": {"variable_status": columns, "constraint_status": rows}}


def parameters_of(request: Request) -> dict[str, Any]:
    glop: dict[str, Any] = {"use_preprocessing": False, "use_dual_simplex": bool(request.dual)}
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
    )


def start() -> tuple[str, Callable[[Request], Answer]]:
    from ortools import __version__
    from ortools.math_opt import callback_pb2, model_parameters_pb2, model_pb2, parameters_pb2
    from ortools.math_opt.core.python import solver

    def solve(request: Request) -> Answer:
        result = solver.solve(
            model_pb2.ModelProto(**model_of(request)),
            parameters_pb2.SOLVER_TYPE_GLOP,
            parameters_pb2.SolverInitializerProto(),
            parameters_pb2.SolveParametersProto(**parameters_of(request)),
            model_parameters_pb2.ModelSolveParametersProto(**start_of(request)),
            None,
            callback_pb2.CallbackRegistrationProto(),
            None,
            None,
        )
        return answer_of(result)

    return f"Glop {__version__} (with Cbc for MILPs)", solve


if __name__ == "__main__":
    protocol.serve(start)
