"""The solver and the checker read a file alike, and both refuse one that has two readings."""

import json
import subprocess
from math import inf
from pathlib import Path

import pytest
from checking import CLOSE, SOLVER, check_bytes
from proof_format import Proof
from small_model import Model


def nl(body, size="2 0 1 0 0", nonlinear="2 2 2", integers="0 0 0 0 0", terms="0 0", defined=0):
    """A comma ends a line."""
    header = f"g3 1 1 0,{size},1 1,0 0,{nonlinear},0 0 0 1,{integers},{terms},0 0,{defined} 0 0 0 0"
    return f"{header},{body},".replace(",", "\n").encode()


def solved(content):
    Path("model.nl").write_bytes(content)
    options = ["threads=1", "timelim=60", "certificate=proof", "report=report.json"]
    subprocess.run([SOLVER, "model.nl", *options], capture_output=True, timeout=100)
    return json.loads(Path("report.json").read_text())


def sum_in_a_set(*suffixes, count=2):
    objective = f"O0 1,o54,{count}," + ",".join(f"v{j}" for j in range(count))
    body = ",".join([*suffixes, objective, "b", *["0 0 1"] * count])
    return nl(body, f"{count} 0 1 0 0")


def suffix(name, *values):
    return ",".join([f"S4 {len(values)} {name}", *(f"{j} {v}" for j, v in enumerate(values))])


def complementarity(k, x, y="0 -5 5", row="C0,v1"):
    """min y, where the row complements x."""
    columns, terms = (",k1,0,J0 1,1 1", "1 0") if row == "C0,n0" else ("", "0 0")
    return nl(f"{row},O0 0,v1,r,5 {k} 1,b,{x},{y}{columns}", "2 1 1 0 0", terms=terms)


def from_jump(rows, objective, nonlinear, integers, gradient):
    """Three variables in [0, 3], in the order and with the counts of MathOptInterface's writer."""
    body = f"C0,{rows},O0 1,{objective},x3,0 0,1 0,2 0,r,1 5,b,0 0 3,0 0 3,0 0 3"
    return nl(f"{body},{gradient}", "3 1 1 0 0 0", nonlinear, integers, f"0 {gradient[3]}")


SET, WEIGHTS = suffix("sosno", 1, 1), suffix("ref", 1, 2)
LINEAR_ROW = "C0,n0,O0 1,v0,r,1 3,b,0 0 9,0 0 9"
LINEAR_INTEGER = ("o2,v0,v0", "o2,v1,v1", "1 2 0", "0 0 0 0 1", "G0 2,1 0,2 1")
TWO_READINGS = {
    "sosno without ref": (sum_in_a_set(SET), 11),
    "sos without sosref": (sum_in_a_set(suffix("sos", 16, 16)), 11),
    "ref without values": (sum_in_a_set(SET, "S4 0 ref"), 11),
    "repeated sosno": (sum_in_a_set("S4 1 sosno,0 1", WEIGHTS, "S4 1 sosno,1 1"), 16),
    "repeated ref": (sum_in_a_set(SET, "S4 1 ref,0 1", "S4 1 ref,1 2"), 16),
    "a fraction in sosno": (sum_in_a_set(suffix("sosno", 0.5, 0.5), WEIGHTS), 11),
    "a huge sosno": (sum_in_a_set(suffix("sosno", 3e9, 4e9), WEIGHTS), 11),
    "a fraction in sos": (sum_in_a_set(suffix("sos", 17.6, 16), suffix("sosref", 1, 2)), 11),
    "a comment after sosno": (sum_in_a_set(SET.replace("sosno", "sosno\t# set"), WEIGHTS), 11),
    "a blank after ref": (sum_in_a_set(SET, WEIGHTS.replace("ref", "ref ")), 14),
    "a cut name": (sum_in_a_set(SET.replace(" sosno", " " * 72 + "sosno"), WEIGHTS), 11),
    "ties in a long set": (
        sum_in_a_set(suffix("sosno", *[-1] * 7), suffix("ref", 2, 1, 1, 1, 1, 1, 1), count=7),
        19,
    ),
    "a long bound": (nl(f"O0 0,v0,b,2 0.{'0' * 90}7e91,3"), 14),
    "a long constant": (nl(f"O0 0,n1{'0' * 78},b,3,3"), 12),
    "a long index": (nl(f"O0 0,v{'0' * 78}1,b,3,3"), 12),
    "a far count": (nl("O0 0,v0,b,3,3", size="2 0 1 0 0" + " " * 80 + "0"), 2),
    "carriage returns": (nl(f"O0 0,n1{'0' * 78},b,3,3").replace(b"\n", b"\r"), 12),
    "k without the upper bound": (complementarity(1, "0 0 10"), 16),
    "k without the lower bound": (complementarity(2, "0 0 10"), 16),
    "k without either": (complementarity(0, "2 0"), 16),
    "k of a bounded row": (complementarity(1, "0 0 10", row="C0,n0"), 16),
    "J without k": (nl(f"{LINEAR_ROW},J0 1,0 1.5", "2 1 1 0 0", terms="1 0"), 21),
    "integers in an old header": (nl("O0 0,v0,b,3,3", nonlinear="2 2", integers="0 0 0 1 0"), 5),
    "the objective's group first": (
        from_jump("o2,v1,v2", "o2,v0,v0", "2 1 0", "0 0 0 1 0", "G0 1,0 0"),
        5,
    ),
    "the objective's group last": (
        from_jump("o2,v0,v0", "o2,v1,v2", "1 2 0", "0 0 0 0 1", "G0 2,1 0,2 0"),
        5,
    ),
    "an integer in a linear term": (from_jump(*LINEAR_INTEGER), 5),
}


@pytest.mark.parametrize(("content", "line"), TWO_READINGS.values(), ids=TWO_READINGS)
def test_both_refuse_a_file_with_two_readings(content, line):
    report = solved(content)
    verdict = check_bytes(content, bytes(Proof([1, 2, 0], [CLOSE, ["E", -inf, []]])))
    assert (report["solve_result_num"], verdict["code"]) == (502, 2)
    for message in report["message"], verdict["error"]:
        assert f"line {line}: " in message
        assert "two readings" in message or "is repeated" in message


PRODUCT = "O0 1,o2,v0,v1,b,0 0 2,0 0 3"
UNUSED = [
    "o35,o22,v0,v1,v0,v1",
    "o72,o34,o21,o23,v0,n1,o20,o28,v0,v1,o29,v0,v1,o24,v0,n1,o30,v1,n1",
    "o73,o70,1,o22,v0,v1,o71,2,o22,v0,v1,n1",
    *(f"o{opcode},n1,o59,2,o22,v0,n1,o22,v1,n1" for opcode in (62, 63, 66, 67, 68, 69)),
    "o64,3,n-1,n0,n1,n2,n3,v0",
    "o55,o4,v0,n2,o48,o6,v0,v1,o13,o44,v1",
]
ONE_READING = {
    **{f"unused {e[:3]}": (nl(f"{PRODUCT},O1 0,{e}", "2 0 2 0 0"), 6) for e in UNUSED},
    "unused definitions out of order": (nl(f"V3 0 0,v0,V2 0 0,v3,{PRODUCT}", defined=2), 6),
    "an uncalled function": (nl(f"F0 0 1 f,{PRODUCT}").replace(b"0 0 0 1", b"0 1 0 1"), 6),
    "an old header": (nl("O0 1,v1,b,0 0 1,0 0 2.5", nonlinear="0 0", integers="0 1"), 2),
    "wrong counts without integers": (nl(PRODUCT, nonlinear="0 4 0"), 6),
    **{code: (nl(f"{PRODUCT} # é").decode().encode(code), 6) for code in ("utf-16", "utf-16-be")},
    "digits that change nothing": (nl(f"O0 1,v0,b,1 2.5{'0' * 90}1,3"), 2.5),
    "a long comment": (nl(f"{PRODUCT} # {'x' * 99}"), 6),
    "a set": (sum_in_a_set(SET, WEIGHTS), 1),
    "a set that forbids nothing": (sum_in_a_set(suffix("sosno", -1, -1)), 2),
    "k with both bounds": (complementarity(3, "0 0 10"), -5),
    "k with a bound too many": (complementarity(3, "2 0"), 0),
    "Pyomo's bounded complement": (complementarity(1, "0 0 10", "3", "C0,n0"), 0),
    "Pyomo's other side": (
        complementarity(2, "0 0 10", "3", "C0,n0").replace(b"O0 0", b"O0 1"),
        0,
    ),
    "J after k": (nl(f"{LINEAR_ROW},k1,1,J0 1,0 1.5", "2 1 1 0 0", terms="1 0"), 2),
    "AMPL's integer beside a linear term": (
        from_jump(*LINEAR_INTEGER).replace(b"g3 1 1 0", b"g3 1 1 0\t# problem"),
        12,
    ),
    "JuMP's groups without integers": (
        from_jump("o2,v1,v2", "o2,v0,v0", "2 1 0", "0 0 0 0 0", "G0 1,0 0"),
        9,
    ),
    "no variables": (nl("O0 0,n7,x0,b", "0 0 1 0 0 0", "0 0 0"), 7),
    "rows without variables": (nl("C0,n1,O0 0,n7,x0,r,1 2,b,k-1,J0 0", "0 1 1 0 0", "0 0 0"), 7),
}


@pytest.mark.parametrize(("content", "optimum"), ONE_READING.values(), ids=ONE_READING)
def test_what_the_solver_certifies_the_checker_reads(content, optimum):
    report = solved(content)
    assert report["certified"], report
    verdict = check_bytes(content, Path("proof").read_bytes())
    assert verdict["valid"], verdict["error"]
    assert (verdict["bound"], verdict["objective"]) == pytest.approx((optimum, optimum), abs=1e-2)


@pytest.mark.parametrize("f", ["(x^90 + 1)^-3", "x + 1.001^300", "sqrt(x^100 + 1)*x + (x - x)^257"])
def test_a_degree_past_the_limit_of_the_checker_is_not_certified(f):
    report = solved(Model(f"min {f}", {"x": (0, 1)}).nl())
    assert (report["status"], report["certified"]) == ("optimal", False)
    assert "above 256" in report["hints"][-1]


def test_both_refuse_numbers_in_another_format():
    content = Model("min x", {"x": (0, 1)}).nl("<").replace(b"\n0 0 1 1\n", b"\n0 0 4 1\n")
    assert "line 6: the numbers are in no IEEE format" in check_bytes(content, b"")["error"]
    done = subprocess.run([SOLVER, "model.nl"], capture_output=True, text=True, timeout=100)
    assert "line 6: the numbers are in no IEEE format" in done.stderr
