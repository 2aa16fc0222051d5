"""The file that the solver reads as `auxmodel`; src/study/learned_model.cpp is its reader."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from quantile_forest import RandomForestQuantileRegressor

from rltasl_bench.study.grid import Group, Variant
from rltasl_bench.study.learning import QUANTILE, Lesson

FORMAT = 1


def write_model(lessons: Mapping[Group, Lesson], path: Path) -> None:
    selectors = [
        {
            "engine": group.engine,
            "tightening": group.tightening,
            "integers": group.integers,
            "quantile": QUANTILE,
            "tie": Variant.TIGHT if lesson.rival_is_reference else Variant.LOOSE,
            "loose": _trees(lesson.forests[0], lesson.feature_names),
            "tight": _trees(lesson.forests[1], lesson.feature_names),
        }
        | ({} if group.method == "auto" else {"method": group.method})
        # The solver takes the first that fits, and one without a method fits any.
        for group, lesson in sorted(lessons.items(), key=lambda item: item[0].method == "auto")
    ]
    text = json.dumps({"format": FORMAT, "selectors": selectors}, separators=(",", ":"))
    draft = path.with_name(path.name + ".part")
    draft.write_text(text + "\n", encoding="ascii")
    draft.replace(path)


def _trees(forest: RandomForestQuantileRegressor, names: Sequence[str]) -> list[object]:
    """A tree is a leaf's value, or [feature, threshold, tree if at most that, tree if not]."""
    # Each leaf keeps one of its training targets, by its place among them counted from 1.
    targets = np.asarray(forest.forest_.y_train)[0]
    places = np.asarray(forest.forest_.y_train_leaves)[:, :, 0, 0]

    def subtree(number: int, node: int) -> object:
        tree = forest.estimators_[number].tree_
        if tree.children_left[node] < 0:
            return float(targets[places[number, node] - 1])
        return [
            names[tree.feature[node]],
            float(tree.threshold[node]),
            subtree(number, tree.children_left[node]),
            subtree(number, tree.children_right[node]),
        ]

    return [subtree(number, 0) for number in range(len(forest.estimators_))]
