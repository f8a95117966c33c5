"""What a notebook shows."""

from xml.etree import ElementTree

import dsw
from support import BANK_ANSWER, BANK_QUERY, bank, edges_of, ladder


def shapes(answer, tag):
    return ElementTree.fromstring(answer._repr_html_()).findall(f".//{{*}}{tag}")


def test_an_answer_draws_each_vertex_and_edge_once_and_does_not_move():
    paths = bank().paths(*BANK_QUERY)
    assert [len(shapes(paths, tag)) for tag in ("circle", "path", "polygon")] == [5, 8, 8]
    assert {"Alix", "e2: h, s"} <= {text.text for text in shapes(paths, "text")}
    assert edges_of(paths) == BANK_ANSWER


def test_names_stay_text():
    names = ["<script>alert(1)</script>", '"/><b a="', "&amp;", "]]>"]
    graph = dsw.Graph.from_edges([names], label=2, id=3)
    for answer in (graph.paths("."), next(graph.paths("."))):
        assert {title.text for title in shapes(answer, "title")} == {*names[:2], "]]>: &amp;"}
        assert shapes(answer, "script") == shapes(answer, "b") == []


def test_control_characters_are_spelled_out():
    paths = dsw.Graph.from_edges([("a\0", "b\x1b")]).paths(".")
    assert {title.text for title in shapes(paths, "title")} == {"0", r"a\x00", r"b\x1b"}


def test_loops_and_undirected_edges():
    paths = dsw.Graph.from_edges([(1, 1), (1, 2)], directed=False).paths("./.", 1)
    assert [len(shapes(paths, tag)) for tag in ("circle", "path", "polygon")] == [2, 2, 0]


def test_a_drawing_says_what_it_leaves_out():
    assert "20 paths drawn; there are more." in ladder(50).paths(".+", 0, 50)._repr_html_()
    assert "300 edges, which are too many" in ladder(300).paths(".+", 0, 300)._repr_html_()
    assert "No paths." in ladder(1).paths(".+", 1, 0)._repr_html_()
