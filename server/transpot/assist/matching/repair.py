"""A stored target changed to suit a new source, as far as that is safe."""

from dataclasses import dataclass

from transpot.assist.matching import capitals, endings, literal_swaps
from transpot.assist.matching.differences import Stretch, Word, stretches, words_of
from transpot.assist.matching.stored import Stored
from transpot.assist.matching.term_swaps import TermSwapper
from transpot.index.memory import Memory
from transpot.text.codes import CodedText, Replacement

# A longer segment is not repaired, since that costs the square of its length.
_MOST_WORDS = 600


@dataclass(frozen=True)
class Repair:
    # With the stored target's codes.
    target: CodedText
    # Whether no difference is left.
    is_whole: bool


def repair(memory: Memory, stored: Stored, segment: str) -> Repair:
    """Numbers, placeholders, names and capitals are carried over each by itself. Terms only if that mends all."""
    if stored.source.text == segment:
        return Repair(stored.target, True)
    old = words_of(memory.source, stored.source.text)
    new = words_of(memory.source, segment)
    target_words = words_of(memory.target, stored.target.text)
    if max(len(old), len(new), len(target_words)) > _MOST_WORDS:
        return Repair(stored.target, False)
    ending = endings.swap(memory, old, new, stored.target.text)
    if ending:
        old = endings.without(old)
        new = endings.without(new)
    compared = list(stretches(old, new, _identity))

    literals = literal_swaps.swaps(compared, stored.target.text, target_words, memory.languages)
    differences = list(filter(None, map(_wording, compared)))
    terms = TermSwapper(memory, stored, segment, target_words).swaps(differences, literals.are_whole)
    same = [words for stretch in compared if stretch.is_same for words in zip(stretch.old, stretch.new, strict=True)]
    replacements = [*literals.replacements, *terms.replacements, *([ending] if ending else [])]
    apart = _apart(replacements)

    target = stored.target.edited(apart)
    target = capitals.carried_over(memory, same, new, target)
    target = literal_swaps.with_markup(memory, literals.missing, segment, target)
    if not target.text.strip():
        return Repair(stored.target, False)
    return Repair(target, literals.are_whole and terms.are_whole and len(apart) == len(replacements))


def _identity(word: Word) -> str:
    literal = word.literal()
    return literal.value if literal else word.folded


def _wording(stretch: Stretch) -> Stretch | None:
    """What differs, without the placeholders and tags around it. None if only those differ."""
    old, new = ([word.folded for word in words if not word.is_markup()] for words in (stretch.old, stretch.new))
    return None if stretch.is_same or old == new else Stretch(_inner(stretch.old), _inner(stretch.new), False)


def _inner(words: list[Word]) -> list[Word]:
    places = [place for place, word in enumerate(words) if not word.is_markup()]
    return words[places[0] : places[-1] + 1] if places else []


def _apart(replacements: list[Replacement]) -> list[Replacement]:
    """Without those that overlap an earlier one."""
    kept: list[Replacement] = []
    for (start, end), text in replacements:
        if all(end <= first or last <= start for (first, last), _ in kept):
            kept.append(((start, end), text))
    return kept
