"""Running the executable as a user would, and reading what it leaves."""

import os
import subprocess
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import pyomo.environ as pyo

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
RLTASL = Path(os.environ.get("RLTASL", ROOT / "build" / "rltasl"))


@dataclass
class Solution:
    message: str
    point: list[float]
    code: int
    duals: list[float]
    suffixes: dict[tuple[str, str], dict[int, float]]


def run(*arguments, **keywords):
    return subprocess.run(
        [RLTASL, *arguments], capture_output=True, text=True, timeout=120, **keywords
    )


def read_sol(path="model.sol"):
    message, rest = Path(path).read_text().split("\nOptions\n")
    lines = rest.splitlines()[4:]
    duals, primals = int(lines[1]), int(lines[3])
    values = lines[4 + duals :]
    numbers = list(map(float, lines[4 : 4 + duals + primals]))
    code = int(values[primals].split()[2])
    suffixes = read_suffixes(iter(values[primals + 1 :]))
    return Solution(message, numbers[duals:], code, numbers[:duals], suffixes)


def read_suffixes(lines):
    """The values that are not 0, under the kind of their owners and the suffix's name."""
    suffixes = {}
    for head in lines:
        kind, count, _, _, table_lines = map(int, head.split()[1:])
        key = ("variable", "row", "objective", "problem")[kind % 4], next(lines)
        entries = map(str.split, islice(lines, table_lines, table_lines + count))
        suffixes[key] = {int(index): float(value) for index, value in entries}
    return suffixes


def endless_form():
    """The matrix of |Ax|² - |x|² for 20 random rows. Its least value on a box is that of the most
    even partition of 120 vectors, which no known method can prove in a lifetime."""
    rows = np.random.default_rng(1).uniform(-1, 1, (20, 120))
    return rows.T @ rows - np.eye(120)


def hard_model():
    """Any point is feasible, but the search never ends."""
    form = endless_form().tolist()
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(120), bounds=(-1, 1), initialize=0)
    m.cost = pyo.Objective(expr=sum(form[i][j] * m.x[i] * m.x[j] for i in m.x for j in m.x))
    return m
