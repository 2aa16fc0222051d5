"""A verdict says no more than was proved."""

import json
import random
from fractions import Fraction
from math import inf, ldexp

import pytest
from checking import CLOSE, accepts, check_bytes, run
from proof_format import Proof
from small_model import Model

SUM = Model("min x + y", {"x": (0, 1), "y": (0, 1)}, [("x + y", 1.5, 2)])
AT_LEAST_0 = [["T", 1, [(2, (0, inf))]]]


def words():
    return run("model.nl", "proof").stdout


def test_an_exactly_feasible_point_proves_a_gap():
    result = accepts(SUM, AT_LEAST_0, 0, [1, 0.75])
    assert [result[key] for key in ("sense", "attained", "gap")] == ["minimise", 1.75, 1.75]
    assert "the optimum is proved to within a gap of 1.75." in words()
    assert "not proved" not in words()


@pytest.mark.parametrize("point", [[0, 0], [1, 0.5 - 2**-54]])
def test_any_other_point_proves_none(point):
    result = accepts(SUM, AT_LEAST_0, 0, point)
    assert [result[key] for key in ("attained", "gap", "point_gap")] == [None, None, sum(point)]
    assert "not proved that the model has a feasible point" in result["caveats"][0]
    assert all(caveat in words() for caveat in result["caveats"])


def test_a_proof_of_nothing_is_called_so():
    result = accepts(SUM, [], point=[1, 1])
    assert [result[key] for key in ("claim", "bound", "gap", "attained")] == ["none", None, None, 2]
    assert words().startswith("The proof proves no bound")


def test_a_proof_about_no_objective_gives_its_point_none():
    result = check_bytes(SUM.nl(), bytes(Proof([0, 2, 1], [CLOSE, ["E", -inf, [1, 1]]])))
    assert [result[key] for key in ("sense", "objective", "attained", "violation")] == [
        None
    ] * 3 + [0]
    assert "No objective" in result["caveats"][0]
    assert "the objective" not in words()


def test_a_model_without_an_objective_has_no_optimum():
    nl = b"g3 1 1 0\n1 0 0\n0 0\n0 0\n0 0 0\n0 0\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\nb\n0 0 1\n"
    result = check_bytes(
        nl, bytes(Proof([0, 1, 0], [["T", 0, [(1, (0, 0))]], CLOSE, ["E", 0, [1]]]))
    )
    assert "no objective" in result["caveats"][0]
    assert "below" not in words()
    assert "gap" not in words()


def test_an_approximated_root_hides_no_violation():
    model = Model("min x", {"x": (2, 2)}, [("1e70*(x - sqrt(x)^2)", 1, inf)])
    result = accepts(model, [], point=[2])
    assert result["violation"] >= 1
    assert (result["roots_approximated"], result["attained"]) == (True, None)
    assert "approximated" in words()


@pytest.mark.parametrize(("sense", "x"), [("min", 2), ("max", 2), ("min", 3), ("max", 3)])
def test_what_is_attained_is_rounded_to_the_worse_side(sense, x):
    model = Model(f"{sense} sqrt(x)", {"x": (0, 9)})
    accepts(model, [], point=[x])
    result = json.loads(run("model.nl", "proof", "--json").stdout, parse_float=Fraction)
    assert 0 < model.sense * (result["attained"] ** 2 - x) < 1e-14


def test_a_rational_root_is_exact():
    result = accepts(Model("min x", {"x": (0, 9)}, [("3*sqrt(x/9)", 2, 2)]), [], point=[4])
    assert (result["attained"], result["roots_approximated"]) == (4, False)


@pytest.mark.parametrize("f", ["1/(sqrt(x)^2 - x)", "sqrt(sqrt(x)^2 - x)"])
def test_a_domain_that_the_approximation_cannot_decide(f):
    assert accepts(Model(f"min {f}", {"x": (0, 9)}), [], point=[2])["violation"] is None
    assert "could not be evaluated" in words()


def test_infeasibility_is_said_to_be_that_of_the_doubles():
    model = Model("min x", {"x": (1, 1)}, [("0.1*x + 0.2*x", 0.3, 0.3)])
    assert "nearest double" in accepts(model, [["T", 0, []]], inf)["caveats"][0]
    assert "nearest double" in words()


def test_a_printed_bound_is_on_the_safe_side_and_reads_back():
    rng = random.Random(1)
    values = [1 / 15, 0.1, 0.3, 1e23, 1e22, 5e-324, 2.0**70, 1e-4, 99.99999999999999]
    values += [ldexp(rng.random(), rng.choice([-900, -20, -9, 0, 50, 60, 900])) for _ in range(25)]
    for value in values:
        for sense in "min", "max":
            x = rng.choice([-1, 1]) * value
            model = Model(f"{sense} x", {"x": (x, x)})
            claim = model.sense * x
            assert accepts(model, [["T", 0, [(1, (claim, inf))]]], claim)["bound"] == x
            in_json = run("model.nl", "proof", "--json").stdout.split('"bound": ')[1].split(",")[0]
            assert model.sense * Fraction(in_json) <= claim
            assert words().splitlines()[0].endswith(f" {in_json}.")
            assert len(in_json) <= 28
