"""The rows that a typist was shown, and typed on past. Each time makes it less likely that a row is wanted."""

from collections import Counter
from collections.abc import Mapping, Sequence

from transpot.results import Completion

# What is left of a row's odds each time, since people also type on past a row that they want.
_LEFT = 0.15
_MOST_TIMES = 2
# A row this likely stays, however often it is passed over.
_STAYS = 0.7
# A text that grows by more was pasted, or is another.
_MOST_TYPED = 2


def discount(times: int, probability: float) -> float:
    return 1.0 if probability >= _STAYS else _LEFT ** min(times, _MOST_TIMES)


class TypingHistory:
    """Follows one target. Anything but typing on or taking a row makes it forget."""

    def __init__(self) -> None:
        self._prefix = ""
        # The targets that the rows shown at that prefix would give, with their places in the list, from 1.
        self._shown: dict[str, int] = {}
        self._times: Counter[str] = Counter()

    def passed_over(self, prefix: str) -> Mapping[str, int]:
        """Moves on to a prefix. By the target that a row would give: how often it was not taken."""
        if prefix == self._prefix:
            return self._times
        has_typed_on = prefix.startswith(self._prefix) and len(prefix) <= len(self._prefix) + _MOST_TYPED
        if has_typed_on or prefix in self._shown:
            # A row that takes as many keys to choose as to type says nothing.
            self._times.update(text for text, place in self._shown.items() if len(text) - len(self._prefix) > place)
        else:
            self._times.clear()
        self._times = Counter({text: times for text, times in self._times.items() if len(text) > len(prefix)})
        self._prefix = prefix
        self._shown = {}
        return self._times

    def show(self, completions: Sequence[Completion]) -> None:
        for place, completion in enumerate(completions, 1):
            self._shown.setdefault(self._prefix[: completion.start] + completion.text, place)
