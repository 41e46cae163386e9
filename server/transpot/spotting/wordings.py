"""The form in which a translation is shown."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from transpot.text.analyzer import Analyzer, Reading, Trait
from transpot.text.folding import CAPITAL_NOUNS, fold, lower, without_accelerator


class Wording(NamedTuple):
    """One spot's core."""

    text: str
    # The traits of its first token, and whether that opens a sentence.
    traits: int
    initial: bool


def natural_forms(votes: Mapping[Wording, float], query: Sequence[Reading], analyzer: Analyzer) -> list[str]:
    """Those of one translation, weightiest first. Spellings that differ only in case are one."""
    if len(votes) == 1:
        return [_natural(wording, query, analyzer) for wording in votes]
    by_form: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for wording, vote in votes.items():
        text = _natural(wording, query, analyzer)
        by_form[text.casefold().replace("’", "'")][text] += vote
    ranked = sorted(by_form.values(), key=lambda spellings: -sum(spellings.values()))
    return [max(spellings, key=spellings.__getitem__) for spellings in ranked]


def _natural(wording: Wording, query: Sequence[Reading], analyzer: Analyzer) -> str:
    text = wording.text
    if not text.isalpha():
        words = text.split()
        may_be_marked = "_" in text or "&" in text or "~" in text
        text = " ".join([_unmarked(word, query, analyzer) for word in words] if may_be_marked else words)
    if not _owes_its_capital_to_the_sentence(text, wording, query, analyzer):
        return text
    return lower(text[0], analyzer.language) + text[1:]


def _unmarked(word: str, query: Sequence[Reading], analyzer: Analyzer) -> str:
    """Without its accelerator, unless it is a name such as R&D, or one such as file_name that the query has too."""
    plain = without_accelerator(word)
    if plain == word or (word.isupper() and word[0].isalpha() and len(word) > 2):
        return word
    is_in_query = "_" in word and any(reading.word == fold(word, analyzer.language) for reading in query)
    return word if is_in_query else plain


def _owes_its_capital_to_the_sentence(
    text: str, wording: Wording, query: Sequence[Reading], analyzer: Analyzer
) -> bool:
    if not wording.initial or not wording.traits & Trait.CAPITAL or wording.traits & Trait.NAME or len(text) < 2:
        return False
    first, *others = text.split()
    if first[1:] != first[1:].lower():
        return False
    query_has_capital = query[0].traits & Trait.CAPITAL
    if wording.traits & (Trait.COMMON | Trait.FUNCTION):
        # The word is usually written without one, so only a title keeps it.
        return not (query_has_capital and any(word.istitle() for word in others))
    # The memory does not show how the word is written inside a sentence.
    opens_a_name = bool(others) and others[0].istitle()
    return not (query_has_capital or analyzer.language in CAPITAL_NOUNS or opens_a_name)
