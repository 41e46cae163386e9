"""Gives a side its `Analyses`."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence

import numpy as np

from transpot.base.arrays import Array, pieces, ranges
from transpot.index import analyses
from transpot.index.links import FULL_WEIGHT, WEIGHT_BITS
from transpot.index.side import Side, key_hashes
from transpot.text.analyzer import Analyzer, Trait
from transpot.text.folding import CAPITAL_NOUNS, fold, lower, spelled
from transpot.text.morphology import lemmas
from transpot.text.morphology.analysis import Analysis
from transpot.text.morphology.evidence_of_use import WordUses
from transpot.text.tokens import without_lead

_NO_WORD = Trait.PUNCTUATION | Trait.LITERAL | Trait.CHARACTER
_LONGEST_WORD = 100
# A word's meanings are read from so many uses of its key. Each takes this share of its links of this weight.
_USES_READ = 200
_MEANING_SHARE = 0.1
_STRONG = 0.3


class SideAnalyser:
    """For one side of a memory's shards. The first shard judges the lemmas of all, so the others need no links."""

    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer
        self._analyse: Callable[[Collection[str]], dict[str, Analysis]] | None = None
        self._by_spelling: dict[str, Analysis] = {}

    def analysed(self, side: Side, other: Side) -> dict[str, Array]:
        """`other` is the side that it is linked to."""
        language = self._analyzer.language
        spellings = _spellings(side, language)
        new = [spelling for spelling in dict.fromkeys(spellings) if spelling and spelling not in self._by_spelling]
        if new:
            if self._analyse is None:
                meanings = _meanings(side, other, spellings)
                uses = WordUses(_counts(side, spellings), meanings, frozenset(other.words.all()))
                self._analyse = lemmas.analyser(language, uses)
            self._by_spelling |= self._analyse(new)
        return _packed(side, spellings, self._by_spelling, self._analyzer)


def analysed_together(sides: Sequence[Side], analyzer: Analyzer) -> list[dict[str, Array]]:
    """Texts of one language that have no links. A word gets the same analysis in each."""
    spellings = [_spellings(side, analyzer.language) for side in sides]
    counts = sum(map(_counts, sides, spellings), Counter[str]())
    by_spelling = lemmas.analyser(analyzer.language, WordUses(counts, {}))(counts) if counts else {}
    return [_packed(side, of_side, by_spelling, analyzer) for side, of_side in zip(sides, spellings, strict=True)]


def _counts(side: Side, spellings: list[str]) -> Counter[str]:
    form_counts = np.sum([np.bincount(batch, minlength=len(spellings)) for batch in pieces(side.tokens)], axis=0)
    counts: Counter[str] = Counter()
    for spelling, count in zip(spellings, form_counts.tolist(), strict=True):
        if spelling:
            counts[spelling] += count
    return counts


def _packed(
    side: Side, spellings: list[str], by_spelling: Mapping[str, Analysis], analyzer: Analyzer
) -> dict[str, Array]:
    by_form = [by_spelling.get(spelling) for spelling in spellings]
    families = {analysis.family for analysis in by_form if analysis}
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


def _meanings(side: Side, other: Side, spellings: list[str]) -> dict[str, frozenset[int]]:
    """By spelling: the other side's content keys that take a good share of its strong links."""
    numbers = {spelling: n for n, spelling in enumerate(dict.fromkeys(spellings))}
    form_number = np.array([numbers[spelling] for spelling in spellings])
    # The suffixes are sorted by key, so this reads all uses of a rare word, and some of a frequent one.
    keys = np.arange(1, len(side.keys))
    frequencies = side.frequencies(keys)
    seen = np.minimum(frequencies, _USES_READ)
    steps = ranges(np.zeros(len(keys), np.int64), seen) * np.repeat(frequencies, seen) // np.repeat(seen, seen)
    positions = np.sort(side.suffixes[np.repeat(side.key_bounds[keys], seen) + steps])
    links = side.links[positions, 0]
    is_strong = links & FULL_WEIGHT >= _STRONG * FULL_WEIGHT
    positions = positions[is_strong]
    partners = other.tokens[other.starts[side.pairs_at(positions)] + (links[is_strong] >> WEIGHT_BITS)]
    is_content = other.form_traits[partners] & Trait.NO_CONTENT == 0
    words = form_number[side.tokens[positions[is_content]]]
    codes, counts = np.unique(words << 32 | other.form_key[partners[is_content]], return_counts=True)
    codes = codes[counts >= _MEANING_SHARE * np.bincount(words, minlength=len(numbers))[codes >> 32]]
    meanings = defaultdict(list)
    names = list(numbers)
    for word, key in zip((codes >> 32).tolist(), (codes & 0xFFFFFFFF).tolist(), strict=True):
        meanings[names[word]].append(key)
    return {word: frozenset(of_word) for word, of_word in meanings.items()}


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
