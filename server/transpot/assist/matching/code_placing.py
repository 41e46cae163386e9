"""Gives a stored target the inline codes of a new source. Pairs of codes always nest."""

from collections.abc import Sequence
from itertools import product

from transpot.assist.matching.places_in_target import PlaceFinder
from transpot.index.memory import Memory
from transpot.text.codes import Code, CodedText, CodeKind


def have_the_same_codes(stored: CodedText, source: CodedText) -> bool:
    return [code[:3] for code in stored.tags()] == [code[:3] for code in source.tags()]


def carried(stored_source: CodedText, target: CodedText, source: CodedText) -> CodedText:
    """The target with each of its codes replaced by the new source's, or dropped if that has none for it."""
    counterparts = _counterparts(stored_source, source)
    codes = []
    for code in target.codes:
        if counterpart := counterparts.pop((code.number, code.kind), None):
            old, new = counterpart
            # A code that stood for a space leaves that to one which does not.
            keeps_width = old.end - old.start == new.end - new.start
            codes.append(new.at(code.start, code.end if keeps_width else code.start))
    return CodedText(target.text, _well_nested(codes))


def _counterparts(stored: CodedText, source: CodedText) -> dict[tuple[int, CodeKind], tuple[Code, Code]]:
    """By number and kind: a code of the stored source, and the new one's in its place."""
    olds, news = ([code for code in text.tags() if code.kind is not CodeKind.CLOSING] for text in (stored, source))
    numbers = {}
    if [code.kind for code in olds] == [code.kind for code in news]:
        numbers = {old.number: new.number for old, new in zip(olds, news, strict=True)}
    else:
        for old, new in product(olds, news):
            is_free = old.number not in numbers and new.number not in numbers.values()
            if is_free and old.kind is new.kind and _word_after(stored, old) == _word_after(source, new):
                numbers[old.number] = new.number
    by_number = {(code.number, code.kind): code for code in source.codes}
    return {
        (old.number, old.kind): (old, by_number[numbers[old.number], old.kind])
        for old in stored.codes
        if (numbers.get(old.number), old.kind) in by_number
    }


def _word_after(text: CodedText, code: Code) -> list[str]:
    return text.text[max(code.end, 0) :][:20].lower().split()[:1]


def _well_nested(codes: Sequence[Code]) -> tuple[Code, ...]:
    """Without the pairs that lack a half, or cross another."""
    sound = set()
    unclosed: list[int] = []
    for code in codes:
        if code.kind is CodeKind.OPENING:
            unclosed.append(code.number)
        elif code.kind is CodeKind.ALONE:
            sound.add(code.number)
        elif code.number in unclosed:
            del unclosed[unclosed.index(code.number) :]
            sound.add(code.number)
    return tuple(code for code in codes if code.number in sound)


def completed(memory: Memory, source: CodedText, target: CodedText) -> CodedText:
    """With the source's codes that it still lacks, each where the words beside it are translated."""
    present = {code.number for code in target.codes}
    missing = [code for code in source.codes if code.number not in present]
    if not missing:
        return target
    finder = PlaceFinder(memory, source.text, target.text)
    order = {(code.number, code.kind): place for place, code in enumerate(source.codes)}
    closings = {code.number: code for code in missing if code.kind is CodeKind.CLOSING}
    codes = list(target.codes)
    spaces = set()
    for code in missing:
        if code.kind is CodeKind.OPENING:
            closing = closings[code.number]
            start, end = _stretch(finder, code, closing, len(target.text))
            _insert_pair(codes, code.at(start, start), closing.at(end, end), order)
        elif code.kind is CodeKind.ALONE:
            placed, needs_a_space = _alone(finder, code, target.text)
            codes.insert(_slots(codes, placed, order)[0], placed)
            if needs_a_space:
                spaces.add(placed.start)
    # Each space goes after the codes that stand at its place.
    return CodedText(target.text, tuple(codes)).edited(((at, at), " ") for at in spaces)


def _stretch(finder: PlaceFinder, opening: Code, closing: Code, length: int) -> tuple[int, int]:
    """Where the bounds of segments are in doubt, the first takes all the text and the others are empty."""
    if not opening.is_mark:
        return finder.around(opening.end, closing.start)
    start, end = (length if at is None else at for at in (finder.sure(opening.end), finder.sure(closing.start)))
    return start, max(start, end)


def _alone(finder: PlaceFinder, code: Code, target: str) -> tuple[Code, bool]:
    """The code at its place in the target, and whether it lacks a space there."""
    start = finder.sure(code.start)
    end = finder.sure(code.end)
    if start is not None and end is not None:
        return code.at(start, end), False
    at, before, after = finder.beside(code.start, code.end)
    past_a_space = at + 1 if target[at : at + 1] == " " else at
    if code.end > code.start:
        # It stands for white space, and takes the place of some.
        return code.at(at - 1 if target[at - 1 : at] == " " else at, past_a_space), False
    if before and not after:
        return code.at(past_a_space, past_a_space), past_a_space > at
    return code.at(at, at), bool(after)


def _slots(codes: Sequence[Code], new: Code, order: dict[tuple[int, CodeKind], int]) -> list[int]:
    """Where in a list a code can go. The place that keeps the source's order comes first."""
    first = sum(code.start < new.start for code in codes)
    beside = [code for code in codes if code.start == new.start]
    best = first + sum(order[code.number, code.kind] < order[new.number, new.kind] for code in beside)
    return sorted(range(first, first + len(beside) + 1), key=lambda slot: abs(slot - best))


def _insert_pair(codes: list[Code], opening: Code, closing: Code, order: dict[tuple[int, CodeKind], int]) -> None:
    """If it would cross another pair, it encloses nothing."""
    for first, last in product(_slots(codes, opening, order), _slots(codes, closing, order)):
        inside = codes[first:last]
        if first <= last and len(_well_nested(inside)) == len(inside):
            codes[first:last] = [opening, *inside, closing]
            return
    first = _slots(codes, opening, order)[0]
    codes[first:first] = [opening, closing.at(opening.start, opening.end)]
