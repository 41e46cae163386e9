"""The key that a menu or a button marks in its text, where a translation has none or two."""

import re
from collections.abc import Iterator

from transpot.assist.checks import masking
from transpot.assist.checks.findings import Custom, Finding
from transpot.segment import Segment

# As Qt and Windows, GTK and WPF, and LibreOffice write it. Twice, a marker is text.
_MARKERS = re.compile(r"&&|__|~~|([&_~])(?=[^\W_])")
_WORD = re.compile(r"[\w&~/\\.=?-]+")
# A marker is at a word's start, or inside a word that is no name of a program's and no "R&D".
_MARKED_WORD = re.compile(
    r"(?:[^\W\d_]+-)?(?:[&_~][^\W\d_]+|[&_]\d|[^\W\d_]+[&~][^\W\d_]+|[^\W\d_]+_[^\W\d_]+)(?:[-/][^\W\d_]+)*[.?]*"
)
_LONGEST_LABEL = 100


def findings(unit: Segment) -> Iterator[Finding]:
    marker = _marker(unit.source)
    if marker is None:
        return
    present = [match for match in _MARKERS.finditer(masking.wording(unit.target)) if match[1] == marker]
    # A name with an underscore may have been set as code.
    if not present and marker not in unit.target.replace(marker * 2, ""):
        message = f"The source marks a key with {marker}, and this does not."
        yield Finding("accelerators", message, marker, custom=_WITHOUT_KEYS)
    elif len(present) > 1:
        span = present[1].start(), present[1].end() + 1
        yield Finding(
            "accelerators", f"This marks {len(present)} keys with {marker}, and the source one.", marker, span
        )


def _marker(source: str) -> str | None:
    if len(source) > _LONGEST_LABEL or not _MARKERS.search(source):
        return None
    text = masking.wording(source)
    markers = [match for match in _MARKERS.finditer(text) if match[1]]
    if len(markers) != 1:
        return None
    (marker,) = markers
    word = next(word for word in _WORD.finditer(text) if word.end() > marker.start())
    before, _, after = word[0].partition(marker[0])
    is_marked = _MARKED_WORD.fullmatch(word[0]) is not None and (
        not before or _is_one_word(before, after, marker[0], text)
    )
    is_emphasis = marker[0] == "_" and re.search(r"\w_(?!\w)", text) is not None
    return marker[0] if is_marked and not is_emphasis else None


def _is_one_word(before: str, after: str, marker: str, label: str) -> bool:
    """As "Pre_ferences" and "p&ath", and unlike "R&D", "drag&drop" and "user_name"."""
    if after[0].isupper() or before[0].isupper():
        return not after[0].isupper()
    shorter = min(len(before), len(after.rstrip(".?")))
    return shorter <= 3 if marker != "_" else label[0].isupper() and shorter <= 2 and after != "id"


_WITHOUT_KEYS = Custom("no keys", lambda unit: _marker(unit.source) is not None)
