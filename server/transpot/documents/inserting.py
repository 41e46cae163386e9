"""What a key puts into a target: a whole text, a term, the next tag or placeholder, or a line break."""

import re
from collections import Counter
from dataclasses import replace

from transpot.documents.fields import Role, TextField
from transpot.documents.steps import Caret, in_target, with_target
from transpot.errors import TranspotError
from transpot.results import Match
from transpot.segment import State
from transpot.text.codes import Code, CodedText, CodeKind
from transpot.text.edits import Edit
from transpot.text.folding import with_case_of
from transpot.text.placeholders import MARKUP
from transpot.text.tokens import is_unspaced

# Code in backquotes is copied whole, with the role that reStructuredText gives it.
_TO_COPY = re.compile(
    rf"(?P<role>:(?:[a-z]{{1,20}}:){{1,2}})`[^`]{{1,200}}`|``.{{1,200}}?``|`[^`\s]{{1,200}}`|{MARKUP}"
)
# No space follows these.
_OPENERS = "([{'’/-<>\"“„‘`*_"


def target_at(caret: Caret) -> tuple[Caret, TextField]:
    """Puts the cursor in the target of its segment, or leaves it in its paragraph of running text."""
    if caret.outline:
        caret = in_target(caret)
    field = caret.document.field_at(caret.offset)
    # Segments may share the text that the cursor is in.
    if caret.number is not None and (field is None or caret.row().entry.own):
        field = caret.document.field(caret.row())
    if field is None or (field.role is Role.SOURCE and caret.number is None):
        raise TranspotError("There is no translation here to write in.")
    return caret, field


def with_whole(caret: Caret, field: TextField, text: CodedText, state: State | None = None) -> Caret:
    """Makes a text the whole target."""
    if caret.number is not None:
        return with_target(caret, text, state)
    if field.set_target is None:
        raise TranspotError("This text has no source beside it.")
    edits = field.set_target(text, state)
    return replace(caret, offset=edits[-1].start).edited(edits) if edits else caret


def with_match(caret: Caret, field: TextField, match: Match) -> Caret:
    """Makes a match the whole target, as a draft unless it is trusted."""
    return with_whole(caret, field, CodedText(match.insertion, match.codes), State.DRAFT if match.doubts() else None)


def with_term(caret: Caret, selection_end: int, term: str) -> Caret:
    """In place of the selection, with a space where the text before it wants one, or the source's capital."""
    caret, field = target_at(caret)
    if _is_bare(caret, field):
        return with_whole(caret, field, CodedText(with_case_of(field.segment.source, term)))
    before = field.text[: field.index(caret.offset)][-1:]
    is_joined = not before.strip() or before in _OPENERS or is_unspaced(before) or is_unspaced(term[:1])
    end = _selection_end(caret, field, selection_end)
    return caret.edited([Edit(caret.offset, end, field.escape(term if is_joined else " " + term))])


def with_next_markup(caret: Caret, selection_end: int) -> Caret:
    """The source's first tag or placeholder that the target lacks.

    A pair of tags comes at once, around the cursor or the selection, so that the file stays sound. Before a closing
    tag, the cursor steps out of the pair.
    """
    caret, field = target_at(caret)
    source = field.segment.coded_source
    end = _selection_end(caret, field, selection_end)
    closings = {code.number: code.markup for code in source.tags() if code.kind is CodeKind.CLOSING}
    for closing in closings.values():
        if end == caret.offset and caret.text[end : end + len(closing)] == closing:
            return replace(caret, offset=end + len(closing))
    missing = missing_markup(field)
    if not missing:
        raise TranspotError("No tag or placeholder is missing.")
    first = missing[0]
    if isinstance(first, str):
        return with_whole(caret, field, CodedText(first)) if _is_bare(caret, field) else _typed(caret, field, first)
    closing = closings.get(first.number, "") if first.kind is CodeKind.OPENING else ""
    written = caret.edited([Edit(caret.offset, end, first.markup + caret.text[caret.offset : end] + closing)])
    return written if end > caret.offset else replace(written, offset=written.offset - len(closing))


def missing_markup(field: TextField) -> list[Code | str]:
    """In the order of the source: its inline codes, and its placeholders and tags that are text."""
    missing: list[tuple[int, Code | str]] = [(code.start, code) for code in _missing_codes(field)]
    target = field.opposite if field.role is Role.SOURCE else field.text
    missing += [(match.start(), match[0]) for match in _missing_texts(field.segment.source, target)]
    return [markup for _, markup in sorted(missing, key=lambda placed: placed[0])]


def _missing_codes(field: TextField) -> list[Code]:
    """Of equal ones, the target is taken to have the first."""
    lacking = Counter(field.missing_codes())
    codes = []
    for code in reversed(field.segment.coded_source.tags()):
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
    document = caret.document
    field = document.field_at(caret.offset)
    if field is None or not document.has_entries():
        return None
    wants_one = is_forced or field.segment.source.count("\n") > field.text.count("\n")
    if field.role is Role.TARGET and wants_one:
        written = field.escape("\n") + (document.parse.syntax.continuation if document.parse else "")
        return caret.edited([Edit(caret.offset, caret.offset, written)])
    if caret.text[caret.offset : caret.offset + 1] in ("", "\r", "\n"):
        return None
    if field.role is Role.SOURCE:
        return None if caret.number is None else in_target(caret)
    return replace(caret, remark="The source has no further line break, so none was added.")


def _typed(caret: Caret, field: TextField, text: str) -> Caret:
    return caret.edited([Edit(caret.offset, caret.offset, field.escape(text))])


def _is_bare(caret: Caret, field: TextField) -> bool:
    """Whether the target has nothing at all, so that it can be written whole, with quotes if it needs them."""
    return not field.text and caret.number is not None and caret.row().segment.coded_target.is_empty()


def _selection_end(caret: Caret, field: TextField, end: int) -> int:
    """A selection counts only inside the target, and on one line."""
    is_inside = bool(field.ends) and caret.offset < end <= field.ends[-1]
    return end if is_inside and "\n" not in caret.text[caret.offset : end] else caret.offset
