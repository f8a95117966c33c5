"""Graphs and helpers that several tests share."""

import contextlib
import io
import itertools
import os
import random
import re
import runpy
from pathlib import Path

import pyarrow.csv
import pytest

import dsw

ROOT = Path(__file__).resolve().parents[3]

# Figure 1 of the paper, as (source, target, labels, id).
BANK = [
    ("Alix", "Cassie", ["h"], "e1"),
    ("Alix", "Dan", ["h", "s"], "e2"),
    ("Dan", "Cassie", ["s"], "e3"),
    ("Dan", "Eve", ["h"], "e4"),
    ("Cassie", "Eve", ["h"], "e5"),
    ("Cassie", "Eve", ["s"], "e6"),
    ("Cassie", "Bob", ["h"], "e7"),
    ("Eve", "Bob", ["h", "s"], "e8"),
]
BANK_QUERY = ("h*/s/(h|s)*", "Alix", "Bob")
BANK_ANSWER = [["e2", "e3", "e7"], ["e2", "e4", "e8"], ["e1", "e5", "e8"], ["e1", "e6", "e8"]]


def bank():
    return dsw.Graph.from_edges(BANK, label="label", id="id")


def ladder_edges(rungs):
    """Edges 2i and 2i + 1 go from i to i + 1, so 2**rungs paths go from 0 to `rungs`."""
    return [(vertex, vertex + 1) for vertex in range(rungs) for _ in range(2)]


def ladder(rungs):
    return dsw.Graph.from_edges(ladder_edges(rungs))


def clique(size):
    return dsw.Graph.from_edges(list(itertools.permutations(range(size), 2)))


def random_pairs(vertices, count, seed):
    chance = random.Random(seed)
    return [(chance.randrange(vertices), chance.randrange(vertices)) for _ in range(count)]


def random_graph(vertices, edges):
    return dsw.Graph.from_edges(random_pairs(vertices, edges, seed=0), vertices=range(vertices))


def edges_of(paths):
    return [path.edges for path in paths]


def rows_of(paths):
    """Paths as the rows of their Arrow table."""
    names = ("source", "target", "distance", "vertices", "edges")
    return [
        {name: getattr(path, name) for name in names} | ({} if path.pair is None else {"pair": path.pair})
        for path in paths
    ]


def data_file(name):
    path = Path(os.environ.get("DSW_DATA_DIR", ""), name)
    if not path.is_file():
        reason = f"needs {name} (set DSW_DATA_DIR to the folder that holds it; see docs/install.md)"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    return path


def read_table(name):
    if ".csv" in name:
        return pyarrow.csv.read_csv(data_file(name))
    names = pyarrow.csv.ReadOptions(column_names=["source", "target"])
    return pyarrow.csv.read_csv(data_file(name), names, pyarrow.csv.ParseOptions(delimiter=" "))


def check_samples(page, folder):
    """Runs each Python sample of a page of the manual in `folder`. It must print the output shown after it."""
    text = (ROOT / "docs" / page).read_text()
    found = re.findall(r"^```python\n(.*?)^```\n\n```output\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
    assert len(found) == text.count("```python") > 0, "each sample is followed by its output"
    for code, output in found:
        (folder / "sample.py").write_text(code)
        with contextlib.chdir(folder), contextlib.redirect_stdout(io.StringIO()) as printed:
            runpy.run_path("sample.py")
        assert printed.getvalue() == output
