"""An LP whose columns can move without end at no cost gets a proof that passes."""

import json
import random
import subprocess
from math import inf
from pathlib import Path

import pytest
from checking import SOLVER, check_bytes
from small_model import FREE, Model


def certify(model):
    """The solver's report and the checker's verdict."""
    Path("solved.nl").write_bytes(model.nl())
    command = [SOLVER, "solved.nl", "certificate=solved.proof", "report=report.json"]
    subprocess.run(command, capture_output=True, timeout=100, check=True)
    verdict = check_bytes(model.nl(), Path("solved.proof").read_bytes())
    assert verdict["valid"], verdict
    return json.loads(Path("report.json").read_text()), verdict


def test_free_potentials():
    rows = [("3*x - 2*y - z", 1, inf), ("7*y - 7*z", 1, inf), ("x - y", 0, inf)]
    report, verdict = certify(Model("min x - z", dict.fromkeys("xyz", FREE), rows))
    assert report["status"] == "optimal"
    assert verdict["bound"] == pytest.approx(3 / 7, rel=1e-3)


@pytest.mark.parametrize(("size", "seed"), [(2, 0), (2, 1), (5, 2), (5, 3), (90, 4)])
def test_a_fit_whose_weights_are_differences(size, seed):
    """The largest has multipliers of more than 4,096 bits."""
    rng = random.Random(seed)
    names = [f"{part}{j}" for j in range(size) for part in "pn"]
    errors = [f"{part}{i}" for i in range(2 * size) for part in "uv"]
    model = Model(f"min sum({', '.join(errors)})", dict.fromkeys(names + errors, (0, inf)))
    for i in range(2 * size):
        chosen = rng.sample(range(size), min(size, 6))
        terms = [f"{rng.randint(1, 999) / 1000}*(p{j} - n{j})" for j in chosen]
        side = rng.randint(-99, 99) / 10
        model.rows.append((f"{' + '.join(terms)} + u{i} - v{i}", side, side))
    report, verdict = certify(model)
    assert report["status"] == "optimal"
    assert verdict["bound"] == pytest.approx(report["objective"], rel=1e-3)


def test_an_infeasible_lp_of_differences():
    bodies = ["0.3*(p - n) + 1.1*(q - m)", "0.2*(q - m) - 0.7*(p - n)", "0.1*(p - n) - 0.9*(q - m)"]
    rows = [(body, 1, inf) for body in bodies]
    report, verdict = certify(Model("min 0", dict.fromkeys("pnqm", (0, inf)), rows))
    assert report["status"] == "infeasible"
    assert verdict["claim"] == "infeasible"
