"""Measure what explicit bounds on the RLT variables do to each LP engine, and learn from it."""

import argparse
import subprocess
import sys
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from rltasl_bench import runner
from rltasl_bench.errors import UserError, exit_status
from rltasl_bench.instances import find_instances
from rltasl_bench.runs import Solver, Verdict
from rltasl_bench.store import Store
from rltasl_bench.study.export import write_model
from rltasl_bench.study.grid import Results, Variant, plan
from rltasl_bench.study.learning import FEWEST_MODELS, learn
from rltasl_bench.study.metrics import EASY_SECONDS, paper_metrics
from rltasl_bench.study.report import write_report

EXPERIMENT = "study"
METHODS = ("auto", "dual", "primal", "barrier")
RESTRICTED_ENGINES = ("gurobi", "xpress")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="rltasl-study", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    run = commands.add_parser("run", help="solve the models in every configuration")
    run.set_defaults(command=_run)
    runner.add_arguments(run, default_seconds=3600)
    run.add_argument(
        "--engines", metavar="A,B", help="LP engines (default: all but gurobi and xpress)"
    )
    run.add_argument("--methods", metavar="A,B", default="dual", help="their lpmethod (dual)")
    run.add_argument("--tightening", choices=("off", "on"), help="only this (default: both)")
    run.add_argument("--no-controls", action="store_true", help="skip the fixed tree and reversal")

    for name, command, purpose in (
        ("report", _report, "write DIR/report.html, CSV files and a table beside the paper's"),
        ("train", _train, "write DIR/auxmodel.json, for the solver's option auxmodel"),
    ):
        reader = commands.add_parser(name, help=purpose)
        reader.set_defaults(command=command)
        reader.add_argument("folder", type=Path, metavar="DIR", help="the --out folder of a run")
        reader.add_argument(
            "--easy",
            type=runner.positive,
            default=EASY_SECONDS,
            metavar="SECONDS",
            help="Time and Pace leave out models that both solve faster (%(default)g)",
        )
    flags = parser.parse_args(arguments)
    return exit_status(parser.prog, lambda: flags.command(flags))


def _engines(solver: Solver, wanted: str | None) -> list[str]:
    listing = subprocess.run(
        [*solver.command, "--engines"], capture_output=True, text=True, check=False
    )
    lines = [line.split() for line in listing.stdout.splitlines()]
    present = [words[0] for words in lines if words[1:2] == ["available"]]
    if not present:
        raise UserError(f"{solver.command[0]} lists no LP engine; is it rltasl?")
    names = _words(wanted) if wanted else [n for n in present if n not in RESTRICTED_ENGINES]
    for name in RESTRICTED_ENGINES:
        if name in present and (name in names or not wanted):
            taken = "" if name in names else ", so it runs only if --engines names it"
            print(
                f"The free licence of {name} forbids publishing benchmarks{taken}.", file=sys.stderr
            )
    for name in names:
        if name not in present:
            raise UserError(f"the engine '{name}' is not available:\n{listing.stdout.rstrip()}")
    return names


def _methods(wanted: str, engines: Sequence[str]) -> list[str]:
    methods = _words(wanted)
    for method in methods:
        if method not in METHODS:
            raise UserError(f"there is no method '{method}'; choose from {', '.join(METHODS)}")
    if "barrier" in methods and "glop" in engines:
        raise UserError("glop has no barrier method; name the other engines with --engines")
    return methods


def _words(text: str) -> list[str]:
    return list(dict.fromkeys(word.strip().lower() for word in text.split(",")))


def _run(flags: argparse.Namespace) -> int:
    solver = runner.find_rltasl(flags.solver)
    tightenings = [flags.tightening] if flags.tightening else ["off", "on"]
    engines = _engines(solver, flags.engines)
    methods = _methods(flags.methods, engines)
    settings = list(product(engines, tightenings))
    instances = find_instances(flags.models)
    jobs = plan(
        instances, solver, settings, flags.seconds, controls=not flags.no_controls, methods=methods
    )
    runs = runner.run_jobs(jobs, Store.resume(flags.out, EXPERIMENT, flags.seconds), flags)
    failed = sum(run.verdict is Verdict.FAILED for run in runs)
    print(f"{len(runs)} runs, {failed} failed. Next: rltasl-study report {flags.out}")
    return int(failed == len(runs))


def _report(flags: argparse.Namespace) -> int:
    store = Store(flags.folder, EXPERIMENT)
    print(write_report(Results(store.runs.values()), store.time_limit, flags.easy, flags.folder))
    return 0


def _train(flags: argparse.Namespace) -> int:
    results = Results(Store(flags.folder, EXPERIMENT).runs.values())
    pace = paper_metrics(flags.easy)["Pace"]
    kept = {}
    for group in results.groups:
        print(f"{group.heading}, {group.solver}: ", end="")
        lesson = learn(results, group, Variant.TIGHT, pace)
        if lesson is None:
            print(f"fewer than {FEWEST_MODELS} models")
            continue
        gain = lesson.gain(pace).percent
        reference = Variant.TIGHT if lesson.rival_is_reference else Variant.LOOSE
        if gain is None:
            print(f"all are solved in under {flags.easy:g} s; lower --easy")
        elif gain < 0:
            print(f"kept; out of bag, Pace is {-gain:.2f} % better than with auxbounds={reference}")
            kept[group] = lesson
        else:
            print(f"left out; auxbounds={reference} is at least as good")
    if not kept:
        print("No forest beats a fixed setting, so no model was written.")
        return 1
    path = flags.folder / "auxmodel.json"
    write_model(kept, path)
    print(f"Use it with: rltasl model.nl preset=textbook auxmodel={path}")
    print("Give lpsolver, lpmethod, obbt and fbbt the values of a group that was kept.")
    return 0
