"""TMX 1.1 to 1.4. Languages go by code, never by position."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path

from transpot.files.core import decoding
from transpot.files.core.entries import Complain, Entry, EntryState, Filling, Vacancy, target_edits
from transpot.files.core.escaping import Spans
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.statuses import provenance_by
from transpot.files.core.syntax import Syntax
from transpot.files.core.xml_escaping import ATTRIBUTES
from transpot.files.core.xml_scanning import attribute, content, masked, vacancy
from transpot.files.core.xml_syntax import XmlCatalogue
from transpot.files.formats.xliff.states import state_in
from transpot.segment import DOUBTFUL_ALIGNMENT, MACHINE_OUTPUT, OWN, Provenance
from transpot.text.characters import unescape
from transpot.text.dates import date_number
from transpot.text.edits import Edit
from transpot.text.languages import UNKNOWN, normalized
from transpot.text.rope import Rope

_TAGS = re.compile(rf"<tu{ATTRIBUTES}|(<tuv{ATTRIBUTES})(?:\s*<seg>([^<]*)</seg>)?")
_CODE = re.compile(r"""<tuv\s[^<>]*?lang\s*=\s*["']*+([^"'<>]*+)["']""")
_FEW_CODES = 6
_CONFIRMATION = "x-ConfirmationLevel"
_LEVEL = re.compile(rf"""{_CONFIRMATION}["']\s*>\s*(\w+)""")
_HISTORY = re.compile(r"""\s(changedate|changeid|creationdate|creationid|tuid)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
# As OmegaT, Translate Toolkit and others name a segment's key. Trados's x-Context holds numbers of its own.
_KEY = re.compile(r"""<prop\s+type=["'](?:id|x-context|context|x-key|key|x-segment-id)["']\s*>([^<]*)""")
# How Trados, memoQ and `transpot align` mark what a program has made.
_MACHINE = re.compile(r"""x-Origin["']\s*>\s*(?:\w*Machine|N?MT\b|Automatic)""", re.I)
_ALIGNED = re.compile(r"""x-Origin["']\s*>\s*Alignment|["'](?:x-)?aligned["']\s*>\s*yes""", re.I)
_DOUBTFUL = re.compile(r"""x-doubtful["']\s*>\s*true""")
_OUR_EXPORT = re.compile(r"""<header\s[^<>]*?creationtool=["']Transpot["']""")


@lru_cache(1024)
def _normalized(code: str | None) -> str:
    return normalized(code or "") or ""


@lru_cache(1024)
def _language(tag: str) -> str:
    # TMX 1.1 and 1.2 write lang, later versions xml:lang.
    return _normalized(attribute(tag, "(?:xml:)?lang"))


class TmxSyntax(XmlCatalogue):
    boundary = r"(?=<tu[\s>])"
    root = "tmx"

    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        self._sides = lru_cache(1024)(self._find_sides)
        self._is_our_export = _OUR_EXPORT.search(head) is not None

    def state(self) -> str:
        return f"{super().state()} {sorted(self.file.excluded)} {self._is_our_export}"

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        text = masked(text)
        start = 0
        variants: list[re.Match[str]] = []
        for tag in _TAGS.finditer(text):
            if tag[1]:
                variants.append(tag)
                continue
            if variants:
                yield self._entry(text, start, tag.start(), variants, complain)
            start = tag.start()
            variants = []
        if variants:
            yield self._entry(text, start, len(text), variants, complain)

    def written(self, text: str, fillings: Sequence[Filling], is_draft: bool | None) -> list[Edit]:
        """A state is written only where Trados has written a level."""
        edits = target_edits(text, fillings)
        entry = fillings[0].entry
        is_news = fillings[0].is_reviewed and is_draft == (entry.state is EntryState.DONE)
        if is_news and (level := _LEVEL.search(text, *self.window(text, entry.start + 1))):
            edits.append(Edit(*level.span(1), "Draft" if is_draft else "Translated"))
        return edits

    def _find_sides(self, codes: tuple[str, ...]) -> list[int]:
        """Which of a unit's variants are the source and the target; -1 for none."""
        return [codes.index(code) if code else -1 for code in self.file.sides_among(codes)]

    def _entry(self, text: str, start: int, end: int, variants: list[re.Match[str]], complain: Complain) -> Entry:
        sides: list[Spans] = []
        level = text.find(_CONFIRMATION, start, end)
        state = EntryState.DONE if level < 0 else state_in(text[level : level + 2 * len(_CONFIRMATION)])
        empty = None
        places = self._sides(tuple([_language(variant[1]) for variant in variants]))
        for at in places:
            if at < 0:
                sides.append([])
            elif variants[at][2] is not None:
                sides.append([variants[at].span(2)])
            else:
                stop = variants[at + 1].start() if at + 1 < len(variants) else end
                spans, is_sound = content(text, "seg", variants[at].end(), stop, complain)
                sides.append(spans)
                state = state if is_sound else EntryState.UNFINISHED
                empty = None if spans else vacancy(text, "seg", variants[at].end(), stop)
        entry = Entry(start, sides[0], sides[1], self.escaping, state, empty)
        if places[1] < 0:
            entry.vacancy = self._new_variant(text, start, end)
        else:
            unit = text[start : variants[0].start()]
            _note_history(entry, unit, variants[places[1]][1])
            if entry.author or "<prop" in unit:
                entry.provenance = self._provenance(unit, entry.author)
        return entry

    def _provenance(self, unit: str, author: str) -> Provenance:
        """Reads a unit's text before its variants. A level that a person has given beats the origin."""
        level = _LEVEL.search(unit)
        if level and level[1].startswith(("Translated", "Approved")):
            return OWN
        if _DOUBTFUL.search(unit):
            return DOUBTFUL_ALIGNMENT
        if _MACHINE.search(unit):
            return MACHINE_OUTPUT
        is_aligned = _ALIGNED.search(unit) or (self._is_our_export and "x-document" in unit and not author)
        return Provenance.ALIGNED if is_aligned else provenance_by(author)

    def _new_variant(self, text: str, start: int, end: int) -> Vacancy | None:
        """After the unit's last one, and laid out as its first."""
        last = text.rfind("</tuv>", start, end) + len("</tuv>")
        if last < start + len("</tuv>") or self.file.languages.target == UNKNOWN:
            return None
        before = text[start : text.find("<tuv", start)]
        indent = before[len(before.rstrip()) :]
        return last, last, f'{indent}<tuv xml:lang="{self.file.languages.target}"><seg>', "</seg></tuv>"


def _note_history(entry: Entry, unit: str, variant: str) -> None:
    """From a unit's text before its variants, and the start tag of the target's, which has the last word."""
    if "=" not in unit and variant.count("=") < 2:
        return
    values = {name: double or single for name, double, single in _HISTORY.findall(unit + variant)}
    key = _KEY.search(unit) if "<prop" in unit else None
    entry.key = unescape(key[1] if key else values.get("tuid", ""))
    entry.date = date_number(values.get("changedate") or values.get("creationdate", ""))
    entry.author = unescape(values.get("changeid") or values.get("creationid", ""))


def _all_codes(file: File) -> list[str]:
    seen: set[str] = set()

    def codes_in(text: str) -> list[str]:
        # Counting shows much faster than searching that a stretch has no other language.
        if 0 < len(seen) <= _FEW_CODES and sum(text.count(f'lang="{code}"') for code in seen) == text.count("lang="):
            return []
        codes = _CODE.findall(masked(text))
        seen.update(codes)
        return codes

    return [code for code in dict.fromkeys(map(_normalized, decoding.everywhere(file, codes_in))) if code]


class Tmx(Format):
    name = "TMX"
    suffixes = (".tmx",)
    sign = r"<tmx\b"
    has_entries = True

    def declared(self, file: File) -> Declared | None:
        head = masked(decoding.head(file))
        if not re.search(r"<(tmx|tu)\b", head):
            return None
        return Declared.among(_all_codes(file), _normalized(attribute(head, "srclang")))

    def syntax(self, file: File, head: str) -> Syntax:
        return TmxSyntax(file, head)

    def language_at(self, text: Rope, offset: int) -> str | None:
        codes = _CODE.findall(text[TmxSyntax(File(Path()), "").around(text, offset + 1)[0] : offset])
        return _normalized(codes[-1]) if codes else None
