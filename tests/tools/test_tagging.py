import numpy as np
from HanTa.HanoverTagger import HanoverTagger

from support import sample_pairs, writers
from transpot.base.progress import Listener
from transpot.engine import Engine
from transpot.settings import resolve
from transpot.tools.sketch import tagging
from transpot.tools.sketch.hanta_tags import HantaTags
from transpot.tools.sketch.tagged_words import tag_arrays


def test_the_tags_and_lemmas_are_hantas_own():
    sentences = [source.replace(".", " .").split() for source, _ in sample_pairs()[::5]]
    ours = HantaTags("morphmodel_en.pgz")
    theirs = HanoverTagger("morphmodel_en.pgz")
    for words in sentences:
        tagged = [(word, ours.lemma(word, tag), tag) for word, tag in zip(words, ours.tags(words), strict=True)]
        assert tagged == theirs.tag_sent(words)


def test_a_text_tagged_in_parts_is_tagged_as_a_whole_and_tells_its_progress(tmp_path, monkeypatch):
    monkeypatch.setattr(tagging, "_SENTENCES_A_PROCESS", 20)
    monkeypatch.setattr(tagging.os, "cpu_count", lambda: 2)
    writers.write(tmp_path / "m.tmx", writers.tmx(sample_pairs()[:61]))
    told = []
    with Engine(resolve([tmp_path]), Listener(lambda progress: told.append(engine.status().tagged))) as engine:
        engine.wait()
        assert set(told) == {None}
        engine.sketch("backup")
        assert told[-1] is not None and engine.status().tagged is None
        shard = engine.memory().main
    [stored] = shard.path.parent.glob("*.tags*")
    in_parts = tagging.store.read(stored)[1]
    whole = tag_arrays(shard.source, "en", {}, lambda share: None, range(61))
    assert in_parts.keys() == whole.keys()
    assert all(np.array_equal(in_parts[name], whole[name]) for name in whole)
