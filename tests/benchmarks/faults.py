"""Ways to spoil a sound translation. They share no pattern with the checks.

Each takes a `Segment` and gives the replacements to make in its target: none, if it cannot be spoiled in that way.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

_PRINTF = r"(?<![%\w])%(?:\d\$|\(\w+\))?'?l{0,2}[sd@](?![A-Za-z])"
_PLACEHOLDER = re.compile(rf"{_PRINTF}|%?\{{\{{? ?\$?\w+ ?\}}\}}?|%\w+%|(?<!\w)%[1-9](?![\d$])|\$[A-Za-z_]+\$")
_PAIR_OF_TAGS = re.compile(r"(<(\w+)[^<>]*>)[^<>]+(</\2>)")
_ADDRESS = re.compile(r"https?://[\w.-]+\.(\w+)")
_ACCELERATOR = re.compile(r"(?:^|(?<= ))[&_](?=[A-Z][a-z]+(?: |$))")
_WORD = re.compile(r"(?<= )[^\W\d_]{3,}(?= )")
_NUMBER = re.compile(r"(?<= )\d{2,4}(?= )")


@dataclass(frozen=True)
class Fault:
    # The check that is meant for it.
    check: str
    spoil: Callable


def _shared(pattern, unit):
    """The target's matches that each side has once."""
    return [one for one in pattern.finditer(unit.target) if unit.source.count(one[0]) == unit.target.count(one[0]) == 1]


def _placeholders(unit):
    """A form for one number may go without it. Running text has no placeholders."""
    variant = unit.constraints.variant
    is_free = variant is not None and variant.reach.name == "ONE_NUMBER"
    return [] if is_free or _is_prose(unit) or "{" in _PLACEHOLDER.sub("", unit.target) else _shared(_PLACEHOLDER, unit)


def _is_prose(unit):
    return unit.constraints.platform.name == "NONE"


def _words(unit):
    """Of a text of plain words."""
    return [] if re.search(r"[<{`\[]", unit.target) or unit.source == unit.target else list(_WORD.finditer(unit.target))


def placeholder_lost(unit):
    return [(one.span(), "") for one in _placeholders(unit)[-1:] if one[0] != unit.target]


def placeholder_renamed(unit):
    named = (one for one in _placeholders(unit) if re.search("[A-Za-z]{3}", one[0]))
    return [(one.span(), re.sub("[A-Za-z]{3}", r"x\g<0>", one[0], count=1)) for one in named][:1]


def placeholder_of_another_type(unit):
    texts = (one for one in _placeholders(unit) if re.fullmatch(_PRINTF, one[0]) and one[0][-1] in "s@")
    return [(one.span(), one[0][:-1] + "d") for one in texts][:1]


def placeholder_added(unit):
    bare = [one for one in _placeholders(unit) if one[0] in ("%s", "%d", "%@")]
    return [((one.end(), one.end()), " " + one[0]) for one in bare[:1]]


def placeholders_swapped(unit):
    bare = [one for one in _placeholders(unit) if re.fullmatch("%'?l{0,2}[sd@]", one[0])]
    if len(bare) != 2 or bare[0][0][-1] == bare[1][0][-1]:
        return []
    return [(bare[0].span(), bare[1][0]), (bare[1].span(), bare[0][0])]


def placeholder_number_repeated(unit):
    numbered = [one for one in _placeholders(unit) if re.fullmatch(r"%\d\$.*|%\d|\{\d\}", one[0])]
    return [(numbered[1].span(), numbered[0][0])] if len(numbered) > 1 else []


def brace_left_open(unit):
    return [(one.span(), one[0][:-1]) for one in _placeholders(unit) if one[0].endswith("}")][:1]


def plural_form_emptied(unit):
    variant = unit.constraints.variant
    is_general = variant is not None and variant.reach.name == "MANY_NUMBERS" and not variant.is_first
    return [((0, len(unit.target)), "")] if is_general and not any(unit.codes) else []


def _tag_pairs(unit):
    pairs = _PAIR_OF_TAGS.finditer(unit.target) if "`" not in unit.target else ()
    return [pair for pair in pairs if pair[3] in unit.source]


def tags_lost(unit):
    return [(pair.span(group), "") for pair in _tag_pairs(unit)[:1] for group in (1, 3)]


def tag_left_open(unit):
    return [(pair.span(3), "") for pair in _tag_pairs(unit)[:1]]


def tags_reversed(unit):
    return [edit for pair in _tag_pairs(unit)[:1] for edit in ((pair.span(1), pair[3]), (pair.span(3), pair[1]))]


def tags_crossed(unit):
    pairs = _tag_pairs(unit)
    if len(pairs) < 2 or pairs[0][2] == pairs[1][2]:
        return []
    return [(pairs[0].span(3), ""), ((pairs[1].end(1), pairs[1].end(1)), pairs[0][3])]


def line_end_added(unit):
    end = len(unit.target)
    return [] if _is_prose(unit) or any(map(any, unit.margins)) else [((end, end), "\n")]


def line_end_lost(unit):
    end = len(unit.target)
    return [((end, end + 1), "")] if unit.margins[0][1] == unit.margins[1][1] == "\n" else []


def final_sign_lost(unit):
    end = len(unit.target)
    has_a_sign = unit.source[-1] in ".?:" and re.search(r"\w\w[.?:。？：]$", unit.target) and not _is_prose(unit)
    return [((end - 1, end), "")] if has_a_sign else []


def final_sign_added(unit):
    end = len(unit.target)
    is_bare = unit.source[-1].isalpha() and unit.target[-1].isalpha() and unit.source != unit.target
    return [((end, end), ".")] if is_bare and not _is_prose(unit) else []


def space_doubled(unit):
    return [(word.span(), word[0] + " ") for word in _words(unit)[:1]]


def space_before_a_comma(unit):
    return [(comma.span(), " ,") for comma in re.finditer(r"(?<=\w\w),(?= )", unit.target)][:1] if _words(unit) else []


def word_doubled(unit):
    return [(word.span(), f"{word[0]} {word[0]}") for word in _words(unit)[:1]]


def source_copied(unit):
    has_words = re.search("[a-z]{3}", _PLACEHOLDER.sub("", unit.source)) and not unit.has_a_key_for_a_source()
    is_translated = unit.source.casefold() != unit.target.casefold() and not any(unit.codes)
    return [((0, len(unit.target)), unit.source)] if has_words and is_translated else []


def address_changed(unit):
    return [(one.span(1), one[1][::-1]) for one in _shared(_ADDRESS, unit)[:1]]


def _accelerators(unit):
    marker = _ACCELERATOR.search(unit.source)
    return list(re.finditer(marker[0], unit.target)) if marker and unit.target.count(marker[0]) == 1 else []


def accelerator_lost(unit):
    return [(one.span(), "") for one in _accelerators(unit)]


def accelerator_doubled(unit):
    words = list(re.finditer(r"(?<= )[^\W\d_]", unit.target))
    return [(word.span(), one[0] + word[0]) for one in _accelerators(unit) for word in words[-1:]]


def number_changed(unit):
    return [(one.span(), str(int(one[0]) + 7)) for one in _shared(_NUMBER, unit)[:1]]


def letters_swapped(unit):
    words = (
        word for word in _words(unit) if len(word[0]) > 5 and word[0][2] != word[0][3] and word[0] not in unit.source
    )
    return [((word.start() + 2, word.start() + 4), word[0][3] + word[0][2]) for word in words][:1]


_BY_CHECK = {
    "placeholders": [
        placeholder_lost,
        placeholder_renamed,
        placeholder_of_another_type,
        placeholder_added,
        placeholders_swapped,
        placeholder_number_repeated,
        brace_left_open,
    ],
    "plurals": [plural_form_emptied],
    "tags": [tags_lost, tag_left_open, tags_reversed, tags_crossed],
    "newlines": [line_end_added, line_end_lost],
    "numbers": [number_changed],
    "punctuation": [final_sign_lost, final_sign_added],
    "spacing": [space_doubled, space_before_a_comma],
    "repeats": [word_doubled],
    "unchanged": [source_copied],
    "addresses": [address_changed],
    "accelerators": [accelerator_lost, accelerator_doubled],
    "spelling": [letters_swapped],
}
FAULTS = [Fault(check, spoil) for check, ways in _BY_CHECK.items() for spoil in ways]
