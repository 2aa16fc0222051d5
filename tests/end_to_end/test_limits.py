import json
import random
from pathlib import Path

import pytest
from harness import run


def write_covering_lp(rows):
    """Feasible and bounded, with a first solve that takes many steps."""
    draw = random.Random(1)
    columns = range(2 * rows)
    lines = ["Minimize", " ".join(f"+ {draw.randint(1, 99)} x{j}" for j in columns), "Subject To"]
    for i in range(rows):
        terms = " ".join(f"+ {draw.randint(1, 9)} x{j}" for j in draw.sample(columns, 12))
        lines.append(f"r{i}: {terms} >= {draw.randint(5, 50)}")
    Path("model.lp").write_text("\n".join([*lines, "End", ""]))


@pytest.mark.parametrize("options", ["threads=1", "threads=2", "threads=1 lpsolver=clp"])
@pytest.mark.parametrize("seconds", [0, 0.1, 0.4])
def test_a_time_limit_is_no_numerical_failure_wherever_it_falls(options, seconds):
    write_covering_lp(2500)
    run("model.lp", f"timelim={seconds}", "report=report.json", *options.split())
    assert json.loads(Path("report.json").read_text())["status"] in {"time_limit", "optimal"}
