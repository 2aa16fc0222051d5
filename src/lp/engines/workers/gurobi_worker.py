"""Solves LPs and MILPs with Gurobi, through gurobipy."""

import math
from collections.abc import Callable
from typing import Any

import worker_protocol as protocol
from worker_protocol import Answer, Request

GUROBI_METHODS = (1, 1, 0, 2)  # In the order of ours.


class Translation:
    """A Gurobi model of a request and those that continue it.

    A row with two sides gets a column, which holds its status.
    """

    def __init__(self, gurobi: Any, environment: Any, column_count: int) -> None:
        self.gurobi = gurobi
        self.constants = gurobi.GRB
        self.model = gurobi.Model(env=environment)
        self.columns = list(self.model.addVars(column_count).values())
        self.rows: list[Any] = []
        self.row_lower: list[float] = []
        self.activities: dict[int, Any] = {}

    def take(self, request: Request) -> None:
        for name, values in (("LB", request.lower), ("UB", request.upper), ("Obj", request.cost)):
            self.model.setAttr(name, self.columns, values)
        bodies = [self.gurobi.LinExpr() for _ in request.row_lower]
        entries = request.entry_rows, request.entry_columns, request.entry_values
        for row, column, value in zip(*entries, strict=True):
            bodies[row].addTerms(value, self.columns[column])
        for body, lower, upper in zip(bodies, request.row_lower, request.row_upper, strict=True):
            self.rows.append(self.add_row(body, lower, upper))
        self.row_lower += request.row_lower
        self.model.Params.TimeLimit = request.seconds
        self.model.update()

    def add_row(self, body: Any, lower: float, upper: float) -> Any:
        if lower == upper:
            return self.model.addLConstr(body, "=", upper)
        if math.isinf(lower):
            return self.model.addLConstr(body, "<", upper)
        if math.isinf(upper):
            return self.model.addLConstr(body, ">", lower)
        activity = self.activities[len(self.rows)] = self.model.addVar(lower, upper)
        return self.model.addLConstr(body - activity, "=", 0)

    def outcome(self) -> int:
        grb = self.constants
        outcomes = {
            grb.OPTIMAL: protocol.OPTIMAL,
            grb.INFEASIBLE: protocol.INFEASIBLE,
            grb.CUTOFF: protocol.INFEASIBLE,
            grb.UNBOUNDED: protocol.UNBOUNDED,
            grb.ITERATION_LIMIT: protocol.LIMIT,
            grb.NODE_LIMIT: protocol.LIMIT,
            grb.TIME_LIMIT: protocol.LIMIT,
        }
        return outcomes.get(self.model.Status, protocol.FAILED)

    # Gurobi's basis statuses are ours, negated.
    def set_basis(self, request: Request) -> None:
        self.model.setAttr("VBasis", self.columns, [-s for s in request.column_basis])
        for row, status in enumerate(request.row_basis):
            if row in self.activities:
                self.activities[row].VBasis = -status
            is_basic = status == protocol.BASIC and row not in self.activities
            self.rows[row].CBasis = 0 if is_basic else -1

    def row_status(self, row: int) -> int:
        if self.rows[row].CBasis == 0:
            return protocol.BASIC
        if row in self.activities:
            return -int(self.activities[row].VBasis)
        return protocol.AT_UPPER if math.isinf(self.row_lower[row]) else protocol.AT_LOWER

    def solve_lp(self, request: Request) -> Answer:
        model = self.model
        model.Params.Presolve = 0
        model.Params.Method = GUROBI_METHODS[int(request.method)]
        model.Params.InfUnbdInfo = 1
        model.Params.IterationLimit = request.effort
        if request.column_basis:
            self.set_basis(request)
        model.optimize()
        answer = Answer(self.outcome(), int(model.IterCount), seconds=model.Runtime)
        if answer.outcome == protocol.INFEASIBLE:
            # Its ray has the opposite sign to its multipliers. The barrier method may leave none.
            answer.multipliers = [-getattr(row, "FarkasDual", 0.0) for row in self.rows]
        if answer.outcome == protocol.OPTIMAL:
            answer.point = model.getAttr("X", self.columns)
            answer.multipliers = [row.Pi for row in self.rows]
            answer.column_basis = [-status for status in model.getAttr("VBasis", self.columns)]
            answer.row_basis = [self.row_status(row) for row in range(len(self.rows))]
        return answer

    def solve_milp(self, request: Request) -> Answer:
        model = self.model
        for column in request.integer_columns:
            self.columns[column].VType = self.constants.INTEGER
        if request.start:
            model.setAttr("Start", self.columns, request.start)
        if any(map(math.isinf, (*request.lower, *request.upper))):
            model.Params.NumericFocus = 3  # Otherwise it loses some optima.
        model.Params.MIPGap = 0
        model.Params.MIPGapAbs = request.gap
        model.Params.NodeLimit = request.effort
        model.Params.Cutoff = request.cutoff
        model.optimize()
        answer = Answer(self.outcome(), int(model.NodeCount), seconds=model.Runtime)
        if model.Status == self.constants.INF_OR_UNBD:
            answer.outcome = protocol.INFEASIBLE  # As Adapter::solve_milp wants it.
        if answer.outcome in (protocol.OPTIMAL, protocol.LIMIT):
            answer.bound = getattr(model, "ObjBound", -math.inf)
            answer.point = model.getAttr("X", self.columns) if model.SolCount else ()
        return answer


def start() -> tuple[str, Callable[[Request], Answer]]:
    import gurobipy

    environment = gurobipy.Env(params={"OutputFlag": 0, "Threads": 1})
    errors = gurobipy.GRB.Error

    kept = Translation(gurobipy, environment, 0)

    def solve(request: Request) -> Answer:
        nonlocal kept
        try:
            if not request.continues:
                kept.model.dispose()
                kept = Translation(gurobipy, environment, len(request.cost))
            kept.take(request)
            return kept.solve_milp(request) if request.integer_columns else kept.solve_lp(request)
        except gurobipy.GurobiError as error:
            is_licence = error.errno in (errors.NO_LICENSE, errors.SIZE_LIMIT_EXCEEDED)
            return Answer(protocol.FAILED, refusal=str(error) if is_licence else "")

    return "Gurobi " + ".".join(map(str, gurobipy.gurobi.version())), solve


if __name__ == "__main__":
    protocol.serve(start)
