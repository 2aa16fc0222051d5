"""The report of a study: one page that needs no other file, and the same figures as CSV."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import jinja2

from rltasl_bench.runs import Verdict
from rltasl_bench.study import analysis, paper, plots
from rltasl_bench.study.analysis import Comparison, FixedTree
from rltasl_bench.study.grid import FEATURES, Results, Variant
from rltasl_bench.study.learning import FEWEST_MODELS
from rltasl_bench.study.metrics import paper_metrics
from rltasl_bench.tables import Row, run_rows, write_csv


def write_report(results: Results, time_limit: float, easy_seconds: float, folder: Path) -> Path:
    comparisons = analysis.comparisons(results, easy_seconds)
    fixed_trees = analysis.fixed_trees(results)
    runs = [run for run in results.runs if run.configuration != FEATURES]
    tables: dict[str, list[Row]] = {
        "runs": run_rows(runs),
        "features": [
            {"folder": model[0], "name": model[1], **features}
            for model, features in results.features.items()
        ],
        "variations": list(_variation_rows(comparisons, fixed_trees)),
        "learning": list(_learning_rows(comparisons)),
        "importances": list(_importance_rows(comparisons)),
    }
    for name, rows in tables.items():
        write_csv(folder / f"{name}.csv", rows)

    if beside := paper.lines(results, easy_seconds):
        (folder / "paper.md").write_text(paper.markdown(beside), encoding="utf-8")
        (folder / "paper.svg").write_bytes(plots.beside_paper(beside))

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        extensions=["jinja2.ext.do"],
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    text = templates.get_template("report.html.jinja").render(
        main=[each for each in comparisons if each.rival is Variant.TIGHT],
        controls=[each for each in comparisons if each.rival is not Variant.TIGHT],
        fixed_trees=fixed_trees,
        failures=results.failures,
        ill_conditioned=results.ill_conditioned,
        old_runs=sum(
            run.engine_seconds is None and run.verdict is not Verdict.FAILED for run in runs
        ),
        metrics=list(paper_metrics()),
        runs=len(runs),
        models=len({(run.folder, run.name) for run in runs}),
        time_limit=time_limit,
        easy_seconds=easy_seconds,
        fewest_models=FEWEST_MODELS,
        plots=plots,
    )
    page = folder / "report.html"
    page.write_text(text, encoding="utf-8", errors="replace")
    return page


def _variation_rows(
    comparisons: Sequence[Comparison], fixed_trees: Sequence[FixedTree]
) -> Iterator[Row]:
    for each in comparisons:
        for folder, variations in each.folders.items():
            for metric, variation in variations.items():
                place = {"rival": each.rival, "folder": folder, "metric": metric}
                yield asdict(each.group) | place | asdict(variation)
    for tree in fixed_trees:
        for folder, variation in tree.folders.items():
            place = {"rival": Variant.FIXED_TREE, "folder": folder, "metric": "L-Time"}
            yield asdict(tree.group) | place | asdict(variation)


def _learning_rows(comparisons: Sequence[Comparison]) -> Iterator[Row]:
    """The rows without a folder are over all folders."""
    for each in comparisons:
        if each.learning is None:
            continue
        for folder, gains in {"": each.learning.overall, **each.learning.folders}.items():
            for metric, gain in gains.items():
                yield asdict(each.group) | {
                    "rival": each.rival,
                    "reference": each.learning.reference,
                    "folder": folder,
                    "metric": metric,
                    "instances": gain.learned.instances,
                    "ml": gain.learned.percent,
                    "ml_low": gain.learned.low,
                    "ml_high": gain.learned.high,
                    "oracle": gain.oracle.percent,
                    "percent_learned": gain.share if metric == "Pace" else None,
                }


def _importance_rows(comparisons: Sequence[Comparison]) -> Iterator[Row]:
    for each in comparisons:
        for variant, importances in (each.learning.importances if each.learning else {}).items():
            for feature, importance in importances.items():
                place = {"rival": each.rival, "forest": variant, "feature": feature}
                yield asdict(each.group) | place | {"importance": importance}
