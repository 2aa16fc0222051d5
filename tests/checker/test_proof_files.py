"""The command line, and files that are damaged, foreign or too large."""

import json
import os
import resource
import subprocess
import tomllib
from fractions import Fraction
from math import inf
from pathlib import Path

import pytest
from checking import CHECKER, CLOSE, HERE, accepts, check_bytes, proof_of, refuses, run
from proof_format import INT, NAT, NUMBER, TITLE, Proof, combination, folded, stamped
from small_model import Model

MODEL = Model("min x", {"x": (1, 2)})
GOOD = proof_of(MODEL, [["T", 0, [(1, (1, inf))]]], 1, [1.5])
DOUBLES = "Each number of the model counts as the nearest double, so 0.1 is not exactly 1/10.\n"


def test_a_stored_proof_of_version_1():
    """It has every kind of step, part and number."""
    done = run(HERE / "stored.nl", HERE / "stored.proof")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (
        "The proof is valid: no feasible point has an objective below -4.\n"
        "Its point has the objective -4 and a largest violation of 0.\n"
        "The point is exactly feasible, so the optimum is proved to within a gap of 0.\n" + DOUBLES
    )


def test_the_plain_output():
    accepts(Model("min x", {"x": (1, 0)}), [], inf)
    assert run("model.nl", "proof").stdout == (
        "The proof is valid: the model has no feasible point.\nIt holds no point.\n" + DOUBLES
    )
    refuses(MODEL, [["C", 3]], "not open")
    done = run("model.nl", "proof")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == "Invalid: the proof: step 1 (C at byte 24, case 0): case 3 is not open\n"


def test_help_and_version():
    version = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text())["project"]["version"]
    assert run("--version").stdout == f"rltasl-check {version}\n"
    assert run("--help").stdout.startswith("usage: rltasl-check model.nl")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ([], "needs a model and a proof"),
        (["model.nl", "proof", "--jsno"], "no option --jsno"),
        (["model.nl", "proof", "--memory=2G"], "no option --memory=2G"),
        (["model.nl", "gone\x1b"], r"gone\x1b: No such file"),
        (["gone.nl", "proof"], "gone.nl: No such file"),
        (["model.nl", "."], "not a regular file"),
        (["proof", "model.nl"], "not a .nl file"),
        (["model.nl", "model.nl"], "not a certificate"),
    ],
)
def test_a_bad_command(arguments, reason):
    check_bytes(MODEL.nl(), GOOD)
    done = run(*arguments)
    assert done.returncode == 2
    assert reason in done.stderr


def test_every_cut_and_every_damaged_byte_is_noticed():
    for k in range(len(GOOD)):
        damaged = GOOD[:k] + bytes([GOOD[k] ^ 1]) + GOOD[k + 1 :]
        for proof in GOOD[:k], damaged:
            result = check_bytes(MODEL.nl(), proof)
            assert result["code"] == 2
            assert k < len(TITLE) or "cut short or corrupt" in result["error"]


@pytest.mark.parametrize(
    ("proof", "code", "reason"),
    [
        (GOOD + b"\n", 2, "cut short or corrupt"),
        (stamped(GOOD[:-9]), 2, "ends too early"),
        (stamped(GOOD[:-8] + b"X"), 2, "more follows the end"),
        (bytes(Proof(MODEL.counts, [CLOSE])), 2, "ends too early"),
        (
            GOOD.replace(b" 1\n", b" 12\n"),
            2,
            "version is 12, and this program reads only version 1",
        ),
        (GOOD.replace(b" 1\n", b' "\r\n'), 2, r'version is "\x0d'),
        (bytes(Proof([1, 2, 0], [])), 1, "for another model"),
        (bytes(Proof([1, 1, 1], [])), 1, "for another model"),
        (bytes(Proof([2, 1, 0], [])), 1, "for another model"),
        (proof_of(MODEL, [], point=[1, 1]), 1, "2 values for 1 variables"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file(proof, code, reason):
    result = check_bytes(MODEL.nl(), proof)
    assert result["code"] == code
    assert reason in result["error"]


def test_a_proof_that_spans_many_buffers():
    accepts(MODEL, [["T", 0, [(1, (1, inf))] * 40_000]], 1)
    assert Path("proof").stat().st_size > 2 * 65_536


def dyadic(m, e):
    return NAT.write(3 + folded(e)) + INT.write(m)


def constant(number):
    return ["D", [(number, [])]]


def test_the_largest_numbers_and_degree():
    numbers = [dyadic(1, 65_535), dyadic(1, -65_535), 2**65_536 - 1]
    accepts(MODEL, [*map(constant, numbers), ["D", [(1, [0] * 256)]]])


WIDE = [(1, [0] * i + [1] * j) for i in range(48) for j in range(48)]
BITS = "limit of 65536 bits"


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        (b"\x1b", r"step 1 (\x1b at byte 24, case 0): no step"),
        (["K", combination(products=[(1, [b"z"])])], 'no factor starts with "z"'),
        (constant(inf), "infinite"),
        (constant(NUMBER.spelt("1/0")), "denominator is 0"),
        (constant(NUMBER.spelt("1/-2")), "hexadecimal"),
        (constant(NUMBER.spelt("1 2")), "hexadecimal"),
        (constant(NUMBER.spelt("")), "hexadecimal"),
        (b"C" + NAT.write(2**63), "limit of 63 bits"),
        (b"T\0" + NAT.write(2**62), "limit of 50000000 items"),
        (b"D" + NAT.write(5_000_001), "limit of 5000000 terms"),
        (constant(dyadic(1, 65_536)), BITS),
        (constant(dyadic(1, -65_536)), BITS),
        (constant(dyadic(4, 2**61)), BITS),
        (constant(2**65_536), BITS),
        (constant(NAT.write(2) + NAT.write(2**62)), "limit of 32770 characters"),
        (["D", [(dyadic(1, 40_000), []), (dyadic(1, -40_000), [])]], BITS),
        (["K", combination(products=[(1, [["q", [(dyadic(1, 40_000), [])]]])])], BITS),
        (["D", [(1, [0] * 257)]], "limit of 256 for the degree"),
        (["K", combination(products=[(1, [["q", [(1, [0] * 129)]]])])], "256 for the degree"),
        (["K", combination(products=[(1, [["b", 0, 0]] * 257)])], "limit of 256 factors"),
        (["K", combination(products=[(1, [["q", WIDE]])])], "terms in one multiplication"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_step(step, reason):
    refuses(MODEL, [step], reason, code=2)


def write_a_short_proof_of_large_numbers():
    model = Model("min x0", {f"x{j}": (0, 1) for j in range(300)})
    p = ["p", [(1, [j]) for j in range(300)]]
    Path("model.nl").write_bytes(model.nl())
    step = ["K", combination(products=[(2**60_000 - 1, [p, p])])]
    Path("proof").write_bytes(proof_of(model, [step]))


def test_a_short_proof_cannot_fill_the_memory():
    write_a_short_proof_of_large_numbers()
    done = run("model.nl", "proof", "--memory=30")
    assert done.returncode == 2
    assert "limit of 30 MiB of memory" in done.stderr


def verdict_within(mebibytes):
    """A sanitizer cannot start under such a limit."""
    if b"__asan_init" in CHECKER.read_bytes():
        pytest.skip("the checker is built with AddressSanitizer")
    done = subprocess.run(
        [CHECKER, "model.nl", "proof", "--json"],
        capture_output=True,
        timeout=100,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20,) * 2),
    )
    verdict = json.loads(done.stdout)
    return done.returncode, verdict.get("error")


def test_the_end_of_the_systems_memory_is_a_refusal():
    write_a_short_proof_of_large_numbers()
    assert verdict_within(60) == (2, "the system has no more memory")


def test_a_model_is_never_read_in_part():
    """Without its last segment it would be another model, for which the proof holds."""
    padding = (b"#" * 1023 + b"\n") * 32 * 1024
    Path("model.nl").write_bytes(MODEL.nl() + padding + b"G0 1\n0 -9\n")
    Path("proof").write_bytes(GOOD)
    assert verdict_within(30) == (2, "the system has no more memory")
    for mebibytes in 45, 70, 100, 150:
        assert verdict_within(mebibytes)[0] == 2


LONG = Fraction(3**20_000, 5**13_000)
MANY = [(1, [0] * i + [1] * j) for i in range(25) for j in range(25)]


@pytest.mark.parametrize(
    "steps",
    [
        [["B", 1, 0, LONG], ["L", combination(products=[(1, [["p", [(1, [0] * 256)]]])]), []]],
        [["K", combination(products=[(1, [["q", MANY]])])], *[["T", 1, []]] * 300],
    ],
    ids=["long numbers", "many terms"],
)
def test_work_is_limited_by_the_size_of_the_proof(steps):
    refuses(Model("min x", {"x": (1, inf)}), steps, "units of work; see --work", code=2)


def test_the_limit_on_work_is_the_users_to_set():
    check_bytes(MODEL.nl(), GOOD)
    assert "units of work" in run("model.nl", "proof", "--work=0").stderr
    assert run("model.nl", "proof", "--work=3").returncode == 0


def test_a_model_file_that_is_too_large():
    check_bytes(MODEL.nl(), GOOD)
    os.truncate("model.nl", 2**30 + 1)
    done = run("model.nl", "proof")
    Path("model.nl").unlink()
    assert done.returncode == 2
    assert "limit of 1073741824 bytes in the model" in done.stderr
