"""Lines to paragraphs, and paragraphs to sentences."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from transpot.text.characters import cleaned
from transpot.text.paragraph_parts import pieces
from transpot.text.tokens import is_unspaced

_ENDED = re.compile(r"[.!?:。！？：؟।…][\"'”’»)\]」』]*$")
_ITEM = re.compile(r"[-*+•▪–]\s|\d{1,3}[.)]\s")
# Lines longer than this were not wrapped. One that has this share of the usual width is full.
_WIDEST = 140
_FULL = 0.7
_LONGEST_SENTENCE = 2_000


@dataclass(frozen=True)
class Passage:
    text: str
    # Its first line, from 1. In a PDF it is the page, and in a DOCX the paragraph's number.
    line: int


def tidy(text: str) -> str:
    return " ".join(cleaned(text).replace("\xad", "").split())


def without_running_lines(lines: Sequence[Passage]) -> list[Passage]:
    """Headers, footers and page numbers: lines that recur, but for their digits, and do not end a sentence."""
    shapes = [re.sub(r"\d+", "0", line.text.strip()) for line in lines]
    counts = Counter(shapes)
    return [
        line
        for line, shape in zip(lines, shapes, strict=True)
        if not shape or counts[shape] < 3 or _ENDED.search(shape) or shape[0].islower()
    ]


def mended(lines: Sequence[Passage]) -> Iterator[Passage]:
    """Joins hard-wrapped lines, and words that a line's end cut."""
    lines = [Passage(tidy(line.text), line.line) for line in lines]
    lengths = sorted(len(line.text) for line in lines if line.text)
    width = lengths[len(lengths) * 9 // 10] if lengths else 0
    spaced = any(not line.text for line in lines[1:-1])
    hyphenated = {word.lower() for line in lines if "-" in line.text for word in re.findall(r"\b\w+-\w+", line.text)}
    held: list[str] = []
    start = 0
    for line in (*lines, Passage("", 0)):
        if held and line.text and not _ITEM.match(line.text):
            last = held[-1]
            full = _FULL * width <= len(last) and width <= _WIDEST and (width > 40 or is_unspaced(line.text))
            if (full and spaced) if _ENDED.search(last) else (full or line.text[0].islower()):
                cut = re.search(r"\b\w+-$", last[-60:])
                if cut and (rest := re.match(r"\w+", line.text)):
                    whole = rest[0].islower() and (cut[0] + rest[0]).lower() not in hyphenated
                    held[-1] = last[:-1] if whole else last
                elif not (is_unspaced(line.text) and not last[-1].isascii() and not "가" <= line.text < "\ud7b0"):
                    held.append(" ")
                held.append(line.text)
                continue
        if held:
            yield Passage("".join(held), start)
        held = [line.text] if line.text else []
        start = line.line


def joined(texts: Iterable[str]) -> str:
    """With spaces between them, if their script has spaces."""
    whole = ""
    for text in texts:
        is_korean = "가" <= text < "\ud7b0"
        whole += " " + text if is_korean or not is_unspaced(text) else text
    return whole.strip()


def sentences(paragraph: str, language: str) -> list[str]:
    whole = pieces(paragraph, language)
    return [piece.strip() for sentence in whole for piece in _shortened(sentence) if piece.strip()]


def _shortened(sentence: str) -> Iterable[str]:
    if len(sentence) <= _LONGEST_SENTENCE:
        return [sentence]
    return re.findall(rf".{{1,{_LONGEST_SENTENCE}}}(?:\s|$)|.{{{_LONGEST_SENTENCE}}}", sentence)
