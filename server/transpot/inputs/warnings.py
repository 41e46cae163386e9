"""Collects what readers have to say, so that one bad file cannot flood the user."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

_MOST_FOR_A_FILE = 20


class Warnings:
    def __init__(self) -> None:
        self._messages: dict[Path, list[str]] = {}
        self._counts: Counter[Path] = Counter()

    def about(self, path: Path) -> Callable[[str], None]:
        def warn(message: str) -> None:
            self._counts[path] += 1
            if self._counts[path] <= _MOST_FOR_A_FILE:
                self._messages.setdefault(path, []).append(message)

        return warn

    def all(self) -> list[str]:
        result = []
        for path, messages in self._messages.items():
            more = self._counts[path] - len(messages)
            result += messages + [f"{path}: {more:,} more warnings. `transpot read` lists them all."] * bool(more)
        return result
