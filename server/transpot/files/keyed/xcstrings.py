"""Xcode's string catalogues, which hold all languages in one file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from transpot.files.formats import decoding
from transpot.files.formats.constraints import Constraints, Platform, may_state_a_limit, stated_limit
from transpot.files.formats.entries import Complain, Edit, EditableFormat, Entry, Filling, Syntax, ignore
from transpot.files.formats.interface import Declared, File, State
from transpot.files.formats.notes import Note, NoteKind
from transpot.files.keyed import json_writing
from transpot.files.keyed.json_scanning import JSON_ESCAPING, JsonString, strings
from transpot.files.keyed.message_forms import Variants
from transpot.files.keyed.messages import ByKey, plural_form, split_form
from transpot.text.codes import CodedText
from transpot.text.languages import UNKNOWN, known, normalized
from transpot.text.locales import are_equivalent, best_match

_LOCALIZATION = re.compile(
    r'"(?!(?:one|two|few|mac)")([\w-]+)"\s*:\s*\{\s*"(?:stringUnit|stringSet|variations|substitutions)"'
)
_STATES = {"new": State.UNFINISHED, "needs_review": State.REVIEW}
# Xcode writes this key only to say "false".
_LOCK = "shouldTranslate"
# A text that is cut at a boundary lacks this around it.
_OPENING = '{"strings":{'
# Where a unit has its text. A set lists the phrases that start one shortcut, and the first stands for them all.
_VALUES = (("value",), ("values", "0"))
_XCODE_SPELLINGS = ("zh-Hans", "zh-Hant", "pt-PT")


class XcstringsSyntax(Syntax):
    has_drafts = True

    def __init__(self, file: File, head: str) -> None:
        self._file = file
        self._source_language = _source_language(head)
        indent = re.search(r'"strings"\s*:\s*\{\s*\n([ \t]+)"', head)
        self.boundary = f'^(?={indent[1]}")' if indent else r"\A"

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        for _, group in groupby(_strings(text, complain), key=lambda string: string.key_spans[1]):
            yield from self._entries_of_key(text, list(group))

    def targets(self, text: str, complain: Complain) -> Iterator[Entry]:
        """Also the keys that hold no string at all, as Xcode writes those that are new."""
        objects = json_writing.objects(text)
        messages = {path[1]: message for path, message in objects.items() if len(path) == 2 and path[0] == "strings"}
        unseen = dict(messages)
        entries: list[Entry] = []
        for of_key in _by_key(text, complain):
            message = unseen.pop(of_key[0].keys[1], None)
            if not (message and _LOCK in message.keys):
                entries += self._entries_of_key(text, of_key)
        for key, message in unseen.items():
            if _LOCK not in message.keys:
                entries.append(Entry(message.end, [], [], JSON_ESCAPING, key=key, twin_source=CodedText(key)))
        return iter(sorted(entries, key=lambda entry: entry.start))

    def filled(self, text: str, fillings: Sequence[Filling]) -> list[Edit]:
        return self._filled(text, fillings, self._spelling(text))

    def _spelling(self, text: str) -> str:
        """Gives the target language's code as the catalogue has it, or else as Xcode would write it."""
        language = self._file.languages.target
        spellings = {normalized(code): code for code in _codes_in(text)}
        if code := best_match(language, "", (code for code in spellings if code and are_equivalent(language, code))):
            return spellings[code]
        return next((code for code in _XCODE_SPELLINGS if are_equivalent(language, code)), language)

    def _filled(self, text: str, fillings: Sequence[Filling], language: str) -> list[Edit]:
        """A language is added only to a message of one form."""
        units = [string for of_key in _by_key(text, ignore) for string in of_key if _unit(string)]
        state_spans = {_unit(string): string.span for string in units if string.keys[-1] == "state"}
        by_start = {string.span[0]: string for string in units}
        with_forms = {string.keys[1] for string in units if _form(string) or _unit(string)[-1] == "stringSet"}
        edits = super().filled(text, fillings)
        additions: dict[tuple[str, ...], str] = {}
        for filling in fillings:
            entry = filling.entry
            state = "needs_review" if filling.is_draft else "translated"
            if entry.target and (span := state_spans.get(_unit(by_start[entry.start]))):
                edits.append(Edit(*span, state))
            elif entry.target and filling.is_draft:
                additions[*_unit(by_start[entry.start]), "state"] = state
            elif not entry.target and entry.key not in with_forms and language != UNKNOWN:
                unit = ("strings", entry.key, "localizations", language, "stringUnit")
                additions |= {(*unit, "state"): state, (*unit, "value"): filling.text.text}
        return edits + json_writing.added(text, json_writing.objects(text), additions)

    def opened(self, text: str, entry: Entry) -> list[Edit]:
        return self._filled_alone(text, Filling(entry, CodedText(""), is_draft=True))

    def marked(self, text: str, entry: Entry, is_draft: bool) -> list[Edit]:
        edits = self._filled_alone(text, Filling(entry, entry.coded_target(text), is_draft))
        return [edit for edit in edits if (edit.start, edit.end) not in entry.target]

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        start, end = self.window(text, entry.start + 1)
        keys = entry.key, split_form(entry.key)[0]
        return _comments(text[start:end], (one for one in _strings(text[start:end], ignore) if one.keys[1] in keys))

    def constrained(self, text: str, complain: Complain) -> Iterator[tuple[Entry, Constraints]]:
        has_limits = may_state_a_limit(text)
        for of_key in _by_key(text, complain):
            entries = list(self._entries_of_key(text, of_key))
            sources = [(entry.key, entry.source_text(text)) for entry in entries]
            targets = [(entry.key, entry.target_text(text)) for entry in entries]
            variants = Variants(sources, targets, self._file.languages)
            limit = stated_limit(_comments(text, of_key)) if has_limits else None
            for entry in entries:
                yield entry, Constraints(Platform.APPLE, variant=variants.of(entry.key), limit=limit)

    def language_at(self, text: str, offset: int) -> str | None:
        start, end = self.window(text, offset)
        around = (string for string in _strings(text[start:end], ignore) if string.span[1] >= offset - start)
        return next(map(_language, around), None)

    def is_cut_off(self, end: str) -> bool:
        return not re.search(r"^\}\s*\Z|\}\s*\}\s*\Z|\"\s*\}\s*\Z", end[-200:], re.M)

    def _filled_alone(self, text: str, filling: Filling) -> list[Edit]:
        """Only the catalogue's start and the entry's own message are read, since a file has many languages."""
        start, end = self.window(text, filling.entry.start + 1)
        head = text[: self.window(text, 0)[1]] if start else ""
        shift = start - len(head)
        moved = replace(filling, entry=copy(filling.entry).moved(-shift))
        return [edit.moved(shift) for edit in self._filled(head + text[start:end], [moved], self._spelling(text))]

    def _entries_of_key(self, text: str, of_key: list[JsonString]) -> Iterator[Entry]:
        key = of_key[0].keys[1]
        key_span = of_key[0].key_spans[1]
        codes = filter(None, map(_language, of_key))
        source, target = self._file.sides_among(dict.fromkeys([self._source_language, *codes]))
        values = [string for string in of_key if string.keys[len(_unit(string)) :] in _VALUES]
        states = {_unit(string): text[slice(*string.span)] for string in of_key if string.keys[-1] == "state"}
        sources = {_form(string): string.span for string in values if source and _language(string) == source}
        # A text that is not given in the source language is its key.
        if source == self._source_language:
            sources.setdefault("", key_span)
        by_form = ByKey(sources)
        untranslated = dict.fromkeys(sources.values())
        for string in (string for string in values if target and _language(string) == target):
            form = _form(string)
            source_span = by_form.get(form)
            untranslated.pop(source_span or key_span, None)
            state = _STATES.get(states.get(_unit(string), ""), State.DONE) if string.is_closed else State.UNFINISHED
            source_spans = [source_span] if source_span else []
            yield Entry(
                string.span[0], source_spans, [string.span], JSON_ESCAPING, state, None, key + form, plural_form(form)
            )
        yield from (Entry(span[0], [span], [], JSON_ESCAPING, key=key) for span in untranslated)


def _comments(text: str, of_key: Iterable[JsonString]) -> Iterator[Note]:
    comments = (string for string in of_key if string.keys[2:] == ("comment",))
    return (Note(NoteKind.COMMENT, JSON_ESCAPING.text(text, [comment.span])) for comment in comments)


def _by_key(text: str, complain: Complain) -> list[list[JsonString]]:
    messages, faults = _scanned(text)
    for fault in faults:
        complain(*fault)
    return messages


@lru_cache(2)
def _scanned(text: str) -> tuple[list[list[JsonString]], list[tuple[int, str]]]:
    """A catalogue is checked once for each of its languages, and read both before and after it is filled."""
    faults = []
    scanned = _strings(text, lambda offset, message: faults.append((offset, message)))
    return [list(group) for _, group in groupby(scanned, key=lambda string: string.key_spans[1])], faults


def _strings(text: str, complain: Complain) -> Iterator[JsonString]:
    """Those inside the catalogue's messages."""
    opening = "" if text.lstrip().startswith("{") else _OPENING
    shift = len(opening)

    def on_fault(offset: int, message: str) -> None:
        complain(offset - shift, message)

    for keys, key_spans, (start, end), is_closed in strings(opening + text, on_fault, is_whole=False):
        if keys[0] == "strings" and len(keys) > 2:
            key_spans = tuple((first - shift, last - shift) for first, last in key_spans[:2])
            yield JsonString(keys, key_spans, (start - shift, end - shift), is_closed)


def _language(string: JsonString) -> str | None:
    return normalized(string.keys[3]) if string.keys[2] == "localizations" and len(string.keys) > 4 else None


def _unit(string: JsonString) -> tuple[str, ...]:
    """Gives the keys of the `stringUnit` or `stringSet` that holds a string. They are empty if none does."""
    for depth in range(4, len(string.keys)):
        if string.keys[depth] in ("stringUnit", "stringSet"):
            return string.keys[: depth + 1]
    return ()


@lru_cache(1)
def _codes_in(text: str) -> list[str]:
    return list(dict.fromkeys(_LOCALIZATION.findall(text)))


def _form(string: JsonString) -> str:
    """Such as `[one]`, `[iphone]` or `.count[one]`. Empty for a message of one form."""
    steps = ".".join(_unit(string)[4:-1])
    return re.sub(r"\.?variations\.\w+\.(\w+)", r"[\1]", steps).removeprefix("substitutions")


def _source_language(head: str) -> str:
    stated = re.search(r'"sourceLanguage"\s*:\s*"([^"]*)"', head)
    return normalized(stated[1] if stated else "") or "en"


class Xcstrings(EditableFormat):
    name = "Xcode .xcstrings"
    suffixes = (".xcstrings",)

    def declared(self, file: File) -> Declared | None:
        head = decoding.head(file)
        if '"strings"' not in head:
            return None
        source = _source_language(head)
        codes = dict.fromkeys(map(known, decoding.everywhere(file, _LOCALIZATION.findall)))
        return Declared(source, tuple(code for code in codes if code and code != source) or (UNKNOWN,))

    def syntax(self, file: File, head: str) -> Syntax:
        return XcstringsSyntax(file, head)
