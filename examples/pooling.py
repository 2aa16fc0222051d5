"""Blend three oils into two fuels, two of the oils through a shared tank, for the most profit.

The tank's sulphur content multiplies its outflows, so the model has several local optima.
"""

import pyomo.environ as pyo

COST = {"sour": 7, "sweet": 17, "medium": 11}
SULPHUR = {"sour": 3.2, "sweet": 0.8, "medium": 2.0}
POOLED = ["sour", "sweet"]
PRICE = {"marine": 10, "road": 16}
DEMAND = {"marine": 120, "road": 180}
MOST_SULPHUR = {"marine": 2.6, "road": 1.4}


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel()
    m.into_tank = pyo.Var(POOLED, bounds=(0, sum(DEMAND.values())))
    m.from_tank = pyo.Var(list(PRICE), bounds=lambda _, fuel: (0, DEMAND[fuel]))
    m.medium = pyo.Var(list(PRICE), bounds=lambda _, fuel: (0, DEMAND[fuel]))
    m.tank_sulphur = pyo.Var(bounds=(SULPHUR["sweet"], SULPHUR["sour"]))

    outflow = sum(m.from_tank.values())
    made = {fuel: m.from_tank[fuel] + m.medium[fuel] for fuel in PRICE}
    m.volume = pyo.Constraint(expr=sum(m.into_tank.values()) == outflow)
    m.mixing = pyo.Constraint(
        expr=sum(SULPHUR[oil] * m.into_tank[oil] for oil in POOLED) == m.tank_sulphur * outflow
    )
    m.demand = pyo.Constraint(list(PRICE))
    m.quality = pyo.Constraint(list(PRICE))
    for fuel in PRICE:
        sulphur = m.tank_sulphur * m.from_tank[fuel] + SULPHUR["medium"] * m.medium[fuel]
        m.demand[fuel] = made[fuel] <= DEMAND[fuel]
        m.quality[fuel] = sulphur <= MOST_SULPHUR[fuel] * made[fuel]

    m.profit = pyo.Objective(
        expr=sum(PRICE[fuel] * made[fuel] for fuel in PRICE)
        - sum(COST[oil] * m.into_tank[oil] for oil in POOLED)
        - COST["medium"] * sum(m.medium.values()),
        sense=pyo.maximize,
    )
    return m


if __name__ == "__main__":
    model = build()
    pyo.SolverFactory("rltasl").solve(model, tee=True)
    model.display()
