"""The names that version 1 of `.transpot-ignore` has for findings on placeholders, tags and numbers.

Such a name was made from the literals that one side lacked, as the patterns here read them. A finding is silenced by
the name of any such list that holds one of its own literals.
"""

import re
from collections.abc import Iterator
from itertools import combinations

from transpot.assist.checks.findings import Finding, name_of
from transpot.segment import Segment

_LITERALS = {
    "placeholders": re.compile(
        r"(?!\{\w*\.\.+\})(?<!\d)(?:%(?:\(\w+\)|\d+\$)?[-+#0]?\d*(?:\.\d+)?(?:ll?|z|h)?[sdifuxXrgc@](?![a-z])|%\d+"
        r"|%[A-Z_]{3,}%?|\$?\{\{?[\w.:!]*\}\}?)|%n\b"
    ),
    "tags": re.compile(r"</?[A-Za-z][\w:-]*(?:\s+[\w:-]+=[^<>]*)?\s?/?>"),
    "numbers": re.compile(r"\d+(?:[.,'’\u00a0\u202f\u2009 ]\d{3}(?!\d))*(?:[.,٫]\d+)*"),
}
# Of a text with more literals, only the lists of all and of the finding's own are tried.
_MOST = 10


def first_names(unit: Segment, finding: Finding) -> Iterator[str]:
    pattern = _LITERALS.get(finding.check)
    if pattern is None:
        return
    concerned = set(pattern.findall(finding.message))
    for text in (unit.source, unit.target):
        literals = list(dict.fromkeys(pattern.findall(text)))
        sizes = range(1, len(literals) + 1) if len(literals) <= _MOST else [len(literals)]
        lists = [chosen for size in sizes for chosen in combinations(literals, size)]
        lists.append(tuple(literal for literal in literals if literal in concerned))
        for chosen in lists:
            if concerned.intersection(chosen) or not concerned:
                yield name_of(finding.check, unit.source, ", ".join(chosen))
