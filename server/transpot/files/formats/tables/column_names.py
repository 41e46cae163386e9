"""What the heading of a column says. The word lists are model-written."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from transpot.files.core.places import code_of
from transpot.text.languages import common, named, of_country, primary, region_named

# Languages are also looked for by their names in these.
WIDELY_SPOKEN = "de fr es it pt nl pl cs sv da nb fi hu ro tr ru uk el ar he zh ja ko vi th id".split()
_LONGEST = 60
_ABBREVIATIONS = {
    "engl": "en",
    "angl": "en",
    "англ": "en",
    "dt": "de",
    "frz": "fr",
    "span": "es",
    "ital": "it",
    "рус": "ru",
}
# By themselves these are other words, or languages' codes.
_PAIRS = ({"from": "source", "to": "target"}, {"sl": "source", "tl": "target"}, {"von": "source", "nach": "target"})


class Role(Enum):
    # Segments or terms, of either side.
    TEXT = auto()
    SOURCE = auto()
    TARGET = auto()
    SYNONYM = auto()
    # Forbidden terms, or a mark on the rows that have one.
    FORBIDDEN = auto()
    STATUS = auto()
    NOTE = auto()
    # Numbers, keys, word classes, dates and the like.
    OTHER = auto()


SIDES = (Role.TEXT, Role.SOURCE, Role.TARGET)
# The first that a heading holds counts: "source definition" is a note.
_WORDS = {
    Role.FORBIDDEN: r"forbid\w*|deprecated|banned|prohib\w*|proib\w*|avoid|(?:do not|don't|not to) use"
    r"|verbo[td]\w*|nicht verwenden|interdit\w*|à éviter|vietat\w*|zakaz\w*|запре\w*|禁用\w*|禁止\w*|使用禁止|금지\w*",
    Role.STATUS: r"status|state|statut|état|estado|stato|stav|статус|状态|狀態|ステータス|状態|상태",
    Role.NOTE: r"notes?|notas?|notiz\w*|[ck]om+ent\w*|d[eé]fini\w*|descri\w*|beschreibung|remar[kq]\w*|usage"
    r"|[ck]ontext\w*|(?:an|be)merkung\w*|hinweis\w*|opmerking\w*|uwagi|poznámk\w*|observa\w*|e[xj][ae]mpl\w*|beispiel\w*"
    r"|примечани\w*|комментари\w*|определение|备注|備註|注释|说明|定义|備考|説明|定義|コメント|비고|설명|정의",
    Role.OTHER: r"id|no|nr|n[°º]|№|#|num\w*|key|clé|clave|schlüssel|pos|part of speech|wortart|gender|genus|domain\w*"
    r"|subject|fachgebiet|[ck]at[eé]gor\w*|date|datum|fecha|aut[h]?or|auteur|client|kunde|case.?sensitive|序号|编号|番号|번호",
    Role.SYNONYM: r"s[yi]n[oó]n[yi]m\w*|varia[n]t\w*|alternati\w*|синоним\w*|同义词|同義語|동의어",
    Role.TARGET: r"target|tgt|translat\w*|msgstr|equivalent\w*|ziel\w*|übersetzung\w*|tradu[cçz]\w*|cible|destin[oa]\w*"
    r"|arrivo|vertaling|doel\w*|tłumaczenie|překlad|översättning|oversættelse|oversettelse|käännös|fordítás|çeviri|hedef"
    r"|перевод|переклад|μετάφραση|译文|譯文|翻译|翻譯|目标\w*|訳文|訳語|翻訳|번역\w*|الترجمة|תרגום",
    Role.SOURCE: r"source|src|ori[gj]\w*|oryginał|msgid|quell\w*|ausgangs\w*|fuente|fonte|partenza|bron(?:te\w+|taal)?"
    r"|kaynak|källa|lähde\w*|źródło|zdroj|исходн\w*|оригинал|источник|原文|源\w*|原語|원문|원어|المصدر|מקור",
    Role.TEXT: r"term[eo]?s?|t[eé]rmin[eo]?s?|begriff\w*|benennung\w*|te(?:x|ks)t[eo]?|segment|string|word|wort|mot"
    r"|термин|текст|术语|術語|用語|용어",
}
_PATTERNS = {role: re.compile(rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])") for role, words in _WORDS.items()}
_FILLERS = re.compile(r"\b(?:lang|language|langue|sprache|idioma|preferred|approved)\b|(?<![\w-])\d+$")


@dataclass(frozen=True)
class Heading:
    role: Role | None = None
    # What it may name, likeliest first: UK is Ukrainian or English, and ID is Indonesian if it is no number.
    languages: tuple[str, ...] = ()
    # Whether it holds nothing else.
    is_understood: bool = False


def spelled_out(row: Sequence[str]) -> list[str]:
    """With "source" and "target" for headings that mean so only beside each other."""
    names = [cell.strip().casefold() for cell in row]
    pair = next((pair for pair in _PAIRS if pair.keys() <= set(names)), {})
    return [pair.get(name, cell) for name, cell in zip(names, row, strict=True)]


def are_stand_ins(row: Sequence[str]) -> bool:
    """As A and B, or Column 1 and Column 2."""
    names = [cell.strip() for cell in row if cell.strip()]
    stems = {re.sub(r"\d$", "", name) for name in names}
    is_numbered = len(stems) == 1 and len(set(names)) == len(names) and not stems & {*names, ""}
    return is_numbered or all(re.fullmatch("[A-Z]", name) for name in names)


def heading_of(cell: str, spoken: Sequence[str]) -> Heading:
    """A language may be named in English, in itself, or in one of the `spoken` languages."""
    text = " ".join(cell.casefold().split()).replace("_", "-")
    if not text or len(text) > _LONGEST:
        return Heading()
    role = next((role for role, pattern in _PATTERNS.items() if pattern.search(text)), None)
    if languages := _languages(text, spoken):
        return Heading(role if _PATTERNS[Role.OTHER].fullmatch(text.rstrip(".")) else Role.TEXT, languages, True)
    for pattern in (*_PATTERNS.values(), _FILLERS):
        text = pattern.sub("", text)
    languages = _languages(text, spoken)
    return Heading(role or (Role.TEXT if languages else None), languages, bool(languages or (role and not _bare(text))))


def _bare(text: str) -> str:
    """Without the signs around it, such as MultiTerm's >>L<<."""
    return re.sub(r"^(?:>>l<<)?\W*|\W+$", "", text)


def _languages(text: str, spoken: Sequence[str]) -> tuple[str, ...]:
    outside, _, inside = map(_bare, text.replace("[", "(").replace("（", "(").replace("）", ")").partition("("))
    if not outside:
        return _readings(inside, spoken)
    readings = _readings(outside, spoken)
    if not (readings and inside):
        return readings
    stated = next(iter(_readings(inside, spoken)), None)
    if stated and primary(stated) == primary(readings[0]):
        return (stated,)
    # As in "Portuguese (Brazil)" and "Chinese (Traditional)".
    variant = named(f"{inside} {outside}") or common(f"{readings[0]}-{region_named(inside) or inside}")
    return (variant or readings[0],)


def _readings(name: str, spoken: Sequence[str]) -> tuple[str, ...]:
    if not name:
        return ()
    # Chinese calls a written language 英文, where CLDR has the spoken 英语.
    language = (
        _ABBREVIATIONS.get(name) or common(name) or named(name, spoken) or named(re.sub("文$", "语", name), spoken)
    )
    language = language or (code_of(name) if "-" in name else None)
    return tuple(code for code in (language, of_country(name)) if code)
