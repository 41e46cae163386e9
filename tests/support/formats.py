"""One row for each format that people translate in. `files/test_formats.py` runs all of them through the same tests."""

import json
from collections.abc import Callable
from dataclasses import dataclass

import srt
import yaml

from support import keyed, parsers, writers
from support.reading import folder_of
from transpot.documents.buffer import Buffer
from transpot.documents.document import Document
from transpot.text.languages import Languages


@dataclass(frozen=True)
class Row:
    # Takes pairs, and gives texts by file name. The translation comes last.
    files: Callable
    # A parser that is not ours. It takes the translation's text, and gives its targets.
    targets: Callable
    # Whether a key with no translation may be left out.
    is_keyed: bool = False

    def document(self, folder, pairs, line_end="\n"):
        files = {name: text.replace("\n", line_end) for name, text in self.files(pairs).items()}
        *_, (name, text) = files.items()
        return Document(folder_of(folder, files) / name, Buffer.of(text, "utf-16"), languages=Languages("en", "fr"))


def _bilingual(name):
    def files(pairs):
        text = writers.EDITABLE[name](pairs)
        return {name: text.replace('"Language', '"Content-Type: text/plain; charset=UTF-8\\n"\n"Language')}

    return Row(files, lambda text: parsers.BILINGUAL[name](text).values())


def _keyed(name):
    def files(pairs):
        sources = {f"key{number}": source for number, (source, _) in enumerate(pairs)}
        targets = {key: target for key, (_, target) in zip(sources, pairs, strict=True) if target is not None}
        return keyed.FORMATS[name].texts(sources, targets)

    return Row(files, lambda text: parsers.KEYED[name](text).values(), is_keyed=True)


def _listed(suffix, write, with_ids=True):
    """A file that is one long list, as go-i18n's are."""

    def files(pairs):
        sides = ([pair[side] for pair in pairs] for side in (0, 1))
        lists = (
            [{"id": f"key.{n}", "translation": text} for n, text in enumerate(side)] if with_ids else side
            for side in sides
        )
        return {language + suffix: write(items) for language, items in zip(("en", "fr"), lists, strict=True)}

    return Row(files, lambda text: [item["translation"] if with_ids else item for item in yaml.safe_load(text)])


def _json(items):
    return json.dumps(items, indent=2)


def _yaml(items):
    return "".join(f"- id: {item['id']}\n  translation: {keyed.quoted(item['translation'])}\n" for item in items)


def _subtitles(pairs):
    def cues(texts):
        times = (f"{n // 3600:02}:{n // 60 % 60:02}:{n % 60:02}" for n in range(len(pairs)))
        return "".join(f"1\n{at},000 --> {at},900\n{text}\n\n" for at, text in zip(times, texts, strict=True))

    return {"a.en.srt": cues(source for source, _ in pairs), "a.fr.srt": cues(target for _, target in pairs)}


FORMATS = {
    **{name: _bilingual(name) for name in writers.EDITABLE},
    **{name: _keyed(name) for name in keyed.FORMATS},
    "json list": _listed(".json", _json),
    "json array": _listed(".json", _json, with_ids=False),
    "yaml list": _listed(".yml", _yaml),
    "subtitles": Row(_subtitles, lambda text: [cue.content.strip() for cue in srt.parse(text)]),
}
