"""A word that is written twice."""

import re
from collections.abc import Iterator
from operator import eq

from transpot.assist.checks import masking
from transpot.assist.checks.findings import Finding, Fix
from transpot.segment import Segment
from transpot.text.languages import primary
from transpot.text.locales import script_of

_TWICE = re.compile(r"(?<![\w'’/.&-])([^\W\d_]+)[ \u00a0]\1(?![\w'’/(-]|\.\w)", re.I)
_SIGNS = re.compile(r"[\"()*,.:;!?<>«»“”„‘…¿¡_]")
# By language: the words that its grammar doubles.
_GRAMMATICAL = {
    "af": "nie",
    "cs": "je se",
    "da": "det for",
    "de": "sie",
    "en": "had that",
    "eo": "ĉi",
    "es": "cuarto para",
    "fi": "on",
    "fr": "en faire nous vous",
    "hu": "az",
    "it": "man passo piano quarto via",
    "ko": "이 그",
    "nb": "det for",
    "nl": "dat die het in is je op voor zijn",
    "pl": "to",
    "pt": "a como para quarto se",
    "ro": "a ai are cât mai",
    "sk": "je",
    "sl": "je",
    "sv": "det för om var",
    "tr": "adım ara ayrı az bir bol hızlı parça satır sık tek teker tekrar yavaş yer zaman",
}
# A German relative pronoun is like the article, and follows a conjunction, or a comma and any preposition.
_RELATIVE_PRONOUNS = {"de": "das dem den der die"}
_CLAUSE_START = re.compile(r"(?:,\s(?:\w+ )?|\b(?:dass|und|oder) )\Z")
# These double words to make others, or write each syllable apart.
_DOUBLING = frozenset("am bn fa fil gu hi id ja km kn lo mi ml mr ms my ne pa sw ta te th tl ur vi yo zh".split())


def findings(unit: Segment, language: str) -> Iterator[Finding]:
    # A quick test that spares most entries the rest.
    words = _SIGNS.sub(" ", unit.target.lower()).split()
    if not any(map(eq, words, words[1:])):
        return
    for twice in _TWICE.finditer(masking.wording(unit.target)):
        word = twice[1]
        is_grammar = _is_grammar(word, unit.target[: twice.start()], language)
        # As in "die Datei datei", a capital tells two words apart, unless it only opens the sentence.
        second = twice[0][-len(word) :]
        is_one_word = word == second or (
            word == second.capitalize() and unit.target[: twice.start()].rstrip()[-1:] in ".!?"
        )
        has_a_code = any(twice.start() < code.start < twice.end() for code in unit.codes[1])
        if is_one_word and not (is_grammar or has_a_code or _TWICE.search(unit.source)):
            fix = Fix("Remove the second one", (((twice.end(1), twice.end()), ""),))
            yield Finding("repeats", f"“{word}” is written twice.", word.lower(), twice.span(), fix)


def _is_grammar(word: str, before: str, language: str) -> bool:
    code = primary(language)
    if code in _DOUBLING:
        return script_of(language) == "Latn" or not word.isascii()
    if word in _RELATIVE_PRONOUNS.get(code, "").split():
        return _CLAUSE_START.search(before[-40:]) is not None
    return word.lower() in _GRAMMATICAL.get(code, "").split()
