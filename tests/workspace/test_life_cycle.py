"""Every kind of index is retried, locked, stopped, recovered and swept by the same code.

Jobs run in this process unless a test needs real children, and the encoder is a stand-in.
"""

import os
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pytest

from support import eventually, sample_pairs, texts, writers
from transpot import TranspotError
from transpot.assist.comparable import meanings
from transpot.base.progress import Listener
from transpot.engine import Engine
from transpot.index.building import refine_job
from transpot.index.building.child import Builder, CutShort
from transpot.index.encoder.model import Pieces
from transpot.settings import SettingsSource, resolve
from transpot.tools.sketch import tagging
from transpot.workspace import corpus_indexer

PAIRS = sample_pairs()[:40]
# By job that runs in a child: a pattern for its files.
FILES = {
    "MemoryJob": "memory-*.index",
    "CorporaJob": "corpora-*.index",
    "TagJob": "*.tags",
    "RefineJob": "*.links",
    "MeaningJob": "*.meanings",
}
DERIVED = ["TagJob", "RefineJob", "MeaningJob"]


class StandInEncoder:
    def __init__(self, *arguments, **options):
        pass

    def check(self, texts, language):
        pass

    def pieces(self, texts):
        return [Pieces(np.array([[0, len(text)]]), np.ones((1, 1), np.float32)) for text in texts]

    def meanings(self, texts, report=None):
        return np.ones((len(texts), 1), np.float32)


class Project:
    """Has every kind of index. `faults` holds, by job, a function that runs before each of its builds."""

    def __init__(self, folder, cache):
        self.folder, self.cache = folder, cache
        self.builds, self.faults, self.warnings, self.stages = Counter(), {}, [], set()
        writers.write(folder / "m.tmx", writers.tmx(PAIRS))
        for side, language in enumerate(("en", "fr")):
            writers.write(folder / f"{language}.txt", "\n\n".join(pair[side] for pair in PAIRS))

    def run(self, builder, job, stem, report):
        kind = type(job).__name__
        self.builds[kind] += 1
        if kind in self.faults:
            self.faults[kind](builder, stem)
        return job.run(stem, report)

    def engine(self):
        values = {"memory": "m.tmx", "source_corpus": "en.txt", "target_corpus": "fr.txt", "encoder": "some/model"}
        listener = Listener(lambda progress: self.stages.add(progress.stage), self.warnings.append)
        return Engine(resolve([self.folder], SettingsSource(values, "", self.folder)), listener)

    def answers(self):
        with self.engine() as engine:
            return answers_of(engine)

    def files(self, kind):
        return sorted(self.cache.rglob(FILES[kind]))


def answers_of(engine):
    engine.wait()
    return texts(engine.lookup("disk")), engine.sketch("disk"), engine.corpora().encoder is not None


@pytest.fixture
def project(tmp_path, cache, monkeypatch):
    project = Project(tmp_path / "work", cache)
    monkeypatch.setattr(Builder, "__init__", lambda builder: setattr(builder, "killed", threading.Event()))
    monkeypatch.setattr(Builder, "stop", lambda builder: builder.killed.set())
    monkeypatch.setattr(Builder, "run", lambda *arguments: project.run(*arguments))
    for module in (refine_job, meanings, corpus_indexer):
        monkeypatch.setattr(module, "Encoder", StandInEncoder)
    return project


def corrupt(path):
    path.chmod(0o600)
    with path.open("r+b") as stream:
        stream.seek(70)
        stream.write(b"\xfe" * 8)


def test_a_killed_build_is_tried_again_and_leaves_nothing(project):
    killed = set()

    def kill_once(builder, stem):
        name = stem.name.rpartition("-")[0]
        if name not in killed:
            killed.add(name)
            writers.write(stem.with_name(f"{stem.name}.left"), "left")
            raise CutShort("Killed.")

    project.faults = dict.fromkeys(FILES, kill_once)
    first = project.answers()
    assert project.builds == dict.fromkeys(FILES, 2) and not list(project.cache.rglob("*.left"))
    assert "Killed." not in project.warnings
    assert {"Tagging", "Refining links with the encoder"} <= project.stages
    assert project.answers() == first and project.builds == dict.fromkeys(FILES, 2)


def test_a_derived_index_that_is_always_killed_is_done_without(project):
    def kill(builder, stem):
        raise CutShort("Killed.")

    project.faults = dict.fromkeys(DERIVED, kill)
    translations, sketch, has_encoder = project.answers()
    assert translations[0] == "disque" and not has_encoder and "Killed." in project.warnings
    assert [project.builds[kind] for kind in DERIVED] == [2, 2, 2]
    del project.faults["TagJob"]
    assert project.answers()[1] == sketch and project.files("TagJob")


@pytest.mark.parametrize("kind", DERIVED)
def test_a_corrupt_file_is_built_again_and_nothing_else_is(project, kind):
    first = project.answers()
    before = project.files(kind)
    corrupt(before[0])
    project.builds.clear()
    assert project.answers() == first and project.builds == {kind: 1}
    assert len(project.files(kind)) == len(before) and not any(path.exists() for path in before)


@pytest.mark.parametrize("kind", ["RefineJob", "MeaningJob"])
def test_an_encoders_file_that_is_corrupted_under_an_engine_is_built_again(project, kind):
    with project.engine() as engine:
        first = answers_of(engine)
        path = project.files(kind)[0]
        corrupt(path)
        eventually(lambda: engine.status() and not path.exists() and project.files(kind))
        eventually(lambda: answers_of(engine) == first)
    assert project.builds[kind] == 2 and project.builds["MemoryJob"] == 1


def test_two_engines_build_each_index_once(project):
    with ThreadPoolExecutor() as pool:
        one, other = pool.map(lambda _: project.answers(), range(2))
    assert one == other and project.builds == dict.fromkeys(FILES, 1)


@pytest.mark.parametrize("kind", FILES)
def test_closing_stops_a_build(project, kind):
    builders = []

    def hang(builder, stem):
        builders.append(builder)
        builder.killed.wait(60)
        raise CutShort("Killed.")

    project.faults[kind] = hang
    with ThreadPoolExecutor() as pool, project.engine() as engine:
        asked = pool.submit(answers_of, engine)
        eventually(lambda: builders)
    assert [builder.killed.is_set() for builder in builders] == [True]
    assert isinstance(asked.exception(), TranspotError) and str(asked.exception()) == "Indexing was stopped."


def test_derived_files_are_removed_with_their_parent(project):
    project.answers()
    parents = [*project.files("MemoryJob"), *project.files("CorporaJob")]
    writers.write(project.folder / "m.tmx", writers.tmx(sample_pairs()[:80]))
    writers.write(project.folder / "en.txt", "\n\n".join(source for source, _ in PAIRS[1:]))
    project.answers()
    assert not [path for parent in parents for path in project.cache.rglob(f"{parent.name}*")]
    assert all(map(project.files, FILES))


@pytest.mark.slow
@pytest.mark.usefixtures("child_builder")
@pytest.mark.parametrize("depth", [1, 2], ids=["tagger", "helper"])
def test_a_killed_tagger_or_one_of_its_helpers_is_started_again(tmp_path, cache, monkeypatch, depth):
    monkeypatch.setattr(tagging, "_SENTENCES_A_PROCESS", 20)
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    writers.write(tmp_path / "m.tmx", writers.tmx(PAIRS))
    with Engine(resolve([tmp_path]), Listener()) as engine, ThreadPoolExecutor() as pool:
        engine.wait()
        others = set(psutil.Process().children(recursive=True))
        asked = pool.submit(engine.sketch, "disk")

        def new_processes():
            return sorted(set(psutil.Process().children(recursive=True)) - others, key=lambda p: len(p.parents()))

        started = eventually(lambda: found if len(found := new_processes()) > 1 else None)
        # On Windows a virtual environment's Python starts the real one as its child.
        started[0 if depth == 1 else -1].kill()
        assert asked.result().count
    assert len(list(cache.rglob("*.tags*"))) == 1
