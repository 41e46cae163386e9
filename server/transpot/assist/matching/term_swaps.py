"""Puts a new source's names and terms into a stored target. A term goes only between words that it is known beside."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from transpot.assist.matching.differences import Stretch, Word, words_of
from transpot.assist.matching.stored import Stored
from transpot.index.links import FULL_WEIGHT, WEIGHT_BITS
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.results import Span
from transpot.spotting.counterpart import counterpart, linked
from transpot.spotting.lookup import Request, lookup
from transpot.text.analyzer import Trait
from transpot.text.codes import Replacement
from transpot.text.folding import CAPITAL_NOUNS, unaccented, with_case_of
from transpot.text.tokens import APOSTROPHES

_MOST_CHANGES = 4
_LONGEST_TERM = 4
# A term is swapped only if its old spot and its new translation are both this sure.
_SURE = 0.4
# A word link of this weight counts.
_STRONG = 0.15
_BRIEF = Request(limit=1, examples=0, examined=50, as_written=True)


@dataclass(frozen=True)
class TermSwaps:
    replacements: list[Replacement]
    # Whether they mend every difference.
    are_whole: bool


class TermSwapper:
    def __init__(self, memory: Memory, stored: Stored, segment: str, target_words: Sequence[Word]) -> None:
        self._memory = memory
        self._stored = stored
        self._segment = segment
        self._target = stored.target.text
        self._target_words = target_words

    def swaps(self, differences: Sequence[Stretch], with_terms: bool) -> TermSwaps:
        """The names, and if that leaves no difference, the terms too."""
        if len(differences) > _MOST_CHANGES:
            return TermSwaps([], False)
        names = [self._name(difference) if _is_a_term_swap(difference) else None for difference in differences]
        free = [name for name in names if name]
        others = [difference for difference, name in zip(differences, names, strict=True) if name is None]
        if others and not (with_terms and all(map(_is_a_term_swap, others))):
            return TermSwaps(free, False)
        terms = []
        for difference in others:
            term = self._term(difference)
            if term is None:
                return TermSwaps(free, False)
            terms.append(term)
        return TermSwaps(free + terms, True)

    def _texts(self, difference: Stretch) -> tuple[str, str]:
        old = self._stored.source.text[difference.old[0].start : difference.old[-1].end]
        return old, self._segment[difference.new[0].start : difference.new[-1].end]

    def _name(self, difference: Stretch) -> Replacement | None:
        """For what the target copies, where that is code or the memory does not translate what takes its place."""
        old, new = self._texts(difference)
        copy = self._only_copy(old)
        if copy is None or _breaks_an_elision(self._target[: copy[0]], old, new):
            return None
        if _is_code(self._target, copy) or not any(word.is_plain() for word in difference.new):
            return copy, new
        result = lookup(self._memory, new, _BRIEF)
        if result.translations:
            return (copy, new) if result.translations[0].text == new else None
        # The first word has its capital anyway.
        is_common = any(word.text.isalpha() and (word.text.islower() or word.first == 0) for word in difference.new)
        return None if is_common and not (old.istitle() and new.istitle()) else (copy, new)

    def _only_copy(self, text: str) -> Span | None:
        ends = {word.end for word in self._target_words}
        starts = [word.start for word in self._target_words if self._target.startswith(text, word.start)]
        copies = [(start, start + len(text)) for start in starts if start + len(text) in ends]
        return copies[0] if len(copies) == 1 else None

    def _term(self, difference: Stretch) -> Replacement | None:
        """Another inflection of the same term is left to the translator, since the words around it change too."""
        old, new = self._texts(difference)
        readings = self._memory.source.readings(old)
        if [reading.key for reading in readings] == [reading.key for reading in self._memory.source.readings(new)]:
            return None
        first = difference.old[0].first
        spot, confidence = counterpart(*self._aligned, first, readings)
        if spot is None or confidence < _SURE or self._translates_more(spot, range(first, first + len(readings))):
            return None
        translation = next(iter(lookup(self._memory, new, _BRIEF).translations), None)
        if translation is None or translation.status == "deprecated" or translation.score < _SURE:
            return None
        text = new if translation.text.casefold() == new.casefold() else translation.text
        is_a_noun = self._memory.target.language in CAPITAL_NOUNS and " " not in text
        if spot[0] == 0 or new[0].isupper() or is_a_noun:
            text = with_case_of(self._target[spot[0] :], text)
        if text == self._target[slice(*spot)] or not self._joins_well(spot, text):
            return None
        return spot, text

    def _translates_more(self, spot: Span, term: range) -> bool:
        """Whether source words beside the term go into its spot, as into a compound."""
        shard, pair = self._aligned
        forms = shard.source.segment(pair)
        starts = shard.target.offsets(pair)[0]
        origin = int(shard.source.starts[pair])
        for place, link in enumerate(shard.source.links[origin : origin + len(forms), 0].tolist()):
            is_other = place not in term and not shard.source.form_traits[forms[place]] & Trait.NO_CONTENT
            is_strong = link & FULL_WEIGHT >= _STRONG * FULL_WEIGHT
            if is_other and is_strong and spot[0] <= starts[link >> WEIGHT_BITS] < spot[1]:
                return True
        return False

    @cached_property
    def _aligned(self) -> tuple[Shard, int]:
        stored = self._stored
        if stored.is_a_sentence:
            return linked(self._memory, [(stored.source.text, stored.target.text)]), 0
        return stored.shard, stored.pair

    def _joins_well(self, spot: Span, text: str) -> bool:
        """Whether the memory shows the new text after the word before it, and before the word after it.

        An end of the target counts as a word. An article before an adjective must agree too.
        """
        result = self._target[: spot[0]] + text + self._target[spot[1] :]
        end = spot[0] + len(text)
        words = words_of(self._memory.target, result)
        if not (any(word.start == spot[0] for word in words) and any(word.end == end for word in words)):
            return False
        preceding = [word for word in words if word.end <= spot[0]][-2:]
        has_an_article = preceding and preceding[0].traits & Trait.DETERMINER
        before = [word.start for word in (preceding if has_an_article else preceding[-1:])]
        after = [word.end for word in words if word.start >= end][:1]
        leading = self._memory.target.readings(result[min(before, default=0) : end])
        trailing = self._memory.target.readings(result[spot[0] : max(after, default=end)])
        junctions = (
            self._memory.target_places(leading, opens=not before),
            self._memory.target_places(trailing, closes=not after),
        )
        return all(next(places, None) is not None for places in junctions)


def _is_code(text: str, span: Span) -> bool:
    """As Markdown and reStructuredText mark code and the names of parameters."""
    before = text[: span[0]]
    return before.replace("``", "`").count("`") % 2 == 1 or before[-1:] == text[span[1] : span[1] + 1] == "*"


def _is_a_term_swap(difference: Stretch) -> bool:
    has_markup = any(word.is_markup() for word in (*difference.old, *difference.new))
    return not has_markup and all(
        0 < len(words) <= _LONGEST_TERM and not (words[0].traits | words[-1].traits) & Trait.FUNCTION
        for words in (difference.old, difference.new)
    )


def _breaks_an_elision(before: str, old: str, new: str) -> bool:
    """As d'Opera would become d'Firefox."""
    old_has_a_vowel, new_has_a_vowel = (unaccented(text[:1]) in "aeiouy" for text in (old, new))
    return before[-1:] in tuple(APOSTROPHES) and before[-2:-1].isalpha() and old_has_a_vowel != new_has_a_vowel
