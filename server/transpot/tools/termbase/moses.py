"""The translations of a source text's phrases, as a decoder takes them (Bai, You, Chen and Chang 2009, section 4)."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

from transpot.index.memory import Memory
from transpot.reports import MarkedSentence, Multiword
from transpot.results import Translation
from transpot.spotting.lookup import Request, lookup
from transpot.spotting.method import Method
from transpot.spotting.terms import terms_of
from transpot.text.analyzer import Trait

_REQUEST = Request(limit=5, examples=100, examined=100, as_written=True)
# A function word joins a translation if it adjoins it in more than this share of its pairs, and more than once.
_ADJOINING = 0.1


def marked_sentences(memory: Memory, sentences: Iterable[str], method: Method) -> list[MarkedSentence]:
    choices = cache(partial(_choices, memory, replace(_REQUEST, method=method)))
    return [MarkedSentence(sentence, tuple(_multiwords(memory, sentence, choices))) for sentence in sentences]


def _multiwords(memory: Memory, sentence: str, choices: Callable[[str], dict[str, float]]) -> Iterator[Multiword]:
    """From left to right, the longest first. None overlaps another."""
    tokens = memory.source.tokens(sentence)
    reach = 0
    for term in sorted(terms_of(memory, sentence, len(tokens)), key=lambda term: (term.first, -term.last)):
        start = tokens[term.first].start
        if start < reach or term.last - term.first < 2:
            continue
        translations = choices(term.text)
        if translations:
            reach = tokens[term.last - 1].end
            yield Multiword((start, reach), translations)


def _choices(memory: Memory, request: Request, term: str) -> dict[str, float]:
    """Each wording, with its probability."""
    counts: Counter[str] = Counter()
    for translation in lookup(memory, term, request).translations:
        if translation.status == "deprecated" or not (translation.count or translation.status):
            continue
        # A decoder takes no gaps.
        if any(len(example.target_spans) > 1 for example in translation.examples[:1]):
            continue
        longer = _with_function_words(memory, translation)
        counts[translation.text] += max(translation.count - longer.total(), 1)
        counts.update(longer)
    return {text: count / counts.total() for text, count in counts.most_common()}


def _with_function_words(memory: Memory, translation: Translation) -> Counter[str]:
    counts: Counter[str] = Counter()
    for example in translation.examples:
        tokens = memory.target.tokens(example.target)
        start = example.target_spans[0][0]
        end = example.target_spans[-1][1]
        spot = [token for token in tokens if start <= token.start < end]
        if spot and spot[0].start == start and memory.target.read(spot[0].form).traits & Trait.DETERMINER:
            spot = spot[1:]
        if not spot:
            continue
        for token in tokens:
            if not memory.target.read(token.form).traits & Trait.FUNCTION:
                continue
            if 0 <= spot[0].start - token.end <= 1:
                counts[example.target[token.start : spot[0].start].lower() + translation.text] += 1
            elif 0 <= token.start - end <= 1:
                counts[translation.text + example.target[end : token.end]] += 1
    least = max(_ADJOINING * len(translation.examples), 1)
    return Counter({text: count for text, count in counts.items() if count > least})
