"""Each against brute force."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from transpot.documents.buffer import Buffer
from transpot.text import rope
from transpot.text.edits import applied
from transpot.text.rope import Rope

TEXT = st.text("aé😀\r\n\u2028\x0c", max_size=12)


@given(TEXT, st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12), TEXT), max_size=5))
def test_edits_keep_the_line_index(text, edits):
    buffer = Buffer.of(text, "utf-16")
    for *ends, new in edits:
        start, end = sorted(min(at, len(text)) for at in ends)
        buffer, text = buffer.edited(start, end, new), text[:start] + new + text[end:]
        assert (buffer.text, buffer.starts.tolist()) == (text, Buffer.of(text, "utf-16").starts.tolist())


@given(
    st.text("ab\r\n", max_size=30),
    st.lists(st.tuples(st.integers(0, 30), st.integers(0, 6), st.text("ab\r\n", max_size=9)), max_size=5),
)
def test_a_rope_is_its_text_and_finds_where_it_has_changed(text, edits):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rope, "_PIECE_LENGTH", 2)
        versions = [(text, Rope(text))]
        for start, length, new in edits:
            text, last = versions[-1]
            start, end = min(start, len(text)), min(start + length, len(text))
            text, edited = text[:start] + new + text[end:], last.edited(start, end, new)
            assert (str(edited), len(edited), edited[start : end + 3], edited[-2:]) == (
                text,
                len(text),
                text[start : end + 3],
                text[-2:],
            )
            for old, earlier in versions:
                change = earlier.difference(edited)
                assert applied(old, [change]) == text and (earlier == edited) == (old == text)
                assert old == text or "\r\n" not in [old[at - 1 : at + 1] for at in change[:2] if at]
            versions.append((text, edited))
