"""The engine's method and its time, and what loose bounds can do to it."""

import pytest
from harness import read_sol
from written import solve

BOWL = "min 5*x**8 - 3*x**2", {"x": (0, 1)}
BOWL_MINIMUM = -2.25 * 0.15 ** (1 / 3)
PLAIN_RLT = "preset=textbook obbt=off fbbt=off"


@pytest.mark.parametrize("method", ["auto", "dual", "primal", "barrier"])
@pytest.mark.parametrize("side", ["loose", "tight"])
def test_each_method_solves_and_is_timed(method, side):
    box = {"x": (-1, 2), "y": (-1, 2), "z": (0, 3)}
    options = f"{PLAIN_RLT} lpmethod={method} auxbounds={side}"
    report = solve("min x*y*z + x*x - x; x + y + z <= 3", box, options)
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(
        solve("min x*y*z + x*x - x; x + y + z <= 3", box)["objective"], rel=2e-3
    )
    assert 0 < report["engine_seconds"] < report["relaxation_seconds"]


def test_the_fixed_tree_times_the_engine_on_both_sides():
    times = solve(*BOWL, f"{PLAIN_RLT} fixedtree=on nodelim=5")["fixed_tree"]
    for side in ("loose", "tight"):
        assert 0 < times[f"{side}_engine_seconds"] < times[f"{side}_seconds"]


def test_loose_bound_factors_that_lose_their_digits_end_the_run():
    report = solve(*BOWL, f"{PLAIN_RLT} auxbounds=loose lpmethod=primal nodelim=30000")
    assert (report["status"], read_sol().code) == ("ill_conditioned", 421)
    assert report["bound"] < BOWL_MINIMUM == pytest.approx(report["objective"])
    assert "coordinates=centred" in report["log"]


def test_the_barrier_method_survives_those_lps():
    report = solve(*BOWL, f"{PLAIN_RLT} auxbounds=loose lpmethod=barrier nodelim=300")
    assert report["bound"] < BOWL_MINIMUM == pytest.approx(report["objective"])


@pytest.mark.parametrize("remedy", ["auxbounds=tight", "auxbounds=loose coordinates=centred"])
def test_the_remedies_close_that_gap(remedy):
    report = solve(*BOWL, f"{PLAIN_RLT} {remedy}")
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(BOWL_MINIMUM)
