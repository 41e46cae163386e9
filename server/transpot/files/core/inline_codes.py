"""Which of a segment's XML tags open and close one another, and which of a translation's tags are its source's."""

import re
from collections.abc import Callable, Sequence

from transpot.text.codes import Code, CodeKind

_NAME = re.compile(r"</?(?:\w+:)?([\w.-]*)")
# Elements that open or close a pair without being one in XML (TMX 1.4b, XLIFF 1.2 and 2).
_CLOSED_BY = {"bpt": "ept", "bx": "ex", "sc": "ec"}
_SEGMENT_MARK = re.compile(r"""\smtype\s*=\s*["']seg["']""")


def _name(markup: str) -> str:
    name = _NAME.match(markup)
    return name[1] if name else ""


def _first_attribute(markup: str, *names: str) -> str | None:
    tag = markup.partition(">")[0]
    values = (re.search(rf"""\s{name}\s*=\s*["']([^"']*)""", tag) for name in names if name in tag)
    return next((value[1] for value in values if value), None)


def _bond(markup: str) -> str | None:
    """What an opening and its closing have in common."""
    return _first_attribute(markup, "i", "rid", "startRef", "id")


def paired(tags: Sequence[tuple[int, int, str]]) -> tuple[Code, ...]:
    """The codes for each tag's start and end in the text, and its markup. Annotations are left out."""
    codes = [Code(start, end, CodeKind.ALONE, number, markup) for number, (start, end, markup) in enumerate(tags)]
    unclosed: list[Code] = []
    for code in tuple(codes):
        if opening := _opening_of(code.markup, unclosed):
            unclosed.remove(opening)
            codes[opening.number] = opening._replace(kind=CodeKind.OPENING)
            codes[code.number] = code._replace(kind=CodeKind.CLOSING, number=opening.number)
        elif _name(code.markup) in _CLOSED_BY or not ("</" in code.markup or code.markup.endswith("/>")):
            unclosed.append(code)
    marks = {code.number for code in codes if _SEGMENT_MARK.search(code.markup)}
    return tuple(
        code._replace(is_mark=True) if code.number in marks else code
        for code in codes
        if code.number in marks or _name(code.markup) != "mrk"
    )


def _opening_of(markup: str, unclosed: list[Code]) -> Code | None:
    name = _name(markup)
    if markup.startswith("</"):
        return next((code for code in reversed(unclosed) if _name(code.markup) == name), None)
    openings = [code for code in reversed(unclosed) if _CLOSED_BY.get(_name(code.markup)) == name]
    return next((code for code in openings if _bond(code.markup) == _bond(markup)), openings[0] if openings else None)


def _identity(markup: str) -> tuple[str, str | None]:
    """Tools add attributes of their own to a target's codes."""
    return _name(markup), _first_attribute(markup, "x", "id", "i")


def numbered_as(source: Sequence[Code], target: Sequence[Code]) -> tuple[Code, ...]:
    """The target's codes with the numbers of their counterparts. One that has none gets a negative number."""
    spare = [code for code in source if code.kind is not CodeKind.CLOSING]
    numbers: dict[int, int] = {}
    likenesses: tuple[Callable[[str], object], ...] = (str, _identity, _name)
    for likeness in likenesses:
        for code in target:
            if code.kind is CodeKind.CLOSING or code.number in numbers:
                continue
            alike = (other for other in spare if likeness(other.markup) == likeness(code.markup))
            if counterpart := next((other for other in alike if other.kind is code.kind), None):
                spare.remove(counterpart)
                numbers[code.number] = counterpart.number
    return tuple(code._replace(number=numbers.get(code.number, -1 - code.number)) for code in target)
