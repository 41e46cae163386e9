"""The terms of a source, each with its translations."""

from collections.abc import Callable

from transpot.assist.checks.sentence import Sentence
from transpot.base.limits import SOURCE_TOKENS
from transpot.index.memory import Memory
from transpot.results import Hover, Lookup, Translation
from transpot.spotting.lookup import Request, lookup
from transpot.spotting.terms import TermChooser
from transpot.text.analyzer import Trait

# Of a long source, those of the glossary and the rarest are kept.
_MOST_TERMS = 14
_EXAMINED = 100


def segment_terms(memory: Memory, source: str, suggest: Callable[[Lookup, Request], Lookup]) -> list[Hover]:
    """In the order of the source. A name, and a term with no sure translation, are left out."""
    sentence = Sentence(source, memory.source)
    request = Request(limit=3, examples=1, context=source, examined=_EXAMINED)
    terms = []
    for first, last in _chosen(memory, sentence):
        result = suggest(lookup(memory, sentence.slice(first, last), request), request)
        sure = [translation for translation in result.translations if not translation.doubtful]
        if sure and not _is_a_name(result.query, sure[0]):
            terms.append(Hover(**vars(result), span=sentence.span(first, last)))
    return terms


def _is_a_name(term: str, best: Translation) -> bool:
    return best.text == term and term != term.lower() and not best.status


def _chosen(memory: Memory, sentence: Sentence) -> list[tuple[int, int]]:
    """Each by its first token, and the token after its last."""
    readings = sentence.readings[:SOURCE_TOKENS]
    chooser = TermChooser(memory, readings)
    in_glossary = {(hit.first, hit.last) for hit in memory.glossary.hits(readings)}
    stretches = set(in_glossary)
    for word, traits in enumerate(chooser.traits):
        if not traits & (Trait.FUNCTION | Trait.PUNCTUATION | Trait.LITERAL):
            first, last = chooser.term_around(word)
            stretches.add((chooser.starts[first], chooser.starts[last]))
    by_keys: dict[tuple[str, ...], tuple[int, int]] = {}
    for first, last in sorted(stretches):
        if not sentence.is_code(first, last):
            by_keys.setdefault(tuple(reading.key for reading in readings[first:last]), (first, last))
    ranked = sorted(by_keys, key=lambda keys: (by_keys[keys] not in in_glossary, memory.counts(keys)[-1]))
    return sorted(by_keys[keys] for keys in ranked[:_MOST_TERMS])
