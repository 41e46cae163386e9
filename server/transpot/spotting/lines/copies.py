"""Spots that are the query itself, left untranslated."""

import numpy as np

from transpot.base.arrays import Array
from transpot.index.side import Side
from transpot.spotting.lines.words import words_at
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.tally import Tally
from transpot.text.analyzer import Trait
from transpot.text.folding import fold

# A word that one of these touches is code: `path`, os.path, $path, path(), *path*, path=.
_SIGNS_BEFORE = "`.$*<=/\\@#-"
_SIGNS_AFTER = "(*=>/\\["


def is_stray(tally: Tally, members: Array, model: int) -> bool:
    """Whether a line is a copy, though the word is not of the target language and translators seldom keep it."""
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
