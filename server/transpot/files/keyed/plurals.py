"""The forms of a plural in a keyed file: what each is for, and which ones a translation lacks."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from transpot.files.core.entries import Filling
from transpot.files.keyed.messages import split_form
from transpot.segment import Variant
from transpot.text import plurals
from transpot.text.languages import Languages
from transpot.text.plurals import Reach

# By the key of a whole message, then by form: the text.
_Forms: TypeAlias = dict[str, dict[str, str]]
# An empty form "other", as Android, Apple, JSON and YAML have it.
_EMPTY_OTHER = re.compile(
    r"""(?P<head>\s*(?:<item quantity="|<key>|"(?:[^"\n]*[._])?|(?:[\w.-]*[._])?))other"""
    r"""(?P<tail>"></item>|</key>\s*<string></string>|(?P<json>")\s*: ?""|: "")"""
)


def _by_message(texts: Iterable[tuple[str, str]]) -> _Forms:
    """A key with no form may be the singular of others, as in i18next. Its form is empty."""
    forms: _Forms = {}
    for key, text in texts:
        whole, form = split_form(key)
        if text.strip():
            forms.setdefault(whole, {})[form] = text
    return forms


class Variants:
    def __init__(
        self,
        sources: Iterable[tuple[str, str]],
        targets: Iterable[tuple[str, str]],
        languages: Languages,
        has_defaults: bool = False,
        needed_keys: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        """Each side is keys with their texts. With `has_defaults`, a message's last form serves when no other does.

        For `needed_keys`, see `joining.Rules`.
        """
        self._needed_keys = needed_keys or {}
        self._sources = _by_message(sources)
        targets = list(targets)
        self._targets = _by_message(targets)
        # By the key of a whole message: its forms that have no text.
        self._empty: dict[str, list[str]] = {}
        for whole, form in (split_form(key) for key, text in targets if not text.strip()):
            self._empty.setdefault(whole, []).append(form)
        self._language = languages.target
        self._source_language = languages.source
        self._has_defaults = has_defaults

    def of(self, key: str) -> Variant | None:
        whole, form = split_form(key)
        sources = self._sources.get(whole, {})
        forms = list(self._targets.get(whole, ()))
        if form not in forms or not sources:
            return None
        general = [sources[name] for name in ("other", "plural") if name in sources]
        variant = Variant(Reach.NO_NUMBER, (*sources.values(), *general), is_first=form == forms[0])
        if key.endswith("]"):
            has_numbers = any(plurals.is_a_selector(name) and name != "other" for name in (*sources, *forms))
            if has_numbers or list(sources) == ["other"]:
                return self._of_a_plural(variant, whole, form, forms)
            return variant if whole.startswith("-") else self._of_a_selection(variant, forms, list(sources))
        if general and "" in sources:
            # The old way of i18next: `key` and `key_plural`, or `key_0` and on.
            return replace(variant, reach=plurals.reach(self._language, "one" if form in ("", "0") else form, forms))
        is_plural = form and {"one", "other"} <= sources.keys()
        return self._of_a_plural(variant, whole, form, forms) if is_plural else None

    def _of_a_plural(self, variant: Variant, whole: str, form: str, forms: list[str]) -> Variant:
        empty = self._empty.get(whole, ())
        named = forms[:-1] if self._has_defaults and "other" not in empty else forms
        reach = plurals.reach(self._language, form, forms) if form in named else Reach.MANY_NUMBERS
        if not variant.is_first:
            return replace(variant, reach=reach)
        lacking = plurals.lacking(self._language, [*forms, "other"] if self._has_defaults else forms)
        if needed := self._needed_keys.get(f"{whole}_other"):
            lacking = tuple(name for _, name in map(split_form, needed) if name not in forms)
        elif list(self._sources[whole]) == ["other"] and "one" in plurals.categories(self._source_language):
            # The source does with one text, though its language has more forms.
            lacking = tuple(name for name in lacking if name == "other")
        # A form that may be absent still shows nothing if it is empty. Fluent refuses any that is.
        harmful = [name for name in empty if self._has_defaults or plurals.is_picked(self._language, name)]
        missing = tuple(dict.fromkeys([*lacking, *harmful]))
        unknown = tuple(name for name in named if name and not plurals.is_a_selector(name))
        return replace(variant, reach=reach, missing=missing, unknown=unknown)

    def _of_a_selection(self, variant: Variant, forms: list[str], source_forms: list[str]) -> Variant:
        """A language may tell apart more cases than the source does, but not lose some for others."""
        lost = tuple(name for name in source_forms[:-1] if name not in forms)
        unknown = tuple(name for name in forms[:-1] if name not in source_forms)
        return replace(variant, missing=lost, unknown=unknown) if variant.is_first and lost and unknown else variant


def i18next_keys(key: str, sources: Container[str], language: str) -> list[str]:
    """For the key of a source's `_other` form: the keys that its plural needs in a language. Otherwise none.

    i18next does not fall back on `_other`. For a form that is missing, it shows the source's text.
    """
    whole = key.removesuffix("_other")
    if whole == key or f"{whole}_one" not in sources:
        return []
    return [f"{whole}_{form}" for form in plurals.all_categories(language, whole.endswith("_ordinal"))]


def with_whole_plurals(
    fillings: Mapping[str, Filling], absent: Iterable[str], present: Iterable[str], language: str
) -> dict[str, Filling]:
    """Sifts the fillings for `absent` keys. A plural gets all the forms that the language needs, or none."""
    by_key = dict(fillings)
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
    return by_key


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
