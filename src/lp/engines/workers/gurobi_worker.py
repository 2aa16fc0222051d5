"""Solves LPs and MILPs with Gurobi, through gurobipy."""

import math
from collections.abc import Callable
from typing import Any

import worker_protocol as protocol
from worker_protocol import Answer, Request


class Translation:
    """A request as a Gurobi model. A row with two sides gets a column, which holds its status."""

    def __init__(self, gurobi: Any, model: Any, request: Request) -> None:
        self.constants = gurobi.GRB
        self.model = model
        self.request = request
        self.columns = [
            model.addVar(lower, upper, cost)
            for lower, upper, cost in zip(request.lower, request.upper, request.cost, strict=True)
        ]
        bodies = [gurobi.LinExpr() for _ in request.row_lower]
        entries = request.entry_rows, request.entry_columns, request.entry_values
        for row, column, value in zip(*entries, strict=True):
            bodies[row].addTerms(value, self.columns[column])
        self.activities: dict[int, Any] = {}
        self.rows = [self.add_row(row, body) for row, body in enumerate(bodies)]
        model.update()

    def add_row(self, row: int, body: Any) -> Any:
        lower, upper = self.request.row_lower[row], self.request.row_upper[row]
        if lower == upper:
            return self.model.addLConstr(body, "=", upper)
        if math.isinf(lower):
            return self.model.addLConstr(body, "<", upper)
        if math.isinf(upper):
            return self.model.addLConstr(body, ">", lower)
        self.activities[row] = self.model.addVar(lower, upper)
        return self.model.addLConstr(body - self.activities[row], "=", 0)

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
    def set_basis(self) -> None:
        self.model.setAttr("VBasis", self.columns, [-s for s in self.request.column_basis])
        for row, status in enumerate(self.request.row_basis):
            if row in self.activities:
                self.activities[row].VBasis = -status
            is_basic = status == protocol.BASIC and row not in self.activities
            self.rows[row].CBasis = 0 if is_basic else -1

    def row_status(self, row: int) -> int:
        if self.rows[row].CBasis == 0:
            return protocol.BASIC
        if row in self.activities:
            return -int(self.activities[row].VBasis)
        return protocol.AT_UPPER if math.isinf(self.request.row_lower[row]) else protocol.AT_LOWER

    def solve_lp(self) -> Answer:
        model, request = self.model, self.request
        model.Params.Presolve = 0
        model.Params.Method = int(request.dual)
        model.Params.IterationLimit = request.effort
        if request.column_basis:
            self.set_basis()
        model.optimize()
        answer = Answer(self.outcome(), int(model.IterCount))
        if answer.outcome == protocol.OPTIMAL:
            answer.point = model.getAttr("X", self.columns)
            answer.multipliers = [row.Pi for row in self.rows]
            answer.column_basis = [-status for status in model.getAttr("VBasis", self.columns)]
            answer.row_basis = [self.row_status(row) for row in range(len(self.rows))]
        return answer

    def solve_milp(self) -> Answer:
        model, request = self.model, self.request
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
        answer = Answer(self.outcome(), int(model.NodeCount))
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

    def solve(request: Request) -> Answer:
        try:
            with gurobipy.Model(env=environment) as model:
                model.Params.TimeLimit = request.seconds
                translation = Translation(gurobipy, model, request)
                is_milp = bool(request.integer_columns)
                return translation.solve_milp() if is_milp else translation.solve_lp()
        except gurobipy.GurobiError as error:
            is_licence = error.errno in (errors.NO_LICENSE, errors.SIZE_LIMIT_EXCEEDED)
            return Answer(protocol.FAILED, refusal=str(error) if is_licence else "")

    return "Gurobi " + ".".join(map(str, gurobipy.gurobi.version())), solve


if __name__ == "__main__":
    protocol.serve(start)
