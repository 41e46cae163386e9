import threading

import pytest

import transpot
from support import eventually, sample_pairs, texts, writers
from transpot import TranspotError
from transpot.files.discovery import choosing
from transpot.workspace.state import IndexState, StateMachine


def test_a_waiter_is_released_by_any_state_but_indexing():
    for state in (IndexState.READY, IndexState.FAILED, IndexState.STOPPED):
        machine = StateMachine()
        assert not machine.wait(0)
        threading.Thread(target=machine.move_to, args=[state]).start()
        assert machine.wait(30)


def test_nothing_follows_stopped():
    machine = StateMachine()
    error = TranspotError("Indexing was stopped.")
    machine.move_to(IndexState.STOPPED, error)
    machine.move_to(IndexState.INDEXING)
    assert machine.is_settled() and machine.error is error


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
