"""What the panel that follows the cursor shows. A plug-in draws the rows, and knows nothing of their meaning."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from typing import Any, TypeAlias

from lsprotocol import types

from transpot.documents import inserting
from transpot.documents.fields import Role, TextField
from transpot.documents.steps import Caret
from transpot.frontends.excerpts import one_line, remarks, shortened, sure
from transpot.frontends.lsp import match_cards
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.markup import short_place
from transpot.frontends.lsp.server import Server
from transpot.results import Change, Counts, Hover, Match, Translation, plain
from transpot.segment import Note, NoteKind
from transpot.text.codes import CodedText

# A longer text is cut.
_LONGEST = 3000
_LONGEST_NOTE = 500
# A translation with less than this share of the first one's score is left out.
_LEAST_SHARE = 0.1


@dataclass(frozen=True)
class Piece:
    text: str
    # "plain", "strong", "faint", "added", "removed", "code" or "term".
    style: str = "plain"
    # What a click does: parameters of `transpot/step`, or a file and a line to open.
    step: dict[str, object] | None = None
    place: dict[str, object] | None = None


Row: TypeAlias = list[Piece]


@dataclass(frozen=True)
class Section:
    # "source", "matches" or "terms".
    name: str
    title: str
    # Each is a few rows that belong together.
    items: list[list[Row]]


@dataclass(frozen=True)
class Panel:
    # "entries" or "prose" in a translation, and else empty.
    kind: str
    counts: Counts | None = None
    # Whether the cursor is in a target that has no text yet.
    is_empty_target: bool = False
    sections: Sequence[Section] = ()


async def panel(server: Server, params: Any) -> Any:
    given = server.protocol.structured(params, types.TextDocumentPositionParams)
    uri = given.text_document.uri
    document = server.session.documents.get(uri)
    if document is None:
        return plain(Panel(""))
    offset = document.buffer.offset(given.position.line, given.position.character)
    route = server.session.focus(uri, offset)
    if route is None:
        return plain(Panel(""))
    await server.learnt(route.engine)

    def build() -> Panel:
        caret = server.carets.at(uri, route.document, offset)
        kind = "entries" if caret.outline and document.has_entries() else "prose"
        counts = caret.outline.counts() if caret.outline else None
        here = route.document.field_at(offset)
        field = route.document.field(caret.row()) if caret.number is not None else here
        if field is None or not field.segment.source.strip() or not (counts or field.role is Role.TARGET):
            return Panel(kind if counts or not document.has_entries() else "", counts)
        cursor = Cursor(uri, route, field, offset, offset)
        is_empty_target = here is not None and here.role is Role.TARGET and not here.text.strip()
        return Panel(kind, counts, is_empty_target, _sections(cursor, caret))

    return plain(await server.work(build))


def _sections(cursor: Cursor, caret: Caret) -> list[Section]:
    engine = cursor.engine
    segment = cursor.segment
    has_memory = engine.project.is_searchable()
    terms = engine.segment_terms(segment.source, cursor.route.reverse) if has_memory else []
    matches = cursor.matches() if has_memory else []
    waiting = "The memory is being indexed." if not engine.status().ready else ""
    match_items = [_match(number, match, segment.source) for number, match in enumerate(matches, 1)]
    return [
        Section("source", _title(caret), list(_source(cursor.field, caret, terms))),
        Section("matches", "Matches", match_items or [[[Piece(waiting or "No match.", "faint")]]]),
        Section("terms", "Terms", list(map(_term, terms)) or [[[Piece(waiting or "No known term.", "faint")]]]),
    ]


def _title(caret: Caret) -> str:
    if caret.number is None:
        return "Source"
    return f"Source · {caret.number + 1:,} of {len(caret.outline):,} · {caret.state()}"


def _source(field: TextField, caret: Caret, terms: Sequence[Hover]) -> Iterator[list[Row]]:
    segment = field.segment
    yield [_source_row(segment.coded_source, terms)]
    rows = []
    if missing := inserting.missing_markup(field):
        texts = [markup if isinstance(markup, str) else markup.markup for markup in missing]
        rows.append(
            [
                Piece("Missing: ", "faint"),
                Piece(shortened(" ".join(texts), _LONGEST_NOTE), "code", {"action": "markup"}),
            ]
        )
    if segment.key:
        rows.append([Piece("Context: ", "faint"), Piece(shortened(segment.key, _LONGEST_NOTE))])
    if segment.form:
        rows.append([Piece("Plural form: ", "faint"), Piece(segment.form)])
    notes = caret.row().notes() if caret.number is not None else ()
    rows += [_note(note, segment.source) for note in dict.fromkeys(notes) if note.text.strip()]
    if rows:
        yield rows


def _source_row(source: CodedText, terms: Sequence[Hover]) -> Row:
    """With its tags, and its terms marked."""
    text = source.text[:_LONGEST]
    edges = {edge for term in terms for edge in term.span} | {code.start for code in source.tags()}
    cuts = sorted({0, len(text)} | {edge for edge in edges if edge < len(text)})
    row = []
    for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True):
        row += [Piece(shortened(code.markup), "code") for code in source.tags() if code.start == start]
        is_term = any(term.span[0] <= start < term.span[1] for term in terms)
        if start < end:
            row.append(Piece(one_line(text[start:end].replace("\n", "↵ ")), "term" if is_term else "plain"))
    return row


def _note(note: Note, source: str) -> Row:
    if note.kind is NoteKind.OLD_SOURCE:
        return [Piece("Changed since the draft: ", "faint"), *_diff(_changes(note.text, source))]
    if note.kind is NoteKind.LOCATION:
        return [Piece(shortened(note.text, _LONGEST_NOTE), "faint")]
    return [Piece("Comment: ", "faint"), Piece(shortened(note.text.strip(), _LONGEST_NOTE))]


def _changes(old: str, new: str) -> Iterator[Change]:
    old_words = old[:_LONGEST].split()
    new_words = new[:_LONGEST].split()
    for kind, first, last, new_first, new_last in SequenceMatcher(None, old_words, new_words, False).get_opcodes():
        if kind != "equal" and first < last:
            yield Change("removed", " " + " ".join(old_words[first:last]))
        if new_first < new_last:
            yield Change("same" if kind == "equal" else "added", " " + " ".join(new_words[new_first:new_last]))


def _diff(changes: Iterator[Change] | Sequence[Change]) -> Row:
    return [Piece(one_line(text), "plain" if kind == "same" else kind) for kind, text in match_cards.spaced(changes)]


def _match(number: int, match: Match, source: str) -> list[Row]:
    step = {"action": "match", "number": number}
    facts = [match_cards.grade(match), *match_cards.remarks(match, source)]
    rows = [[Piece(f"{number}  ", "faint"), Piece(shortened(match.insertion, _LONGEST), "strong", step)]]
    pairs = match.parts or [match]
    rows += [_diff(pair.diff) for pair in pairs if pair.score < 100]
    history = " · ".join(filter(None, [", ".join(facts), "" if match.parts else match_cards.history(match)]))
    rows.append(
        [Piece(one_line(history), "faint"), *(piece for pair in pairs for piece in _link(pair.file, pair.line))]
    )
    return rows


def _term(term: Hover) -> list[Row]:
    translations = sure(term)
    row = [Piece(one_line(term.query), "term"), Piece(" → ", "faint")]
    shown = [one for one in translations if one.status or one.score >= _LEAST_SHARE * translations[0].score]
    for number, translation in enumerate(shown):
        row += [Piece(", ", "faint")] if number else []
        row += _translation(translation, term)
    return [[*row], *([Piece(shortened(one.note, _LONGEST_NOTE), "faint")] for one in shown if one.note)]


def _translation(translation: Translation, term: Hover) -> Iterator[Piece]:
    """Its count opens an example. Of a sample, a share says more than a count."""
    if translation.status == "deprecated":
        yield Piece(one_line(translation.text), "removed")
    else:
        yield Piece(one_line(translation.text), "strong", {"action": "text", "text": translation.text})
    count = f"{translation.count / term.examined:.0%}" if term.sampled else f"{translation.count:,}×"
    marks = remarks(replace(translation, count=0, fits_context=False))
    if said := f"{count if translation.count else ''} {marks}".strip():
        places = [{"file": example.file, "line": example.line} for example in translation.examples]
        yield from (Piece(" "), Piece(said, "faint", place=next(iter(places), None)))


def _link(file: str, line: int) -> Row:
    return [
        Piece(" · ", "faint"),
        Piece(one_line(short_place(file, line)), "faint", place={"file": file, "line": line}),
    ]
