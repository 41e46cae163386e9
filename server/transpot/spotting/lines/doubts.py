"""Which lines a translator would not call translations of the query."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from transpot.base.arrays import Array
from transpot.index.side import Side
from transpot.spotting.lines.words import words_at
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.ranking import SURE_MEAN, SURE_SUM
from transpot.spotting.tally import Tally
from transpot.text.analyzer import Trait
from transpot.text.folding import fold

# The first line needs what any translation does, unless most spots agree on it.
# A later one needs this mean confidence, or `SURE_SUM` and this specificity.
_LATER_MEAN = 0.7
_TELLING = 0.4
# With only one spot, it needs this much.
_LONE = 0.85
# It also needs this share of the occurrences and this count, or this specificity.
_COMMON = 0.15
_REPEATED = 3
_SPECIFIC = 0.1
# One that is a piece of a better line, or holds it, needs this share of that line's count.
_PIECE_SHARE = 0.6
_HOLDER_SHARE = 0.3
# So many spots do not take in the same further words by chance: "chaîne de caractères" beside "chaîne".
_MANY = 10
_HOLDER_SHARE_OF_MANY = 0.1
# One that is akin to the query less often than a better line needs to be so in this share of its own occurrences.
_AKIN_SHARE = 1 / 3

# A word that one of these touches is code: `path`, os.path, $path, path(), *path*, path=.
_SIGNS_BEFORE = "`.$*<=/\\@#-"
_SIGNS_AFTER = "(*=>/\\["


class Line:
    """What is judged of a group. Its wording is that of one spot, its `model`."""

    def __init__(self, tally: Tally, members: Array, model: int, is_akin: Array) -> None:
        self._tally = tally
        self._side, positions = tally.core(model)
        self._forms = self._side.tokens[positions]
        self._traits: list[int] = self._side.form_traits[self._forms].tolist()
        places = range(len(self._traits))
        self._content_places = [n for n in places if not self._traits[n] & Trait.NO_CONTENT] or list(places)
        self.count = len(members)
        # Of all examined occurrences.
        self.share = len(members) / len(tally)
        # How many of its occurrences are the query but for number and case.
        self.akin = int(np.count_nonzero(is_akin[members]))
        # The sum over its spots.
        self.confidence = float(tally.confidence[members].sum())

    @cached_property
    def specificity(self) -> float:
        """The share of its wording's uses that translate the query. They are counted in one shard, and scaled."""
        side = self._side
        search = self._tally.search
        keys = side.form_key[self._forms[self._content_places[0] : self._content_places[-1] + 1]]
        scale = sum(len(shard.target.tokens) for shard in search.memory.shards) / len(side.tokens)
        return self.share * search.total / (max(len(side.search(keys.tolist())), 1) * scale)

    @cached_property
    def content(self) -> frozenset[int]:
        """Its content tokens, as numbers that are equal for the forms of one word."""
        return frozenset(self._side.family_hashes(self._forms[self._content_places]).tolist())

    def is_broken(self) -> bool:
        """Whether it runs across a comma, a quotation mark or the like."""
        pairs = pairwise(self._traits)
        return any((one | following) & Trait.PUNCTUATION and following & Trait.SPACED for one, following in pairs)

    def is_partial(self) -> bool:
        """Whether it looks like the translation of only one of the query's words: shorter, and mostly used apart."""
        asked = self._tally.search.content_words()
        words = sum(not self._traits[n] & Trait.GLUED for n in self._content_places)
        return words < asked and self.count == 1 and self.specificity < _SPECIFIC

    def is_foreign(self) -> bool:
        """Whether it is spelled as words of the source language, and as none of its own."""
        side = self._side
        source_words = self._tally.search.memory.main.source.words
        for form in self._forms[self._content_places].tolist():
            analysis = side.analysis(form)
            if not analysis or analysis.is_known or source_words.find(side.words[side.form_word[form]]) < 0:
                return False
        return True


def is_doubtful(line: Line, better: Sequence[Line]) -> bool:
    """`better` are the weightier lines that are not doubtful."""
    if not better:
        is_unsure = line.confidence < min(SURE_MEAN * line.count, SURE_SUM)
        is_agreed = line.count > 1 and line.share > 1 / 2 and line.specificity >= _TELLING
        return (is_unsure and not is_agreed) or line.is_partial()
    if line.confidence < _LONE:
        return True
    is_unsure = line.confidence < _LATER_MEAN * line.count
    if is_unsure and (line.confidence < SURE_SUM or line.specificity < _TELLING):
        return True
    is_rare = line.share < _COMMON or line.count < _REPEATED
    if is_rare and (line.specificity < _SPECIFIC or line.is_foreign()):
        return True
    return line.is_broken() or any(_is_of_another_form(line, other) or _overlaps(line, other) for other in better)


def _is_of_another_form(line: Line, better: Line) -> bool:
    """It translates "mean" where the query is "meaning": mostly, or so often that it would stand above the better."""
    if line.akin >= better.akin:
        return False
    return line.akin < _AKIN_SHARE * line.count or (line.count > better.count and 2 * line.akin < line.count)


def _overlaps(line: Line, better: Line) -> bool:
    if line.content < better.content:
        return line.count < max(_PIECE_SHARE * better.count, 2)
    share = _HOLDER_SHARE if line.count < _MANY else _HOLDER_SHARE_OF_MANY
    is_rare = line.count < share * better.count or line.count == 1 < better.count
    return line.content >= better.content and is_rare


def is_stray(tally: Tally, members: Array, model: int) -> bool:
    """Tells whether a line is the query itself, left untranslated by exception.

    The word is then not of the target language, and translators seldom keep it.
    """
    query = "".join(reading.word for reading in tally.search.query)
    if fold(tally.texts[model], tally.search.memory.source.language).replace(" ", "") != query:
        return False
    is_prose = ~_is_code(tally) & (tally.identities != 0)
    kept = np.count_nonzero(is_prose[members])
    if 2 * kept > np.count_nonzero(is_prose):
        return False
    # French has "format" as English does.
    is_native = all(word.analysis.is_known for word in words_at(*tally.core(model)))
    return not (is_native and 2 * kept >= len(members))


def _is_code(tally: Tally) -> Array:
    """By occurrence: whether it is a name in code, which says nothing of how translators treat the word."""
    query_is_plain = not any(reading.traits & Trait.CAPITAL for reading in tally.search.query)
    return np.concatenate([_is_code_in(occurrences, query_is_plain) for occurrences in tally.search.by_shard])


def _is_code_in(occurrences: Occurrences, query_is_plain: bool) -> Array:
    side = occurrences.shard.source
    first = side.tokens[occurrences.first]
    after = side.tokens[occurrences.last]
    touches_before = side.form_traits[first] & Trait.SPACED == 0
    touches_after = side.form_traits[after] & Trait.SPACED == 0
    is_code: Array = touches_before & _is_sign(side, side.tokens[occurrences.first - 1], _SIGNS_BEFORE)
    is_code |= touches_after & _is_sign(side, after, _SIGNS_AFTER)
    if query_is_plain:
        # As the name of a function in a spreadsheet.
        forms, places = np.unique(first, return_inverse=True)
        is_code |= np.array([side.forms[form].isupper() for form in forms.tolist()])[places]
    return is_code


def _is_sign(side: Side, forms: Array, signs: str) -> Array:
    distinct, places = np.unique(forms, return_inverse=True)
    is_punctuation = side.form_traits[distinct] & Trait.PUNCTUATION != 0
    is_punctuation[is_punctuation] = [side.forms[form][-1] in signs for form in distinct[is_punctuation].tolist()]
    result: Array = is_punctuation[places]
    return result
