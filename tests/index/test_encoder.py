"""These download the recommended model once."""

import json
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest

import transpot
from support import SAMPLE, eventually, require, run, run_process, texts, writers
from support.client import Client
from transpot import TranspotError
from transpot.index.building import refine_job
from transpot.index.encoder import fetching
from transpot.index.encoder.fetching import RECOMMENDED
from transpot.index.encoder.model import Encoder

pytestmark = pytest.mark.model

# Each word occurs once and the order changes, so statistics have nothing to go by.
PAIRS = [
    ("The red door is heavy.", "Тяжёлая дверь красного цвета."),
    ("Yesterday my brother bought bread.", "Хлеб купил вчера мой брат."),
    ("A cat sleeps under the table.", "Под столом спит кошка."),
]


@pytest.fixture(scope="module", autouse=True)
def model():
    try:
        return fetching.folder_of(RECOMMENDED, ["en"], lambda progress: None)
    except TranspotError:
        require(False, "The encoder")


def test_vectors_are_those_of_the_reference_implementation():
    """The values come from transformers 5.27 on PyTorch."""
    both = ["The hard disk is full.", "硬盘已满。"]
    words = [found.vectors[1, :4] for found in Encoder(RECOMMENDED, [], print, for_words=True).pieces(both)]
    assert np.array(words) == pytest.approx(
        np.array([[-0.0504, -0.0421, 0.0089, 0.0489], [-0.0477, -0.0229, 0.0034, 0.0338]]), abs=2e-4
    )
    meanings = Encoder(RECOMMENDED, [], print).meanings(both)[:, :4]
    assert meanings == pytest.approx(
        np.array([[0.0919, 0.0190, 0.0197, -0.0234], [0.0242, 0.0287, 0.0071, -0.0385]]), abs=2e-4
    )


def test_links_are_refined_offline_and_no_pair_twice(tmp_path):
    env = {"TRANSPOT_CACHE": str(tmp_path / "cache"), "TRANSPOT_ENCODER": RECOMMENDED, "HF_HUB_OFFLINE": "1"}

    def first(query):
        done = run_process("lookup", query, "-m", "m.tmx", "--json", cwd=tmp_path, env=env)
        return json.loads(done.stdout)["translations"][0]["text"].lower(), done.stderr

    writers.write(tmp_path / "m.tmx", writers.tmx(PAIRS[:2], "en", "ru"))
    text, progress = first("bread")
    assert text == "хлеб" and "Refining" in progress
    assert first("door") == ("дверь", "")
    with closing(sqlite3.connect(next(tmp_path.rglob("encoded.sqlite")))) as database:
        with database:
            database.execute("UPDATE links SET links = zeroblob(length(links))")
        writers.write(tmp_path / "m.tmx", writers.tmx(PAIRS, "en", "ru"))
        assert first("cat")[0] == "кошка"
        assert sorted(any(links) for (links,) in database.execute("SELECT links FROM links")) == [False, False, True]


def test_an_editor_gets_the_refined_links(tmp_path, model):
    writers.write(tmp_path / "m.tmx", writers.tmx(PAIRS, "en", "ru"))
    with Client(tmp_path, settings={"encoder": str(model)}, ready=False) as client:
        assert client.call("transpot/lookup", query="bread")["occurrences"] == 1
        client.wait()
        assert client.call("transpot/lookup", query="bread")["translations"][0]["text"].lower() == "хлеб"
        eventually(lambda: any(note["pairs"] and not note["ready"] for note in client.noted("$/transpot/status")))


def test_only_the_least_sure_pairs_of_a_large_memory_are_refined(engine_of, monkeypatch):
    monkeypatch.setattr(refine_job, "REFINED_PAIRS", 10)
    monkeypatch.setattr(refine_job, "_LEAST_SURE", 3)
    memory = engine_of([("big house", "большой дом"), ("big", "большой")] * 10 + PAIRS, "en", "ru").memory()
    assert refine_job.chosen(memory.shards)[0].tolist() == [20, 21, 22]


def test_corpora_and_alignment_use_it(tmp_path):
    with transpot.load(
        source_corpus=SAMPLE / "texts/en",
        target_corpus=SAMPLE / "texts/fr",
        source="en",
        target="fr",
        encoder=RECOMMENDED,
        folder=tmp_path,
    ) as engine:
        assert texts(engine.lookup("water"))[0] == "eau"
    writers.write(tmp_path / "a.en", "\n".join(["The sea was calm that night.", *(a for a, _ in PAIRS)]))
    writers.write(tmp_path / "a.ru", "\n".join(b for _, b in PAIRS))
    done = run("align", "a.en", "a.ru", "--one-per-line", "--format", "beads", "--encoder", RECOMMENDED, cwd=tmp_path)
    assert done.stdout.split()[-2:] == ["[[2],[1]]", "[[3],[2]]"]


@pytest.mark.parametrize(
    ("kind", "cause"),
    [
        ("absent", "could not be downloaded"),
        ("empty", "has no config.json"),
        ("damaged", "it is damaged"),
        ("language", "does not list the language cy"),
    ],
)
def test_an_unusable_model_gives_one_message_and_statistical_answers(tmp_path, model, kind, cause):
    (folder := tmp_path / "model").mkdir()
    if kind == "damaged":
        shutil.copy(model / "config.json", folder)
        for name in ("tokenizer.json", "model.safetensors"):
            writers.write(folder / name, "nothing")
    writers.write(tmp_path / "m.tmx", writers.tmx([("house", "tŷ")], "en", "cy" if kind == "language" else "fr"))
    name = {"absent": "nobody/nothing", "language": RECOMMENDED}.get(kind, "model")
    corpora = "--source-corpus", SAMPLE / "texts/en", "--target-corpus", SAMPLE / "texts/fr"
    done = run_process("lookup", "house", "--encoder", name, *corpora, cwd=tmp_path, env={"HF_HUB_OFFLINE": "1"})
    assert done.returncode == 0 and "tŷ" in done.stdout
    assert done.stderr.count("The encoder") == 1 and cause in done.stderr
