"""Cuts a highlighted sentence down to what can be read at a glance."""

import itertools
import re
from collections.abc import Sequence
from functools import lru_cache
from math import inf

from transpot.errors import printable
from transpot.reports import Pretranslation
from transpot.results import Example, Lookup, Span, Translation

# A cut moves this far at most to fall between words.
_SLACK = 15


def excerpt(text: str, spans: Sequence[Span], width: int) -> list[tuple[str, bool]]:
    """About `width` characters around the spans, on one line, as pieces that are highlighted or not."""
    first, last = (spans[0][0], spans[-1][1]) if spans else (0, 0)
    last = min(last, first + 2 * width)
    room = max(width - (last - first), width // 3)
    start = max(0, min(first - room // 2, len(text) - room - (last - first)))
    end = min(len(text), last + room - (first - start))
    start = _start_of_a_word(text, start, first)
    end = _end_of_a_word(text, end, last)
    cuts = [start, *(min(at, end) for span in spans for at in span), end]
    texts = [text[left:right] for left, right in itertools.pairwise(cuts)]
    if start > 0:
        texts[0] = "…" + texts[0]
    if end < len(text):
        texts[-1] += "…"
    pieces = [(piece, n % 2 == 1) for n, piece in enumerate(texts)]
    return [(one_line(piece), marked) for piece, marked in pieces if piece]


def _start_of_a_word(text: str, start: int, latest: int) -> int:
    if start <= _SLACK:
        return 0
    space = text.find(" ", start, min(latest, start + _SLACK))
    return space + 1 if space >= 0 else start


def _end_of_a_word(text: str, end: int, earliest: int) -> int:
    if end >= len(text) - _SLACK:
        return len(text)
    space = text.rfind(" ", max(earliest, end - _SLACK), end)
    return space if space >= 0 else end


# An editor is sent all of a document's findings again after each edit.
@lru_cache(2_000)
def one_line(text: str) -> str:
    return printable(re.sub(r"[ \t\r\n\v\f\x85\u2028\u2029]+", " ", text))


def shortened(text: str, most: int = 40) -> str:
    """On one line. By default, as much as the title of an action has room for."""
    return one_line(text if len(text) <= most else text[:most] + "…")


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def pretranslation_summary(result: Pretranslation, most_files: int | None = None) -> list[str]:
    """Gives what was filled, and then a line for each file that it came from. Every reference is named."""
    figures = {
        "Marked as drafts": result.drafts,
        "Left empty, since they need review and this format cannot mark drafts": result.withheld,
        "Matched, but the file has no place or no characters for them": result.unwritten,
    }
    sentences = [f"Filled {result.filled:,} of {counted(result.empty, 'empty target')}."]
    sentences += [f"{words}: {figure:,}." for words, figure in figures.items() if figure]
    named = [share for place, share in enumerate(result.shares) if share.is_reference or place < (most_files or inf)]
    lines = [" ".join(sentences)]
    lines += [f"{one.targets:,} from {'the reference ' * one.is_reference}{one_line(one.file)}." for one in named]
    if others := [share.targets for share in result.shares if share not in named]:
        lines.append(f"{sum(others):,} from {counted(len(others), 'other file')}.")
    if result.copied:
        lines.append(f"{result.copied:,} copied from a source with no word.")
    return lines


def remarks(translation: Translation) -> str:
    """What stands after a translation: its count, and whatever a reader must know before using it."""
    marks = []
    if translation.count:
        marks.append(f"{translation.count:,}×")
    if translation.status == "approved":
        marks.append("✓ glossary")
    if translation.status == "deprecated":
        marks.append("✗ deprecated")
    if translation.fits_context:
        marks.append("in sentences like this one")
    if translation.doubtful:
        marks.append("? doubtful")
    if translation.origin == "comparable":
        marks.append("≈ from comparable texts")
    return " ".join(marks)


def sure(result: Lookup) -> list[Translation]:
    """The translations that get a line of their own."""
    return [translation for translation in result.translations if not translation.doubtful]


def others(result: Lookup, shown: Sequence[Translation]) -> str:
    """The last line, which stands for what no line shown has. Empty if there is nothing more."""
    listed = sum(translation.count for translation in shown)
    if listed >= result.examined:
        guesses = [one for one in result.translations if one.origin == "comparable" and one not in shown]
        return f"{'less likely' if shown else 'only unlikely'} guesses from comparable texts" if guesses else ""
    if listed:
        return counted(result.examined - listed, "other occurrence")
    return f"{counted(result.examined, 'occurrence')} with no sure translation"


def other_examples(result: Lookup) -> list[Example]:
    """Those of the doubtful translations, then the pairs in which none was spotted."""
    doubtful = [translation for translation in result.translations if translation.doubtful]
    return [*(example for translation in doubtful for example in translation.examples), *result.unspotted]


def on_the_other_side(result: Lookup) -> str:
    """Empty unless a query that was not found is in the other language's texts."""
    return f"The other side of the memory has it {counted(result.other_side, 'time')}." if result.other_side else ""
