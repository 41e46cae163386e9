"""Xcode's string catalogues, which hold all languages in one file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import cast

from transpot.files.core import decoding
from transpot.files.core.entries import Complain, Entry, EntryState, Filling, target_edits
from transpot.files.core.file import File
from transpot.files.core.format import HEAD, Declared, Format
from transpot.files.core.syntax import Syntax
from transpot.files.formats.json.scanning import JSON_ESCAPING, JsonString, Scan, scanned
from transpot.files.formats.json.syntax import JsonSyntax
from transpot.files.keyed.messages import ByKey, KeyPath, plural_form
from transpot.files.keyed.plurals import Variants
from transpot.segment import Constraints, Note, NoteKind, Platform
from transpot.text.codes import CodedText
from transpot.text.edits import Edit
from transpot.text.languages import UNKNOWN, known, normalized
from transpot.text.locales import are_equivalent, best_match
from transpot.text.rope import Rope

_LOCALIZATION = re.compile(
    r'"(?!(?:one|two|few|mac)")([\w-]+)"\s*:\s*\{\s*"(?:stringUnit|stringSet|variations|substitutions)"'
)
_STATES = {"new": EntryState.UNFINISHED, "needs_review": EntryState.REVIEW}
# Xcode writes this key only to say "false".
_LOCK = "shouldTranslate"
# Where a unit has its text. A set lists the phrases that start one shortcut, and the first stands for them all.
_VALUES = (("value",), ("values", "0"))
_LONGEST_BLOCK = 2**16
_XCODE_SPELLINGS = ("zh-Hans", "zh-Hant", "pt-PT")


@dataclass(slots=True)
class _UnitEntry(Entry):
    # Its message's strings, but for other languages, and the keys of the unit that holds its target, if it has one.
    strings: Sequence[JsonString] = ()
    unit: KeyPath = ()
    # Of one with no target: whether its message has several forms, in any language.
    has_forms: bool = False


class XcstringsSyntax(JsonSyntax):
    has_drafts = True

    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        self._source_language = _source_language(head)
        if indent := re.search(r'"strings"\s*:\s*\{\s*\n([ \t]+)"', head):
            self.boundary = f'^(?={indent[1]}")'
        self._spelling = cache(self._find_spelling)
        self._sides_among = lru_cache(1024)(file.sides_among)

    def state(self) -> str:
        return f"{super().state()} {self._source_language}"

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        """Also gives the keys that hold no string at all, as Xcode writes those that are new."""
        scan = _scanned(text)
        unseen = {path[1]: one for path, one in scan.containers.items() if len(path) == 2 and path[0] == "strings"}
        entries: list[Entry] = []
        for _, group in groupby(_in_messages(scan), key=lambda string: string.key_spans[1]):
            of_key = list(group)
            message = unseen.pop(of_key[0].keys[1], None)
            for entry in self._entries_of_key(text, of_key):
                entry.is_locked = message is not None and _LOCK in message.keys
                entries.append(entry)
        for key, message in unseen.items():
            if key and message.end >= 0 and _LOCK not in message.keys:
                entries.append(_UnitEntry(message.end, [], [], JSON_ESCAPING, key=key, twin_source=CodedText(key)))
        yield from sorted(entries, key=lambda entry: entry.start)
        scan.report(complain)

    def written(self, text: str, fillings: Sequence[Filling], is_draft: bool | None) -> list[Edit]:
        """A language is added only to a message of one form."""
        edits = target_edits(text, fillings)
        entry, new, _, _ = fillings[0]
        assert isinstance(entry, _UnitEntry)
        state = "translated" if is_draft is False else "needs_review"
        stated = next((one.span for one in entry.strings if one.keys == (*entry.unit, "state")), None)
        additions = {}
        if entry.target and stated:
            edits += [] if is_draft is None else [Edit(*stated, state)]
        elif entry.target and is_draft:
            additions = {(*entry.unit, "state"): state}
        elif new and not (entry.target or entry.has_forms) and self._spelling() != UNKNOWN:
            unit = ("strings", entry.key, "localizations", self._spelling(), "stringUnit")
            additions = {(*unit, "state"): state, (*unit, "value"): new.text}
        containers = _scanned(text).containers
        paths = (path[:depth] for path in additions for depth in range(2, len(path)))
        closed = {path: containers[path] for path in paths if path in containers and containers[path].end >= 0}
        return edits + self.members(text, closed, additions)

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        comments = (one for one in cast(_UnitEntry, entry).strings if one.keys[2:] == ("comment",))
        return (Note(NoteKind.COMMENT, JSON_ESCAPING.text(text, [comment.span])) for comment in comments)

    def constraints(self, text: str, entries: Sequence[Entry], complain: Complain) -> Iterator[Constraints]:
        noted = zip(entries, super().constraints(text, entries, complain), strict=True)
        for _, group in groupby(noted, key=lambda item: id(cast(_UnitEntry, item[0]).strings)):
            of_key = list(group)
            sources = [(entry.key, entry.source_text(text)) for entry, _ in of_key]
            targets = [(entry.key, entry.target_text(text)) for entry, _ in of_key]
            variants = Variants(sources, targets, self.file.languages)
            for entry, own in of_key:
                yield Constraints(Platform.APPLE, variant=variants.of(entry.key), limit=own.limit)

    def cut_off(self, end: str) -> str:
        is_closed = re.search(r"^\}\s*\Z|\}\s*\}\s*\Z|\"\s*\}\s*\Z", end[-200:], re.M)
        return "" if is_closed else "the file ends before its last element is closed. It may have been cut off."

    def _find_spelling(self) -> str:
        """Gives the target language's code as the catalogue has it, or else as Xcode would write it."""
        language = self.file.languages.target
        spellings = {normalized(code): code for code in decoding.everywhere(self.file, _LOCALIZATION.findall)}
        if code := best_match(language, "", (code for code in spellings if code and are_equivalent(language, code))):
            return spellings[code]
        return next((code for code in _XCODE_SPELLINGS if are_equivalent(language, code)), language)

    def _entries_of_key(self, text: str, of_key: list[JsonString]) -> Iterator[Entry]:
        key = of_key[0].keys[1]
        key_span = of_key[0].key_spans[1]
        codes = list(map(_language, of_key))
        source, target = self._sides_among(tuple(dict.fromkeys(filter(None, [self._source_language, *codes]))))
        # A message may have dozens of other languages.
        in_any_language = of_key
        of_key = [string for string, code in zip(of_key, codes, strict=True) if code in (source, target, None)]
        values = [string for string in of_key if string.keys[len(_unit(string)) :] in _VALUES]
        states = {_unit(string): text[slice(*string.span)] for string in of_key if string.keys[-1] == "state"}
        sources = {_form(string): string.span for string in values if source and _language(string) == source}
        # A text that is not given in the source language is its key.
        if source == self._source_language:
            sources.setdefault("", key_span)
        by_form = ByKey(sources)
        untranslated = dict.fromkeys(sources.values())
        for string in (string for string in values if target and _language(string) == target):
            form, unit = _form(string), _unit(string)
            span = by_form.get(form)
            untranslated.pop(span or key_span, None)
            entry = _UnitEntry(string.span[0], [span] if span else [], [string.span], JSON_ESCAPING)
            entry.state = (
                _STATES.get(states.get(unit, ""), EntryState.DONE) if string.is_closed else EntryState.UNFINISHED
            )
            entry.key, entry.form, entry.strings, entry.unit = key + form, plural_form(form), of_key, unit
            yield entry
        for span in untranslated:
            has_forms = any(_form(one) or _unit(one)[-1:] == ("stringSet",) for one in in_any_language)
            yield _UnitEntry(span[0], [span], [], JSON_ESCAPING, key=key, strings=of_key, has_forms=has_forms)


def _scanned(text: str) -> Scan:
    """A catalogue is checked once for each of its languages, so the scans of its blocks are kept."""
    return (_scan_of_block if len(text) <= _LONGEST_BLOCK else _scan_of_chunk)(text)


def _scan(text: str) -> Scan:
    return scanned(text, () if text.lstrip().startswith("{") else ("strings", ""))


_scan_of_block = lru_cache(2048)(_scan)
_scan_of_chunk = lru_cache(2)(_scan)


def _in_messages(scan: Scan) -> Iterator[JsonString]:
    return (string for string in scan.strings if string.keys[0] == "strings" and len(string.keys) > 2)


def _language(string: JsonString) -> str | None:
    return normalized(string.keys[3]) if string.keys[2] == "localizations" and len(string.keys) > 4 else None


def _unit(string: JsonString) -> tuple[str, ...]:
    """Gives the keys of the `stringUnit` or `stringSet` that holds a string. They are empty if none does."""
    for depth in range(4, len(string.keys)):
        if string.keys[depth] in ("stringUnit", "stringSet"):
            return string.keys[: depth + 1]
    return ()


def _form(string: JsonString) -> str:
    """Such as `[one]`, `[iphone]` or `.count[one]`. Empty for a message of one form."""
    steps = ".".join(_unit(string)[4:-1])
    return re.sub(r"\.?variations\.\w+\.(\w+)", r"[\1]", steps).removeprefix("substitutions")


def _source_language(head: str) -> str:
    stated = re.search(r'"sourceLanguage"\s*:\s*"([^"]*)"', head)
    return normalized(stated[1] if stated else "") or "en"


class Xcstrings(Format):
    name = "Xcode .xcstrings"
    suffixes = (".xcstrings",)
    has_entries = True

    def declared(self, file: File) -> Declared | None:
        head = decoding.head(file)
        if '"strings"' not in head:
            return None
        source = _source_language(head)
        codes = dict.fromkeys(map(known, decoding.everywhere(file, _LOCALIZATION.findall)))
        return Declared(source, tuple(code for code in codes if code and code != source) or (UNKNOWN,))

    def syntax(self, file: File, head: str) -> Syntax:
        return XcstringsSyntax(file, head)

    def language_at(self, text: Rope, offset: int) -> str | None:
        start, end = XcstringsSyntax(File(Path()), text[:HEAD]).around(text, offset)
        around = (string for string in _in_messages(_scanned(text[start:end])) if string.span[1] >= offset - start)
        return next(map(_language, around), None)
