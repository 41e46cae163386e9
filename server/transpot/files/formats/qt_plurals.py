"""The order of a message's `numerusform`s. Qt has rules of its own, which are not always CLDR's."""

from collections.abc import Callable
from functools import lru_cache

from transpot.text import plurals
from transpot.text.languages import primary

# Qt's forms are CLDR's, in the same order.
_AS_IN_CLDR = frozenset("ar be bs cs fr gd hr hy is lt pl pt ro ru sk sl sr uk".split())
# By languages: the form that a number takes. Any other language has a singular for 1, and a plural.
_RULES: dict[str, Callable[[int], int]] = {
    "bi bo dz fa fj gn hu id ja jv ko ms my na om su th tr tt vi yo za zh": lambda n: 0,
    "br ti tl wa": lambda n: int(n > 1),
    "dv ga gv ik iu mi sa se sm": lambda n: {1: 0, 2: 1}.get(n, 2),
    "cy": lambda n: {0: 0, 1: 1, 6: 3}.get(n, 2 if n <= 5 else 4),
    "lv": lambda n: 0 if n % 10 == 1 and n % 100 != 11 else 1 if n else 2,
    "mk": lambda n: {1: 0, 2: 1}.get(n % 10, 2),
    "mt": lambda n: 0 if n == 1 else 1 if n == 0 or 1 <= n % 100 <= 10 else 2 if 11 <= n % 100 <= 19 else 3,
}


@lru_cache(64)
def form_names(language: str, count: int = 0) -> tuple[str, ...]:
    """Names the forms in order, as CLDR does. A message with another `count` of forms than Qt's has CLDR's own."""
    if primary(language) in _AS_IN_CLDR:
        return plurals.categories(language)
    rules = (rule for languages, rule in _RULES.items() if primary(language) in languages.split())
    rule = next(rules, lambda n: int(n != 1))
    names = plurals.categories_by_form(language, rule)[: max(map(rule, plurals.NUMBERS)) + 1]
    return names if count in (0, len(names)) else plurals.categories(language)
