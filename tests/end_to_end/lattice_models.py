"""Seeded integer models that need a tree, with their optima by enumeration."""

import random
from itertools import combinations_with_replacement

import numpy as np
from written import Integer

# With these, a model of a few variables takes hundreds of nodes.
PLAIN = "bounder=simplex cuts=off obbt=off relgap=0 absgap=1e-6"


def cubic(rng, names, symmetric):
    def coefficient(monomial):
        shape = tuple(sorted(map(monomial.count, set(monomial))))
        return random.Random(f"{salt} {shape if symmetric else monomial}").randint(-9, 9)

    salt = rng.random()
    monomials = [m for k in (1, 2, 3) for m in combinations_with_replacement(names, k)]
    return " + ".join(f"{coefficient(m)}*{'*'.join(m)}" for m in monomials)


def part(rng, letter, count, symmetric):
    names = [f"{letter}{j}" for j in range(count)]
    cost = cubic(rng, names, symmetric)
    row = " + ".join(f"{name}*{name}" for name in names) + f" <= {rng.randint(12, 20)}"
    grid = dict(zip(names, np.meshgrid(*[np.arange(-3, 4)] * count, sparse=True), strict=True))
    return cost, row, names, eval(cost, grid)[eval(row, grid)].min()


def lattice_model(seed, parts=1, count=5, symmetric=False):
    """Its text, its variables and its optimum."""
    rng = random.Random(seed)
    costs, rows, names, optima = zip(
        *(part(rng, letter, count, symmetric) for letter in "xyz"[:parts]), strict=True
    )
    variables = {name: Integer(-3, 3) for own in names for name in own}
    return "; ".join([f"min {' + '.join(costs)}", *rows]), variables, sum(optima)
