import threading

import pytest

import transpot
from support import eventually, sample_pairs, texts, writers
from transpot import TranspotError
from transpot.base.progress import Listener
from transpot.base.stamps import WatchedPaths
from transpot.files.discovery import choosing
from transpot.settings import Settings
from transpot.workspace.indexer import Indexer, Outcome


class ScriptedIndexer(Indexer):
    def __init__(self, look):
        super().__init__(Settings(), Listener())
        self.look = look

    def _look(self, warnings):
        return self.look()

    def _watched(self):
        return WatchedPaths()


def fail():
    raise TranspotError("It failed.")


@pytest.mark.parametrize(
    ("look", "error"), [(lambda: Outcome.CONCLUDED, "None"), (fail, "It failed."), (None, "Indexing was stopped.")]
)
def test_a_waiter_is_released_by_success_by_failure_and_by_a_stop(look, error):
    indexer = ScriptedIndexer(look)
    assert not indexer.wait(0)
    threading.Thread(target=indexer.start if look else indexer.stop).start()
    assert indexer.wait(30) and str(indexer.error) == error
    indexer.stop()


@pytest.mark.parametrize("outcome", Outcome)
def test_nothing_follows_a_stop(outcome):
    indexer = ScriptedIndexer(lambda: indexer.stop() or outcome)
    indexer._refresh()
    assert indexer.wait(0) and str(indexer.error) == "Indexing was stopped."


def test_an_engine_fails_recovers_and_stops(tmp_path):
    with transpot.load(folder=tmp_path) as engine:
        with pytest.raises(TranspotError, match="No bilingual files"):
            engine.wait()
        assert engine.status().ready and "No bilingual files" in engine.status().message
        writers.write(tmp_path / "a.po", writers.po(sample_pairs()))
        eventually(lambda: engine.status().pairs)
        engine.wait()
        assert engine.status().message is None
    assert texts(engine.lookup("hard disk"))[0] == "disque dur"


def test_an_engine_closed_while_indexing_says_so(tmp_path):
    writers.write(tmp_path / "a.po", writers.po(sample_pairs()))
    engine = transpot.load(folder=tmp_path)
    engine.close()
    with pytest.raises(TranspotError, match="Indexing was stopped"):
        engine.lookup("disk")


def test_an_engine_closed_while_it_looks_for_files_leaves_nothing_in_the_cache(tmp_path, cache, monkeypatch):
    writers.write(tmp_path / "a.po", writers.po(sample_pairs()))
    choose = choosing.choose
    closed = threading.Event()
    lookers = []

    def choose_once_closed(*arguments):
        lookers.append(threading.current_thread())
        closed.wait()
        return choose(*arguments)

    monkeypatch.setattr(choosing, "choose", choose_once_closed)
    with transpot.load(folder=tmp_path):
        eventually(lambda: lookers)
    closed.set()
    lookers[0].join()
    assert not list(cache.glob("indexes/*"))
