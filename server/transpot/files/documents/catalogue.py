"""The segment at a cursor in a bilingual file. Only the entries around the cursor are parsed."""

from functools import partial

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files.documents.segment import Role, Segment, Slot
from transpot.files.formats.entries import Entry, Spans, Syntax


def segment_at(syntax: Syntax, text: str, offset: int) -> Segment | None:
    start, end = syntax.window(text, offset)
    if end - start > 10 * SEGMENT_CHARACTERS:
        return None
    for in_window in syntax.entries(text[start:end], lambda offset, message: None):
        entry = in_window.moved(start)
        for role, spans in ((Role.TARGET, entry.target), (Role.SOURCE, entry.source)):
            for first, last in spans:
                if first <= offset <= last:
                    escape = partial(syntax.escape, before=text[max(first - 1, 0) : offset])
                    return _segment(syntax, text, entry, role, escape)
    return None


def target_of(syntax: Syntax, raw: str, entry: Entry) -> Segment:
    start = entry.target[0][0]
    return _segment(
        syntax, raw, entry, Role.TARGET, partial(syntax.escape, before=raw[max(start - 1, 0) : start] + "  ")
    )


def _segment(syntax: Syntax, raw: str, entry: Entry, role: Role, escape: partial[str]) -> Segment:
    text, starts, ends = _unescaped(syntax, raw, entry.target if role is Role.TARGET else entry.source)
    source = syntax.text(raw, entry.source) if entry.source else ""
    codes = syntax.codes(raw, entry.source)
    for code in syntax.codes(raw, entry.target):
        if code in codes:
            codes.remove(code)
    opposite = source
    if role is Role.SOURCE:
        opposite = syntax.text(raw, entry.target) if entry.target else ""
    return Segment(role, text, starts, ends, entry.start, source, _slot(syntax, raw, entry), escape, codes, opposite)


def _slot(syntax: Syntax, raw: str, entry: Entry) -> Slot | None:
    if entry.target:
        start = entry.target[0][0]
        end = entry.target[-1][1]
        return Slot(start, end, partial(syntax.escape, before=raw[max(start - 1, 0) : start]))
    if entry.vacancy:
        start, end, before, after = entry.vacancy
        return Slot(start, end, lambda text: before + syntax.escape(text, "") + after)
    return None


def _unescaped(syntax: Syntax, raw: str, spans: Spans) -> tuple[str, list[int], list[int]]:
    """The text of some spans, and where each of its characters starts and ends."""
    pieces: list[str] = []
    starts: list[int] = []
    ends: list[int] = []

    def add(piece: str, start: int) -> None:
        pieces.append(piece)
        starts.extend(range(start, start + len(piece)))
        ends.extend(range(start + 1, start + len(piece) + 1))

    for at, end in spans:
        if syntax.text(raw, [(at, end)]) == raw[at:end]:
            add(raw[at:end], at)
            continue
        for escape in syntax.escapes.finditer(raw, at, end):
            add(raw[at : escape.start()], at)
            piece = syntax.unescape(escape)
            at = escape.end()
            if len(piece) > 1 and piece in escape[0]:
                add(piece, escape.start() + escape[0].rindex(piece))
            else:
                pieces.append(piece)
                starts += [escape.start()] * len(piece)
                ends += [at] * len(piece)
        add(raw[at:end], at)
    return "".join(pieces), starts, ends
