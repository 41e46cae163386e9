"""Numbers, placeholders and tags that differ between a source and its target."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from transpot.assist.checks.findings import Finding
from transpot.text.tokens import PLACEHOLDER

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
    own: Sequence[re.Match[str]], other: Sequence[re.Match[str]], key: Callable[[str], str]
) -> list[re.Match[str]]:
    spare = Counter(key(found[0]) for found in other)
    result = []
    for found in own:
        spare[key(found[0])] -= 1
        result += [found] * (spare[key(found[0])] < 0)
    return result


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda found: "\0" * len(found[0]), text)


def _odd_numbers(own: str, other: str) -> list[re.Match[str]]:
    """Those that the other text has nowhere, with its digits grouped in either way."""
    known = {_number(text) for whole in _NUMBER.findall(other) for text in (whole, *whole.split(), *whole.split(","))}
    return [
        found
        for found in _NUMBER.finditer(own)
        if _number(found[0]) not in known and not all(_number(piece) in known for piece in re.split("[ ,]", found[0]))
    ]


def findings(source: str, target: str, is_plural: bool) -> Iterator[Finding]:
    """A plural form may leave its number out."""
    texts = source, target
    tags = [
        [found for found in _TAG.finditer(text) if _ELEMENTS.match(found[0]) or f"</{found[0][1:]}" in text]
        for text in texts
    ]
    yield from _reported("tags", "tag", _odd(tags[0], tags[1], _tag), _odd(tags[1], tags[0], _tag))
    one, other = (list(_PLACEHOLDER.finditer(text)) for text in texts)
    missing, extra = _odd(one, other, _placeholder), _odd(other, one, _placeholder)
    if (
        not is_plural
        or (missing and extra)
        or any(not re.match("%.*[diun]$", found[0]) and found[0][0] == "%" for found in missing)
    ):
        yield from _reported("placeholders", "placeholder", missing, extra)
    source, target = (_blanked(_PLACEHOLDER, _blanked(_TAG, _blanked(_ADDRESS, text))) for text in texts)
    missing, extra = _odd_numbers(source, target), _odd_numbers(target, source)
    if not (missing and extra):
        missing, extra = (
            [n for n in some if len(digits := _number(n[0])) > 2 or int(digits) > _SMALL] for some in (missing, extra)
        )
    yield from _reported("numbers", "number", missing, extra)


def _reported(
    check: str, noun: str, missing: Sequence[re.Match[str]], extra: Sequence[re.Match[str]]
) -> Iterator[Finding]:
    if len(missing) == len(extra) == 1:
        wanted, found = missing[0][0], extra[0]
        # Separators in numbers depend on the language, and attributes may need translating.
        certain = wanted.isdecimal() if check == "numbers" else check == "placeholders"
        message = f"The source has the {noun} {wanted}; this has {found[0]}."
        yield Finding(check, message, wanted, found.span(), wanted if certain else None)
        return
    if missing:
        listed = ", ".join(dict.fromkeys(found[0] for found in missing))
        yield Finding(
            check,
            f"The source's {noun}{'s' * (len(missing) > 1)} {listed} {'are' if len(missing) > 1 else 'is'} missing.",
            listed,
        )
    if extra:
        listed = ", ".join(dict.fromkeys(found[0] for found in extra))
        yield Finding(
            check, f"The source does not have the {noun}{'s' * (len(extra) > 1)} {listed}.", listed, extra[0].span()
        )
