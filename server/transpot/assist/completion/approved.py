"""What the glossary asks of the completions for one source."""

from collections.abc import Sequence

from transpot.index.memory import Memory
from transpot.text.analyzer import Trait

# Text before a completion that may belong to the same term.
_REACH = 80


class Rules:
    def __init__(self, memory: Memory, source: str, most_tokens: int) -> None:
        self._target = memory.target
        self.hits = list(memory.glossary.hits(memory.source.readings(source)[:most_tokens]))
        entries = [entry for hit in self.hits for entry in hit.entries]
        self._approved, self._deprecated = (
            [self._keys(entry.target) for entry in entries if entry.deprecated == kind] for kind in (False, True)
        )

    def _keys(self, text: str) -> list[str]:
        return [reading.key for reading in self._target.readings(text)]

    def forbids(self, before: str, text: str) -> bool:
        """Whether a completion writes a deprecated term, or ends with the start of one that no approved term has."""
        if not self._deprecated:
            return False
        before = before[-_REACH:]
        tokens = self._target.tokens(before + text)
        readings = [self._target.read(token.form) for token in tokens]
        keys = [reading.key for reading in readings]
        approved = [stretch for term in self._approved for stretch in _stretches(keys, term)]
        return any(
            tokens[last - 1].end > len(before)
            and not all(reading.traits & Trait.FUNCTION for reading in readings[first:last])
            and not any(
                a <= first and last <= b and (b - a > last - first or last - first < len(term)) for a, b in approved
            )
            for term in self._deprecated
            for first, last in _stretches(keys, term)
        )


def _stretches(keys: Sequence[str], term: list[str]) -> list[tuple[int, int]]:
    """Where the term stands, whole or cut off by the end."""
    found = ((at, list(keys[at : at + len(term)])) for at in range(len(keys)))
    return [(at, at + len(some)) for at, some in found if some == term[: len(some)]]
