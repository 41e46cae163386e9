"""A language's plural forms: their names, the numbers that each stands for, and those that a message needs."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from enum import Enum, auto
from functools import lru_cache

from babel import Locale

from transpot.text.languages import cldr_locale, primary

# As CLDR names and orders them.
CATEGORIES = ("zero", "one", "two", "few", "many", "other")
# Enough to meet each form of any language.
NUMBERS = range(200)
# In these a noun keeps its form after any number, so that one text may serve for all.
_UNCHANGED_AFTER_NUMBERS = frozenset("az bn br ckb cy eu fa fil hu hy ka kk ky mn ne tk tl tr tt ug uz".split())
# CLDR has these forms, and few translators need them.
_OPTIONAL = {"he": ("two",)}


class Reach(Enum):
    """The numbers that a form stands for."""

    ONE_NUMBER = auto()
    # As the French singular.
    ZERO_AND_ONE = auto()
    MANY_NUMBERS = auto()
    # Something else chooses it, such as a gender.
    NO_NUMBER = auto()


@lru_cache(64)
def _categories_by_number(language: str) -> tuple[str, ...]:
    return tuple(map((cldr_locale(language) or Locale("en")).plural_form, NUMBERS))


def categories(language: str) -> tuple[str, ...]:
    """Those that whole numbers take, in order. An unknown language has those of English."""
    used = set(_categories_by_number(language))
    return tuple(category for category in CATEGORIES if category in used)


def usual_forms(language: str) -> tuple[int, ...]:
    """By number: the place of its category among `categories`."""
    return tuple(map(categories(language).index, _categories_by_number(language)))


@lru_cache(64)
def all_categories(language: str, is_ordinal: bool = False) -> tuple[str, ...]:
    """Lists those that `Intl.PluralRules` gives to any whole number. French has `many` for a million."""
    locale = cldr_locale(language) or Locale("en")
    used = {"other", *map(locale.ordinal_form if is_ordinal else locale.plural_form, (*NUMBERS, 10**6))}
    return tuple(category for category in CATEGORIES if category in used)


def categories_by_form(language: str, form_of: Callable[[int], int]) -> tuple[str, ...]:
    """For a rule that gives each number a form's place: the category that most of each form's numbers have."""
    counts = [Counter[str]() for _ in CATEGORIES]
    for number, category in enumerate(_categories_by_number(language)):
        counts[form_of(number) % len(counts)][category] += 1
    return tuple(max(count, key=count.__getitem__, default="other") for count in counts)


def form_name(names: tuple[str, ...], place: int) -> str:
    return names[place] if place < len(names) else "other"


def is_a_selector(name: str) -> bool:
    """A category, or an exact number as ICU and Fluent write it."""
    return name in CATEGORIES or name.lstrip("=-").replace(".", "", 1).isdecimal()


def reach_of(numbers: Sequence[int]) -> Reach:
    if len(numbers) <= 1:
        return Reach.ONE_NUMBER
    return Reach.ZERO_AND_ONE if list(numbers) == [0, 1] else Reach.MANY_NUMBERS


def reach(language: str, selector: str, selectors: Collection[str]) -> Reach:
    """Of one of a message's forms. One whose name is unknown stands for no number, and so may omit it."""
    if selector in ("few", "many", "other", "plural"):
        return Reach.MANY_NUMBERS
    numbers = [number for number, category in enumerate(_categories_by_number(language)) if category == selector]
    taken = _exact_numbers(selectors) - _exact_numbers([selector]) if numbers else set()
    return reach_of([number for number in numbers if number not in taken])


def lacking(language: str, selectors: Collection[str]) -> tuple[str, ...]:
    """The categories that a message needs beside its own forms."""
    taken = _exact_numbers(selectors)
    wanted = {"other"}
    if _needs_its_forms(language):
        wanted |= {category for number, category in enumerate(_categories_by_number(language)) if number not in taken}
    wanted -= {*selectors, *_OPTIONAL.get(primary(language), ())}
    return tuple(category for category in CATEGORIES if category in wanted)


def is_picked(language: str, category: str) -> bool:
    """For any number, such as a million or a fraction."""
    locale = cldr_locale(language)
    return locale is not None and category in locale.plural_form.tags


def confused_numbers(language: str, form_by_number: Sequence[int]) -> tuple[int, int] | None:
    """Two everyday numbers that a rule gives one form, though the language tells them apart."""
    by_number = _categories_by_number(language)
    optional = _OPTIONAL.get(primary(language), ())
    numbers = [number for number in (1, 2, 5, 21, 22) if by_number[number] not in optional]
    pairs = ((one, other) for one in numbers for other in numbers if by_number[one] != by_number[other])
    confused = (pair for pair in pairs if form_by_number[pair[0]] == form_by_number[pair[1]])
    return next(confused, None) if _needs_its_forms(language) else None


def _needs_its_forms(language: str) -> bool:
    return cldr_locale(language) is not None and primary(language) not in _UNCHANGED_AFTER_NUMBERS


def _exact_numbers(selectors: Collection[str]) -> set[int]:
    """Rails, i18next and Apple take `zero` for 0 in any language."""
    exact = {
        int(selector.lstrip("=")) for selector in selectors if selector.lstrip("=").isdecimal() and len(selector) < 9
    }
    return exact | {0} if "zero" in selectors else exact
