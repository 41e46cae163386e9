"""Carries a new source's numbers, placeholders and tags over into a stored target."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from transpot.assist.matching.differences import Literal, Stretch, Word
from transpot.assist.matching.places_in_target import PlaceFinder
from transpot.index.memory import Memory
from transpot.text import numerals
from transpot.text.codes import CodedText, Replacement
from transpot.text.languages import Languages

# A target may number its placeholders, to change their order.
_NUMBERED = re.compile(r"%(\d+)\$")


@dataclass
class LiteralSwaps:
    replacements: list[Replacement] = field(default_factory=list)
    # Markup of the new source for which the target has no place yet.
    missing: list[Word] = field(default_factory=list)
    # Whether the target had each literal that was to be replaced.
    are_whole: bool = True


def swaps(compared: Sequence[Stretch], target: str, target_words: Sequence[Word], languages: Languages) -> LiteralSwaps:
    copies = _copies([word for stretch in compared for word in stretch.old], target_words)
    exchanges = [
        (old, new)
        for stretch in compared
        if stretch.is_same
        for old, new in zip(stretch.old, stretch.new, strict=True)
        if old.literal() and old.text != new.text
    ]
    gone = [word for stretch in compared if not stretch.is_same for word in stretch.old if word.is_markup()]
    come = [word for stretch in compared if not stretch.is_same for word in stretch.new if word.is_markup()]
    # Those that have only moved go first.
    exchanges += _taken_in_pairs(gone, come, by_text=True) + _taken_in_pairs(gone, come, by_text=False)

    result = LiteralSwaps(missing=come)
    for old, new in exchanges:
        if copy := copies.get(old):
            result.replacements.append(
                ((copy.start, copy.end), _written_like(copy.text, old.text, new.text, languages))
            )
        elif old.text != new.text:
            result.are_whole = False
            if new.is_markup() and not old.is_markup():
                result.missing.append(new)
    result.replacements += [_removal(target, copies[old]) for old in gone if old in copies]
    return result


def _taken_in_pairs(gone: list[Word], come: list[Word], by_text: bool) -> list[tuple[Word, Word]]:
    """Removes from both lists the words that have the same text, or else the same kind."""
    pairs = []
    for old in tuple(gone):
        alike = (new for new in come if (new.text == old.text if by_text else new.literal() is old.literal()))
        if new := next(alike, None):
            gone.remove(old)
            come.remove(new)
            pairs.append((old, new))
    return pairs


def _copies(source: Sequence[Word], target: Sequence[Word]) -> dict[Word, Word]:
    """For literals of the source, where the target has them. Equal ones go in order."""
    spare = [word for word in target if word.literal()]
    copies = {}
    argument = 0
    for word in (word for word in source if word.literal()):
        argument += word.text.startswith("%")
        numbered = f"%{argument}${word.text[1:]}"
        candidates = [copy for copy in spare if copy.text == numbered]
        candidates += [copy for copy in spare if copy.text == word.text]
        candidates += [copy for copy in spare if _essence(copy) == _essence(word)]
        if candidates:
            spare.remove(candidates[0])
            copies[word] = candidates[0]
    return copies


def _essence(word: Word) -> str:
    """Many languages write 1.5 as 1,5, and a tag's attributes may be translated."""
    if numerals.is_a_number(amount := word.text.removeprefix("$")):
        return numerals.plain(amount)
    return word.text.split()[0] if word.literal() is Literal.OPENING_TAG else word.text


def _written_like(copy: str, old: str, new: str, languages: Languages) -> str:
    """The new literal, changed as the old one was in the target."""
    if old == new:
        return copy
    number = _NUMBERED.match(copy)
    if number and not _NUMBERED.match(old) and re.fullmatch(r"%[^$({]+", new):
        return number[0] + new[1:]
    model, original, amount = (text.removeprefix("$") for text in (copy, old, new))
    if not all(map(numerals.is_a_number, (model, original, amount))):
        return new
    # Where the source has a dollar sign before its amount, the target may have it after.
    has_a_dollar = new[0] == "$" and (copy[0] == "$" or old[0] != "$")
    return "$" * has_a_dollar + numerals.written_like(model, original, amount, languages.source, languages.target)


def _removal(target: str, copy: Word) -> Replacement:
    """A word takes one of the spaces around it along."""
    before = target[copy.start - 1 : copy.start]
    after = target[copy.end : copy.end + 1]
    if before == " " and after in ("", " ", ".", ","):
        return (copy.start - 1, copy.end), ""
    return (copy.start, copy.end + 1 if not before and after == " " else copy.end), ""


def with_markup(memory: Memory, missing: Sequence[Word], segment: str, target: CodedText) -> CodedText:
    """Each goes where the words beside it are translated."""
    if not missing:
        return target
    finder = PlaceFinder(memory, segment, target.text)
    left = sorted(missing, key=lambda word: word.start)
    insertions: dict[int, str] = {}
    while left:
        word = left.pop(0)
        closing = next((other for other in left if _closes(other, word)), None)
        if closing:
            left.remove(closing)
            start, end = finder.around(word.end, closing.start)
            insertions[start] = insertions.get(start, "") + word.text
            # An outer tag, which came first, closes last.
            there = insertions.get(end, "")
            insertions[end] = there + closing.text if start == end else closing.text + there
        else:
            at, before, after = finder.beside(word.start, word.end)
            insertions[at] = insertions.get(at, "") + before + word.text + after
    return target.edited(((at, at), text) for at, text in insertions.items())


def _closes(closing: Word, opening: Word) -> bool:
    return opening.literal() is Literal.OPENING_TAG and closing.text[2:-1] == opening.text[1:-1].split()[0]
