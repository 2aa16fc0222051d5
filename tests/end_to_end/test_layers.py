"""The folders of src use only those above them in the table of docs/development.md."""

import re

from harness import ROOT


def test_no_include_runs_back_up_the_folders():
    page = (ROOT / "docs" / "development.md").read_text()
    table = page.partition("## The solver")[2].partition("\n## ")[0]
    order = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\|([^|]*)\|", table, re.MULTILINE)))
    source = ROOT / "src"
    assert sorted(order) == sorted(path.name for path in source.iterdir() if path.is_dir())
    backward = [
        f"{path.relative_to(source)} includes {used}"
        for place, folder in enumerate(order)
        for path in (source / folder).rglob("*.?pp")
        for used in re.findall(r'^#include "(\w+)/', path.read_text(), re.MULTILINE)
        if used in order[place + 1 :]
    ]
    assert backward == []
