"""XLIFF 1.2 and 2, with the dialects of Trados, memoQ and Phrase."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Self, TypeAlias

import regex

from transpot.base.limits import XML_DEPTH
from transpot.files.core import decoding
from transpot.files.core.entries import Complain, Entry, EntryState, Filling, moved, target_edits
from transpot.files.core.escaping import Escaping, Spans
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.naming import language_in_path
from transpot.files.core.syntax import Syntax
from transpot.files.core.xml_escaping import ATTRIBUTES, BLANK_MARKUP, XmlEscaping
from transpot.files.core.xml_scanning import attribute, content, elements, masked, sections, set_attribute, vacancy
from transpot.files.core.xml_syntax import XmlCatalogue
from transpot.files.formats.xliff.states import is_locked, last_change, may_have_a_state, provenance_in, state_in
from transpot.files.formats.xliff.write import marked_target, with_states
from transpot.segment import Constraints, LengthLimit
from transpot.text.characters import unescape
from transpot.text.codes import CodedText
from transpot.text.dates import date_number
from transpot.text.edits import Edit
from transpot.text.languages import UNKNOWN, normalized, primary
from transpot.text.rope import Rope

# The `mrk mtype="seg"` elements by `mid` (XLIFF 1.2, 2.9): the tag's start, and the content's start and end.
_Marks: TypeAlias = dict[str, tuple[int, int, int]]
# When a unit was last changed, and by whom.
_Change: TypeAlias = tuple[int, str]

_STRUCTURE = re.compile(rf"<(xliff|file|group|trans-unit|unit|bin-unit){ATTRIBUTES}|</group\s*>")
_WITH_LANGUAGES = re.compile(rf"<(?:\w+:)?(?:xliff|file){ATTRIBUTES}")
# Elements that hold sources and targets other than the unit's own.
_ASIDES = re.compile(r"<(alt-trans|mq:insertedmatch|mq:minorversions|mq:originalsource|(?:\w+:)?matches|ignorable)\b")
_MARKS = re.compile(rf"<mrk{ATTRIBUTES}|</mrk\s*>")
_WITH_STATES = re.compile(rf"<(?:trans-unit|segment|target){ATTRIBUTES}")
_TRADOS_SEGMENT = re.compile(rf"<sdl:seg{ATTRIBUTES}")
_WITH_A_TARGET = r"(?=<(?:\w{1,16}:)?(?:trans-unit|segment)[\s>])"
# Codes that stand for white space, as Trados defines them for a file and XLIFF 2 for a unit.
_TRADOS_BLANK = re.compile(rf'<tag id="([^"]*)">\s*<ph\s(?:name="(?:br|tab|lb)"|[^<>]*>(?:{BLANK_MARKUP})<(?:/|props))')
_BLANK_DATA = re.compile(rf"""<data\s[^<>]*?\bid=["']([^"']*)[^<>]*>(?:{BLANK_MARKUP})</""")
# Text that is marked as not to be translated (XLIFF 1.2, `mrk`; XLIFF 2, "Translate Annotation").
_PROTECTED = re.compile(
    r"""<(?:\w+:)?(?:mrk|sm)\s(?=[^<>]*(?:translate=["']no|mtype=["']protected))[^<>]*>"""
    r"(?:(?<!/>)(.{0,2000}?)</(?:\w+:)?mrk|(.{0,2000}?)<(?:\w+:)?em\b)",
    re.S,
)


def _languages(tag: str) -> tuple[str, str]:
    source = attribute(tag, "source-language|srcLang")
    target = attribute(tag, "target-language|trgLang")
    return normalized(source or "") or UNKNOWN, normalized(target or "") or UNKNOWN


def _without_asides(unit: str) -> str:
    for name in set(_ASIDES.findall(unit)):
        pieces = []
        at = 0
        for tag, close, _ in elements(unit, name):
            pieces += [unit[at : tag.start()], " " * (close - tag.start())]
            at = close
        unit = "".join([*pieces, unit[at:]])
    return unit


def _segments(text: str, spans: Spans) -> _Marks:
    marks: _Marks = {}
    depth = 0
    mid = ""
    if not spans:
        return marks
    for tag in _MARKS.finditer(text, *spans[0]):
        if depth:
            depth += -1 if tag[0][1] == "/" else not tag[0].endswith("/>")
            if not depth:
                marks[mid] = (*marks[mid][:2], tag.start())
        elif attribute(tag[0], "mtype") == "seg":
            mid = (attribute(tag[0], "mid") or str(len(marks))).replace("_x0020_", " ")
            depth = int(not tag[0].endswith("/>"))
            marks[mid] = tag.start(), tag.end(), spans[0][1] if depth else -1
    return marks


@dataclass(slots=True)
class _SegmentedEntry(Entry):
    """It lies in a unit of version 1.2 that is cut into segments. With no `part`, it stands for all of them."""

    # Where the unit starts.
    unit: int = 0
    # The unit's segmented source, if its target has no marks yet.
    unmarked: Spans = field(default_factory=list)

    def moved(self, by: int) -> Self:
        self.unit += by
        self.unmarked = moved(self.unmarked, by)
        return Entry.moved(self, by)

    def message_start(self) -> int:
        return self.unit

    def can_be_typed_in(self) -> bool:
        return bool(self.target) and not (self.unmarked and self.part)

    def coded_source(self, raw: str) -> CodedText:
        return self.escaping.coded(raw, self.source if self.part else self.unmarked)


class XliffSyntax(XmlCatalogue):
    """Remembers the open file and groups from one piece of text to the next."""

    boundary = r"(?=<(?:\w{1,16}:)?(?:trans-)?unit[\s>])"
    root = "xliff"
    has_drafts = True

    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        self._serves = True
        self._translatable = [True]
        self._date = 0
        prefixed = re.search(r"<(\w+:)xliff\b", head)
        self._prefix = prefixed[1] if prefixed else ""
        self._preserves_space = re.search(r"<(?:\w+:)?(?:xliff|file)\s[^<>]*xml:space=.preserve", head) is not None
        self._blank_codes: frozenset[tuple[str, str]] = frozenset()
        self._note_blank_codes(head)

    def state(self) -> str:
        settings = f"{super().state()} {self._prefix} {self._preserves_space}"
        return f"{settings} {self._serves} {self._translatable} {sorted(self._blank_codes)} {self._date}"

    def skim(self, text: str) -> None:
        self._note_blank_codes(text)
        if "group" in text or "file" in text:
            for tag in _STRUCTURE.finditer(self._bare(text)):
                self._enter(tag)

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        self._note_blank_codes(text)
        text = self._bare(text)
        for tag, end in sections(_STRUCTURE, text):
            gives_pairs = self._enter(tag)
            if tag[1] not in ("trans-unit", "unit"):
                continue
            key = unescape(self.key_in(tag[0]))
            for entry in self._unit(text[tag.start() : end], tag.start(), complain):
                entry.key = key
                entry.date = entry.date or self._date
                if not gives_pairs:
                    entry.state = EntryState.UNFINISHED
                    entry.is_locked = True
                yield entry

    def targets(self, text: str, entries: Iterable[Entry]) -> Iterator[Entry]:
        """A segmented unit that is not yet translated gives each of its segments."""
        for entry in super().targets(text, entries):
            if isinstance(entry, _SegmentedEntry) and entry.unmarked and entry.coded_target(text).is_empty():
                yield from (one for one in self._unwritten_segments(text, entry) if not one.is_locked)
            else:
                yield entry

    def written(self, text: str, fillings: Sequence[Filling], is_draft: bool | None) -> list[Edit]:
        entry = fillings[0].entry
        if isinstance(entry, _SegmentedEntry) and entry.unmarked and entry.part and fillings[0].text:
            edits = marked_target(text, entry.unmarked[0], fillings, self._unwritten_segments(text, entry))
        else:
            edits = target_edits(text, fillings)
        if fillings[0].text and not edits:
            return []
        start, end = _holder(text, entry)
        return with_states(_without_asides(self._bare(text[start:end])), start, edits, fillings, is_draft)

    def prepared(self, text: Rope) -> list[Edit]:
        """Adds `trgLang`, which a file of version 2 must have once it has a target."""
        root = _WITH_LANGUAGES.search(masked(text[: self.around(text, 0)[1]]))
        language = self.file.languages.target
        if root is None or language == UNKNOWN or not attribute(root[0], "srcLang") or attribute(root[0], "trgLang"):
            return []
        return [set_attribute(root, "trgLang", language)]

    def constraints(self, text: str, entries: Sequence[Entry], complain: Complain) -> Iterator[Constraints]:
        has_limits = any(name in text for name in ("maxwidth", "maxbytes", "sizeRestriction"))
        for entry, noted in zip(entries, super().constraints(text, entries, complain), strict=True):
            limit = _limit(text, self.boundary_before(text, entry.start)) if has_limits else None
            protected = _protected(text, entry.source, entry.escaping)
            yield Constraints(limit=limit or noted.limit, protected=protected) if limit or protected else noted

    def _unwritten_segments(self, text: str, entry: _SegmentedEntry) -> Iterator[Entry]:
        """Each has the place of the whole unit's target."""
        start, end = entry.unmarked[0]
        records = _TRADOS_SEGMENT.findall(text, *_holder(text, entry))
        locked = {attribute(record, "id") for record in records if is_locked(record)}
        for mid, (at, first, last) in _segments(self._bare(text[start:end]), [(0, end - start)]).items():
            if last >= 0:
                source = [(start + first, start + last)]
                is_fixed = entry.is_locked or mid in locked or _is_all_protected(text, source, entry.escaping)
                yield replace(entry, start=start + at, source=source, part=mid, is_locked=is_fixed)

    def key_in(self, tag: str) -> str:
        return (attribute(tag, "resname|name") if "name" in tag else None) or attribute(tag, "id") or ""

    def _bare(self, text: str) -> str:
        """Masked, and with blanks after each name in place of the namespace's prefix before it."""
        if not self._prefix:
            return masked(text)
        return re.sub(rf"(</?){self._prefix}([\w-]+)", r"\1\2" + " " * len(self._prefix), masked(text))

    def _note_blank_codes(self, text: str) -> None:
        if "<tag id=" in text:
            self._blank_codes |= {("id", number) for number in _TRADOS_BLANK.findall(text)}

    def _enter(self, tag: re.Match[str]) -> bool:
        """Whether what the tag opens gives pairs."""
        stated = attribute(tag[0], "translate") if "translate" in tag[0] else None
        translatable = self._translatable[-1] if stated is None else stated != "no"
        if tag[1] is None:
            self._translatable = self._translatable[:-1] or [True]
        elif tag[1] == "group" and not tag[0].endswith("/>"):
            self._translatable = [*self._translatable[-XML_DEPTH:], translatable]
        elif tag[1] == "file":
            self._translatable = [stated != "no"]
            self._serves = self._is_wanted(*_languages(tag[0]))
            self._date = date_number(attribute(tag[0], "date") or "")
        return translatable and self._serves

    def _is_wanted(self, source: str, target: str) -> bool:
        wanted = self.file.languages
        sides = (source, wanted.source), (target, wanted.target)
        has_the_languages = all(UNKNOWN in codes or primary(codes[0]) == primary(codes[1]) for codes in sides)
        return has_the_languages and not self.file.excluded & {source, target}

    def _unit(self, unit: str, origin: int, complain: Complain) -> Iterator[Entry]:
        unit = _without_asides(unit)
        escaping = self._escaping_in(unit)
        if unit.startswith("<unit"):
            stretches = [(tag.start(), close) for tag, close, _ in elements(unit, "segment")]
        else:
            stretches = [(0, len(unit))]
        change = last_change(unit)
        for start, end in stretches:
            for entry in _stretch(unit, start, end, escaping, change, lambda at, text: complain(origin + at, text)):
                if entry.vacancy and self._prefix:
                    first, last, *tags = entry.vacancy
                    before, after = (re.sub("</?", rf"\g<0>{self._prefix}", tag) for tag in tags)
                    entry.vacancy = first, last, before, after
                yield entry.moved(origin)

    def _escaping_in(self, unit: str) -> XmlEscaping:
        """White space is the pretty-printer's, unless `xml:space` says otherwise (XML 1.0, 2.10)."""
        is_indented = not (self._preserves_space or '="preserve"' in unit or "='preserve'" in unit)
        blank_codes = self._blank_codes
        if "<data" in unit:
            blank_codes |= {("dataRef", name) for name in _BLANK_DATA.findall(unit)}
        # Most units are written as the one before.
        if (is_indented, blank_codes) != (self.escaping.is_indented, self.escaping.blank_codes):
            self.escaping = replace(self.escaping, is_indented=is_indented, blank_codes=blank_codes)
        return self.escaping


def _protected(text: str, source: Spans, escaping: Escaping) -> tuple[str, ...]:
    """Gives the parts of a source that must not be translated."""
    parts = _PROTECTED.finditer(text, *source[0]) if source else ()
    texts = (escaping.text(text, [part.span(part.lastindex or 0)]).strip() for part in parts)
    return tuple(filter(None, texts))


def _is_all_protected(text: str, source: Spans, escaping: Escaping) -> bool:
    protected = _protected(text, source, escaping)
    return bool(protected) and sum(map(str.isalnum, "".join(protected))) >= sum(
        map(str.isalnum, escaping.text(text, source))
    )


def _limit(text: str, unit: int) -> LengthLimit | None:
    """A width is in pixels unless it says otherwise. A text of more characters than that is too wide as well."""
    tag = text[unit : text.find(">", unit)]
    size_unit = attribute(tag, "size-unit") or "char"
    width = attribute(tag, "maxwidth") if size_unit in ("char", "glyph", "col", "pixel", "byte") else None
    restriction = re.search(r"""\s(?:\w+:)?sizeRestriction=["'](?:\d+,)?(\d+)["']""", tag)
    characters = width or (restriction[1] if restriction else None)
    stated = characters or attribute(tag, "maxbytes") or ""
    if not re.fullmatch(r"[1-9]\d{0,8}", stated):
        return None
    return LengthLimit(int(stated), is_in_bytes=size_unit == "byte" or not characters)


def _holder(text: str, entry: Entry) -> tuple[int, int]:
    """Where the <trans-unit> or <segment> of an entry starts, and where the next one does."""
    before = regex.compile(_WITH_A_TARGET, regex.REVERSE).finditer(text, 0, entry.start + 32)
    start = next((tag.start() for tag in before if tag.start() <= entry.start), 0)
    following = regex.compile(_WITH_A_TARGET).search(text, entry.start + 1)
    return start, following.start() if following else len(text)


def _stretch(
    unit: str, start: int, end: int, escaping: XmlEscaping, change: _Change, complain: Complain
) -> Iterator[Entry]:
    written = unit[start:end]
    source, is_source_sound = content(unit, "source", start, end, complain)
    target, is_target_sound = content(unit, "target", start, end, complain)
    tags = "".join(_WITH_STATES.findall(unit, start, end)) if may_have_a_state(written) else ""
    segmented = content(unit, "seg-source", start, end, complain)[0] if "<seg-source" in written else []
    sources = _segments(unit, segmented)
    targets = _segments(unit, target) if sources else {}
    if targets:
        for entry in _marked_entries(unit, tags, sources, targets, escaping, change):
            entry.state = entry.state if is_target_sound else EntryState.UNFINISHED
            yield entry
        return
    state = state_in(tags) if is_source_sound and is_target_sound else EntryState.UNFINISHED
    empty = (
        None if target else vacancy(unit, "target", start, end, "seg-source" if "</seg-source" in written else "source")
    )
    kind = partial(_SegmentedEntry, unit=start, unmarked=segmented) if sources else Entry
    entry = kind(start, source, target, escaping, state, empty, provenance=provenance_in(tags))
    records = "".join(_TRADOS_SEGMENT.findall(written)) if "locked" in written and not sources else ""
    entry.is_locked = is_locked(tags + records) or _is_all_protected(unit, source, escaping)
    entry.date, entry.author = change
    yield entry


def _marked_entries(
    unit: str, tags: str, sources: _Marks, targets: _Marks, escaping: XmlEscaping, change: _Change
) -> Iterator[Entry]:
    """`tags` are the start tags that bear on the whole unit."""
    records = {attribute(tag[0], "id"): (tag[0], unit[tag.end() : end]) for tag, end in sections(_TRADOS_SEGMENT, unit)}
    for mid, (at, first, last) in sources.items():
        _, opening, closing = targets.get(mid, (0, 0, -1))
        empty = (opening - 2, opening, ">", "</mrk>") if opening and closing < 0 else None
        source = [(first, last)] if last >= 0 else []
        target = [(opening, closing)] if closing >= 0 else []
        tag, record = records.get(mid, ("", ""))
        entry = _SegmentedEntry(at, source, target, escaping, state_in(tags + tag), empty, part=mid)
        entry.provenance = provenance_in(tags + tag)
        entry.is_locked = is_locked(tags + tag) or _is_all_protected(unit, source, escaping)
        entry.date, entry.author = last_change(record) if tag else change
        yield entry


class Xliff(Format):
    name = "XLIFF"
    suffixes = (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff", ".xlf2")
    sign = r"<(\w+:)?xliff\b"
    has_entries = True

    def declared(self, file: File) -> Declared | None:
        head = masked(decoding.head(file))
        if not re.search(r"<(\w+:)?(xliff|trans-unit|unit)\b", head):
            return None
        stated = [
            _languages(tag) for tag in decoding.everywhere(file, lambda text: _WITH_LANGUAGES.findall(masked(text)))
        ]
        source = next((source for source, _ in stated if source != UNKNOWN), UNKNOWN)
        targets = tuple(dict.fromkeys(target for _, target in stated if target != UNKNOWN))
        if targets:
            return Declared(source, targets)
        tag = re.search(f"<target{ATTRIBUTES}", head)
        target = normalized(attribute(tag[0] if tag else "", "xml:lang") or "") or language_in_path(file.path)
        return Declared(source, (target if target and target != source else UNKNOWN,))

    def syntax(self, file: File, head: str) -> Syntax:
        return XliffSyntax(file, head)
