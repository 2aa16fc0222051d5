"""Pack five equal circles, as large as possible, into the unit square."""

from itertools import combinations, pairwise

import pyomo.environ as pyo

CIRCLES = range(5)


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel()
    m.x = pyo.Var(CIRCLES, bounds=(0, 1))
    m.y = pyo.Var(CIRCLES, bounds=(0, 1))
    m.radius = pyo.Var(bounds=(0, 0.5))

    m.inside = pyo.ConstraintList()
    for centre in [*m.x.values(), *m.y.values()]:
        m.inside.add(centre >= m.radius)
        m.inside.add(centre <= 1 - m.radius)

    m.apart = pyo.ConstraintList()
    for i, j in combinations(CIRCLES, 2):
        m.apart.add((m.x[i] - m.x[j]) ** 2 + (m.y[i] - m.y[j]) ** 2 >= 4 * m.radius**2)

    # Numbering the circles from left to right spares the search 119 copies of each packing.
    m.ordered = pyo.ConstraintList()
    for i, j in pairwise(CIRCLES):
        m.ordered.add(m.x[i] <= m.x[j])

    m.size = pyo.Objective(expr=m.radius, sense=pyo.maximize)
    return m


if __name__ == "__main__":
    model = build()
    pyo.SolverFactory("rltasl").solve(model, tee=True)
    model.display()
