"""A segment's text together with its inline codes: markup that a file holds beside the text, such as XLIFF's `<g>`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, TypeAlias

# A stretch of a text, and what takes its place.
Replacement: TypeAlias = tuple[tuple[int, int], str]


class CodeKind(IntEnum):
    ALONE = 0
    OPENING = 1
    CLOSING = 2


class Code(NamedTuple):
    """It has no width, unless it stands for white space and the text has a space in its place."""

    start: int
    end: int
    kind: CodeKind
    # The same for an opening and its closing, and for their counterparts in a translation.
    number: int
    # As the file writes it. The memory does not keep that.
    markup: str = ""
    # Whether it only says where a segment starts or ends.
    is_mark: bool = False

    def at(self, start: int, end: int) -> "Code":
        return self._replace(start=start, end=end)

    def moved(self, by: int) -> "Code":
        return self.at(self.start + by, self.end + by)


@dataclass(frozen=True, slots=True)
class CodedText:
    text: str
    # In the order of the text.
    codes: tuple[Code, ...] = ()

    def is_empty(self) -> bool:
        return not (self.text or self.codes)

    def tags(self) -> list[Code]:
        """The codes that are no marks of segments."""
        return [code for code in self.codes if not code.is_mark]

    def core(self) -> tuple[int, int]:
        """Where the content starts and ends, without the white space around it. A code that stands alone is content."""
        start, end = self._letters()
        alone = [code for code in self.codes if code.kind is CodeKind.ALONE]
        return min([start, *(code.start for code in alone)]), max([end, *(code.end for code in alone)])

    def _letters(self) -> tuple[int, int]:
        end = len(self.text.rstrip())
        return min(len(self.text) - len(self.text.lstrip()), end), end

    def stripped(self) -> "CodedText":
        """Without white space at its ends. A code that such space parts from the text gets offsets outside it."""
        start, end = self._letters()
        first, last = self.core()

        def moved(offset: int) -> int:
            return min(max(offset, first), last) - start

        return CodedText(
            self.text[start:end], tuple(code.at(moved(code.start), moved(code.end)) for code in self.codes)
        )

    def framed_as(self, source: "CodedText") -> "CodedText":
        """Undoes `stripped` for a translation, with the white space that its source has around it."""
        start, end = source._letters()
        first, last = source.core()
        lead = _padding(source.text[first:start], -min([0, *(code.start for code in self.codes)]))
        trail = _padding(
            source.text[end:last], max([len(self.text), *(code.end for code in self.codes)]) - len(self.text)
        )
        text = source.text[:first] + lead + self.text + trail
        originals = {(code.number, code.kind): code for code in source.codes}
        codes = []
        for code in (code.moved(first + len(lead)) for code in self.codes):
            # A tag that encloses the source's white space encloses the target's.
            original = originals[code.number, code.kind]
            if original.start < first == code.start:
                code = original
            elif original.start > last and code.start == len(text):
                code = original.moved(len(text) - last)
            codes.append(code)
        return CodedText(text + source.text[last:], tuple(codes))

    def part(self, start: int, end: int) -> "CodedText":
        """A stretch, with the codes in it. Half of a pair is left out."""
        inside = [code for code in self.codes if start <= code.start and code.end <= end]
        cut = {code.number for code in self.codes if code not in inside}
        kept = (code.moved(-start) for code in inside if code.number not in cut)
        return CodedText(self.text[start:end], tuple(kept))

    def edited(self, edits: Iterable[Replacement]) -> "CodedText":
        """With some stretches replaced, which do not overlap. Codes around or inside one stay around its new text."""
        text = self.text
        codes = self.codes
        for (start, end), new in sorted(edits, reverse=True):
            text = text[:start] + new + text[end:]
            codes = tuple(_after_edit(code, start, end, len(new)) for code in codes)
        return CodedText(text, codes)

    def written(self, escape: Callable[[str, str], str]) -> str:
        """`escape` takes a piece of the text, and what is written before it."""
        raw = ""
        at = 0
        for code in self.codes:
            raw += escape(self.text[at : code.start], raw) + code.markup
            at = max(at, code.end)
        return raw + escape(self.text[at:], raw)


def _padding(of_the_source: str, width: int) -> str:
    return of_the_source if len(of_the_source) == width else " " * width


def _after_edit(code: Code, start: int, end: int, length: int) -> Code:
    if code.end <= start:
        return code
    if code.start >= end:
        return code.moved(start + length - end)
    return code.at(start + length, start + length)
