"""Tags that are lost, added, unbalanced or crossed: those in a text, and the inline codes beside it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from transpot.assist.checks.breaks.branching import ICU_HEAD
from transpot.assist.checks.findings import Finding, Literal, of_differences
from transpot.segment import Segment
from transpot.text.codes import Code, CodeKind

_CHECK = "tags"
_TAG = re.compile(r"<(/?)([A-Za-z][\w:-]{0,60}|\d{1,2})(\s+[\w:@.-]+\s?=[^<>]{0,2000}?|\s?)(/?)>")
_ATTRIBUTE = re.compile(r"""([\w:@.-]+)\s?=\s?(?:"[^"]*"|'[^']*'|(?![“”„«‘])\S+)""")
# Outside these, a word in angle brackets that is never closed is mostly text to translate.
_ELEMENTS = frozenset("a b br code div em h1 h2 h3 h4 hr i li ol p small span strong sub sup tt u ul".split())
_NEVER_CLOSED = frozenset("br hr img input wbr".split())
# These lay a text out, and a translation may need more or fewer of them.
_LAYOUT = frozenset(["br", "wbr"])
# As Angular names its codes.
_HALF_OF_A_PAIR = re.compile(r"""\sid=["'](START|CLOSE)_([A-Z_]*[A-Z])""")


@dataclass(frozen=True)
class _Tag(Literal):
    name: str
    kind: CodeKind
    attributes: frozenset[str] = frozenset()

    def identity(self) -> tuple[str, bool]:
        return self.name, self.kind is CodeKind.CLOSING


def findings(unit: Segment) -> Iterator[Finding]:
    if "<" in unit.source or "<" in unit.target:
        yield from _of_text(unit.source, unit.target, _may_recur_freely(unit))
    if any(unit.codes):
        yield from _of_codes(unit)


def _may_recur_freely(unit: Segment) -> bool:
    """Each branch of a message has its own tags, and a tag that is quoted as code is only spoken of."""
    both = unit.source + unit.target
    return bool(ICU_HEAD.search(both)) or " | " in unit.source or "*[" in both or "`<" in unit.source


def _of_text(source: str, target: str, may_recur: bool) -> Iterator[Finding]:
    matches = [*_TAG.finditer(source), *_TAG.finditer(target)]
    names = _ELEMENTS | {match[2].lower() for match in matches if match[1] or match[4] or "=" in match[3]}
    wanted = _tags(source, names)
    present = _tags(target, names)
    missing = _odd(wanted, present, may_recur)
    extra = _odd(present, wanted, may_recur)
    is_sound = _misplaced(present) is None or _misplaced(wanted) is not None
    for finding in of_differences(_CHECK, "tag", missing, extra):
        yield replace(finding, is_mild=is_sound and not missing)
    if not missing and not extra:
        yield from _of_nesting(wanted, present)
        yield from _of_attributes(wanted, present)
    yield from _of_lost_breaks(wanted, present)


def _tags(text: str, names: frozenset[str]) -> list[_Tag]:
    tags = []
    for match in _TAG.finditer(text):
        name = match[2].lower()
        kind = CodeKind.CLOSING if match[1] else CodeKind.OPENING
        if match[4] or name in _NEVER_CLOSED:
            kind = CodeKind.ALONE
        if name in names:
            tags.append(_Tag(match[0], match.span(), name, kind, frozenset(_ATTRIBUTE.findall(match[3]))))
    return tags


def _odd(tags: Sequence[_Tag], others: Sequence[_Tag], may_recur: bool) -> list[_Tag]:
    """Those that are left once each of the others has cancelled one like it. With `may_recur`, one cancels all."""
    spare = Counter(other.identity() for other in others)
    odd = []
    for tag in (tag for tag in tags if tag.name not in _LAYOUT):
        if not spare[tag.identity()]:
            odd.append(tag)
        elif not may_recur:
            spare[tag.identity()] -= 1
    return odd


def _of_lost_breaks(wanted: Sequence[_Tag], present: Sequence[_Tag]) -> Iterator[Finding]:
    breaks = [tag for tag in wanted if tag.name == "br"]
    lost = breaks[sum(tag.name == "br" for tag in present) :]
    yield from (replace(finding, is_mild=True) for finding in of_differences(_CHECK, "tag", lost[:1], []))


def _misplaced(tags: Sequence[_Tag]) -> tuple[_Tag, str] | None:
    """The first tag that is out of place, and why."""
    opened: list[_Tag] = []
    for tag in tags:
        if tag.kind is CodeKind.OPENING:
            opened.append(tag)
        elif tag.kind is CodeKind.CLOSING:
            if all(other.name != tag.name for other in opened):
                return tag, f"{tag.text} closes nothing."
            if opened[-1].name != tag.name:
                return tag, f"{tag.text} crosses {opened[-1].text}, which must be closed first."
            opened.pop()
    return (opened[0], f"{opened[0].text} is never closed.") if opened else None


def _of_nesting(wanted: Sequence[_Tag], present: Sequence[_Tag]) -> Iterator[Finding]:
    """A tag that the source itself leaves open, or closes unopened, is left out."""
    balance = Counter[str]()
    for tag in wanted:
        balance[tag.name] += {CodeKind.OPENING: 1, CodeKind.CLOSING: -1}.get(tag.kind, 0)
    wanted, present = ([tag for tag in tags if not balance[tag.name]] for tags in (wanted, present))
    if not _misplaced(wanted) and (misplaced := _misplaced(present)):
        tag, message = misplaced
        yield Finding(_CHECK, message, f"nesting of {tag.text}", tag.span if tag.span[0] < tag.span[1] else None)


def _of_attributes(wanted: Sequence[_Tag], present: Sequence[_Tag]) -> Iterator[Finding]:
    """Their values may be translated."""
    kept = {(tag.name, attribute) for tag in present for attribute in tag.attributes}
    lost = ((tag, name) for tag in wanted for name in sorted(tag.attributes) if (tag.name, name) not in kept)
    for tag, attribute in lost:
        span = next(other.span for other in present if other.name == tag.name) if tag.name not in _LAYOUT else None
        message = f"The source's <{tag.name}> has the attribute {attribute}, which is missing or damaged."
        yield Finding(_CHECK, message, f"{tag.name} {attribute}", span, is_mild=attribute not in ("href", "src"))
        return


def _of_codes(unit: Segment) -> Iterator[Finding]:
    wanted, present = ([_as_tag(code) for code in codes] for codes in unit.codes)
    one, other = (Counter(tag.text for tag in tags) for tags in (wanted, present))
    if ICU_HEAD.search(unit.source):
        one, other = Counter(one.keys()), Counter(other.keys())
    if odd := ", ".join((one - other) + (other - one)):
        side = "one side" if one - other and other - one else "the source" if one - other else "the translation"
        yield Finding(_CHECK, f"Only {side} has the tag {odd}.", odd)
    else:
        yield from _of_nesting(_paired_as(wanted, wanted), _paired_as(present, wanted))


def _as_tag(code: Code) -> _Tag:
    """Tools add attributes of their own to a target's codes."""
    number = re.search(r"""\s(?:id|i|x)=["'][^"']*["']""", code.markup)
    text = re.split(r"[\s>]|/>", code.markup)[0] + (number[0] if number else "") + ">"
    if half := _HALF_OF_A_PAIR.search(code.markup):
        return _Tag(text, (0, 0), half[2], CodeKind.OPENING if half[1] == "START" else CodeKind.CLOSING)
    return _Tag(text, (0, 0), str(code.number), code.kind)


def _paired_as(tags: Sequence[_Tag], originals: Sequence[_Tag]) -> list[_Tag]:
    """With the source's pairs, which a target in the wrong order no longer shows. XML's own pairs cannot cross."""
    counts = Counter(original.text for original in originals)
    by_text = {original.text: original for original in originals if counts[original.text] == 1}
    return [
        tag if not tag.name.isdecimal() else by_text[tag.text]
        for tag in tags
        if tag.text in by_text or not tag.name.isdecimal()
    ]


def of_protected_text(unit: Segment) -> list[Finding]:
    """Finds the text that a source's tags protect from translation, and the target lacks."""
    lost = (text for text in unit.constraints.protected if text not in unit.target)
    return [
        Finding("tags", f"The source protects “{text}”, which must stay as it is.", text, is_mild=True) for text in lost
    ]
