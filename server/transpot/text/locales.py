"""A locale is a language, a script and a region. `distance` alone decides which may stand in for which."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from babel.core import get_global

from transpot.text.languages import Languages, primary

# Android's, Windows', gettext's and the customary ones.
_PSEUDO = re.compile(r"(qps|xx|zz)(-.*)?|.*-(X[ABC]|ZZ|Pseudo|Quot|Boldquot)")
# CLDR takes plain pt for Brazil's. Projects take it for Portugal's.
_USUAL_REGIONS = {"pt": "PT"}


class Distance(IntEnum):
    SAME = 0
    # As fr and fr-FR, or zh-Hant and zh-TW.
    EQUIVALENT = 1
    # As fr or fr-FR for fr-CA.
    USUAL_REGION = 2
    OTHER_REGION = 3
    # Only for a code that implies no script of its own: zh-TW for plain zh.
    OTHER_SCRIPT = 4


@dataclass(frozen=True)
class _Locale:
    script: str
    # With any variant, such as Valencia.
    region: str
    has_usual_region: bool


def is_pseudo(code: str) -> bool:
    return _PSEUDO.fullmatch(code) is not None


def script_of(code: str) -> str:
    """As ISO 15924 names it. Empty where it is not known."""
    return _locale(code).script


def region_of(code: str) -> str:
    """The one that it names, or else the usual one. Empty where it is not known."""
    return _locale(code).region


def distance(wanted: str, code: str) -> Distance | None:
    """None if text in `code` never serves for `wanted`."""
    if code == wanted:
        return Distance.SAME
    if primary(code) != primary(wanted) or is_pseudo(code):
        return None
    asked = _locale(wanted)
    offered = _locale(code)
    if asked.script != offered.script:
        return None if "-" in wanted else Distance.OTHER_SCRIPT
    if asked.region == offered.region:
        return Distance.EQUIVALENT
    return Distance.USUAL_REGION if offered.has_usual_region else Distance.OTHER_REGION


def are_equivalent(one: str, other: str) -> bool:
    return distance(one, other) in (Distance.SAME, Distance.EQUIVALENT)


def best_match(wanted: str, other: str, codes: Iterable[str]) -> str | None:
    """The nearest code that may stand for `wanted`, and that is not exactly the `other` side."""
    distances = {code: distance(wanted, code) for code in codes if code == wanted or code != other}
    usable = [code for code in distances if distances[code] is not None]
    return min(usable, key=lambda code: (distances[code], len(code)), default=None)


def sides_among(wanted: Languages, codes: Iterable[str]) -> tuple[str | None, str | None]:
    """The codes that stand for the source and for the target."""
    codes = list(codes)
    source = best_match(wanted.source, wanted.target, codes)
    return source, best_match(wanted.target, wanted.source, [code for code in codes if code != source])


def too_far(wanted: str, codes: Iterable[str]) -> frozenset[str]:
    """The variants of a language that are left out, since one of `codes` is nearer to `wanted`."""
    distances = {code: distance(wanted, code) for code in codes if primary(code) == primary(wanted)}
    nearest = min((value for value in distances.values() if value is not None), default=Distance.SAME)
    farthest = max(nearest, Distance.EQUIVALENT)
    return frozenset(code for code, value in distances.items() if value is None or value > farthest)


@lru_cache(4096)
def _locale(code: str) -> _Locale:
    language = primary(code)
    subtags = code.split("-")[1:]
    script = next((subtag for subtag in subtags if subtag in _scripts()), "")
    others = [subtag for subtag in subtags if subtag != script]
    script = script or _likely(language, *others[:1])[1]
    usual_region = _USUAL_REGIONS.get(language) or _likely(language, script)[2]
    region = "-".join(others) or usual_region
    return _Locale(script, region, region == usual_region)


def _likely(language: str, subtag: str = "") -> list[str]:
    """The language, script and region that CLDR expects."""
    likely = get_global("likely_subtags")
    return str(likely.get(f"{language}_{subtag}") or likely.get(language) or "__").split("_")


@lru_cache(1)
def _scripts() -> frozenset[str]:
    return frozenset(locale.split("_")[1] for locale in get_global("likely_subtags").values())
