"""Prove Motzkin's inequality, x⁴y² + x²y⁴ + 1 ≥ 3x²y², on a box and up to the gap.

The difference is not a sum of squares, and is 0 at (±1, ±1). These commands prove that it is at
least −0.0001:

    rltasl motzkin.nl absgap=1e-4 certificate=motzkin.proof
    rltasl-check motzkin.nl motzkin.proof
"""

import pyomo.environ as pyo


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(-2, 2))
    m.y = pyo.Var(bounds=(-2, 2))
    m.difference = pyo.Objective(expr=m.x**4 * m.y**2 + m.x**2 * m.y**4 + 1 - 3 * m.x**2 * m.y**2)
    return m


if __name__ == "__main__":
    model = build()
    pyo.SolverFactory("rltasl").solve(model, tee=True, options={"absgap": 1e-4})
    model.display()
