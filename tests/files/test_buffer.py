"""Each against brute force."""

from hypothesis import given
from hypothesis import strategies as st

from transpot.documents.buffer import Buffer

TEXT = st.text("aé😀\r\n\u2028\x0c", max_size=12)


@given(TEXT, st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12), TEXT), max_size=5))
def test_edits_keep_the_line_index(text, edits):
    buffer = Buffer.of(text, "utf-16")
    for *ends, new in edits:
        start, end = sorted(min(at, len(text)) for at in ends)
        buffer, text = buffer.edited(start, end, new), text[:start] + new + text[end:]
        assert (buffer.text, buffer.starts.tolist()) == (text, Buffer.of(text, "utf-16").starts.tolist())
