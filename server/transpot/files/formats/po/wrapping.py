"""Lays out a PO file's strings as gettext's own tools do, so that the next `msgmerge` changes nothing."""

import re
import unicodedata
from collections.abc import Iterator
from enum import Enum, auto
from itertools import islice, pairwise

import regex
from icu4py.breakers import LineBreaker

from transpot.files.formats.po.comments import flags_of
from transpot.text.characters import LINE_END, line_end_of
from transpot.text.edits import Edit

# Of 79 columns, the quotes take two.
_WIDTH = 77
_STRING = r'"(?:[^"\\\r\n]|\\.)*+"'
# A keyword and its strings. One with a fault is no match, and stays as it is.
_FIELD = re.compile(
    rf"^(msg(?:ctxt|id_plural|id|str(?:\[\d+\])?))[ \t]*({_STRING}(?:[ \t]*\r?\n[ \t]*{_STRING})*+)"
    r"[ \t]*(?=\r?$)(?!\r?\n[ \t]*(?![ \t#]|msg)\S)",
    re.M,
)
_MSGID = re.compile(r"^msgid\s", re.M)
_ESCAPE = re.compile(r"\\(?:[0-7]{1,3}|x[0-9a-fA-F]+|.)")
# Up to and with each \n.
_PORTION = re.compile(r"(?:[^\\]|\\[^n])*+\\n|.+")
_DIRECTIVE = re.compile(r"%(?:\d+\$|\([^)]*\))?[-+ #0']*[\d*]*(?:\.[\d*]+)?[hlLqjzt]*[A-Za-z%]")
_PRINTF_FLAGS = frozenset(f"{name}-format" for name in ("c", "objc", "python", "php", "perl", "javascript", "ruby"))
# Where the old rules differ from Unicode's.
_OLD_BREAKS = regex.compile(r"(?<=[\p{lb=IS}\p{lb=HY}])(?=[\p{lb=AL}\p{lb=HL}\p{lb=AI}])|(?<=\p{lb=SY})(?=\p{lb=NU})")
_OLD_JOINS = regex.compile(
    r"(?<=[\p{lb=PO}\p{lb=PR}]|\p{lb=QU} +)(?=\p{lb=OP})|(?<=[\p{lb=CP}\p{lb=CL}])(?=[\p{lb=PO}\p{lb=PR}])"
)
_SAMPLE_FIELDS = 200


class _Rules(Enum):
    """Of breaking lines. A file that shows no difference gets the first."""

    # As in gettext 0.21, which breaks `:func:` after each colon.
    OLD = auto()
    # As in gettext 0.25.
    NEW = auto()


def rewrapped(text: str, start: int, end: int) -> Iterator[Edit]:
    """For the messages in a stretch that starts and ends between messages."""
    line_end = line_end_of(text)
    rules = _rules_of(text)
    for field, flags in _fields(text, start, end):
        written = line_end.join(_lines(field, flags, rules))
        if written != field[0]:
            yield Edit(*field.span(), written)


def _rules_of(text: str) -> _Rules:
    """Those that the file keeps to more often."""
    wrapped = ((field, flags) for field, flags in _fields(text, 0, len(text)) if "\n" in field[0])
    sample = list(islice(wrapped, _SAMPLE_FIELDS))

    def kept(rules: _Rules) -> int:
        return sum(_lines(field, flags, rules) == LINE_END.split(field[0]) for field, flags in sample)

    return max(_Rules, key=kept)


def _fields(text: str, start: int, end: int) -> Iterator[tuple[re.Match[str], list[str]]]:
    """Each with the flags of its message."""
    flags: list[str] = []
    for field in _FIELD.finditer(text, start, end):
        if field[1] in ("msgctxt", "msgid") and (msgid := _MSGID.search(text, field.start())):
            flags = flags_of(text, msgid.start())
        yield field, flags


def _lines(field: re.Match[str], flags: list[str], rules: _Rules) -> list[str]:
    value = "".join(string[1:-1] for string in re.findall(_STRING, field[2]))
    first, *others = _strings(field[1], value, flags, rules)
    return [f'{field[1]} "{first}"', *(f'"{string}"' for string in others)]


def _strings(keyword: str, value: str, flags: list[str], rules: _Rules) -> list[str]:
    """What does not fit beside its keyword starts on the next line."""
    portions = _PORTION.findall(value) or [""]
    if "no-wrap" in flags:
        return portions if len(portions) == 1 else ["", *portions]
    has_directives = not _PRINTF_FLAGS.isdisjoint(flags)
    pieces = [_pieces(portion, has_directives, rules) for portion in portions]
    if len(pieces) == 1 and len(_filled(pieces[0], len(keyword) + 1)) == 1:
        return portions
    return ["", *(line for of_portion in pieces for line in _filled(of_portion, 0))]


def _filled(pieces: list[str], column: int) -> list[str]:
    lines = [""]
    for piece in pieces:
        width = sum(map(_width, piece))
        if lines[-1] and column + width > _WIDTH:
            lines.append("")
            column = 0
        lines[-1] += piece
        column += width
    return lines


def _pieces(portion: str, has_directives: bool, rules: _Rules) -> list[str]:
    """Between the places where a line may break (Unicode's UAX 14)."""
    units = [*_ESCAPE.finditer(portion), *(_DIRECTIVE.finditer(portion) if has_directives else ())]
    inside = {at for unit in units for at in range(unit.start() + 1, unit.end())}
    if portion.endswith("\\n"):
        inside.add(len(portion) - 2)
    cuts = [
        0,
        *sorted(_breaks(portion, rules) - inside - {len(portion) - len(portion.lstrip(" ")), len(portion)}),
        len(portion),
    ]
    return [portion[start:end] for start, end in pairwise(cuts)]


def _breaks(text: str, rules: _Rules) -> set[int]:
    breaks = set()
    at = 0
    for piece in LineBreaker(text.encode(errors="replace").decode(), "und@lb=strict"):
        at += len(piece)
        breaks.add(at)
    if rules is _Rules.OLD:
        breaks |= {place.start() for place in _OLD_BREAKS.finditer(text)}
        breaks -= {place.start() for place in _OLD_JOINS.finditer(text)}
    return breaks


def _width(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
