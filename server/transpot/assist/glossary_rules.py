"""What the glossary asks of the matches and completions for one source."""

from transpot.base.limits import SOURCE_TOKENS
from transpot.index.memory import Memory
from transpot.text.analyzer import Trait

# Text before a completion that may belong to the same term.
_REACH = 80


class GlossaryRules:
    def __init__(self, memory: Memory, source: str) -> None:
        self._target = memory.target
        readings = memory.source.readings(source)[:SOURCE_TOKENS] if len(memory.glossary) else []
        self.hits = list(memory.glossary.hits(readings))
        entries = [entry for hit in self.hits for entry in hit.entries]
        self._approved = [self._keys(entry.target) for entry in entries if not entry.deprecated]
        self._deprecated = [self._keys(entry.target) for entry in entries if entry.deprecated]

    def _keys(self, text: str) -> list[str]:
        return [reading.key for reading in self._target.readings(text)]

    def agreement(self, target: str) -> int:
        """How many approved terms a whole translation has. -1 if it has a deprecated one."""
        if not self.hits:
            return 0
        if self.forbids("", target, is_whole=True):
            return -1
        keys = self._keys(target)
        return sum(any(last - first == len(term) for first, last in _stretches(keys, term)) for term in self._approved)

    def forbids(self, before: str, text: str, is_whole: bool = False) -> bool:
        """Whether a text writes a deprecated term. One that is to go on may not end with the start of one either."""
        if not self._deprecated:
            return False
        before = before[-_REACH:]
        tokens = self._target.tokens(before + text)
        readings = [self._target.read(token.form) for token in tokens]
        keys = [reading.key for reading in readings]
        approved = [stretch for term in self._approved for stretch in _stretches(keys, term)]
        for term in self._deprecated:
            for first, last in _stretches(keys, term):
                is_new = tokens[last - 1].end > len(before)
                has_content = any(not reading.traits & Trait.FUNCTION for reading in readings[first:last])
                is_cut_off = last - first < len(term)
                around = [(start, end) for start, end in approved if start <= first and last <= end]
                is_excused = any(is_cut_off or end - start > last - first for start, end in around)
                if is_new and has_content and not is_excused and not (is_cut_off and is_whole):
                    return True
        return False


def _stretches(keys: list[str], term: list[str]) -> list[tuple[int, int]]:
    """Where the term stands, whole or cut off by the end."""
    stretches = []
    for first in range(len(keys)):
        written = keys[first : first + len(term)]
        if written == term[: len(written)]:
            stretches.append((first, first + len(written)))
    return stretches
