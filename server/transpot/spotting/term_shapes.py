"""Tells a term from a stretch that merely recurs, such as "Switch to workspace", by what stands around its uses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array
from transpot.index.memory import Memory
from transpot.text.analyzer import Reading, Trait
from transpot.text.function_words import clause_words, noun_links
from transpot.text.morphology.grammars import Head, grammar_of
from transpot.text.morphology.word_ends import ends_with

_SAMPLE = 60
# A noun phrase follows an article in this share of its uses, and a verb has one after it in this share.
_NOUN_SHARE = 0.15
_VERB_SHARE = 0.1
# A whole phrase has no content word after it in this share of its uses.
_CLOSED_SHARE = 0.2
# An idiom follows this many different words. A message that a program repeats follows none, or always the same.
_IDIOM_SETTINGS = 3


@dataclass(frozen=True)
class _Uses:
    """Shares of a phrase's occurrences, and a count."""

    after_a_determiner: float
    before_a_determiner: float
    closed: float
    settings: int

    def is_noun(self) -> bool:
        return self.after_a_determiner >= _NOUN_SHARE

    def is_verb(self) -> bool:
        return self.before_a_determiner >= max(_VERB_SHARE, self.after_a_determiner)


def is_a_term(memory: Memory, words: Sequence[Sequence[Reading]], traits: Sequence[int]) -> bool:
    """For a phrase that the memory has. Each word comes as its tokens, with its traits."""
    language = memory.source.language
    if any(word[0].word in clause_words(language) for word in words) or _is_a_participle(memory, words[-1]):
        return False
    uses = _uses(memory, [reading for word in words for reading in word])
    if grammar_of(language).head is Head.LAST and uses.closed < _CLOSED_SHARE and not traits[-1] & Trait.FUNCTION:
        return False
    grammar = [word[0].word for word, trait in zip(words, traits, strict=True) if trait & Trait.FUNCTION]
    if traits[0] & traits[-1] & Trait.PREPOSITION:
        # A noun that serves as a preposition: "in the event of".
        return len(words) - len(grammar) == 1
    if traits[-1] & Trait.FUNCTION:
        # A verb with its particle.
        return len(words) == 2 and not _uses(memory, words[0]).is_noun() and uses.settings >= 2
    is_noun_phrase = not traits[0] & Trait.FUNCTION and (not grammar or grammar[0] in noun_links(language))
    if not is_noun_phrase:
        has_an_object = traits[1] & Trait.DETERMINER and not traits[0] & Trait.FUNCTION
        return len(words) <= 3 and not has_an_object and uses.settings >= _IDIOM_SETTINGS
    # "the visibility of this window" describes a thing, where "state of the art" names one.
    if any(trait & Trait.DETERMINER and not trait & Trait.PREPOSITION for trait in traits):
        return uses.settings >= _IDIOM_SETTINGS
    content = [word for word, trait in zip(words, traits, strict=True) if not trait & Trait.FUNCTION]
    # After an article, a verb can only be a modifier: "the print range".
    return uses.is_noun() or not any(_uses(memory, word).is_verb() for word in content[:-1])


def _is_a_participle(memory: Memory, word: Sequence[Reading]) -> bool:
    """In a language whose terms end with their noun, one there makes a clause: "error occurred"."""
    side = memory.main.source
    grammar = grammar_of(memory.source.language)
    number = side.words.find(word[0].word)
    if grammar.head is not Head.LAST or number < 0:
        return False
    analysis = side.analysis(side.word_form[number])
    return bool(analysis and analysis.infinitive and ends_with(grammar.passive, analysis.base))


def _uses(memory: Memory, phrase: Sequence[Reading]) -> _Uses:
    """In the main shard, and as it is written if it is there so."""
    side = memory.main.source
    positions = side.sample(side.find(phrase), _SAMPLE)
    is_exact = side.are_exact(positions, phrase[:1])
    positions = positions[is_exact] if is_exact.any() else positions
    if not len(positions):
        return _Uses(0, 0, 1, 0)
    before = side.tokens[positions - 1]
    after = side.tokens[positions + len(phrase)]

    def share(forms: Array, trait: int) -> float:
        return np.count_nonzero(side.form_traits[forms] & trait) / len(forms)

    words_before = side.form_key[before[side.form_traits[before] & Trait.PUNCTUATION == 0]]
    closed = share(after, Trait.NO_CONTENT | Trait.LITERAL)
    return _Uses(
        share(before, Trait.DETERMINER), share(after, Trait.DETERMINER), closed, len(set(words_before.tolist()))
    )
