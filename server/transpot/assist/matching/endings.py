"""The sign that closes a label or a sentence, where a new source has another than the stored one."""

import re
from collections import Counter
from collections.abc import Sequence

from transpot.assist.matching.differences import Word
from transpot.index.memory import Memory
from transpot.text.codes import Replacement

# A question or an exclamation may be worded otherwise, so those are not among them.
_SIGNS = (".", ":", "...", "…", "。", "：")
_ENDING = re.compile(r"[ \u00a0\u202f]?(?:\.{1,3}|…{1,2}|[:：。।۔])\Z|\Z")
# So many stored sources with an ending show how the target language writes it.
_SAMPLED = 30


def _ending(words: Sequence[Word]) -> str:
    return words[-1].text if len(words) > 1 and words[-1].text in _SIGNS else ""


def without(words: list[Word]) -> list[Word]:
    return words[:-1] if _ending(words) else words


def swap(memory: Memory, old: list[Word], new: list[Word], target: str) -> Replacement | None:
    """None if the two end alike, or either ends with some other sign."""
    last_words = [word.text for words in (old, new) for word in without(words)[-1:]]
    if _ending(old) == _ending(new) or any(word in "?!？！,;" for word in last_words):
        return None
    return _ending_of(target).span(), _usual(memory, _ending(new))


def _ending_of(text: str) -> re.Match[str]:
    ending = _ENDING.search(text, max(len(text) - 4, 0))
    assert ending
    return ending


def _usual(memory: Memory, sign: str) -> str:
    """As the memory's targets have it: French with a space before a colon, Chinese with wide signs."""
    if not sign:
        return ""
    shard = memory.main
    side = shard.source
    suffixes = side.search([side.keys.find(memory.source.read(sign).key), 0])
    targets = shard.target.texts(side.pairs_at(side.sample(suffixes, _SAMPLED)))
    endings = Counter(filter(None, (_ending_of(target)[0] for target in targets)))
    return max(endings, key=endings.__getitem__, default=sign)
