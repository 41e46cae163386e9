"""Plurals that a translation lacks. A language may need forms that the source does not have."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from transpot.files.formats.entries import Filling
from transpot.files.keyed.messages import MessageFile, split_form
from transpot.text import plurals

# An empty form "other", as Android, Apple, JSON and YAML have it.
_EMPTY_OTHER = re.compile(
    r"""(?P<head>\s*(?:<item quantity="|<key>|"(?:[^"\n]*[._])?|(?:[\w.-]*[._])?))other"""
    r"""(?P<tail>"></item>|</key>\s*<string></string>|(?P<json>")\s*: ?""|: "")"""
)


def with_whole_plurals(source: MessageFile, by_key: Mapping[str, Filling], language: str) -> dict[str, Filling]:
    """A plural is filled with all the forms that the language needs, or not at all."""
    keys_by_whole: dict[str, dict[str, str]] = defaultdict(dict)
    for message in source.messages:
        whole, form = split_form(message.key)
        if form in plurals.CATEGORIES:
            keys_by_whole[whole][form] = message.key
    kept = dict(by_key)
    for keys in keys_by_whole.values():
        is_whole = all(key in by_key for key in keys.values()) and keys.keys() >= set(plurals.categories(language))
        if is_a_plural(keys.values()) and not is_whole:
            for key in keys.values():
                kept.pop(key, None)
    return kept


def is_a_plural(keys: Iterable[str]) -> bool:
    """A key by itself may end in `_other` by chance."""
    forms = [key for key in keys if split_form(key)[1] in plurals.CATEGORIES]
    return len(forms) > 1 or any(key.endswith("]") for key in forms)


def with_all_forms(written: str, keys: Iterable[str], language: str) -> str:
    """The text of a new and empty plural of these keys, with the language's further forms before `other`."""
    present = {split_form(key)[1] for key in keys}
    lacking = [form for form in plurals.categories(language) if form not in present]

    def repeated(other: re.Match[str]) -> str:
        separator = "," if other["json"] else ""
        return "".join(other["head"] + form + other["tail"] + separator for form in lacking) + other[0]

    return _EMPTY_OTHER.sub(repeated, written)
