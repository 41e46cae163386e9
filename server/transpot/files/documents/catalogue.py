"""The segment at a cursor in a file of entries."""

from functools import partial

from transpot.files.documents.segment import Role, Segment, Slot
from transpot.files.formats.entries import Entry, Syntax
from transpot.files.formats.escaping import Escaping, Spans


def segment_at(syntax: Syntax, text: str, offset: int) -> Segment | None:
    # A language's only plural form translates two sources. The plural, which comes last, is the one to show.
    for entry in reversed(list(syntax.entries_near(text, offset))):
        for role, spans in ((Role.TARGET, entry.target), (Role.SOURCE, entry.source)):
            for first, last in spans:
                if first <= offset <= last:
                    return _segment(text, entry, role, before=text[max(first - 1, 0) : offset])
    return None


def target_of(raw: str, entry: Entry) -> Segment:
    start = entry.target[0][0]
    return _segment(raw, entry, Role.TARGET, before=raw[max(start - 1, 0) : start] + "  ")


def _segment(raw: str, entry: Entry, role: Role, before: str) -> Segment:
    """`before` is as in `Escaping.escape`."""
    text, starts, ends = _unescaped(entry.escaping, raw, entry.target if role is Role.TARGET else entry.source)
    source = entry.source_text(raw)
    codes = list(entry.source_codes(raw))
    for code in entry.target_codes(raw):
        if code in codes:
            codes.remove(code)
    return Segment(
        role=role,
        text=text,
        starts=starts,
        ends=ends,
        entry=entry.start,
        source=source,
        target=_slot(raw, entry),
        escape=partial(entry.escaping.escape, before=before),
        codes=codes,
        opposite=source if role is Role.TARGET else entry.target_text(raw),
        key=entry.key,
        state=entry.state,
    )


def _slot(raw: str, entry: Entry) -> Slot | None:
    if entry.target:
        start = entry.target[0][0]
        end = entry.target[-1][1]
        return Slot(start, end, partial(entry.escaping.escape, before=raw[max(start - 1, 0) : start]))
    if entry.vacancy:
        start, end, before, after = entry.vacancy
        return Slot(start, end, lambda text: before + entry.escaping.escape(text, "") + after)
    return None


def _unescaped(escaping: Escaping, raw: str, spans: Spans) -> tuple[str, list[int], list[int]]:
    """The text of some spans, and where each of its characters starts and ends."""
    pieces: list[str] = []
    starts: list[int] = []
    ends: list[int] = []

    def add(piece: str, start: int) -> None:
        pieces.append(piece)
        starts.extend(range(start, start + len(piece)))
        ends.extend(range(start + 1, start + len(piece) + 1))

    for origin, end in spans:
        written = raw[origin:end]
        if escaping.text(raw, [(origin, end)]) == written:
            add(written, origin)
            continue
        at = 0
        for escape in escaping.pattern.finditer(written):
            add(written[at : escape.start()], origin + at)
            piece = escaping.unescape(escape)
            at = escape.end()
            if len(piece) > 1 and piece in escape[0]:
                add(piece, origin + escape.start() + escape[0].rindex(piece))
            else:
                pieces.append(piece)
                starts += [origin + escape.start()] * len(piece)
                ends += [origin + at] * len(piece)
        add(written[at:], origin + at)
    return "".join(pieces), starts, ends
