"""After edits, an open document has the findings and the pairs that a first look at it would give."""

import random

import pytest

import transpot
from support import eventually, sample_pairs, writers
from support.formats import FORMATS
from transpot.assist.checks import entry_checks
from transpot.assist.checks.document_checks import DocumentChecks
from transpot.assist.checks.silencing import Silenced
from transpot.documents import steps
from transpot.documents.document import Document
from transpot.documents.steps import Caret
from transpot.files.core import blocks
from transpot.files.discovery.inputs import Input
from transpot.segment import State
from transpot.text.codes import CodedText

# Sources that repeat, a style that is nearly the file's, and copies.
PAIRS = [
    *sample_pairs()[:30],
    *((f"Is the disk number {n} full?", f"Le disque {n} est-il plein{' ?' if n % 2 else '.'}") for n in range(22)),
    *[("Check the whole archive.", "Vérifiez toute l'archive.")] * 3,
    ("Backup", "Backup"),
]
TARGETS = ["", "Backup", "Contrôlez le tout.", "Le disque 99  est plein.", "Vérifiez toute l'archive.", "Le disque dur"]


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(blocks, "_BLOCK_LENGTH", 300)


def versions(document, count):
    choices = random.Random(1)
    for _ in range(count):
        caret = Caret(document, 0, choices.randrange(len(document.outline)))
        document = steps.translated(caret, CodedText(choices.choice(TARGETS)), State.DONE).document
        yield document


def findings(engine, checks, document):
    list(checks.quick_steps(document))
    list(engine.documents.indexed_steps(checks, False))
    return checks.findings()


@pytest.mark.parametrize("name", ["a.po", "a.xlf", "json", "android"])
def test_findings_follow_the_edits(engine, tmp_path, name):
    first = FORMATS[name].document(tmp_path, PAIRS)
    checks = DocumentChecks(first, Silenced())
    seen = set()
    for document in versions(first, 12):
        fresh = Document(document.path, document.buffer, languages=document.languages)
        found = findings(engine, checks, document)
        assert found == findings(engine, DocumentChecks(fresh, Silenced()), fresh)
        seen.update(finding.check for finding in found)
    assert seen >= {"consistency", "numbers", "unchanged"}


def test_an_edit_checks_only_the_segments_near_it(engine, tmp_path, monkeypatch):
    first = FORMATS["json"].document(tmp_path, PAIRS)
    checks = DocumentChecks(first, Silenced())
    findings(engine, checks, first)
    checked = []
    check = entry_checks._of_entry
    monkeypatch.setattr(entry_checks, "_of_entry", lambda unit, *others: checked.append(unit) or check(unit, *others))
    findings(engine, checks, steps.translated(Caret(first, 0, 20), CodedText("Autre"), State.DONE).document)
    assert "Autre" in [unit.target for unit in checked] and len(checked) < 12


def held(memory):
    pairs = ((shard, pair) for shard in memory.shards for pair in range(len(shard)) if shard.pair_file[pair] >= 0)
    return sorted((shard.place(pair)[1], shard.source.text(pair), shard.target.text(pair)) for shard, pair in pairs)


@pytest.mark.parametrize("name", ["a.po", "android"])
def test_the_memory_follows_the_edits_and_reads_only_their_blocks(tmp_path, name, monkeypatch):
    first = FORMATS[name].document(tmp_path, PAIRS)
    read = []
    pairs_in = Input.pairs_in
    monkeypatch.setattr(Input, "pairs_in", lambda file, block: read.append(block) or pairs_in(file, block))
    with transpot.load(folder=tmp_path, source="en", target="fr") as engine:
        engine.wait()
        for number, document in enumerate(versions(first, 8)):
            read.clear()
            engine.documents.learn(document, False)
            eventually(lambda: not engine.documents.is_learning())
            segments = map(document.segment, document.outline.rows())
            done = [(one.line, one.source, one.target) for one in segments if one.state is State.DONE]
            assert held(engine.memory()) == sorted(done)
            assert number == 0 or len(read) <= 3
        # What is saved afterwards counts, and is read by its blocks too.
        writers.write(document.path, document.text.replace("Le disque 21 ", "Le quokka 21 "))
        eventually(lambda: engine.lookup("quokka", reverse=True).occurrences)
        engine.documents.forget(document.path)
        assert eventually(lambda: engine.lookup("quokka", reverse=True).occurrences) == 1
