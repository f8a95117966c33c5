"""The samples of the manual, and of the package's own help."""

import doctest

import dsw
from support import check_samples


def test_the_manuals_samples(tmp_path):
    check_samples("python.md", tmp_path)


def test_the_packages_help():
    results = doctest.testmod(dsw)
    assert results.attempted > 0 and results.failed == 0
