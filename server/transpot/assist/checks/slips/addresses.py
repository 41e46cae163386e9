"""A web or mail address of the source that the translation has lost or changed."""

import re
from collections.abc import Iterator

from rapidfuzz.distance import Indel

from transpot.assist.checks.findings import Finding, Literal, of_differences
from transpot.assist.checks.masking import MAIL_ADDRESS
from transpot.segment import Segment
from transpot.text.codes import Code
from transpot.text.languages import Languages, primary
from transpot.text.locales import region_of

_IN_AN_ADDRESS = r"[!#-&*-;=?-Z_a-z~]"
_ADDRESS = re.compile(
    rf"(?:(?:https?|ftp)://|(?<![\w/.])www\.)\w{_IN_AN_ADDRESS}{{0,2000}}(?<![.,;:!?*_])|{MAIL_ADDRESS}", re.A
)
# An example is often put in the reader's language.
_BEFORE_AN_EXAMPLE = re.compile(r"(?:\be\.?g\b|\bex\b|\bexamples?\b|\bsuch as|\blike)\W{0,6}$", re.I)
_MADE_UP = re.compile(r"example|domain|host|server|\b(?:your|my)")
# An address that is this much like the source's is a slip of the pen.
_ALIKE = 0.8


def findings(unit: Segment, languages: Languages) -> Iterator[Finding]:
    wanted = _addresses(unit.source, unit.codes[0])
    if not wanted:
        return
    present = _addresses(unit.target, unit.codes[1])
    missing = [
        address for address in wanted if not any(_serves(other.text, address.text, languages) for other in present)
    ]
    extra = [
        address for address in present if not any(_serves(address.text, other.text, languages) for other in wanted)
    ]
    if extra:
        missing = [address for address in missing if not _is_an_example(address, unit.source, extra)]
    if len(missing) == len(extra) == 1 and extra[0].span[1]:
        is_a_slip = Indel.normalized_similarity(missing[0].text, extra[0].text) >= _ALIKE
        yield from of_differences("addresses", "address", missing, extra, is_a_slip)
    else:
        for address in missing[:1]:
            yield Finding("addresses", f"The source's address {address.text} is missing or changed.", address.text)


def _addresses(text: str, codes: tuple[Code, ...]) -> list[Literal]:
    """Those in inline codes have no place in the text."""
    in_codes = [Literal(address, (0, 0)) for code in codes for address in _ADDRESS.findall(code.markup)]
    if "@" not in text and "://" not in text and "www." not in text:
        return in_codes
    return [*(Literal(address[0], address.span()) for address in _ADDRESS.finditer(text)), *in_codes]


def _is_an_example(address: Literal, source: str, others: list[Literal]) -> bool:
    """It is said to be one, or is all of a field's hint, or is one of a list of mail addresses.

    A real site whose name is slightly changed in `others` is a slip all the same.
    """
    site = _site(address.text)
    is_misspelled = any(_ALIKE <= Indel.normalized_similarity(site, _site(other.text)) < 1 for other in others)
    if is_misspelled and "@" not in site and not _MADE_UP.search(site):
        return False
    is_a_hint = address.text == source and "example" in source
    is_introduced = _BEFORE_AN_EXAMPLE.search(source[: address.span[0]][-20:]) is not None
    return is_a_hint or is_introduced or ("://" not in address.text and source.count("@") > 2)


def _serves(address: str, original: str, languages: Languages) -> bool:
    """A translation may link to the page in its own language, and may join an ending to an address."""
    if _normal(address) == _normal(original) or re.fullmatch(rf"{re.escape(original)}[-:][a-z]+", address):
        return True
    of_target = "|".join(filter(None, [primary(languages.target), region_of(languages.target).lower()]))
    if not re.search(rf"[/.=-](?:{of_target})(?![a-z])", address) or "@" in address:
        return False
    language = re.compile(
        rf"[?&](?:hl|lang|locale)=[\w-]+|(?:/|\.(?=..\.html))(?:{of_target}|{primary(languages.source)})(?:[-_]\w{{2,4}})?\b"
    )
    host, _, path = language.sub("", _bare(address)).partition("/")
    its_host, _, its_path = language.sub("", _bare(original)).partition("/")
    is_its_site = host == its_host or re.search(rf"(?:^|[.-])(?:{of_target})(?:\.|$)", host) is not None
    # An encyclopedia's titles are translated too.
    return is_its_site and (path.rstrip("/") == its_path.rstrip("/") or "wiki" in host)


def _normal(address: str) -> str:
    return re.sub("(?<=://)[^/]+", lambda host: host[0].lower(), address).rstrip("/")


def _bare(address: str) -> str:
    return address.partition("#")[0].rpartition("://")[2]


def _site(address: str) -> str:
    return _bare(address).partition("/")[0]
