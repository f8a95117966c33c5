"""The options of a query, and the ways to read its answer."""

import gc
import itertools

import duckdb
import numpy
import pandas
import polars
import pyarrow
import pytest

import dsw
from support import BANK, BANK_ANSWER, BANK_QUERY, bank, edges_of, ladder, rows_of


def test_a_path():
    graph = bank()
    first, second = itertools.islice(graph.paths(*BANK_QUERY), 2)
    assert (first.source, first.target, first.pair) == ("Alix", "Bob", None)
    assert (
        repr(first) == "Path(vertices=['Alix', 'Dan', 'Cassie', 'Bob'], edges=['e2', 'e3', 'e7'], distance=3)"
    )
    assert len({first, second, next(graph.paths(*BANK_QUERY))}) == 2


@pytest.mark.parametrize(
    "kind", [list, tuple, set, iter, numpy.array, pandas.Series, polars.Series, pyarrow.array]
)
def test_each_kind_of_list_of_ends(kind):
    assert list(ladder(3).paths(".+", kind([2, 0, 2]), kind([3])).distances()) == [(2, 3, 1), (0, 3, 3)]


def test_an_empty_list_is_not_all():
    assert list(bank().paths(".", [])) == list(bank().paths(".", pairs=[])) == []


@pytest.mark.parametrize("kind", [dict, pyarrow.table, pandas.DataFrame, polars.DataFrame])
def test_pairs_keep_their_order_and_repeats(kind):
    paths = ladder(3).paths(".+", pairs=kind({"target": [3, 0, 1, 3], "source": [2, 1, 0, 2]}), per_pair=1)
    assert pyarrow.table(paths.distances())["pair"].to_pylist() == [0, 2, 3]
    assert [(path.pair, path.vertices) for path in paths] == [(0, [2, 3]), (2, [0, 1]), (3, [2, 3])]


def test_gql():
    graph = dsw.Graph.from_edges(BANK, label=2, id=3, vertex_labels=[("Dan", "Flagged")])
    through_dan = graph.paths("ALL SHORTEST (a)-[:h]->(:Flagged)-->+(b)", "Alix", "Bob", gql=True)
    assert edges_of(through_dan) == BANK_ANSWER[:2]
    best = graph.paths("MATCH SHORTEST 3 TRAIL (a)-->+(b)", "Alix", "Bob", gql=True)
    assert [path.distance for path in best] == [2, 3, 3]


def test_predicates_and_filters_see_the_users_names():
    graph, ends = bank(), BANK_QUERY[1:]
    to_eve = {"to_eve": lambda edge, start, end: (start, end) == ("Cassie", "Eve") and edge != "e5"}
    assert edges_of(graph.paths("./to_eve/.", *ends, predicates=to_eve)) == BANK_ANSWER[3:]
    short = {"short": lambda vertex: len(vertex) == 3}
    assert edges_of(graph.paths("./@short/./.", *ends, vertex_predicates=short)) == BANK_ANSWER[:2]
    assert edges_of(graph.paths(*BANK_QUERY, edge_filter=lambda edge, *_: edge != "e2")) == BANK_ANSWER[2:]
    assert edges_of(graph.paths(*BANK_QUERY, vertex_filter=lambda name: name != "Eve")) == BANK_ANSWER[:1]


def test_costs_from_a_function():
    [path] = ladder(2).paths(".+", 0, 2, cheapest=True, edge_cost=lambda edge, *_: [0.3, 0.1, 0.2, 5][edge])
    assert (path.edges, path.distance) == ([1, 2], 0.3)
    with pytest.raises(dsw.InputError, match="edge_cost gave -1 for the edge"):
        next(ladder(2).paths(".+", 0, 2, cheapest=True, edge_cost=lambda *_: -1))


@pytest.mark.parametrize("rungs", [0, 63, 64, 200, 15_000])
def test_counts_of_any_size(rungs):
    paths = ladder(rungs + 1).paths(".*", 0, rungs)
    assert paths.count() == 2**rungs
    assert list(paths.counts()) == [(0, rungs, rungs, 2**rungs)]


def test_seeking_and_resuming():
    paths, number = ladder(70).paths(".+", 0, 70), 2**63 + 12345
    paths.seek(number)
    found = next(paths)
    # Walks are sorted by their last edge first, so rung i shows bit i of the number.
    assert found.edges == [2 * rung + (number >> rung & 1) for rung in range(70)]
    again = ladder(70).paths(".+", 0, 70)
    again.resume_after(0, 70, found.edges)
    assert next(again).edges == next(paths).edges
    with pytest.raises(dsw.InputError, match="n must be from 0"):
        paths.seek(-1)


def test_totals_and_copies_do_not_move_the_answer():
    paths = bank().paths(*BANK_QUERY)
    paths.resume_after("Alix", "Bob", BANK_ANSWER[0])
    assert (paths.count(), sorted(paths.edge_set())) == (4, [f"e{number}" for number in range(1, 9)])
    assert paths.stats()["edges_scanned"] > 0
    assert edges_of(paths.copy()) == pyarrow.table(paths)["edges"].to_pylist() == BANK_ANSWER[1:]
    assert edges_of(paths) == BANK_ANSWER[1:]


def test_multiplicities_and_bindings():
    paths = bank().paths(*BANK_QUERY)
    assert [(paths.multiplicity(), len(list(paths.bindings()))) for _ in paths] == [
        (2, 2),
        (3, 3),
        (1, 1),
        (2, 2),
    ]
    paths = bank().paths("h/(s|^s)", "Dan", "Cassie")
    assert (next(paths).edges, list(paths.bindings())) == (["e4", "e6"], [[(0, True), (2, False)]])


def test_an_endless_answer_streams():
    paths = dsw.Graph.from_edges([(1, 1)]).paths(".+", 1, 1, groups=None)
    assert [path.distance for path in itertools.islice(paths, 50)] == list(range(1, 51))


def test_duckdb_and_polars_read_an_answer():
    paths = bank().paths("h+", "Alix")
    expected = rows_of(paths.copy())
    assert polars.DataFrame(paths).to_dicts() == expected
    assert duckdb.sql("FROM paths").fetchall() == [tuple(row.values()) for row in expected]


def test_a_huge_answer_streams_through_arrow():
    reader = pyarrow.RecordBatchReader.from_stream(ladder(60).paths(".+", 0, 60))
    assert sum(batch.num_rows for batch in itertools.islice(reader, 20)) > 20


def test_batches_stay_valid_while_later_ones_are_read():
    paths = ladder(15).paths(".+", 0, 15)
    expected = edges_of(paths.copy())[1:]
    next(paths)
    batches = [pyarrow.record_batch(batch) for batch in paths.batches()]
    del paths
    gc.collect()
    table = pyarrow.Table.from_batches(batches)
    table.validate(full=True)
    assert len(batches) > 3 and table["edges"].to_pylist() == expected


def test_an_empty_answer_has_a_schema():
    table = pyarrow.table(bank().paths("h", "Bob"))
    assert (table.num_rows, table.column_names) == (0, ["source", "target", "distance", "vertices", "edges"])


def test_an_answer_is_a_table_of_edges_or_of_pairs():
    two_steps = ladder(4).paths("./.").distances()
    assert list(dsw.Graph.from_edges(two_steps).paths(".+", 0, 4).distances()) == [(0, 4, 2)]
    assert ladder(4).paths(".+", pairs=two_steps).count() == 12
