"""Installs the package outside the checkout, into an environment that has nothing else."""

import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

from support import ROOT

# mk/python.mk builds the wheel here, and sets the profile of cargo's builds.
BUILD = ROOT / "target" / "python"
# Only the project's own crates are compiled again, and without optimisation.
QUICK = " ".join(f"--config profile.release.package.{crate}.opt-level=0" for crate in ("dsw", "dsw-python"))
PROGRAM = """
import importlib.metadata, sys, dsw
assert dsw.__file__.startswith(sys.prefix), dsw.__file__
assert [(each.name, each.version) for each in importlib.metadata.distributions()] == [("dsw-graph", dsw.__version__)]
dsw.Graph.from_edges([("a", "b", "road"), ("b", "c", "rail")], label=2).save("graph.dsw")
print([path.vertices for path in dsw.Graph.open("graph.dsw").paths("road/rail+", "a")])
try:
    import dsw.spark
except ImportError as error:
    print(error)
"""


def run(folder, *command):
    """Neither the user's git settings nor the state of the checkout's repository may matter."""
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("GIT_", "PYTHONPATH"))
    }
    environment |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1", "MATURIN_PEP517_ARGS": QUICK}
    return subprocess.check_output(command, cwd=folder, env=environment, text=True)


def wheel(_):
    [file] = BUILD.glob("wheel/*.whl")
    return file


def sdist(folder):
    run(ROOT / "bindings" / "python", sys.executable, "-m", "maturin", "sdist", "--out", folder)
    [file] = folder.glob("dsw_graph-*.tar.gz")
    return file


def git_url(folder):
    """A new repository, whose one commit holds the checkout's files as they are now."""
    repository = folder / "dsw.git"
    run(folder, "git", "init", "--quiet", "--bare", "--initial-branch=main", repository)
    git = [
        "git",
        f"--git-dir={repository}",
        f"--work-tree={ROOT}",
        "-c",
        "user.name=dsw",
        "-c",
        "user.email=",
    ]
    run(ROOT, *git, "add", "--all")
    run(ROOT, *git, "commit", "--quiet", "--message=The checkout")
    return f"git+{repository.as_uri()}#subdirectory=bindings/python"


@pytest.mark.parametrize("source", [wheel, sdist, git_url])
def test_install(source, tmp_path, monkeypatch):
    # A copy of the wheel's build has every dependency compiled. The original must not be overwritten.
    shutil.copytree(BUILD / "release", tmp_path / "target" / "release")
    monkeypatch.setenv("CARGO_TARGET_DIR", str(tmp_path / "target"))
    venv.create(tmp_path / "environment", symlinks=True)
    python = tmp_path / "environment" / "bin" / "python"
    pip = [sys.executable, "-m", "pip", "--python", python]
    run(tmp_path, *pip, "install", "--quiet", source(tmp_path))
    shutil.rmtree(tmp_path / "target")
    assert run(tmp_path, python, "-I", "-c", PROGRAM).splitlines() == [
        "[['a', 'b', 'c']]",
        "dsw.spark needs pyarrow: install dsw-graph[spark]",
    ]


def test_the_wheel_serves_every_python_and_has_types_and_licences():
    assert "-cp311-abi3-" in wheel(None).name
    with zipfile.ZipFile(wheel(None)) as archive:
        names = {Path(name).name for name in archive.namelist()}
    assert {"py.typed", "_dsw.pyi", "LICENSE-MIT", "LICENSE-APACHE"} <= names
