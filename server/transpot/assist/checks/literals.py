"""Numbers, placeholders and tags that differ between a source and its target."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from transpot.assist.checks.findings import Finding
from transpot.text.placeholders import PLACEHOLDER

_TAG = re.compile(r"</?[A-Za-z][\w:-]*(?:\s+[\w:-]+=[^<>]*)?\s?/?>")
_PLACEHOLDER = re.compile(rf"(?!<|\{{\w*\.\.+\}})(?<!\d)(?:{PLACEHOLDER})|%n\b")
_NUMBER = re.compile(r"\d+(?:[.,'’\u00a0\u202f\u2009 ]\d{3}(?!\d))*(?:[.,٫]\d+)*")
# A target may link to a page in its own language.
_ADDRESS = re.compile(r"\bhttps?://[^\s<>]+")
# Smaller numbers are often written as words, and months as numbers.
_SMALL = 12
# Outside these, a word in angle brackets is mostly text to translate.
_ELEMENTS = re.compile(r"</|.*(=|/>)|<(b|i|u|p|br|hr|em|li|ul|ol|a|code|span|strong|div)>", re.S)


def _number(text: str) -> str:
    return "".join(str(unicodedata.digit(c)) for c in text if c.isdecimal()).lstrip("0") or "0"


def _placeholder(text: str) -> str:
    """A target may number its placeholders, to change their order."""
    return re.sub(r"^%\d+\$", "%", text)


def _tag(text: str) -> str:
    return re.sub(r"\s.*|/?>$", "", text.lower(), flags=re.S)


def _odd(
    matches: Sequence[re.Match[str]], others: Sequence[re.Match[str]], key: Callable[[str], str]
) -> list[re.Match[str]]:
    """Those that are left once each of the others has cancelled one like it."""
    spare = Counter(key(other[0]) for other in others)
    odd = []
    for match in matches:
        if spare[key(match[0])]:
            spare[key(match[0])] -= 1
        else:
            odd.append(match)
    return odd


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda match: "\0" * len(match[0]), text)


def _odd_numbers(text: str, other: str) -> list[re.Match[str]]:
    """Those that the other text has nowhere, with its digits grouped in either way."""
    known = {_number(piece) for whole in _NUMBER.findall(other) for piece in (whole, *whole.split(), *whole.split(","))}

    def is_known(number: str) -> bool:
        return _number(number) in known or all(_number(piece) in known for piece in re.split("[ ,]", number))

    return [number for number in _NUMBER.finditer(text) if not is_known(number[0])]


def findings(source: str, target: str, is_plural: bool) -> Iterator[Finding]:
    yield from _tag_findings(source, target)
    yield from _placeholder_findings(source, target, is_plural)
    yield from _number_findings(source, target)


def _tag_findings(source: str, target: str) -> Iterator[Finding]:
    def tags(text: str) -> list[re.Match[str]]:
        return [tag for tag in _TAG.finditer(text) if _ELEMENTS.match(tag[0]) or f"</{tag[0][1:]}" in text]

    in_source = tags(source)
    in_target = tags(target)
    return _reported("tags", "tag", _odd(in_source, in_target, _tag), _odd(in_target, in_source, _tag))


def _placeholder_findings(source: str, target: str, is_plural: bool) -> Iterator[Finding]:
    """A plural form may leave its number out."""
    in_source = list(_PLACEHOLDER.finditer(source))
    in_target = list(_PLACEHOLDER.finditer(target))
    missing = _odd(in_source, in_target, _placeholder)
    extra = _odd(in_target, in_source, _placeholder)
    lacks_a_text = any(match[0][0] == "%" and not re.match("%.*[diun]$", match[0]) for match in missing)
    if not is_plural or (missing and extra) or lacks_a_text:
        yield from _reported("placeholders", "placeholder", missing, extra)


def _number_findings(source: str, target: str) -> Iterator[Finding]:
    for pattern in (_ADDRESS, _TAG, _PLACEHOLDER):
        source = _blanked(pattern, source)
        target = _blanked(pattern, target)
    missing = _odd_numbers(source, target)
    extra = _odd_numbers(target, source)
    if not (missing and extra):
        missing = [number for number in missing if not _is_small(number[0])]
        extra = [number for number in extra if not _is_small(number[0])]
    return _reported("numbers", "number", missing, extra)


def _is_small(number: str) -> bool:
    digits = _number(number)
    return len(digits) <= 2 and int(digits) <= _SMALL


def _reported(
    check: str, noun: str, missing: Sequence[re.Match[str]], extra: Sequence[re.Match[str]]
) -> Iterator[Finding]:
    if len(missing) == len(extra) == 1:
        wanted = missing[0][0]
        # Separators in numbers depend on the language, and attributes may need translating.
        certain = wanted.isdecimal() if check == "numbers" else check == "placeholders"
        message = f"The source has the {noun} {wanted}; this has {extra[0][0]}."
        yield Finding(check, message, wanted, extra[0].span(), wanted if certain else None)
        return
    if missing:
        listed = ", ".join(dict.fromkeys(match[0] for match in missing))
        subject = f"{noun}s {listed} are" if len(missing) > 1 else f"{noun} {listed} is"
        yield Finding(check, f"The source's {subject} missing.", listed)
    if extra:
        listed = ", ".join(dict.fromkeys(match[0] for match in extra))
        nouns = f"{noun}s" if len(extra) > 1 else noun
        yield Finding(check, f"The source does not have the {nouns} {listed}.", listed, extra[0].span())
