"""Bad input gets an error that names its cause."""

import datetime
import math
import pickle
import re
import warnings

import networkx
import numpy
import pandas
import polars
import pyarrow
import pytest
from scipy import sparse

import dsw
from support import BANK_QUERY, bank, ladder

GOOD = {
    "source": [1, 2, 3],
    "target": [2, 3, 4],
    "label": ["a", "b", "c"],
    "cost": [1, 2, 3],
    "id": [7, 8, 9],
}


def raises(kind, message):
    return pytest.raises(kind, match=re.escape(message))


def in_batches(columns):
    return pyarrow.table(columns).to_reader(max_chunksize=2)


@pytest.mark.parametrize("table", [dict, in_batches, polars.DataFrame, pandas.DataFrame])
@pytest.mark.parametrize(
    ("column", "values", "message"),
    [
        ("source", [1, 2, None], "row 2: the source is null"),
        ("target", ["a", None, "c"], 'row 0: the target is "a", but others are integers'),
        ("target", [1.5, 2.0, 3.0], "row 0: the target is 1.5, but it must be a string or an integer"),
        ("source", [True, False, True], "row 0: the source is a Boolean"),
        ("source", [datetime.date(2020, 1, 1)] * 3, "row 0: the source is "),
        ("label", ["a", "b", None], "row 2: the label is null"),
        ("label", [["a"], [], ["b", None]], "row 2: the label is a list, but each label must be"),
        ("cost", [1, None, 3], "row 1: the cost is null"),
        ("cost", [1.0, 2.0, math.nan], "row 2: the cost is "),
        ("cost", [1, 2, -3], "row 2: the cost is -3, but it must not be negative"),
        ("cost", [1.0, 2.0, -0.5], "row 2: the cost is -0.5, but it must not be negative"),
        ("cost", [1.0, math.inf, 1.0], "row 1: the cost is inf, but it must be finite"),
        ("cost", [1.0, 1.0, 1e-30], "row 2: the cost is 1e-30, but it would round to zero"),
        ("cost", [1e30, 1.0, 1.0], "row 0: the cost is 1e30, but it must fit in 64 bits"),
        ("cost", ["1", "2", "3"], 'row 0: the cost is "1", but it must be a number'),
        ("id", [7, 8, 7], "row 2: the id is 7, but row 0 has that id too"),
        ("id", ["x", "y", "y"], 'row 2: the id is "y", but row 1 has that id too'),
        ("id", [7, None, 9], "row 1: the id is null"),
    ],
)
def test_a_bad_value_names_its_row(table, column, values, message):
    with raises(dsw.InputError, message):
        dsw.Graph.from_edges(table(GOOD | {column: values}), label="label", cost="cost", id="id")


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (pyarrow.table(GOOD), {"cost": "km"}, "no column 'km'; its columns are ['source', 'target',"),
        (
            pyarrow.table([[1], [2], [3]], ["source", "source", "target"]),
            {},
            "several columns named 'source'",
        ),
        (pyarrow.array([1, 2]), {}, "a single Arrow column"),
        ({"source": [1], "target": [1, 2]}, {}, "differ in length"),
        ([(1, 2), (3,)], {}, "row 1 is (3,), which has no field 1"),
        ([(1, 2), "ab"], {}, "row 1 is 'ab', which is not a tuple"),
        ([(1, 2), ("a", 3)], {}, 'row 1: the source is "a", but others are integers'),
        ([(2**64, 1)], {}, "must fit in 64 bits"),
        ([(-1, 2**63)], {}, "negative integers cannot be mixed"),
        ([("\ud800", "a")], {}, "row 0: the source is text that is not Unicode"),
        ([(1, 2)], {"source": None}, "the source column cannot be None"),
        ([(1, 2)], {"decimals": 20}, "decimals must be from 0 to 19"),
        ([(1, 2)], {"vertex_labels": {1: None}}, "row 0: the vertex label is null"),
        ([("a", "b")], {"vertices": "abc"}, "vertices must be a collection"),
    ],
)
def test_bad_tables(table, options, message):
    with raises(dsw.InputError, message):
        dsw.Graph.from_edges(table, **options)


def test_the_wrong_constructor_points_to_the_right_one():
    with raises(TypeError, "from_networkx"):
        dsw.Graph.from_edges(networkx.path_graph(3))
    with raises(TypeError, "from_scipy"):
        dsw.Graph.from_edges(sparse.eye_array(3))
    with raises(TypeError, "a table or a list of tuples is needed, not str"):
        dsw.Graph.from_edges("edges.csv")
    with raises(TypeError, "a scipy sparse matrix is needed"):
        dsw.Graph.from_scipy(numpy.eye(3))


def test_bad_networkx_graphs(tmp_path):
    with raises(dsw.InputError, "row 0: the edge from 0 to 1 has no attribute 'km'"):
        dsw.Graph.from_networkx(networkx.path_graph(3), cost="km")
    grid = dsw.Graph.from_networkx(networkx.grid_2d_graph(2, 2))
    with raises(dsw.InputError, "all strings or all integers"):
        grid.save(tmp_path / "grid.dsw")
    with raises(dsw.InputError, "all strings or all integers"):
        grid.paths(".").batches()


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([[0, 1, 2], [0, 0, 0]], "must be square"),
        ([[0, 1], [-1, 0]], "data[1] is refused, as it must not be negative"),
        ([[0, 1], [-1.5, 0]], "data[1] is refused, as it must not be negative"),
        ([[0, math.nan], [1, 0]], "data[0] is refused, as it must be finite"),
        ([[0, 1j], [1, 0]], "real numbers"),
    ],
)
def test_bad_matrices(values, message):
    with raises(dsw.InputError, message):
        dsw.Graph.from_scipy(sparse.csr_array(values))


def test_a_matrix_with_an_index_out_of_range():
    matrix = sparse.csr_array([[0, 1], [1, 0]])
    matrix.indices[1] = 77
    with raises(dsw.InputError, "77"):
        dsw.Graph.from_scipy(matrix)


def test_bad_files(tmp_path):
    file = tmp_path / "bank.dsw"
    with raises(FileNotFoundError, "bank.dsw"):
        dsw.Graph.open(file)
    with raises(FileNotFoundError, "absent"):
        bank().save(tmp_path / "absent" / "bank.dsw")
    bank().save(file)
    whole = file.read_bytes()
    for damaged in (b"", b"source,target\n" * 99, whole[:-64], whole.replace(b"Cassie", b"Cassia")):
        file.write_bytes(damaged)
        with raises(dsw.FileFormatError, "bank.dsw: "):
            dsw.Graph.open(file)


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"source": "Zoe"}, dsw.UnknownVertexError, "the vertex 'Zoe' is not in the graph"),
        (
            {"target": ["Bob", 0]},
            dsw.UnknownVertexError,
            "the vertex 0 is not in the graph, whose vertices are s",
        ),
        ({"pairs": [("Alix", "Bob"), ("Alix", "Zoe")]}, dsw.UnknownVertexError, 'row 1: the vertex "Zoe"'),
        ({"pairs": [("Alix", None)]}, dsw.InputError, "row 0: the target is null"),
        ({"pairs": [], "source": "Alix"}, dsw.InputError, "either pairs, or"),
        ({"mode": "path"}, dsw.InputError, "mode must be"),
        ({"groups": 0}, dsw.InputError, "groups must be from 1"),
        ({"per_pair": -1}, dsw.InputError, "per_pair must be from 0"),
        ({"max_length": 2**64}, dsw.InputError, "max_length must be from 0"),
        ({"threads": 0}, dsw.InputError, "threads must be from 1"),
        ({"timeout": math.nan}, dsw.InputError, "timeout must be 0 or more"),
        ({"edge_cost": min}, dsw.InputError, "pass cheapest=True"),
        ({"edge_filter": 3}, TypeError, "edge_filter must be a function"),
        ({"progress": "yes"}, TypeError, "progress must be"),
    ],
)
def test_bad_arguments(options, kind, message):
    with raises(kind, message):
        bank().paths("h+", **options)


@pytest.mark.parametrize("vertex", ["1", True, 1.5, -1, 2**64 + 1])
def test_nothing_is_taken_for_an_integer_vertex(vertex):
    with raises(dsw.UnknownVertexError, f"the vertex {vertex!r} is not in the graph"):
        ladder(2).paths(".", vertex)


def test_bad_queries():
    with raises(dsw.QueryError, "\n    é/)\n      ^"):
        bank().paths("é/)")
    with raises(dsw.QueryError, "pass gql=True"):
        bank().paths("ALL SHORTEST (a)-[:h]->+(b)")
    with raises(dsw.QueryError, "WHERE"):
        bank().paths("(a WHERE a.x = 1)-->(b)", gql=True)
    with raises(dsw.InputError, "the pattern's prefix sets mode"):
        bank().paths("(a)-->(b)", gql=True, mode="trail")


def test_a_misspelt_label_warns_at_the_callers_line_each_time():
    graph = dsw.Graph.from_edges([(1, 2, "knows")], label=2)
    for query in ("knwos", "knwos", "@Knows"):
        with pytest.warns(dsw.UnknownLabelWarning, match="did you mean 'knows'") as caught:
            assert list(graph.paths(query)) == []
        assert caught[0].filename == __file__


def test_endless_answers():
    graph = dsw.Graph.from_edges([(1, 1, 0, "loop"), (1, 2, 5, "way")], cost="cost", id="id")
    with raises(dsw.InfiniteError, 'edge "loop"'):
        list(graph.paths(".+", 1, 2, cheapest=True))
    with pytest.raises(dsw.InfiniteError):
        graph.paths(".+", 1, 2, groups=None).count()


def test_a_callback_that_reads_its_own_answer():
    paths = bank().paths(*BANK_QUERY, edge_filter=lambda *_: next(paths))
    with raises(RuntimeError, "being read already"):
        next(paths)


def test_errors_cross_processes_and_graphs_do_not():
    assert type(pickle.loads(pickle.dumps(dsw.TimeLimitError("late")))) is dsw.TimeLimitError
    with raises(TypeError, "save it"):
        pickle.dumps(bank())


def test_cheapest_paths_without_costs_warn(tmp_path):
    table = {"source": [1, 1, 2], "target": [3, 2, 3], "cost": [9, 1, 1]}
    dsw.Graph.from_edges(table).save(tmp_path / "graph.dsw")
    for graph in (dsw.Graph.from_edges(table), dsw.Graph.open(tmp_path / "graph.dsw")):
        with pytest.warns(UserWarning, match="built without costs"):
            assert next(graph.paths(".+", 1, 3, cheapest=True)).distance == 1
        with pytest.warns(UserWarning, match="built without costs"):
            graph.paths("ALL CHEAPEST ()-->+()", gql=True)
    with warnings.catch_warnings(action="error"):
        assert next(dsw.Graph.from_edges(table, cost="cost").paths(".+", 1, 3, cheapest=True)).distance == 2
        assert next(graph.paths(".+", 1, 3, cheapest=True, edge_cost=lambda *_: 4)).distance == 4


@pytest.mark.parametrize("role", ["cost", "id"])
def test_a_name_that_fits_several_fields_of_a_tuple(role):
    with pytest.raises(dsw.InputError, match="give its position"):
        dsw.Graph.from_edges([(1, 2, 7, 9)], **{role: "x"})
    assert dsw.Graph.from_edges([(1, 2, 7)], **{role: "x"}).edge_count == 1
    assert dsw.Graph.from_edges([(1, 2, 7, 9)], **{role: 3}).edge_count == 1


@pytest.mark.parametrize("kind", [pandas.DataFrame, polars.DataFrame, pyarrow.table])
def test_a_table_in_place_of_an_end(kind):
    with pytest.raises(dsw.InputError, match="pairs="):
        dsw.Graph.from_edges([("source", "target")]).paths(".", kind({"source": ["a"], "target": ["b"]}))
