"""Design a timber floor with the least wood: how many joists, of how many planks, and how deep.

Stiffness grows with the cube of the depth, and both counts are whole. Lengths are in decimetres.
"""

import pyomo.environ as pyo

SPAN = 45
PLANK = 0.38  # The thickness of the planks that are glued into a joist.
BOARDS = 2600  # Divided by the number of bays, the volume of floorboards that can bridge them.
STRENGTH = 34  # The least sum of width times depth squared.
STIFFNESS = 85  # The least sum of width times depth cubed.


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel()
    m.joists = pyo.Var(domain=pyo.Integers, bounds=(4, 20))
    m.planks = pyo.Var(domain=pyo.Integers, bounds=(1, 4))
    m.depth = pyo.Var(bounds=(1, 3.5))

    width = PLANK * m.planks
    m.strong = pyo.Constraint(expr=m.joists * width * m.depth**2 >= STRENGTH)
    m.stiff = pyo.Constraint(expr=m.joists * width * m.depth**3 >= STIFFNESS)
    m.stable = pyo.Constraint(expr=m.depth <= 5 * width)
    m.wood = pyo.Objective(expr=SPAN * m.joists * width * m.depth + BOARDS / (m.joists - 1))
    return m


if __name__ == "__main__":
    model = build()
    pyo.SolverFactory("rltasl").solve(model, tee=True)
    model.display()
