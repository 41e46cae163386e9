"""What the authors and the statuses that CAT tools write say of a pair."""

import re

from transpot.segment import MACHINE_OUTPUT, OWN, Provenance

_DEPRECATED = re.compile(
    r"deprecat|forbid|supersed|obsol[eè]t|reject|rejet|banned|avoid|(not|n't).?(use|recommend|approved|allowed)"
    r"|prohib|proib|verbot|verbod|veraltet|abgelehnt|unzulässig|nicht (verwend|erlaubt)|interdit|déconseill|éviter"
    r"|vietat|zakaz|zabron|запре|устар|заборон|禁|弃用|廃止|非推奨|금지",
    re.I,
)


def is_deprecated(status: str) -> bool:
    return _DEPRECATED.search(status) is not None


def provenance_by(author: str) -> Provenance:
    """Trados and Wordfast name the program that made a pair as its author, until a person changes it."""
    return {"MT!": MACHINE_OUTPUT, "ALIGN!": Provenance.ALIGNED}.get(author.upper(), OWN)
