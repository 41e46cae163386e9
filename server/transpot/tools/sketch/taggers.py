"""Parts of speech and lemmas, from whichever tagger is installed. Tags are those of Universal Dependencies."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from itertools import pairwise
from typing import TypeAlias

from transpot.errors import needs_extra
from transpot.text.analyzer import Analyzer, Trait
from transpot.text.tokens import GLUE, HYPHENS, Token
from transpot.tools.sketch.hanta_tags import HantaTags

# A word's first token in its sentence, its lemma and its tag.
Word: TypeAlias = tuple[int, str, str]
Sentence: TypeAlias = tuple[str, Sequence[Token]]
Tagger: TypeAlias = Callable[[Sequence[Sentence]], Iterable[list[Word]]]

TAGS = "X ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB".split()
NONE = "none"

_JOINS = HYPHENS + GLUE
_HANTA_MODELS = {"en": "morphmodel_en.pgz", "de": "morphmodel_ger.pgz", "nl": "morphmodel_dutch.pgz"}
# Each tagger's own tags, by how they start. The first that fits counts.
_OWN_TAGS = {
    "en": "AJ:ADJ ORD:ADJ AT:DET DPS:DET DT:DET AVP:PART AVQ:SCONJ AV:ADV XX:ADV CJC:CCONJ CJ:SCONJ CRD:NUM EX:PRON "
    "PN:PRON NN:NOUN NP:PROPN PO:PART TO:PART PR:ADP IN:ADP PU:PUNCT VB:AUX VM:AUX V:VERB ITJ:INTJ",
    "de": "ADJ:ADJ ADV:ADV AP:ADP ART:DET CARD:NUM KON:CCONJ KO:SCONJ NE:PROPN NN:NOUN PTK:PART PPOSAT:DET PDAT:DET "
    "PIAT:DET PROAV:ADV P:PRON VV:VERB V:AUX $:PUNCT",
    "nl": "ADJ:ADJ BW:ADV LET:PUNCT LID:DET N(eigen:PROPN N:NOUN SPEC:PROPN TW:NUM VG(neven:CCONJ VG:SCONJ VNW:PRON "
    "VZ:ADP WW:VERB",
    "zh": "nr:PROPN ns:PROPN nt:PROPN eng:PROPN n:NOUN vn:NOUN an:NOUN j:NOUN l:NOUN s:NOUN vd:ADV v:VERB ad:ADV "
    "a:ADJ b:ADJ z:ADJ i:ADJ d:ADV t:ADV m:NUM q:NUM r:PRON p:ADP f:ADP c:CCONJ u:PART y:PART k:NOUN x:PUNCT",
}
_REMEDIES = {
    **dict.fromkeys(("en", "de", "nl", "zh"), needs_extra("sketch")),
    "ja": "Install one with: pip install spacy && python -m spacy download ja_core_news_sm",
}


def available(language: str) -> str:
    """The module that would tag a language, or `NONE`. Nothing is loaded."""
    modules = []
    if language in _HANTA_MODELS:
        modules.append("HanTa")
    if language == "zh":
        modules.append("rjieba")
    if language.isalpha() and find_spec("spacy"):
        modules += [f"{language}_core_{genre}_{size}" for size in ("md", "sm", "lg") for genre in ("news", "web")]
    return next((module for module in modules if find_spec(module)), NONE)


def signature(language: str) -> str:
    name = available(language)
    return name if name == NONE else f"{name} {version(name)}"


def remedy(language: str) -> str:
    model = f"{language}_core_news_sm"
    return _REMEDIES.get(
        language, f"If spaCy has one, install it: pip install spacy && python -m spacy download {model}"
    )


@cache
def tagger(language: str) -> Tagger:
    name = available(language)
    makers = {"HanTa": _hanta, "rjieba": _jieba, NONE: _untagged}
    return makers[name](language) if name in makers else _spacy(name)


def at_offsets(tokens: Sequence[Token], words: Iterable[tuple[int, str, str]]) -> list[Word]:
    """From words that are placed by their offsets in the text. Of those inside one token, the first stands for all."""
    ends = [token.end for token in tokens]
    by_token: dict[int, Word] = {}
    for offset, lemma, tag in words:
        number = bisect_left(ends, offset + 1)
        if number < len(tokens) and lemma.strip():
            by_token.setdefault(
                number, (number, lemma.strip().lstrip("-") or lemma.strip(), tag if tag in TAGS else "X")
            )
    return list(by_token.values()) if 0 in by_token else [(0, tokens[0].text, "X"), *by_token.values()]


@cache
def _universal(language: str, tag: str) -> str:
    entries = (entry.rpartition(":") for entry in _OWN_TAGS[language].split())
    return next((universal for start, _, universal in entries if tag.startswith(start)), "X")


def _joined(text: str, tokens: Sequence[Token]) -> tuple[list[int], list[str]]:
    """Whole words, hyphenated ones included: their first tokens and their texts."""
    starts = [n for n, token in enumerate(tokens) if not n or token.form[0] not in _JOINS or token.text[0] in HYPHENS]
    if len(starts) == len(tokens):
        return starts, [token.text for token in tokens]
    return starts, [text[tokens[a].start : tokens[b - 1].end] for a, b in pairwise([*starts, len(tokens)])]


def _hanta(language: str) -> Tagger:
    model = HantaTags(_HANTA_MODELS[language])

    @cache
    def read(word: str, native_tag: str) -> tuple[str, str]:
        tag = _universal(language, native_tag) if any(map(str.isalnum, word)) else "PUNCT"
        # That is how it tags many words that it does not know.
        if tag in ("PUNCT", "X") and word[0].isalpha():
            tag = "NOUN" if word.islower() else "PROPN"
        # In "Bill C-5" the noun is the head.
        if tag in ("NOUN", "PROPN") and (len(word) == 1 or any(map(str.isdigit, word))):
            tag = "NUM"
        return model.lemma(word, native_tag), tag

    def tag(text: str, tokens: Sequence[Token]) -> list[Word]:
        starts, words = _joined(text, tokens)
        # Its analysis of a word costs the square of the word's length.
        words = [word[:40].replace("’", "'") for word in words]
        for n in range(1, len(words)) if language == "en" else ():
            if words[n] in ("'t", "'T"):
                words[n - 1] = {"can": "can", "won": "will"}.get(words[n - 1].lower(), words[n - 1][:-1] or "n")
                words[n] = "not"
        native_tags = model.tags(words)
        tagged = [(start, *reading) for start, reading in zip(starts, map(read, words, native_tags), strict=True)]
        for n, tag in enumerate(native_tags):
            # Its tags do not tell the auxiliaries "have" and "do" from the verbs.
            if tag.startswith(("VH", "VD")) and re.match(r"(XX0 |AV0 |PNP )*V", " ".join(native_tags[n + 1 : n + 5])):
                tagged[n] = starts[n], tagged[n][1], "AUX"
        return tagged

    return lambda sentences: (tag(*sentence) for sentence in sentences)


def _jieba(language: str) -> Tagger:
    import rjieba
    from opencc import OpenCC

    # Its dictionary is in simplified characters.
    simplified = OpenCC("t2s").convert

    @cache
    def parts(word: str, tag: str) -> list[tuple[str, str]]:
        """Its dictionary has many a verb with its object as one word."""
        halves: list[tuple[str, str]] = rjieba.tag(word[:2]) + rjieba.tag(word[2:]) if len(word) == 4 else []
        return halves if [native_tag for _, native_tag in halves] == ["v", "n"] else [(word, tag)]

    def words(text: str) -> Iterator[tuple[int, str, str]]:
        at = 0
        plain = simplified(text)
        whole = rjieba.tag(plain if len(plain) == len(text) else text)
        for segment, native_tag in (part for entry in whole for part in parts(*entry)):
            word = text[at : at + len(segment)]
            tag = _universal(language, native_tag) if any(map(str.isalnum, word)) else "PUNCT"
            yield at, word, "NUM" if word[0].isdigit() else "NOUN" if tag == "PUNCT" and word.isalpha() else tag
            at += len(word)

    return lambda sentences: (at_offsets(tokens, words(text)) for text, tokens in sentences)


def _spacy(name: str) -> Tagger:
    import spacy

    model = spacy.load(name, exclude=["parser", "ner", "senter"])

    def tag(sentences: Sequence[Sentence]) -> Iterator[list[Word]]:
        for (_, tokens), words in zip(sentences, model.pipe(text for text, _ in sentences), strict=True):
            yield at_offsets(tokens, ((word.idx, word.lemma_ or word.text, word.pos_) for word in words))

    return tag


def _untagged(language: str) -> Tagger:
    """Knows only the closed classes. Every content word is an X."""
    from simplemma import lemmatize

    analyzer = Analyzer(language)
    classes = (
        (Trait.PUNCTUATION, "PUNCT"),
        (Trait.LITERAL, "NUM"),
        (Trait.DETERMINER, "DET"),
        (Trait.PREPOSITION, "ADP"),
        (Trait.FUNCTION, "PART"),
    )

    @cache
    def read(word: str) -> tuple[str, str]:
        lemma = word.lower()
        traits = analyzer.read(" " + word).traits
        with suppress(ValueError):  # A language that simplemma lacks.
            lemma = lemmatize(word, language)
        return lemma, next((tag for trait, tag in classes if traits & trait), "X")

    def tag(text: str, tokens: Sequence[Token]) -> list[Word]:
        return [(start, *read(word)) for start, word in zip(*_joined(text, tokens), strict=True)]

    return lambda sentences: (tag(*sentence) for sentence in sentences)
