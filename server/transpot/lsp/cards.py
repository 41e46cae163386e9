"""What a hover and a completion's documentation say."""

from collections.abc import Sequence

from transpot.excerpts import counted, remarks
from transpot.lsp.markup import Markup
from transpot.results import Completion, Example, Lookup, Match, Translation

_WIDTH = 90
TRANSLATIONS = 5
# Examples shown for the first translation, the second and the third.
_EXAMPLES = (2, 1, 1)
# A translation with less than this share of the first one's score is left out of a hover.
_NEGLIGIBLE = 0.02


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
    attested = [translation for translation in shown if translation.examples]
    examples = [e for translation, most in zip(attested, _EXAMPLES, strict=False) for e in translation.examples[:most]]
    return [
        heading + ", counts from a sample" * result.sampled,
        markup.lines(
            lines
            or ["Translations come once the words are aligned." if provisional else "No translation could be spotted."]
        ),
        *(example(markup, one) for one in examples or result.unspotted),
        _brief(markup, word) if word and word.translations else "",
    ]


def _line(markup: Markup, translation: Translation) -> str:
    text = markup.removed(translation.text) if translation.status == "deprecated" else markup.strong(translation.text)
    note = f" — {markup.sentence(translation.note, (), _WIDTH)}" if translation.note else ""
    return f"{text} {remarks(translation)}{note}"


def _worthwhile(translations: Sequence[Translation]) -> list[Translation]:
    return [t for t in translations[:TRANSLATIONS] if t.status or t.score >= _NEGLIGIBLE * translations[0].score]


def _brief(markup: Markup, result: Lookup) -> str:
    translations = (f"{markup.text(t.text)} {remarks(t)}" for t in _worthwhile(result.translations)[:4])
    return f"{markup.faint(result.query)}: {', '.join(translations) or counted(result.occurrences, 'occurrence')}"


def example(markup: Markup, pair: Example) -> str:
    source, target = (
        markup.sentence(pair.source, pair.source_spans, _WIDTH),
        markup.sentence(pair.target, pair.target_spans, _WIDTH),
    )
    return markup.lines([source, f"{target} — {_place(markup, pair.file, pair.line)}"], quoted=True)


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
