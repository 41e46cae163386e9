"""What the cells of a column look like."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from transpot.files.core.statuses import is_deprecated
from transpot.files.formats.tables.term_cells import GRAMMAR_LABEL
from transpot.text.languages import common


class Kind(Enum):
    EMPTY = auto()
    # Also dates and web addresses.
    NUMBER = auto()
    LANGUAGE_CODE = auto()
    KEY = auto()
    FLAG = auto()
    STATUS = auto()
    # A few values that come again and again, such as word classes or fields.
    LABEL = auto()
    TEXT = auto()


_MOSTLY = 0.8
_ENOUGH_ROWS = 6
_YES = r"true|yes|y|x|1|ja|oui|s[ií]|sim|wahr|vrai|да|是|はい|[✓✔✗✘×]"
_SHAPES = {
    Kind.FLAG: re.compile(rf"{_YES}|false|no|0|nein|non|não|falsch|faux|нет|否|いいえ", re.I),
    Kind.NUMBER: re.compile(r"[\W_]*\d[\W\d_TZ]*|https?://\S+"),
    Kind.KEY: re.compile(
        r"[A-Za-z]{0,8}[-_#]?\d[\w.-]*|[^\W_]++(?:[._]+[^\W_]++)+|[a-z]+[A-Z]\w*|[\da-f-]{32,36}", re.A
    ),
    Kind.LABEL: GRAMMAR_LABEL,
}
_APPROVED = re.compile(r"approv|prefer|admit|allow|standard|draft|bevorzugt|freigegeben|erlaubt|valid|ok$", re.I)


def is_yes(cell: str) -> bool:
    return re.fullmatch(_YES, cell.strip(), re.I) is not None


def kind_of(cells: Sequence[str]) -> Kind:
    values = [cell.strip()[:200] for cell in cells if cell.strip()]
    if not values:
        return Kind.EMPTY
    distinct = set(values)
    if all(map(common, distinct)) and (len(distinct) < len(values) or values[0].isupper()):
        return Kind.LANGUAGE_CODE
    if all(_APPROVED.match(value) or is_deprecated(value) for value in distinct):
        return Kind.STATUS
    for kind, shape in _SHAPES.items():
        if sum(shape.fullmatch(value) is not None for value in values) >= _MOSTLY * len(values):
            return kind
    is_repeated = len(distinct) == 1 < len(values) - 1 or (
        len(values) >= _ENOUGH_ROWS and 3 * len(distinct) <= len(values)
    )
    return Kind.LABEL if is_repeated else Kind.TEXT
