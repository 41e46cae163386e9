"""Reads tokens of the index as the words of a phrase."""

from dataclasses import replace

from transpot.base.arrays import Array
from transpot.index.side import Side
from transpot.spotting.merging import GAP
from transpot.text.analyzer import Trait
from transpot.text.folding import spelled
from transpot.text.morphology.analysis import Analysis, Word
from transpot.text.tokens import without_lead

_REMEMBERED = 20_000


def words_at(side: Side, positions: Array) -> list[Word]:
    """Characters that are glued together make one word."""
    remembered: dict[int, tuple[Word, bool]] = side.derived("words of forms", dict)
    if len(remembered) > _REMEMBERED:
        remembered.clear()
    words: list[Word] = []
    previous = None
    for position, form in zip(positions.tolist(), side.tokens[positions].tolist(), strict=True):
        word, is_glued = remembered.get(form) or remembered.setdefault(form, _word(side, form))
        if not words:
            words.append(Word("", word.text, word.analysis, word.is_grammar))
        elif previous != position - 1:
            words.append(replace(word, lead=f" {GAP} "))
        elif is_glued:
            text = words[-1].text + word.text
            words[-1] = Word(words[-1].lead, text, Analysis.plain(text), False)
        else:
            words.append(word)
        previous = position
    return words


def _word(side: Side, form: int) -> tuple[Word, bool]:
    written = side.forms[form]
    text = without_lead(written)
    traits = int(side.form_traits[form])
    is_glued = bool(traits & Trait.GLUED)
    lead = " " if traits & Trait.SPACED else "" if is_glued else written.removesuffix(text)
    analysis = side.analysis(form) or Analysis.plain(spelled(text))
    return Word(lead, text, analysis, bool(traits & Trait.NO_CONTENT)), is_glued
