"""The solver's proofs pass, and no change to a proof or its model gets a false claim past."""

import json
import random
import re
import subprocess
from dataclasses import replace
from fractions import Fraction
from itertools import count, product
from math import inf
from pathlib import Path

import pytest
from checking import SOLVER, check_bytes
from proof_format import Proof
from small_model import Model

KINDS = ["continuous", "integer", "mixed", "box", "sets", "quotients", "roots", "kinks"]
GAP = 1e-3


def random_model(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    names = "abcd"[: 4 if kind == "sets" else 3]

    def coefficient():
        return rng.choice([-3, -2, -1.5, -1, -0.3, 0.7, 1, 2, 2.5])

    def polynomial(terms, degree):
        return " + ".join(
            "*".join([str(coefficient()), *rng.choices(names, k=rng.randint(1, degree))])
            for _ in range(terms)
        )

    def special():
        x, y = rng.sample(names, 2)
        forms = {
            "quotients": [f"{x}/({y} + 3)", f"({x} + 3)^-1", f"{x}*{y}/({y}^2 + 1)"],
            "roots": [f"sqrt({x} + 2)", f"({x} + 2)^1.5", f"sqrt({x}^2 + {y}^2)"],
            "kinks": [f"abs({x} - {y})", f"min({x}, {y}, 1)", f"max({x}*{y}, {x})"],
        }
        return f" + {coefficient()}*{rng.choice(forms[kind])}" if kind in forms else ""

    lowest = [0] if kind == "sets" else [-2, -1, 0]
    model = Model(
        f"{rng.choice(['min', 'max'])} {polynomial(6, rng.choice([2, 3, 4]))}{special()}",
        {name: (rng.choice(lowest), rng.choice([1, 2])) for name in names},
        integers={"integer": 3, "mixed": 2}.get(kind, 0),
    )
    for _ in range(0 if kind == "box" else rng.randint(1, 2)):
        side = rng.choice([-1, 0, 0.5, 2])
        sides = rng.choice([(-inf, side), (-inf, side), (-side, inf), (-side, inf), (side, side)])
        model.rows.append((polynomial(3, 2) + special(), *sides))
    if kind == "sets":
        model.suffixes = {"sosno": dict.fromkeys(names, rng.choice([1, -1]))}
    return model


def least_on_a_grid(model):
    """The least f of an exactly feasible point. If all variables are integer, the optimum."""
    continuous = len(model.bounds) - model.integers
    axes = [
        [Fraction(k, 2) for k in range(2 * low, 2 * high + 1, 1 if j < continuous else 2)]
        for j, (low, high) in enumerate(model.bounds.values())
    ]
    values = map(model.value, product(*axes))
    return min((model.sense * value for value in values if value is not None), default=inf)


def claim_of(result, model):
    if result["claim"] == "infeasible":
        return inf
    return -inf if result["bound"] is None else model.sense * result["bound"]


def certify(model, *options):
    """The report and the proof."""
    Path("solved.nl").write_bytes(model.nl())
    command = [SOLVER, "solved.nl", "certificate=solved.proof", "report=report.json", "threads=1"]
    command += [f"relgap={GAP}", f"absgap={GAP}", "timelim=60", *options]
    subprocess.run(command, check=True, capture_output=True, timeout=100)
    proof = Path("solved.proof")
    return json.loads(
        Path("report.json").read_text()
    ), proof.read_bytes() if proof.exists() else b""


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "option", ["bounder=simplex", "bounder=firstorder", "threads=2", "nodelim=2"]
)
@pytest.mark.parametrize("kind", KINDS)
def test_a_random_model_is_certified(kind, option, seed):
    model = random_model(kind, f"{option} {seed}")
    report, proof = certify(model, option)
    result = check_bytes(model.nl(), proof)
    if report["status"] == "node_limit" and report["bound"] is None:
        assert not result["valid"] or claim_of(result, model) == -inf
        return
    assert result["valid"], result["error"]
    assert claim_of(result, model) <= least_on_a_grid(model)
    assert report["status"] in ["optimal", "infeasible"] + ["node_limit"] * (option == "nodelim=2")
    assert (result["claim"] == "infeasible") == (report["status"] == "infeasible")
    if report["bound"] is not None:
        assert result["bound"] == pytest.approx(report["bound"], rel=1e-9, abs=1e-9)
    if report["status"] == "optimal":
        assert result["objective"] == pytest.approx(report["objective"], rel=1e-9, abs=1e-9)
        assert result["violation"] <= 1e-5


def leaves(items):
    """Each number in nested lists, as its list and its index."""
    for k, item in enumerate(items):
        if isinstance(item, list):
            yield from leaves(item)
        elif not isinstance(item, str):
            yield items, k


def mutate_proof(proof, rng):
    steps = proof.steps
    k = rng.randrange(len(steps) - 1)
    places = list(leaves(steps[k]))
    if not places or rng.random() < 0.2:
        steps[k : k + 1] = rng.choice([[], [steps[k], steps[k]], [["X"]]])
        return
    owner, index = rng.choice(places)
    old = owner[index]
    if isinstance(old, int):
        owner[index] = rng.choice([0, abs(old) + 1, abs(old) // 2])
    else:
        owner[index] = rng.choice([-old, 2 * old, old + 1, old - Fraction(1, 8), Fraction(0)])


def raise_claim(proof, claim):
    """Also raises the conclusions that the old claim may rest on."""
    old = proof.steps[-1][1]
    proof.steps[-1][1] = claim
    for step in proof.steps:
        for _, interval in step[-1] if step[0] in "TL" else []:
            if old <= interval[0] < claim:
                interval[0] = claim


def mutate_model(model, rng):
    def changed(text):
        number = rng.choice(list(re.finditer(r"[\d.]+(?=\*)", text)))
        value = float(number[0]) * rng.choice([0, -1, 2, 1.01])
        return f"{text[: number.start()]}({value}){text[number.end() :]}"

    name = rng.choice(list(model.bounds))
    low, high = model.bounds[name]
    mutants = [
        replace(model, objective=changed(model.objective)),
        replace(model, objective=f"{model.objective} - {model.sense * rng.choice([0.02, 1])}"),
        replace(
            model, bounds=model.bounds | {name: rng.choice([(low - 1, high), (low, high + 1)])}
        ),
    ]
    if model.rows:
        (body, *sides), *others = model.rows
        mutants.append(replace(model, rows=[(changed(body), *sides), *others]))
        mutants.append(replace(model, rows=[(body, sides[0] - 1, sides[1] + 1), *others]))
    if model.integers or model.suffixes:
        mutants.append(replace(model, integers=0, suffixes={}))
    return rng.choice(mutants)


@pytest.mark.parametrize("kind", KINDS)
def test_no_mutant_proves_a_false_claim(kind):
    rng = random.Random(kind)
    better_models = 0
    models = (random_model(kind, seed) for seed in count())
    for bounder in ["simplex", "firstorder"]:
        model = next(model for model in models if least_on_a_grid(model) < inf)
        _, content = certify(model, f"bounder={bounder}", "nodelim=10")
        assert check_bytes(model.nl(), content)["valid"]
        original = Proof.read(content)
        least = least_on_a_grid(model)
        for changes in [0] + [1, 1, 2, 3] * 3:
            mutant = Proof.read(content)
            raise_claim(mutant, least + Fraction(1, 2**40))
            for _ in range(min(changes, len(mutant.steps) - 1)):
                mutate_proof(mutant, rng)
            assert not check_bytes(model.nl(), bytes(mutant))["valid"]
        for _ in range(12):
            changed = mutate_model(model, rng)
            if least_on_a_grid(changed) < original.steps[-1][1]:
                assert not check_bytes(changed.nl(), content)["valid"]
                better_models += 1
    assert better_models > 0
