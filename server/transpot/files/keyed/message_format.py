"""Apostrophes in a pattern of `java.text.MessageFormat`, where a single one quotes what follows."""

import re
from collections.abc import Iterator
from functools import lru_cache

from transpot.files.formats.escaping import Fault, Spans

# A text with such an argument goes through MessageFormat.
ARGUMENT = re.compile(r"\{\d+[,}]")
_CHOICE_SIGNS = re.compile(r"\{\d+\s*,\s*choice\s*,|[{}|]")
# Quoted braces that cannot be an argument.
_QUOTED_BRACES = r"'(?:\{(?!\d)|\})[^']*'"


class MessageFormat:
    """Serves the translations of one source."""

    def __init__(self, source: str) -> None:
        """`source` is as its file writes it. An argument that it quotes, as in `'{0}'`, stays quoted."""
        quoted = (re.escape(run[0]) for run in re.finditer(r"''|'(\{\d[^']*)'", source) if run[1])
        self._runs = "|".join([_QUOTED_BRACES, *quoted, "(?P<apostrophes>'+)"])
        self._source = source

    def escaped(self, text: str, before: str) -> str:
        """Repeats each apostrophe that is text. `before` is what precedes the text in its pattern."""
        whole = before + text

        def repeated(run: re.Match[str]) -> str:
            return run[0] * apostrophes_at(whole, len(before) + run.start()) if run["apostrophes"] else run[0]

        return re.sub(self._runs, repeated, text)

    def faults(self, written: str) -> Iterator[Fault]:
        """A source that has a single apostrophe itself may not be for MessageFormat at all."""
        if "'" in written and not any(self._too_few(self._source)):
            yield from self._too_few(written)

    def _too_few(self, written: str) -> Iterator[Fault]:
        for run in re.finditer(self._runs, written):
            needed = apostrophes_at(written, run.start())
            is_beside_a_quote = len(run[0]) > 1 and {"{", "}"} & {written[run.start() - 1], *written[run.end() :][:1]}
            if run["apostrophes"] and len(run[0]) % needed and not (is_beside_a_quote and needed == 2):
                fix = "'" * (len(run[0]) + -len(run[0]) % needed)
                message = f"MessageFormat drops a single apostrophe, and fills in nothing after it. Write {fix}."
                yield Fault(run.start(), message, run.end(), fix)


def apostrophes_at(pattern: str, offset: int) -> int:
    """Says how many stand for one. A branch of a choice that holds an argument is parsed twice, and needs four."""
    return 4 if "choice" in pattern and any(start <= offset < end for start, end in _reparsed(pattern)) else 2


@lru_cache(16)
def _reparsed(pattern: str) -> Spans:
    branches = []
    # By open brace: where the current branch of its choice starts, or -1 for a plain argument.
    starts: list[int] = []
    for sign in _CHOICE_SIGNS.finditer(pattern):
        if sign[0][0] == "{":
            starts.append(sign.end() if sign[0] != "{" else -1)
        elif starts:
            start = starts.pop()
            if start >= 0 and "{" in pattern[start : sign.start()]:
                branches.append((start, sign.start()))
            if sign[0] == "|":
                starts.append(sign.end() if start >= 0 else -1)
    return branches
