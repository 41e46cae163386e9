"""What only a large memory goes through. Its limits are lowered here, so that a small one does."""

import random
import re
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import eventually, sample_pairs, texts, writers
from transpot.base.progress import Listener
from transpot.engine import Engine
from transpot.index.alignment import training
from transpot.index.alignment.training import telling_pairs
from transpot.index.alignment.views import view
from transpot.index.building import memory_job
from transpot.index.building.analysing import SideAnalyser
from transpot.index.building.child import Builder
from transpot.index.building.encoding import SideEncoder
from transpot.index.side import Side
from transpot.settings import IndexingPolicy, resolve
from transpot.text.analyzer import Analyzer

PIECES = ["a", "ab", "é", " ", "  ", "\n", "\u00a0", ".", "<b x='1'>", "{n, number}", "文件", "😀", "-"]


def encoded(add, segments):
    encoder = SideEncoder(Analyzer("en"))
    add(encoder, segments)
    return encoder.finish()


@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=12).map(lambda pieces: "".join(pieces).strip()), max_size=9))
def test_many_segments_at_once_are_encoded_as_one_by_one(segments):
    one_by_one = encoded(SideEncoder.add, segments)
    at_once = encoded(SideEncoder.add_many, segments)
    assert all(np.array_equal(at_once[name], one_by_one[name]) for name in one_by_one)


def test_the_telling_pairs_show_each_word_a_few_times():
    draw = random.Random(0)
    sides = [[" ".join(f"w{int(draw.paretovariate(1))}" for _ in range(5)) for _ in range(2000)] for _ in range(2)]
    views = [view(Side(encoded(SideEncoder.add, segments)), Analyzer("en"), False) for segments in sides]
    chosen, *seen = telling_pairs(*views, np.arange(2000))
    assert len(chosen) < 1000
    for segments, counts in zip(sides, seen, strict=True):
        every = Counter(" ".join(segments).split())
        shown = Counter(" ".join(segments[pair] for pair in chosen).split())
        assert all(shown[word] >= min(count, 3) for word, count in every.items())
        assert sorted(counts[1:]) == sorted(shown.values())


def test_a_large_memory_answers_from_its_text_then_from_a_sample_then_shard_by_shard(tmp_path, monkeypatch):
    monkeypatch.setattr(memory_job, "_BATCH_PAIRS", 400)
    monkeypatch.setattr(memory_job._Build, "_is_large", lambda build: True)
    monkeypatch.setattr(training, "_MOST_REPEATED_CELLS", 0)
    pairs = sample_pairs() * 4
    writers.write(tmp_path / "m.tmx", writers.tmx(pairs))
    answers = []

    def run_here(builder, job, stem, report):
        def ask_after(news):
            report(news)
            if hasattr(news, "paths"):
                found = engine.lookup("backup")
                answers.append(
                    (engine.status().pairs, found.occurrences > 0, texts(found)[:1], engine.project.is_provisional())
                )

        job = memory_job.MemoryJob(job.inputs, job.languages, early=job.early, shard_tokens=(8_000,))
        return job.run(stem, ask_after)

    monkeypatch.setattr(Builder, "__init__", lambda builder: None)
    monkeypatch.setattr(Builder, "stop", lambda builder: None)
    monkeypatch.setattr(Builder, "run", run_here)
    with Engine(resolve([tmp_path]), Listener(), IndexingPolicy.EAGER) as engine:
        eventually(lambda: engine.start().status().ready)
        assert answers[:2] == [(400, True, [], True), (400, True, ["sauvegarde"], True)]
        assert len(engine.memory().shards) > 1 and engine.status().pairs == len(pairs)
        found = engine.lookup("hard disk")
        right = sum(
            "hard disk" in source.lower() and bool(re.search("disques? dur", target, re.I)) for source, target in pairs
        )
        assert (texts(found)[0], found.translations[0].count) == ("disque dur", right)


@pytest.mark.parametrize(
    ("language", "first", "later", "base"),
    [
        ("fr", "les disques", "nouveaux chevaux", "cheval"),
        ("de", "die Zeile", "den neuen Zeilenumbrüchen", "Zeilenumbruch"),
        ("tr", "dosya", "yeni satırları", "satır"),
        ("ar", "الملف", "الجدول", "جدول"),
    ],
)
def test_a_word_that_only_a_later_shard_has_gets_its_dictionary_form(language, first, later, base):
    analyser = SideAnalyser(Analyzer(language))
    for segment in (first, later):
        encoder = SideEncoder(Analyzer(language))
        encoder.add([segment])
        arrays = encoder.finish()
        side = Side(arrays | analyser.analysed(Side(arrays), Side(encoded(SideEncoder.add, ["word"]))))
    assert side.analysis(side.segment(0)[-1]).base == base
