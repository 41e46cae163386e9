"""Collects what a reader has to say, so that one bad file cannot flood the user."""

from pathlib import Path

_MOST = 20


class CappedWarnings:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._more = 0
        self._messages: list[str] = []

    def __call__(self, message: str) -> None:
        if len(self._messages) < _MOST:
            self._messages.append(message)
        else:
            self._more += 1

    def messages(self) -> list[str]:
        if not self._more:
            return list(self._messages)
        return [*self._messages, f"{self._path}: {self._more:,} more warnings. `transpot read` lists them all."]
