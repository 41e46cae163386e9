"""What a selected term could be paired with in the glossary."""

from collections.abc import Sequence

from transpot.index.memory import Memory
from transpot.results import Span, Translation
from transpot.spotting.counterpart import counterpart, linked
from transpot.text.characters import cleaned

_MOST = 2


def offers(memory: Memory, source: str, span: Span, target: str, known: Sequence[Translation]) -> list[str]:
    """What translates the term in this pair, then its `known` translations. Those in the glossary are left out."""
    texts = [_translation_in_pair(memory, source, span, cleaned(target))]
    texts += [translation.text for translation in known]
    listed = {translation.text.casefold() for translation in known if translation.status}
    distinct = {text.casefold(): text for text in texts if text}
    return [text for folded, text in distinct.items() if folded not in listed][:_MOST]


def _translation_in_pair(memory: Memory, source: str, span: Span, target: str) -> str:
    """The memory need not hold the pair."""
    start, end = span
    tokens = memory.source.tokens(source)
    selected = [n for n, token in enumerate(tokens) if start < token.end and token.start < end]
    if not selected or not target:
        return ""
    query = [memory.source.read(tokens[n].form) for n in selected]
    spot, _ = counterpart(linked(memory, [(source.strip(), target)]), 0, selected[0], query)
    return target[slice(*spot)] if spot else ""
