"""What holds for every format that people translate in. A new one needs only its row in `support/formats.py`."""

import json
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import ROOT, specimens
from support.formats import FORMATS
from transpot.documents import steps
from transpot.documents.buffer import Buffer
from transpot.documents.document import Document
from transpot.documents.identifying import identified, kin_of
from transpot.documents.steps import Caret
from transpot.errors import TranspotError
from transpot.files import registry
from transpot.files.core import blocks
from transpot.segment import State
from transpot.text.codes import CodedText
from transpot.text.edits import Edit, applied, small_edits
from transpot.text.languages import Languages

PAIRS = [(f"The source {n}", ["", f"La cible {n}", f"Deux\nlignes {n}"][n % 3]) for n in range(12)]
AWKWARD = 'L\'été & <b> "ici" \\ {;} : 𝄞'
TYPED = ["", "a", "\n", '"', "<!--", "-->", "#, fuzzy\n", "\t", ";", '<group translate="no">', "</target>", "{", "<tu>"]


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(blocks, "_BLOCK_LENGTH", 40)


def understood(document):
    """All that the editor and the checks take from a parse."""
    parse = document.parse
    if parse is None:
        return None
    rows = [(row.segment, row.start, row.target()) for row in document.outline.rows()]
    asked = [(entry.key, constraints) for block, _ in parse.readable() for entry, constraints in block.constrained[0]]
    return rows, asked, [(document.buffer.line(fault.start), fault.message) for fault in parse.faults()]


def afresh(document):
    return Document(document.path, document.buffer, languages=document.languages)


def in_one_block(document):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(blocks, "_BLOCK_LENGTH", 10**9)
        return understood(afresh(document))


def test_each_format_with_entries_has_a_row(tmp_path):
    documents = [row.document(tmp_path / name, PAIRS) for name, row in FORMATS.items()]
    formats = {kin.format if (kin := kin_of(one.path)) else identified(one.path, one.text)[0] for one in documents}
    assert [format_.name for format_ in registry.FORMATS if format_.has_entries and format_ not in formats] == []


def test_the_plug_ins_have_the_extensions_of_the_formats():
    listed = json.loads((ROOT / "editors" / "extensions.json").read_text())
    assert listed == registry.extensions(), "Run: python -m transpot.files > editors/extensions.json"


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_targets_are_set_by_ids_that_outlive_the_edits(tmp_path, small_blocks, name, line_end):
    row = FORMATS[name]
    # A plural of one form is not added in French.
    lacks_keys = row.is_keyed and name != "stringsdict"
    pairs = [(source, None if lacks_keys and n % 6 == 3 else target) for n, (source, target) in enumerate(PAIRS)]
    document = row.document(tmp_path, pairs, line_end)
    segments = [one.segment for one in document.outline.rows()]
    assert sorted((one.source, one.target) for one in segments) == sorted(PAIRS)
    wanted = {}
    for identity, segment in zip(list(document.outline.unique_ids(0, None)), segments, strict=True):
        wanted[identity] = segment.target or f"{AWKWARD} {len(wanted)}"
        caret = Caret(document, 0, document.outline.number_named(identity))
        document = steps.translated(caret, CodedText(wanted[identity]), State.DONE).document
    assert sorted(row.targets(document.text.replace(line_end, "\n"))) == sorted(wanted.values())
    assert document.text.count("\n") == document.text.count(line_end)
    outline = afresh(document).outline
    assert dict(zip(outline.unique_ids(0, None), (one.segment.target for one in outline.rows()), strict=True)) == wanted
    assert outline.counts().done == len(PAIRS) and not document.parse.faults()


@pytest.mark.parametrize("name", FORMATS)
def test_a_draft_is_marked_or_refused(tmp_path, name):
    document = FORMATS[name].document(tmp_path, PAIRS)
    caret = Caret(document, 0, next(n for n, row in enumerate(document.outline.rows()) if not row.segment.target))
    if not document.has_drafts():
        with pytest.raises(TranspotError, match="no way to mark a draft"):
            steps.translated(caret, CodedText("Un essai"), State.DRAFT)
        return
    draft = steps.translated(caret, CodedText("Un essai"), State.DRAFT)
    assert (draft.row().segment.target, draft.state()) == ("Un essai", State.DRAFT)
    assert steps.translated(draft, CodedText("Un essai"), State.DONE).state() is State.DONE


@pytest.mark.parametrize("name", FORMATS)
def test_an_edit_parses_only_the_blocks_around_it(tmp_path, name):
    row = FORMATS[name]
    pairs = [(f"The source {n}", None if row.is_keyed and n == 500 else f"La cible {n}") for n in range(1000)]
    document = row.document(tmp_path, pairs)
    middle = document.outline[700].target()[0]
    for edits in ([Edit(middle, middle, "é")], [Edit(middle, middle, '<"')], [Edit(middle, middle + 2, "")]):
        before, document = document.parse, document.edited(edits)
        assert 0 < sum(len(block.entries) for block in set(document.parse.blocks) - set(before.blocks)) < 250
    if row.is_keyed and name != "stringsdict":
        empty = next(n for n, one in enumerate(document.outline.rows()) if one.segment.state is State.EMPTY)
        added = steps.translated(Caret(document, 0, empty), CodedText("Enfin"), State.DONE).document
        assert 0 < sum(len(block.entries) for block in set(added.parse.blocks) - set(document.parse.blocks)) < 250


@pytest.fixture(scope="module")
def documents(tmp_path_factory):
    return cache(lambda name: FORMATS[name].document(tmp_path_factory.mktemp("format"), PAIRS))


@pytest.mark.parametrize("name", FORMATS)
@settings(max_examples=20)
@given(edits=st.lists(st.tuples(st.floats(0.2, 1), st.integers(0, 30), st.sampled_from(TYPED)), max_size=4))
def test_a_document_that_follows_edits_is_the_one_that_a_fresh_parse_gives(documents, name, edits):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(blocks, "_BLOCK_LENGTH", 40)
        document = afresh(documents(name))
        assert len(document.outline) == len(PAIRS)
        for share, length, typed in edits:
            start = int(share * len(document.text))
            document = document.edited([Edit(start, min(start + length**2 // 30, len(document.text)), typed)])
            followed, fresh, whole = understood(document), understood(afresh(document)), in_one_block(document)
            # What follows a first syntax error is worded by where the blocks end.
            assert followed == fresh or (followed[:2], followed[2][0]) == (fresh[:2], fresh[2][0])
            # Damage may reach further in one block than in many.
            assert followed == whole or (followed[2] and whole[2])


@pytest.mark.parametrize("kind", specimens.BILINGUAL)
def test_small_blocks_give_what_one_does(tmp_path, small_blocks, kind):
    specimen = specimens.BILINGUAL[kind]
    path = specimen.write(tmp_path, specimen.seed())
    text = specimen.content if isinstance(specimen.content, str) else ""
    document = Document(path, Buffer.of(text, "utf-32"), languages=Languages("en", "fr"))
    assert understood(document) == in_one_block(document)


def test_the_forms_of_a_plural_are_one_group_wherever_they_lie(tmp_path, small_blocks):
    sources = {"file_one": "A file", **{f"key{n}": f"Text {n}" for n in range(9)}, "file_other": "Many files"}
    (tmp_path / "en.json").write_text(json.dumps(sources, indent=2))
    text = json.dumps({key: f"Le {key}" for key in sources}, indent=2)
    (tmp_path / "fr.json").write_text(text)
    document = Document(tmp_path / "fr.json", Buffer.of(text, "utf-32"), languages=Languages("en", "fr"))
    before = understood(document)
    start = text.index("file_other")
    document = document.edited([Edit(start, start + len("file_other"), "file_many")])
    assert before[1][0][1].variant.missing == ("many",)
    assert understood(document)[1][0][1].variant.missing == ("other",)
    assert understood(document) == in_one_block(document)
    # The same when its source changes.
    renamed = replace(document, read=lambda path: json.dumps(sources | {"key3": "Changed"}, indent=2))
    assert "Changed" in [row.segment.source for row in renamed.outline.rows()]


def test_an_array_is_counted_over_all_its_blocks(tmp_path, small_blocks):
    (tmp_path / "en.json").write_text(json.dumps({"days": [f"Day {n}" for n in range(20)]}, indent=2))
    text = json.dumps({"days": [f"Jour {n}" for n in range(20)]}, indent=2)
    (tmp_path / "fr.json").write_text(text)
    document = Document(tmp_path / "fr.json", Buffer.of(text, "utf-32"), languages=Languages("en", "fr"))
    assert len(document.parse.present) > 3 and document.outline.counts().done == 20
    start = text.index('"Jour 3"')
    longer = document.edited([Edit(start, start, '"Un de plus", ')])
    assert not longer.outline and "has 21 items and its source 20" in longer.parse.faults()[0].message
    assert understood(longer) == in_one_block(longer)
    assert understood(longer.edited([Edit(start, start + len('"Un de plus", '), "")])) == understood(document)


@given(st.text("ab\r\n", max_size=12), st.text("ab\r\n", max_size=12))
def test_small_edits_make_the_new_text_and_part_no_line_end(old, new):
    edits = small_edits(old, new)
    assert applied(old, edits) == new
    assert "\r\n" not in [old[max(at - 1, 0) : at + 1] for edit in edits for at in edit[:2] if at]
