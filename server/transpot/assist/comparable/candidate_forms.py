"""A candidate as a glossary would hold it."""

from collections import Counter

import numpy as np

from transpot.assist.comparable.corpus_pair import IndexedCorpus
from transpot.index.usage import SideUsage
from transpot.spotting.lines.words import words_at
from transpot.text.folding import with_case_of
from transpot.text.morphology.analysis import Wanted
from transpot.text.morphology.grammars import grammar_of
from transpot.text.morphology.headwords import Headwords
from transpot.text.morphology.word_ends import ends_with

# So many of a candidate's commonest wordings have a say.
_WORDINGS = 4
# These have no stored analyses, and rules of their own.
_BY_RULE = ("ja", "ko")


def dictionary_form(indexed: IndexedCorpus, candidate: int, is_noun: bool = False) -> str:
    """If it `is_noun`, an adjective keeps its gender: переменная."""
    name = "dictionary form", candidate, is_noun
    return indexed.corpus.side.derived(name, lambda: _dictionary_form(indexed, candidate, is_noun))


def word_form(indexed: IndexedCorpus, name: int) -> str:
    candidate = int(indexed.numbers[name])
    return dictionary_form(indexed, candidate) if candidate < len(indexed.wordings) else indexed.word(name)


def _dictionary_form(indexed: IndexedCorpus, candidate: int, is_noun: bool) -> str:
    side = indexed.corpus.side
    language = indexed.analyzer.language
    written = indexed.wording(candidate)
    if side.analyses is None and language not in _BY_RULE:
        return written
    headwords = Headwords(language, SideUsage.of(side, indexed.analyzer))
    starts, lengths = indexed.candidates.extents(indexed.corpus, candidate)
    texts = [text.strip().lower() for text in side.stretches(starts, lengths)]
    votes: Counter[str] = Counter()
    spellings: dict[str, str] = {}
    for text, count in Counter(texts).most_common(_WORDINGS):
        use = texts.index(text)
        words = words_at(side, starts[use] + np.arange(lengths[use]))
        analysis = words[0].analysis
        wanted = Wanted.NOUN if is_noun else Wanted.SINGULAR
        if analysis.infinitive and not ends_with(grammar_of(language).passive, analysis.base):
            wanted = Wanted.INFINITIVE
        form = headwords.of(words, wanted).strip()
        votes[form.lower()] += count
        spellings.setdefault(form.lower(), form)
    form = spellings[votes.most_common(1)[0][0]]
    # The use that was read may have opened its sentence.
    return form[:1].lower() + form[1:] if written[:1].islower() else with_case_of(written, form)
