"""The index follows its files."""

import os
import random
from pathlib import Path

import pytest

import transpot
from support import eventually, run, run_process, sample_pairs, texts, writers
from support.client import Client
from support.writers import po, write
from transpot.files import registry
from transpot.files.discovery import finding, selecting
from transpot.index.building.memory_job import MemoryJob
from transpot.index.building.records import FileRecord
from transpot.index.shard import Shard
from transpot.settings import Settings
from transpot.text.analyzer import analyzers_for
from transpot.text.languages import Languages
from transpot.workspace import changes
from transpot.workspace.index_cache import IndexCache

NEW = ("The zebra is on the server.", "Le zèbre est sur le serveur.")


def occurrences(engine, query):
    result = engine.lookup(query, limit=999, examples=999)
    examples = [*result.unspotted, *(e for t in result.translations if t.count for e in t.examples)]
    return result.occurrences, sorted((e.file, e.line, e.source, e.target, e.source_spans) for e in examples)


def stored(cache):
    return sorted(path.name for path in cache.rglob("memory-*"))


def test_a_saved_translation_is_found_with_no_rebuild_and_after_a_restart(tmp_path, cache):
    write(tmp_path / "a.po", po(sample_pairs()))
    with transpot.load(folder=tmp_path) as engine:
        engine.wait()
        before = stored(cache)
        write(tmp_path / "a.po", po([NEW, *sample_pairs()]))
        assert eventually(lambda: texts(engine.lookup("zebra")))[0] == "zèbre"
        assert engine.match(NEW[0]).matches[0].target == NEW[1]
        assert engine.complete("A zebra sleeps.", "Un z").completions[0].text.startswith("zèbre")
    assert "zèbre" in run("lookup", "zebra", cwd=tmp_path).stdout
    assert stored(cache) == before
    assert (
        run("index", cwd=tmp_path).stdout.startswith("313 pairs")
        and len(stored(cache)) == 1
        and stored(cache) != before
    )


@pytest.mark.slow
def test_an_index_updated_step_by_step_finds_what_a_fresh_one_does(tmp_path):
    draw, pool, folder = random.Random(0), sample_pairs(), tmp_path / "outside"
    files = {"a.po": pool[:150], "b.tmx": pool[150:300]}
    for name, pairs in files.items():
        write(folder / name, writers.EDITABLE["a" + name[1:]](pairs))
    with transpot.load(folder, folder=folder) as engine:
        engine.wait()
        for step in range(8):
            name = draw.choice(sorted(files))
            if step == 2:
                files["c" + name[1:]] = files.pop(name)
                (folder / name).rename(folder / ("c" + name[1:]))
            elif step == 6:
                del files[name]
                (folder / name).unlink()
            else:
                name = "d.xlf" if step == 4 else name
                at, pairs = draw.randrange(100), files.setdefault(name, [])
                pairs[at : at + draw.randrange(3)] = [*draw.sample(pool, 2), (f"The disk {step}", "Le disque")]
                write(folder / name, writers.EDITABLE["a" + name[1:]](pairs))
            expected = {(name, source) for name, pairs in files.items() for source, _ in pairs if "disk " in source}
            eventually(
                lambda expected=expected: (
                    expected == {(e[0], e[2]) for e in occurrences(engine, "disk")[1] if "disk " in e[2]}
                )
            )
            if step % 4 == 3:
                with transpot.load([folder / name for name in files], folder=folder) as fresh:
                    for query in ("disk", "the", "hard disk", "backup"):
                        assert occurrences(engine, query) == occurrences(fresh, query)
                    assert engine.status() == fresh.status()


@pytest.mark.parametrize("name", ["a.po", "a.tmx", "a.xlf", "a.tsv"])
@pytest.mark.slow
def test_only_the_changed_pieces_of_a_large_file_are_parsed(tmp_path, name, monkeypatch):
    monkeypatch.setattr("transpot.index.building.memory_job._BATCH_PAIRS", 500)
    languages, pairs = Languages("en", "fr"), [(f"{'source ' * 3}{'x' * 200} {n}", f"cible {n}") for n in range(8000)]

    def inputs():
        return selecting.select(
            finding.Finder(Settings((), (write(tmp_path / name, writers.EDITABLE[name](pairs)),))).find(print),
            languages,
        ).inputs

    stored_index = IndexCache(tmp_path, "memory", print).opened(
        MemoryJob(tuple(inputs()), languages, shard_tokens=(30_000,)).run(tmp_path / "index", lambda news: None)
    )
    shards = tuple(Shard.of(arrays, ("",)) for arrays in stored_index.arrays)
    base = changes.TrainedIndex("", shards, tuple(map(FileRecord.unpacked, stored_index.manifest["records"])))
    pairs[3:4], pairs[-1] = [("new", "neuf")] * 3, ("last", "dernier")
    expected, parsed, read = sorted((p.line, p.source) for p in inputs()[0].pairs(print)), [], registry.read
    monkeypatch.setattr(registry, "read", lambda *given: (parsed.append(pair) or pair for pair in read(*given)))
    update = changes.update(base, [(file, None) for file in inputs()], analyzers_for(languages))
    found = [
        (shard.place(n)[1], shard.source.text(n))
        for shard in update.shards
        for n in range(len(shard))
        if shard.pair_file[n] >= 0
    ]
    assert sorted(found) == expected
    assert (len(shards), len(update.shards[-1]), len(parsed) < 3000, update.training_is_due) == (3, 4, True, False)


@pytest.mark.parametrize(
    ("name", "sound", "damaged"),
    [
        ("a.po", 'msgstr "cible 700"', 'msgstr "cible 700"\njunk'),
        ("a.po", "cible 700", "cible\x01 700"),
        ("a.tmx", "cible 700</seg>", "cible 700"),
        ("a.xlf", "cible 700</target>", "cible 700"),
        ("a.tsv", "cible 700", "cible 700" + "x" * 100_000),
    ],
    ids=["junk", "control", "tmx", "xliff", "long"],
)
@pytest.mark.parametrize("added", [0, 1], ids=["saved again", "changed elsewhere"])
def test_a_warning_outlasts_a_change_that_does_not_touch_its_cause(tmp_path, monkeypatch, name, sound, damaged, added):
    def saved_and_read(pairs, cache):
        write(tmp_path / name, writers.EDITABLE[name](pairs).replace(sound, damaged))
        monkeypatch.setenv("TRANSPOT_CACHE", str(tmp_path.parent / cache))
        warnings = []
        with transpot.load(folder=tmp_path, on_warning=warnings.append) as engine:
            engine.wait()
            return warnings, engine.status().pairs

    pairs = [(f"{'source ' * 60}{n}", f"cible {n}") for n in range(800)]
    assert saved_and_read(pairs, "kept")[0]
    assert saved_and_read([NEW] * added + pairs, "kept") == saved_and_read([NEW] * added + pairs, "fresh")


def test_training_runs_again_once_enough_has_changed(tmp_path, cache):
    write(tmp_path / "a.po", po(sample_pairs()[:100]))
    with transpot.load(folder=tmp_path) as engine:
        engine.wait()
        before = stored(cache)
        write(tmp_path / "b.po", po(sample_pairs()[100:]))
        eventually(
            lambda: (
                texts(engine.lookup("hard disk"))[0] == "disque dur"
                and len(engine.memory().shards) == 1
                and engine.status().pairs == 312
            )
        )
    assert len(stored(cache)) == 1 and stored(cache) != before


@pytest.mark.slow
def test_the_same_folder_twice_gives_the_same_counts_and_size(tmp_path, cache):
    write(tmp_path / "a.po", po(sample_pairs()))
    results = []
    for _ in range(2):
        results.append(
            (
                run_process("lookup", "disk", "--json", cwd=tmp_path).stdout,
                [p.stat().st_size for p in cache.rglob("*.index")],
            )
        )
        assert str(tmp_path) in run("cache").stdout.splitlines()[1]
        assert run("cache", "--clear").stdout.startswith("Removed 1 ") and not stored(cache)
    assert results[0] == results[1]


def test_old_indexes_are_pruned(tmp_path, cache):
    run("index", "-m", write(tmp_path / "a.po", po([NEW])))
    os.utime(next(cache.rglob("about.json")), (0, 0))
    run("index", "-m", write(tmp_path / "b.po", po([NEW])))
    assert [Path(line.split()[-1]).name for line in run("cache").stdout.splitlines()[1:]] == ["b.po"]


def test_settings_folders_and_warnings_in_an_editor(tmp_path):
    one, other = tmp_path / "one", tmp_path / "other"
    write(one / "a.po", po([("cat", "chat")]))
    write(other / "b.po", po([NEW, ("dog", "chien")]))
    with Client(one) as client:

        def pairs_become(count):
            eventually(lambda: client.call("transpot/status")["pairs"] == count)

        write(one / "bad.tmx", "not XML")
        assert "bad.tmx: its content is not TMX" in eventually(lambda: client.noted("window/showMessage"))[0]["message"]
        added = [{"uri": folder.as_uri(), "name": ""} for folder in (one, other)]
        client.notify("workspace/didChangeWorkspaceFolders", event={"added": added, "removed": []})
        pairs_become(3)
        write(one / "transpot.toml", 'memory = "../other"')
        pairs_become(2)


def test_an_empty_workspace_comes_to_life(tmp_path):
    with Client(tmp_path) as client:
        assert "No bilingual files" in client.hover("a.txt", "c‸at")[1]
        write(tmp_path / "po" / "a.po", po([("cat", "chat")]))
        eventually(lambda: "**chat**" in client.hover("a.txt", "c‸at")[1])
        (tmp_path / "po" / "a.po").unlink()
        eventually(lambda: "not in the memory" in client.hover("a.txt", "c‸at")[1])
