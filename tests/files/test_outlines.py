"""An outline that follows edits is the one that a fresh reading gives."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import keyed, writers
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.document import Document
from transpot.files.documents.outline import Outline
from transpot.files.documents.versions import small_edits
from transpot.files.formats.entries import applied
from transpot.text.languages import Languages

LANGUAGES = Languages("en", "fr")
PAIRS = [(f"Source {n}", ["", "Cible", "Deux\nlignes"][n % 3]) for n in range(8)]
TEXTS = {name: writer(PAIRS) for name, writer in writers.EDITABLE.items()}
TEXTS["a.xcstrings"] = keyed.xcstrings({"fr": dict(PAIRS)})
TYPED = ["", "a", "\n", '"', "<!--", "-->", "#, fuzzy\n", "\t", ";", '<group translate="no">', "</target>", "{", "<tu>"]


@pytest.mark.parametrize("name", TEXTS)
@given(edits=st.lists(st.tuples(st.floats(0.2, 1), st.integers(0, 30), st.sampled_from(TYPED)), max_size=4))
def test_edits(name, edits):
    document = Document(Path(name), Buffer.of(TEXTS[name], "utf-16"))
    outline = Outline.of(document, LANGUAGES)
    assert len(outline.entries) == len(PAIRS)
    for share, length, typed in edits:
        size = len(document.buffer.text)
        start = int(share * size)
        document = document.edited(document.buffer.edited(start, min(start + length**2 // 30, size), typed))
        outline = outline.edited(document)
        fresh = Outline.of(document, LANGUAGES)
        assert outline.rows.tolist() == fresh.rows.tolist()
        assert [outline.entry(n).target for n in range(len(fresh.entries))] == [one.target for one in fresh.entries]


@given(st.text("ab\r\n", max_size=12), st.text("ab\r\n", max_size=12))
def test_small_edits_make_the_new_text_and_part_no_line_end(old, new):
    edits = small_edits(old, new)
    assert applied(old, edits) == new
    assert "\r\n" not in [old[max(at - 1, 0) : at + 1] for edit in edits for at in edit[:2] if at]
