"""What a hover and a completion's documentation say."""

from collections.abc import Sequence
from dataclasses import replace

from transpot.frontends.excerpts import counted, remarks
from transpot.frontends.lsp.markup import Markup
from transpot.results import Completion, Example, Lookup, Match, Translation

_WIDTH = 90
TRANSLATIONS = 5
# Examples shown for the first translation, the second and the third.
_EXAMPLES = (2, 1, 1)
# A translation with less than this share of the first one's score is left out of a hover.
_NEGLIGIBLE = 0.02
# So is a doubtful one below this score: the pairs are shown with no claim about them.
_ABSURD = 0.12
_SUPPORT = 3


def hover(markup: Markup, result: Lookup, word: Lookup | None, provisional: bool) -> list[str]:
    """The top translations, then examples, then the single word's translations."""
    if not result.occurrences and not result.translations:
        parts = [_brief(markup, part) for part in result.parts]
        return [
            f"{markup.strong(result.query)} is not in the memory{', as far as it is indexed' * provisional}.",
            markup.lines(parts),
        ]
    shown = _worthwhile(result.translations)
    found = counted(result.occurrences, "occurrence") if result.occurrences else "not in the memory"
    heading = f"{markup.faint(result.query)} · {found}"
    lines = [_line(markup, translation) for translation in shown]
    unclaimed = [replace(e, target_spans=()) for translation in result.translations for e in translation.examples]
    attested = [translation for translation in shown if translation.examples]
    examples = [e for translation, most in zip(attested, _EXAMPLES, strict=False) for e in translation.examples[:most]]
    return [
        heading + ", counts from a sample" * result.sampled,
        markup.lines(
            lines
            or ["Translations come once the words are aligned." if provisional else "No translation could be spotted."]
        ),
        *(example(markup, one) for one in examples or (*result.unspotted, *unclaimed)[:2]),
        _brief(markup, word) if word and word.translations else "",
        markup.lines([_brief(markup, part) for part in result.parts if not (word and part.query == word.query)]),
    ]


def _line(markup: Markup, translation: Translation) -> str:
    text = markup.removed(translation.text) if translation.status == "deprecated" else markup.strong(translation.text)
    note = replace(translation, support=translation.support[:_SUPPORT]).explanation()
    return f"{text} {remarks(translation)}" + f" — {markup.sentence(note, (), _WIDTH)}" * bool(note)


def _worthwhile(translations: Sequence[Translation]) -> list[Translation]:
    """Other readings of a spot count only where the first is in doubt."""
    in_doubt = bool(translations) and translations[0].doubtful
    kept = [t for t in translations if t.origin != "memory" or t.status or t.count or in_doubt]
    best = {t.origin: t.score for t in reversed(kept)}
    return [
        t
        for t in kept
        if t.status or (t.score >= _NEGLIGIBLE * best[t.origin] and not (t.doubtful and t.score < _ABSURD))
    ][:TRANSLATIONS]


def _brief(markup: Markup, result: Lookup) -> str:
    translations = (f"{markup.text(t.text)} {remarks(t)}" for t in _worthwhile(result.translations)[:4])
    return f"{markup.faint(result.query)}: {', '.join(translations) or counted(result.occurrences, 'occurrence')}"


def example(markup: Markup, pair: Example) -> str:
    source, target = (
        markup.sentence(pair.source, pair.source_spans, _WIDTH),
        markup.sentence(pair.target, pair.target_spans, _WIDTH),
    )
    return markup.lines([*filter(None, [source]), f"{target} — {_place(markup, pair.file, pair.line)}"], quoted=True)


def _place(markup: Markup, file: str, line: int) -> str:
    short = "/".join(file.replace("\\", "/").split("/")[-2:])
    return markup.faint(f"{short}:{line}")


def completion(markup: Markup, item: Completion) -> list[str]:
    if item.match:
        return _match(markup, item.match)
    return [*filter(None, [markup.text(item.note), example(markup, item.example) if item.example else ""])]


def _match(markup: Markup, match: Match) -> list[str]:
    styles = {"same": markup.text, "added": markup.marked, "removed": markup.removed}
    diff = ""
    for change, before in zip(match.diff, (None, *match.diff), strict=False):
        text = change.text.lstrip()
        diff += " " * (text != change.text or (before is not None and before.kind == "removed")) + styles[change.kind](
            text
        )
    lines = [diff.strip(), f"{markup.text(match.target)} — {_place(markup, match.file, match.line)}"]
    return [f"{match.score}% match" + ", repaired" * bool(match.repaired), markup.lines(lines, quoted=True)]
