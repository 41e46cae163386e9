import gc
import os
import shutil
import sys
from itertools import count
from pathlib import Path

# The tests keep all cores busy, so a library's threads would only wait for each other, and each would count against a
# cap on memory. The libraries read these when they are imported.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import pytest
from hypothesis import settings

import transpot
from support import SAMPLE, in_process, run, writers
from support.client import Client

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

# A test with one of these markers runs with --all, or where its file is named.
ON_REQUEST = {"editor", "browser", "model", "installation", "slow"}


# Python's 700 has a process as large as this one spend much of its time looking for garbage.
gc.set_threshold(100_000)


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help=f"also run the tests marked {', '.join(sorted(ON_REQUEST))}")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--all") or config.getoption("markexpr"):
        return
    kept, left_out = [], []
    for item in items:
        is_marked = any(marker.name in ON_REQUEST for marker in item.iter_markers())
        (left_out if is_marked and not item.session.isinitpath(item.path) else kept).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TRANSPOT_CACHE", str(tmp_path_factory.mktemp("cache")))
        # So that the references of whoever runs the tests stay out.
        for variable in ("XDG_CONFIG_HOME", "WIN_PD_OVERRIDE_APPDATA"):
            patch.setenv(variable, str(tmp_path_factory.mktemp("configuration")))
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        # And their spelling dictionaries.
        patch.setenv("DICPATH", "")
        patch.delenv("TRANSPOT_ENCODER", raising=False)
        in_process.build_here(patch)
        in_process.keep_what_libraries_load(patch)
        yield


@pytest.fixture(scope="module", autouse=True)
def cache_of_the_module(tmp_path_factory, environment):
    """Each build looks through the whole cache, which would grow with every test."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TRANSPOT_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def numbers():
    return count()


@pytest.fixture
def tmp_path(tmp_path_factory, numbers):
    """As pytest's own, but with no other test's folder beside it, where the program would look for a source file."""
    number = next(numbers)
    folder = tmp_path_factory.getbasetemp() / f"tests{number // 50}" / f"test{number}" / f"work{number}"
    folder.mkdir(parents=True)
    return folder


@pytest.fixture
def child_builder(monkeypatch):
    """Indexes are built in a child process, as they are outside the tests."""
    in_process.build_in_a_child(monkeypatch)


@pytest.fixture(scope="session")
def workspace(tmp_path_factory, environment):
    """The sample's memory alone in a folder. Tests do not write to it."""
    folder = tmp_path_factory.mktemp("workspace")
    shutil.copy(SAMPLE / "memory.tsv", folder)
    return folder


@pytest.fixture(scope="module")
def indexed(workspace, cache_of_the_module):
    """The workspace, for a real process that need not build its index."""
    assert run("index", cwd=workspace).returncode == 0
    return workspace


@pytest.fixture(scope="session")
def engine(workspace):
    with transpot.load(folder=workspace) as engine:
        yield engine


@pytest.fixture(scope="session")
def client(workspace):
    with Client(workspace) as client:
        yield client


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """A cache for one test alone."""
    monkeypatch.setenv("TRANSPOT_CACHE", str(tmp_path / ".cache"))
    return tmp_path / ".cache"


@pytest.fixture
def engine_of(tmp_path):
    """Makes an engine from pairs."""
    engines = []

    def make(pairs, source="en", target="fr", **options):
        path = writers.write(tmp_path / f"{len(engines)}.tmx", writers.tmx(pairs, source, target))
        engines.append(transpot.load(path, source=source, target=target, folder=tmp_path, **options))
        return engines[-1]

    yield make
    for engine in engines:
        engine.close()
