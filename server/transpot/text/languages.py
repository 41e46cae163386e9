"""Language codes and names."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

from babel import Locale, UnknownLocaleError
from babel.core import get_global

from transpot.errors import TranspotError

UNKNOWN = "und"

_TAG = re.compile(r"[A-Za-z]{2,3}(?:[-_@][A-Za-z0-9]{1,8})*")
# Codes that CLDR would replace, but that translators keep.
_KEPT = frozenset({"no", "tl", "sh", "tw"})
_SAME = {"no": "nb", "fil": "tl"}
# How gettext and .NET name scripts.
_SCRIPTS = {"latin": "latn", "cyrillic": "cyrl", "chs": "hans", "cht": "hant"}
# Countries' codes that people write for their languages.
_COUNTRIES = {
    "br": "pt-BR",
    "cn": "zh-CN",
    "cz": "cs",
    "dk": "da",
    "gb": "en-GB",
    "gr": "el",
    "jp": "ja",
    "kr": "ko",
    "se": "sv",
    "tw": "zh-TW",
    "ua": "uk",
    "uk": "en-GB",
    "us": "en-US",
    "vn": "vi",
}
# Each language's name for itself. CLDR has them too, but loading all its locales takes over a second.
_OWN_NAMES = (
    "ar:العربية bg:български bn:বাংলা ca:català cs:čeština cy:cymraeg da:dansk de:deutsch el:ελληνικά es:español "
    "et:eesti eu:euskara fa:فارسی fi:suomi fr:français ga:gaeilge gl:galego he:עברית hi:हिन्दी hr:hrvatski hu:magyar "
    "hy:հայերեն is:íslenska it:italiano ja:日本語 ka:ქართული ko:한국어 lt:lietuvių lv:latviešu mk:македонски mt:malti "
    "nl:nederlands no:norsk pl:polski pt:português ro:română ru:русский sk:slovenčina sl:slovenščina sq:shqip "
    "sr:српски sr:srpski sv:svenska sw:kiswahili ta:தமிழ் th:ไทย th:ภาษาไทย tr:türkçe uk:українська ur:اردو "
    "zh:中文 zh-Hans:简体中文 zh-Hant:繁體中文"
)


@dataclass(frozen=True, slots=True)
class Languages:
    """A direction of translation, as two normalized BCP 47 codes."""

    source: str
    target: str

    def __str__(self) -> str:
        return f"{self.source} → {self.target}"

    def reversed(self) -> "Languages":
        return Languages(self.target, self.source)


@lru_cache(1_000)
def normalized(code: str) -> str | None:
    """`pt_br` gives `pt-BR`, `fra` gives `fr` and `sr@latin` gives `sr-Latn`. None if it has not a code's shape."""
    # Android writes pt-rBR and b+sr+Latn.
    code = re.sub("-r(?=[A-Z]{2}$)", "-", code.strip()).removeprefix("b+").replace("+", "-")
    if not _TAG.fullmatch(code):
        return None
    language, *rest = re.split("[-_@]", code.lower())
    if language not in _KEPT and language != UNKNOWN:
        language = str(get_global("language_aliases").get(language, language)).split("_")[0]
    rest = [_SCRIPTS.get(part, part) for part in rest]
    return "-".join([language, *(part.upper() if len(part) == 2 else part.title() for part in rest)])


def primary(code: str) -> str:
    language = code.partition("-")[0]
    return _SAME.get(language, language)


def known(code: str) -> str | None:
    """The normalized code, if it names a real language."""
    tag = normalized(code)
    if tag is None:
        return None
    language = tag.partition("-")[0]
    return tag if language in _names("en").values() or language in get_global("likely_subtags") else None


def common(code: str) -> str | None:
    """As `known`, for guesses from file names and headings: the language must have a two-letter code."""
    tag = known(code)
    shaped = tag and re.fullmatch(r"[a-z]{2}(-(Hans|Hant|Latn|Cyrl|Arab))?(-([A-Z]{2}|\d{3}))?", tag)
    return tag if shaped and tag and tag[:2] in _names("en").values() else None


def named(name: str, spoken: Iterable[str] = ()) -> str | None:
    """The language with this name in English, in itself, or in one of the `spoken` languages."""
    name = name.strip().casefold()
    tables = (_own_names(), *(_names(primary(code)) for code in ("en", *spoken)))
    return next((table[name] for table in tables if name in table), None)


def of_country(code: str) -> str | None:
    """The language that is meant by a country's code, such as `cn` or `jp`."""
    return _COUNTRIES.get(code.lower())


def region_named(name: str) -> str | None:
    """The code of the country with this name in English."""
    return next((code for code, known_as in Locale("en").territories.items() if known_as.casefold() == name), None)


def english_name(code: str) -> str:
    return str(Locale("en").languages.get(primary(code), code))


def checked(code: str, setting: str) -> str:
    """The normalized form of a code that the user gave."""
    tag = known(code)
    # ISO 639-3 has thousands of codes that CLDR lacks, and xx is the customary code of a pseudo-language.
    shape = normalized(code)
    if tag is None and shape and re.match(r"([a-z]{3}|xx)(-|$)", shape):
        tag = shape
    if tag is None:
        guess = named(code)
        remedy = f"Write '{guess}'." if guess else "Give a BCP 47 code such as fr, pt-BR or zh-Hant."
        raise TranspotError(f"{setting}: '{code}' is not a known language code. {remedy}")
    return tag


@lru_cache(64)
def cldr_locale(code: str) -> Locale | None:
    """Gives what CLDR knows of a code's language, if anything."""
    try:
        return Locale(primary(code))
    except (UnknownLocaleError, ValueError):
        return None


@cache
def _own_names() -> dict[str, str]:
    return {name: code for code, _, name in (entry.partition(":") for entry in _OWN_NAMES.split())}


@cache
def _names(language: str) -> dict[str, str]:
    locale = cldr_locale(language)
    names = locale.languages if locale else {}
    return {name.casefold(): code.replace("_", "-") for code, name in names.items() if code not in (UNKNOWN, "mul")}
