"""Gives a side its `Analyses`."""

from collections import Counter

import numpy as np

from transpot.base.arrays import Array, pieces
from transpot.index import analyses
from transpot.index.side import Side, key_hashes
from transpot.text.analyzer import Analyzer, Trait
from transpot.text.folding import CAPITAL_NOUNS, fold, lower, spelled
from transpot.text.morphology import vocabulary
from transpot.text.morphology.analysis import Analysis
from transpot.text.tokens import without_lead

_NO_WORD = Trait.PUNCTUATION | Trait.LITERAL | Trait.CHARACTER
_LONGEST_WORD = 100


def analysed(side: Side, analyzer: Analyzer) -> dict[str, Array]:
    spellings = _spellings(side, analyzer.language)
    form_counts = np.sum([np.bincount(batch, minlength=len(spellings)) for batch in pieces(side.tokens)], axis=0)
    counts: Counter[str] = Counter()
    for spelling, count in zip(spellings, form_counts.tolist(), strict=True):
        if spelling:
            counts[spelling] += count
    by_spelling = vocabulary.analyses(analyzer.language, counts) if counts else {}
    by_form = [by_spelling.get(spelling) for spelling in spellings]
    families = {analysis.family for analysis in by_spelling.values()}
    keys = [analyzer.inflection.key(fold(family, analyzer.language)) for family in families]
    hashes = dict(zip(families, key_hashes(keys), strict=True))
    family_hash = side.key_hash[side.form_key]
    for form, analysis in enumerate(by_form):
        if analysis and not side.form_traits[form] & Trait.FUNCTION:
            family_hash[form] = hashes[analysis.family]
    return analyses.packed(by_form, family_hash)


def borrowed(side: Side, trained: Side) -> dict[str, Array]:
    """From a side that has them, which takes no dictionary. A word that it lacks waits for the next training."""
    by_form: list[Analysis | None] = [None] * len(side.forms)
    family_hash = side.key_hash[side.form_key]
    if trained.analyses:
        words = np.array([trained.words.find(word) for word in side.words.all()])[side.form_word]
        for form in np.flatnonzero(words > 0).tolist():
            model = int(trained.word_form[words[form]])
            by_form[form] = trained.analyses[model]
            family_hash[form] = trained.analyses.family_hash[model]
    return analyses.packed(by_form, family_hash)


def _spellings(side: Side, language: str) -> list[str]:
    """By form: how a dictionary would have it. Empty for what is no word."""
    spellings = []
    for form, traits in zip(side.forms.all(), side.form_traits.tolist(), strict=True):
        word = "" if traits & _NO_WORD else spelled(without_lead(form))
        keeps_its_capital = language in CAPITAL_NOUNS and traits & Trait.CAPITAL and not traits & Trait.COMMON
        word = word.capitalize() if keeps_its_capital else lower(word, language)
        is_word = len(word) <= _LONGEST_WORD and word.isprintable() and not any(map(str.isdigit, word))
        spellings.append(word if is_word else "")
    return spellings
