"""How rows are judged and published. The figures here are made up."""

import csv
import shutil
import tempfile
import unittest
from pathlib import Path

import journal
from commands import ROOT
from publish import write_text
from rows import Row, append_rows
from summary import against_baseline, summarise, text_misses


def against_floor(graph: str, ratio: float) -> Row:
    return Row("Floors", "A pair", ratio, "BFS", 1, "at_most", 2, name="pair", graph=graph)


def against_peer(peer: str, seconds: float) -> Row:
    return Row("Peers", "A pair", 0.002, peer, seconds, "faster", 1, name="pair_cheapest", graph="road")


class Verdicts(unittest.TestCase):
    def is_missed(self, **ratios: float) -> bool:
        [summary] = summarise([against_floor(graph, ratio) for graph, ratio in ratios.items()])
        return summary.is_missed

    def test_the_target_is_for_the_mean_of_the_real_graphs(self) -> None:
        self.assertFalse(self.is_missed(web=1, road=2.9, grid=2.9))
        self.assertTrue(self.is_missed(web=2, road=2.2, grid=0.1))

    def test_no_graph_may_pass_the_target_by_more_than_half(self) -> None:
        self.assertTrue(self.is_missed(web=0.1, road=3.1))
        self.assertTrue(self.is_missed(web=1, grid=3.1))

    def test_a_miss_names_its_graphs(self) -> None:
        text = text_misses(summarise([against_floor("web", 1), against_floor("road", 4)]))
        self.assertRegex(text, r"Floors: pair .* road 4\.00$")

    def test_a_row_slower_than_the_baseline_is_missed(self) -> None:
        now = [against_floor("web", 3), against_floor("road", 1), against_floor("grid", 9)]
        rows = against_baseline(now, [against_floor("web", 2), against_floor("road", 2)])
        self.assertEqual([(row.ratio, row.misses()) for row in rows], [(1.5, True), (0.5, False)])


class Publishing(unittest.TestCase):
    def test_the_pages_get_the_fastest_peer_and_the_gaps(self) -> None:
        root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        part = root / "results" / "peers-road"
        part.mkdir(parents=True)
        (root / "docs").mkdir()
        shutil.copy(ROOT / "docs/performance.md", root / "docs")
        (root / "README.md").write_text("<!-- speed: written by make bench-docs -->\n<!-- end of speed -->\n")
        append_rows(part, against_peer("slow", 0.5), against_peer("quick", 0.001))
        journal.record(part, "crashed", journal.STARTED)

        self.assertEqual(write_text(root / "results", root), [])

        self.assertIn("| 2.00 ms | quick | 1.00 ms |", (root / "README.md").read_text())
        self.assertIn(
            "quick, 2.00 times, at `pair_cheapest` on Roads", (root / "docs/performance.md").read_text()
        )
        lines = list(csv.DictReader((root / "docs/performance.csv").read_text().splitlines()))
        self.assertEqual([line["against"] for line in lines[:2]], ["slow", "quick"])
        results = [(line["section"], line["row"], line["result"]) for line in lines]
        self.assertIn(("Peers", "pair_cheapest", "missed"), results)
        self.assertIn(("peers-road", "crashed", "failed"), results)
        self.assertIn(("web", "", "not run"), results)


if __name__ == "__main__":
    unittest.main()
