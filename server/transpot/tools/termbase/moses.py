"""A source text with its multiword translations, in Moses's XML markup (Bai, You, Chen and Chang 2009, section 4)."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, partial
from xml.sax.saxutils import escape

from transpot.assist.completion.term_offers import terms_of
from transpot.index.memory import Memory
from transpot.results import Translation
from transpot.spotting.lookup import Request, lookup
from transpot.text.analyzer import Trait

_REQUEST = Request(limit=5, examples=100, examined=100)
# A function word joins a translation if it adjoins it in more than this share of its pairs, and more than once.
_ADJOINING = 0.1
# As Moses's own tokenizer writes them.
_ENTITIES = {'"': "&quot;", "'": "&apos;", "|": "&#124;", "[": "&#91;", "]": "&#93;"}


def marked_up(memory: Memory, sentences: Iterable[str]) -> Iterator[str]:
    choices = cache(partial(_choices, memory))
    for sentence in sentences:
        tokens, pieces, at = memory.source.tokens(sentence), [], 0
        for term in sorted(terms_of(memory, sentence, len(tokens)), key=lambda term: (term.first, -term.last)):
            start, end = tokens[term.first].start, tokens[term.last - 1].end
            if start >= at and term.last - term.first > 1 and (found := choices(term.text)):
                texts = "||".join(escape(text, _ENTITIES) for text in found)
                shares = "||".join(f"{share:.3f}" for share in found.values())
                pieces += [
                    escape(sentence[at:start], _ENTITIES),
                    f'<mwe translation="{texts}" prob="{shares}">{escape(term.text, _ENTITIES)}</mwe>',
                ]
                at = end
        yield "".join([*pieces, escape(sentence[at:], _ENTITIES), "\n"])


def _choices(memory: Memory, term: str) -> dict[str, float]:
    """Each wording, with its probability."""
    found = [
        t for t in lookup(memory, term, _REQUEST).translations if (t.count or t.status) and t.status != "deprecated"
    ]
    counts: Counter[str] = Counter()
    for translation in found:
        longer = _with_function_words(memory, translation)
        counts[translation.text] += max(translation.count - longer.total(), 1)
        counts.update(longer)
    return {text: count / counts.total() for text, count in counts.most_common()}


def _with_function_words(memory: Memory, translation: Translation) -> Counter[str]:
    counts: Counter[str] = Counter()
    for example in translation.examples:
        tokens, (start, _), (_, end) = (
            memory.target.tokens(example.target),
            example.target_spans[0],
            example.target_spans[-1],
        )
        function = [t for t in tokens if memory.target.read(t.form).traits & Trait.FUNCTION]
        inner = [
            t
            for t in tokens
            if start <= t.start < end
            and not (t.start == start and memory.target.read(t.form).traits & Trait.DETERMINER)
        ]
        for token in function if inner else ():
            if 0 <= inner[0].start - token.end <= 1:
                counts[example.target[token.start : inner[0].start].lower() + translation.text] += 1
            elif 0 <= token.start - end <= 1:
                counts[translation.text + example.target[end : token.end]] += 1
    return Counter(
        {text: count for text, count in counts.items() if count > max(_ADJOINING * len(translation.examples), 1)}
    )
