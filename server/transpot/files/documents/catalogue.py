"""The segment at a cursor in a file of entries."""

from dataclasses import replace
from functools import partial

from transpot.files.documents.segment import Original, Role, Segment
from transpot.files.formats.characters import line_end_of
from transpot.files.formats.entries import Edit, Entry, Syntax, target_edit
from transpot.files.formats.escaping import Escaping, Spans


def segment_at(syntax: Syntax, text: str, offset: int) -> Segment | None:
    # A language's only plural form translates two sources. The plural, which comes last, is the one to show.
    for entry in reversed(list(syntax.entries_near(text, offset))):
        for role, spans in ((Role.TARGET, entry.target), (Role.SOURCE, entry.source)):
            for first, last in spans:
                if first <= offset <= last:
                    return _in_document(syntax, text, entry, role, text[max(first - 1, 0) : offset])
        if entry.vacancy and entry.vacancy[0] == offset and entry.source:
            # Nothing can be typed here before the target is made.
            return _in_document(syntax, text, entry, Role.SOURCE, "")
    return None


def target_segment(syntax: Syntax, text: str, entry: Entry) -> Segment:
    start = entry.target[0][0] if entry.target else 0
    return _in_document(syntax, text, entry, Role.TARGET, text[max(start - 1, 0) : start])


def _in_document(syntax: Syntax, text: str, entry: Entry, role: Role, before: str) -> Segment:
    """Adds to a segment what takes the rest of its document to know."""

    def draft_marks() -> list[Edit]:
        return [edit.with_line_end(line_end_of(text)) for edit in syntax.marked(text, entry, is_draft=True)]

    return replace(_segment(text, entry, role, before, _previous(syntax, text, entry)), draft_marks=draft_marks)


def _previous(syntax: Syntax, text: str, entry: Entry) -> Entry | None:
    """A keyed file, which has no boundaries, needs none."""
    boundary = syntax.boundary_before(text, entry.start) if entry.source else 0
    entries = syntax.entries_near(text, boundary) if boundary else ()
    earlier = [other for other in entries if other.start < entry.start and not other.is_locked]
    return earlier[-1] if earlier else None


def target_of(raw: str, entry: Entry) -> Segment:
    start = entry.target[0][0]
    return _segment(raw, entry, Role.TARGET, before=raw[max(start - 1, 0) : start] + "  ")


def _segment(raw: str, entry: Entry, role: Role, before: str, previous: Entry | None = None) -> Segment:
    """`before` is as in `Escaping.escape`."""
    text, starts, ends = _unescaped(entry.escaping, raw, entry.target if role is Role.TARGET else entry.source)
    original = Original.of(raw, entry, previous)
    codes = [code.markup for code in original.source.codes]
    for code in entry.coded_target(raw).codes:
        if code.markup in codes:
            codes.remove(code.markup)
    return Segment(
        role=role,
        text=text,
        starts=starts,
        ends=ends,
        entry=entry.start,
        original=original,
        write=partial(target_edit, raw, entry),
        escape=partial(entry.escaping.escape, before=before),
        codes=codes,
        opposite=original.source.text if role is Role.TARGET else entry.target_text(raw),
        state=entry.state,
    )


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
