"""XLIFF 1.2 and 2, with the dialects of Trados, memoQ and Phrase."""

import re
from collections.abc import Iterator

from transpot.base.limits import XML_DEPTH
from transpot.files.formats import decoding
from transpot.files.formats.entries import Complain, EditableFormat, Entry, Spans, Syntax
from transpot.files.formats.interface import Declared, File
from transpot.files.formats.xml_scanning import ATTRIBUTES, XmlSyntax, attribute, content, elements, masked, vacancy
from transpot.text.languages import UNKNOWN, normalized, primary

_STRUCTURE = re.compile(rf"<(xliff|file|group|trans-unit|unit|bin-unit){ATTRIBUTES}|</group\s*>")
# Elements that hold sources and targets other than the unit's own.
_ASIDES = re.compile(r"<(alt-trans|mq:insertedmatch|mq:minorversions|mq:originalsource|(?:\w+:)?matches|ignorable)\b")
_MARKS = re.compile(rf"<mrk{ATTRIBUTES}|</mrk\s*>")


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


def _segments(text: str, spans: Spans) -> dict[str, tuple[int, int, int]]:
    """The `mrk mtype="seg"` elements by `mid` (XLIFF 1.2, 2.9): the tag's start, and the content's start and end."""
    marks: dict[str, tuple[int, int, int]] = {}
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
            mid = attribute(tag[0], "mid") or str(len(marks))
            depth = int(not tag[0].endswith("/>"))
            marks[mid] = tag.start(), tag.end(), spans[0][1] if depth else -1
    return marks


class XliffSyntax(XmlSyntax):
    """Remembers the open file and groups from one piece of text to the next."""

    boundary = r"(?=<(?:trans-)?unit[\s>])"
    root = "xliff"

    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        self._serves = True
        self._translatable = [True]

    def state(self) -> str:
        return f"{self._serves} {self._translatable}"

    def skim(self, text: str) -> None:
        if "group" in text or "<file" in text:
            for tag in _STRUCTURE.finditer(masked(text)):
                self._enter(tag)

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
            both = zip(_languages(tag[0]), (self.languages.source, self.languages.target), strict=True)
            self._serves = all(UNKNOWN in codes or primary(codes[0]) == primary(codes[1]) for codes in both)
        return translatable and self._serves

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        text = masked(text)
        tags = list(_STRUCTURE.finditer(text))
        for tag, end in zip(tags, [*(tag.start() for tag in tags[1:]), len(text)], strict=False):
            gives_pairs = self._enter(tag)
            if tag[1] in ("trans-unit", "unit"):
                for entry in self._unit(text[tag.start() : end], tag.start(), complain):
                    entry.finished &= gives_pairs
                    yield entry

    def _unit(self, unit: str, origin: int, complain: Complain) -> Iterator[Entry]:
        unit = _without_asides(unit)
        if unit.startswith("<unit"):
            stretches = [(tag.start(), close) for tag, close, _ in elements(unit, "segment")]
        else:
            stretches = [(0, len(unit))]
        for start, end in stretches:
            for entry in self._stretch(unit, start, end, lambda at, message: complain(origin + at, message)):
                yield entry.moved(origin)

    @staticmethod
    def _stretch(unit: str, start: int, end: int, complain: Complain) -> Iterator[Entry]:
        source, sound = content(unit, "source", start, end, complain)
        target, closed = content(unit, "target", start, end, complain)
        if "<seg-source" in unit:
            sources = _segments(unit, content(unit, "seg-source", start, end, complain)[0])
            targets = _segments(unit, target)
            if sources and targets:
                for mid, (at, first, last) in sources.items():
                    _, opening, closing = targets.get(mid, (0, 0, -1))
                    empty = (opening - 2, opening, ">", "</mrk>") if opening and closing < 0 else None
                    source_spans = [(first, last)] if last >= 0 else []
                    target_spans = [(opening, closing)] if closing >= 0 else []
                    yield Entry(at, source_spans, target_spans, closed, empty)
                return
        before = "seg-source" if "</seg-source>" in unit else "source"
        yield Entry(
            start, source, target, sound and closed, None if target else vacancy(unit, "target", start, end, before)
        )


class Xliff(EditableFormat):
    name = "XLIFF"
    suffixes = (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff", ".xlf2")

    def declared(self, file: File) -> Declared | None:
        head = masked(decoding.head(file))
        if not re.search(r"<(xliff|trans-unit|unit)\b", head):
            return None
        stated = [_languages(tag[0]) for tag in _STRUCTURE.finditer(head) if tag[1] in ("xliff", "file")]
        source = next((source for source, _ in stated if source != UNKNOWN), UNKNOWN)
        targets = tuple(dict.fromkeys(target for _, target in stated if target != UNKNOWN))
        tag = re.search(f"<target{ATTRIBUTES}", head)
        return Declared(source, targets or (normalized(attribute(tag[0] if tag else "", "xml:lang") or "") or UNKNOWN,))

    def syntax(self, file: File, head: str) -> Syntax:
        return XliffSyntax(file, head)
