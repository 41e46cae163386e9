"""Completions that are a match of the whole source, or of the sentence whose turn has come."""

from collections.abc import Iterator
from functools import cached_property

from transpot.assist.matching.joined_matches import is_mended, space_after
from transpot.assist.matching.match import Matcher
from transpot.assist.matching.percentage import USEFUL
from transpot.results import Completion, Example, Match
from transpot.text.paragraph_parts import sentence_spans

_MATCHES = 2
# Of a longer prefix, the sentences are not counted.
_LONGEST_PREFIX = 20_000


class MatchOffers:
    """Serves one source."""

    def __init__(self, matcher: Matcher, source: str, language: str) -> None:
        """`language` is the target's."""
        self._matcher = matcher
        self._source = source
        self._language = language

    @cached_property
    def _wholes(self) -> list[Match]:
        """None has a deprecated term. Another plural form is offered only where it is the best."""
        allowed = [match for match in self._matcher.best(_MATCHES + 1, USEFUL) if not match.deprecated]
        return [match for match in allowed if match is allowed[0] or not match.other_form][:_MATCHES]

    def after(self, prefix: str) -> Iterator[Completion]:
        """Once it is begun, a match goes on being offered only if it needs no mending."""
        for match in self._wholes:
            yield from _offered(match, match.insertion, prefix, 0 if prefix.strip() else len(prefix))
        has_the_whole = any(match.score == 100 for match in self._wholes)
        if self._matcher.sentences and not has_the_whole and len(prefix) < _LONGEST_PREFIX:
            yield from self._sentence(prefix)

    def _sentence(self, prefix: str) -> Iterator[Completion]:
        # A capital opens a new sentence if the last one is finished.
        spans = sentence_spans(prefix + " X", self._language)
        start = min(spans[-1][0], len(prefix))
        number = self._number_after(prefix[:start].rstrip(), len(spans) - 1)
        part = self._matcher.part(number) if number < len(self._matcher.sentences) else None
        if part is None or part.deprecated:
            return
        first, last = part.span
        if prefix[:start].strip():
            gap = self._source[len(self._source[:first].rstrip()) : first]
            lead = "" if prefix[start - 1].isspace() else space_after(prefix[:start], gap)
        else:
            lead = self._source[:first]
        trail = "" if self._source[last:].strip() else self._source[last:]
        yield from _offered(part, lead + part.insertion + trail, prefix, start, len(lead))

    def _number_after(self, written: str, count: int) -> int:
        """The source sentence that follows `count` of the target's. One that was taken may have been two."""
        for number in range(max(count - 2, 0), min(count, len(self._matcher.sentences))):
            part = self._matcher.part(number)
            if part and written.endswith(part.insertion):
                return number + 1
        return count


def _offered(match: Match, text: str, prefix: str, start: int, lead: int = 0) -> Iterator[Completion]:
    """`text` goes at `start`, and has `lead` characters before the match's insertion."""
    typed = prefix[start:]
    codes = tuple(code.moved(lead) for code in match.codes)
    if not typed.strip():
        # White space that is typed already stands for the source's.
        skipped = len(text) - len(text.lstrip()) if prefix[-1:].isspace() and not codes else 0
    elif is_mended(match) and not codes and text.startswith(typed) and text.rstrip() != typed.rstrip():
        # The row starts with the word that is being typed.
        skipped = max(typed.rfind(" "), typed.rfind("\n")) + 1
        start += skipped
    else:
        return
    example = Example(match.source, match.target, (), (), match.file, match.line)
    origin = "repaired" if match.changed else "match"
    yield Completion(text[skipped:], start, origin, example, match, composed=match.origin == "joined", codes=codes)
