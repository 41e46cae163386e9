"""Names for a language's plural forms, so that formats which number them agree with those that name them."""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache

from babel import Locale, UnknownLocaleError

from transpot.text.languages import primary

# As CLDR names and orders them.
CATEGORIES = ("zero", "one", "two", "few", "many", "other")
# Enough to meet each form of any language.
_NUMBERS = range(200)


@lru_cache(64)
def _categories_by_number(language: str) -> tuple[str, ...]:
    try:
        rule = Locale(primary(language)).plural_form
    except (UnknownLocaleError, ValueError):
        rule = Locale("en").plural_form
    return tuple(map(rule, _NUMBERS))


def categories(language: str) -> tuple[str, ...]:
    """Those that whole numbers take, in order. An unknown language has those of English."""
    used = set(_categories_by_number(language))
    return tuple(category for category in CATEGORIES if category in used)


def categories_by_form(language: str, form_of: Callable[[int], int]) -> tuple[str, ...]:
    """For a rule that gives each number a form's place: the category that most of each form's numbers have."""
    counts = [Counter[str]() for _ in CATEGORIES]
    for number, category in enumerate(_categories_by_number(language)):
        counts[form_of(number) % len(counts)][category] += 1
    return tuple(max(count, key=count.__getitem__, default="other") for count in counts)


def form_name(names: tuple[str, ...], place: int) -> str:
    return names[place] if place < len(names) else "other"
