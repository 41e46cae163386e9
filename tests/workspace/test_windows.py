"""What only Windows makes hard. `.ci/windows` runs these under Wine."""

import gc
import os
import threading
from pathlib import Path

import psutil

import transpot
from support import eventually, sample_pairs, texts, writers
from support.client import Client
from transpot.index import store
from transpot.workspace import index_cache


def test_a_drive_is_the_same_in_either_case(tmp_path, cache):
    path = writers.write(tmp_path / "a.po", writers.po(sample_pairs()))
    in_lower_case = Path(str(tmp_path)[0].lower() + str(tmp_path)[1:])
    with transpot.load(path, folder=in_lower_case) as engine:
        assert engine.lookup("hard disk").translations[0].examples[0].file == "a.po"
    with Client(in_lower_case, "--memory", path) as client:
        assert client.call("transpot/lookup", query="hard disk")["translations"][0]["examples"][0]["file"] == "a.po"
    assert len(list(cache.glob("indexes/*"))) == 1


def test_memories_on_a_share(tmp_path, cache):
    writers.write(tmp_path / "50% #1.sdltm", writers.sdltm(sample_pairs()))
    # Elsewhere a path may begin with two slashes too, and a URI then takes its first folder for a host.
    root = rf"\\localhost\{tmp_path.drive[0]}$" if os.name == "nt" else "//"
    share = Path(root, *tmp_path.parts[1:])
    with Client(share) as client:
        best = client.call("transpot/lookup", query="hard disk")["translations"][0]
    assert (best["text"], best["examples"][0]["file"]) == ("disque dur", "50% #1.sdltm")


def test_a_stored_file_is_replaced_once_its_reader_has_closed_it(tmp_path):
    path = tmp_path / "a.catalogue"
    store.write(path, {"edition": 1}, {})
    reader = path.open("rb")
    threading.Timer(0.1, reader.close).start()
    store.write(path, {"edition": 2}, {})
    assert store.read(path)[0] == {"edition": 2}


def test_a_replaced_index_that_was_mapped_is_let_go_and_removed(tmp_path, cache, monkeypatch):
    monkeypatch.setattr(index_cache, "_COPIED_BYTES", 0)
    path = writers.write(tmp_path / "a.po", writers.po(sample_pairs()[:20]))
    with transpot.load(folder=tmp_path) as engine:
        for reverse in (False, True):
            engine.check("The disk", "Le disque", reverse=reverse)
            engine.complete("The disk", "Le", reverse=reverse)
        engine.concordance("disk")
        (old,) = cache.rglob("memory-*.index")
        writers.write(path, writers.po(sample_pairs()))
        eventually(lambda: not list(cache.rglob(f"{old.name}*")), 120)

        def is_mapped():
            gc.collect()
            return any(old.name in mapping.path for mapping in psutil.Process().memory_maps())

        # Windows removes no file that is mapped. Linux does, and keeps its space.
        eventually(lambda: not (psutil.LINUX and is_mapped()))
        assert texts(engine.lookup("hard disk"))[0] == "disque dur"
