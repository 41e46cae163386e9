"""Plurals that a translation lacks. A language may need forms that the source does not have."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable

from transpot.files.formats.entries import Filling
from transpot.files.keyed.messages import split_form
from transpot.text import plurals

# An empty form "other", as Android, Apple, JSON and YAML have it.
_EMPTY_OTHER = re.compile(
    r"""(?P<head>\s*(?:<item quantity="|<key>|"(?:[^"\n]*[._])?|(?:[\w.-]*[._])?))other"""
    r"""(?P<tail>"></item>|</key>\s*<string></string>|(?P<json>")\s*: ?""|: "")"""
)


def i18next_keys(key: str, sources: Container[str], language: str) -> list[str]:
    """For the key of a source's `_other` form: the keys that its plural needs in a language. Otherwise none.

    i18next does not fall back on `_other`. For a form that is missing, it shows the source's text.
    """
    whole = key.removesuffix("_other")
    if whole == key or f"{whole}_one" not in sources:
        return []
    return [f"{whole}_{form}" for form in plurals.all_categories(language, whole.endswith("_ordinal"))]


def with_whole_plurals(
    fillings: Iterable[Filling], absent: Iterable[str], present: Iterable[str], language: str
) -> list[Filling]:
    """Of the fillings for `absent` keys. A plural gets all the forms that the language needs, or none."""
    by_key = {filling.entry.key: filling for filling in fillings}
    present = set(present)
    keys_by_whole: dict[str, dict[str, str]] = defaultdict(dict)
    for key in (*absent, *present):
        whole, form = split_form(key)
        if form in plurals.CATEGORIES:
            keys_by_whole[whole][form] = key
    for whole, keys in keys_by_whole.items():
        is_filled = all(key in by_key or key in present for key in keys.values())
        has_its_forms = whole.endswith("_ordinal") or keys.keys() >= set(plurals.categories(language))
        if is_a_plural(keys.values()) and not (is_filled and has_its_forms):
            for key in keys.values():
                by_key.pop(key, None)
    return list(by_key.values())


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
