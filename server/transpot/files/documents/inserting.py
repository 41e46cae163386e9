"""What a key puts into a target: a whole text, a term, the next tag or placeholder, or a line break."""

import re
from collections import Counter
from dataclasses import replace

from transpot.errors import TranspotError
from transpot.files.documents import catalogue
from transpot.files.documents.segment import Role, Segment
from transpot.files.documents.steps import Caret, in_target, marked
from transpot.files.formats.entries import Edit
from transpot.results import Match
from transpot.text.codes import Code, CodedText, CodeKind
from transpot.text.folding import with_case_of
from transpot.text.placeholders import MARKUP
from transpot.text.tokens import is_unspaced

# Code in backquotes is copied whole, with the role that reStructuredText gives it.
_TO_COPY = re.compile(
    rf"(?P<role>:(?:[a-z]{{1,20}}:){{1,2}})`[^`]{{1,200}}`|``.{{1,200}}?``|`[^`\s]{{1,200}}`|{MARKUP}"
)
# No space follows these.
_OPENERS = "([{'’/-<>\"“„‘`*_"


def target_at(caret: Caret) -> tuple[Caret, Segment]:
    """With the cursor in the target of its entry, or in its paragraph of running text."""
    if caret.outline.entries:
        caret = in_target(caret)
    segment = caret.outline.document.segment_at(caret.offset, caret.outline.languages)
    # Entries may share the text that the cursor is in.
    if caret.number is not None and (segment is None or caret.entry().own):
        segment = segment_of(caret)
    if segment is None or (segment.role is Role.SOURCE and caret.number is None):
        raise TranspotError("There is no translation here to write in.")
    return caret, segment


def segment_of(caret: Caret) -> Segment:
    """The target of the caret's entry, also where the file has no text for it."""
    return catalogue.target_segment(caret.outline.syntax, caret.text, caret.entry())


def with_target(caret: Caret, segment: Segment, text: CodedText) -> Caret:
    edit = segment.write(text)
    if edit is None:
        raise TranspotError("This text has no source beside it.")
    written = replace(caret, offset=edit.start).edited_in_place([edit])
    if written.number is None or not written.entry().target:
        return written
    return replace(written, offset=written.outline.target(written.number)[1])


def with_match(caret: Caret, segment: Segment, match: Match) -> Caret:
    """Makes a match the whole target, as a draft unless it is trusted."""
    written = with_target(caret, segment, CodedText(match.insertion, match.codes))
    return marked(written, is_draft=True) if match.doubts() and written.number is not None else written


def with_term(caret: Caret, selection_end: int, term: str) -> Caret:
    """In place of the selection, with a space where the text before it wants one, or the source's capital."""
    caret, segment = target_at(caret)
    if _is_bare(caret, segment):
        return with_target(caret, segment, CodedText(with_case_of(segment.source, term)))
    before = segment.text[: segment.index(caret.offset)][-1:]
    is_joined = not before.strip() or before in _OPENERS or is_unspaced(before) or is_unspaced(term[:1])
    end = _selection_end(caret, segment, selection_end)
    return caret.edited([Edit(caret.offset, end, segment.escape(term if is_joined else " " + term))])


def with_next_markup(caret: Caret, selection_end: int) -> Caret:
    """The source's first tag or placeholder that the target lacks.

    A pair of tags comes at once, around the cursor or the selection, so that the file stays sound. Before a closing
    tag, the cursor steps out of the pair.
    """
    caret, segment = target_at(caret)
    source = segment.original.source
    end = _selection_end(caret, segment, selection_end)
    closings = {code.number: code.markup for code in source.tags() if code.kind is CodeKind.CLOSING}
    for closing in closings.values():
        if end == caret.offset and caret.text.startswith(closing, end):
            return replace(caret, offset=end + len(closing))
    missing = missing_markup(segment)
    if not missing:
        raise TranspotError("No tag or placeholder is missing.")
    first = missing[0]
    if isinstance(first, str):
        return (
            with_target(caret, segment, CodedText(first)) if _is_bare(caret, segment) else _typed(caret, segment, first)
        )
    closing = closings.get(first.number, "") if first.kind is CodeKind.OPENING else ""
    written = caret.edited([Edit(caret.offset, end, first.markup + caret.text[caret.offset : end] + closing)])
    return written if end > caret.offset else replace(written, offset=written.offset - len(closing))


def missing_markup(segment: Segment) -> list[Code | str]:
    """In the order of the source: its inline codes, and its placeholders and tags that are text."""
    missing: list[tuple[int, Code | str]] = [(code.start, code) for code in _missing_codes(segment)]
    target = segment.opposite if segment.role is Role.SOURCE else segment.text
    missing += [(match.start(), match[0]) for match in _missing_texts(segment.source, target)]
    return [markup for _, markup in sorted(missing, key=lambda placed: placed[0])]


def _missing_codes(segment: Segment) -> list[Code]:
    """Of equal ones, the target is taken to have the first."""
    lacking = Counter(segment.codes)
    codes = []
    for code in reversed(segment.original.source.tags()):
        if lacking[code.markup] > 0:
            lacking[code.markup] -= 1
            codes.append(code)
    return codes[::-1]


def _missing_texts(source: str, target: str) -> list[re.Match[str]]:
    """A role's text may have been translated, so any role of the same name stands for one that has no copy."""
    missing = list(_TO_COPY.finditer(source))
    spare = list(_TO_COPY.finditer(target))
    for group in (0, "role"):
        for match in tuple(missing):
            if copy := next((other for other in spare if match[group] and other[group] == match[group]), None):
                missing.remove(match)
                spare.remove(copy)
    return missing


def with_line_break(caret: Caret, is_forced: bool) -> Caret | None:
    """Only where the source has one more, unless it `is_forced`. None where a new line of the file does no harm."""
    document = caret.outline.document
    segment = document.segment_at(caret.offset, caret.outline.languages)
    if segment is None or not document.has_entries():
        return None
    wants_one = is_forced or segment.source.count("\n") > segment.text.count("\n")
    if segment.role is Role.TARGET and wants_one:
        written = segment.escape("\n") + caret.outline.syntax.continuation
        return caret.edited([Edit(caret.offset, caret.offset, written)])
    if caret.text[caret.offset : caret.offset + 1] in ("", "\r", "\n"):
        return None
    if segment.role is Role.SOURCE:
        return None if caret.number is None else in_target(caret)
    return replace(caret, remark="The source has no further line break, so none was added.")


def _typed(caret: Caret, segment: Segment, text: str) -> Caret:
    return caret.edited([Edit(caret.offset, caret.offset, segment.escape(text))])


def _is_bare(caret: Caret, segment: Segment) -> bool:
    """Whether the target has nothing at all, so that it can be written whole, with quotes if it needs them."""
    return not segment.text and caret.number is not None and caret.entry().coded_target(caret.text).is_empty()


def _selection_end(caret: Caret, segment: Segment, end: int) -> int:
    """A selection counts only inside the target, and on one line."""
    is_inside = bool(segment.ends) and caret.offset < end <= segment.ends[-1]
    return end if is_inside and "\n" not in caret.text[caret.offset : end] else caret.offset
