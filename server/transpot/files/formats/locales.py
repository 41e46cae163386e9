"""JSON locale twins: en.json and fr.json, app.en.json and app.fr.json, or en/app.json and fr/app.json."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from transpot.base.limits import XML_DEPTH
from transpot.files.formats import archives, decoding
from transpot.files.formats.interface import Declared, File, Pair
from transpot.files.formats.twins import Twins
from transpot.text.languages import common

_CODE = r"[A-Za-z]{2}(?:[-_][A-Za-z0-9]{2,4}){0,2}"
_IN_NAME = re.compile(rf"(|.*?[-_.])({_CODE})")
# Comments and trailing commas, which locale files often have, are borne.
_TOKENS = re.compile(r'("(?:[^"\\\n]++|\\.)*+")(\s*:)?|//.*|/\*(?s:.*?)(?:\*/|\Z)|([{}\[\],"])')
_ESCAPE = re.compile(r'\\(u[0-9a-fA-F]{4}|["\\/bfnrt])?')


def _text(quoted: str) -> str:
    mended = _ESCAPE.sub(lambda escape: escape[0] if escape[1] else "\\\\", quoted)
    return str(json.loads(mended, strict=False))


def _messages(file: File) -> dict[tuple[str, ...], tuple[str, int]]:
    """Each string and its line, by its keys. `a.b` is the same key as `b` inside `a`."""
    text = decoding.whole(file)
    messages: dict[tuple[str, ...], tuple[str, int]] = {}
    keys: list[str | int] = []
    line = 1
    counted = 0
    for token in _TOKENS.finditer(text):
        line += text.count("\n", counted, token.start())
        counted = token.start()
        quoted, colon, sign = token.groups()
        if sign in ("{", "["):
            keys.append("" if sign == "{" else 0)
            if len(keys) > XML_DEPTH:
                raise file.error(line, f"this is nested deeper than the limit of {XML_DEPTH} levels. Flatten it.")
        elif sign == '"':
            file.warn(line, 'this string has no closing quote, so it is skipped. Add a " at its end.')
        elif keys and sign in ("}", "]"):
            keys.pop()
        elif keys and sign and isinstance(keys[-1], int):
            keys[-1] += 1
        elif keys and colon:
            keys[-1] = _text(quoted)
        elif keys and quoted and not str(keys[0]).startswith(("@", "$")):
            messages[tuple(".".join(map(str, keys)).split("."))] = _text(quoted), line
    if keys:
        file.warn(line, "the file ends before its brackets close. It may have been cut off.")
    # Browser extensions wrap each message in an object with notes for the translator.
    notes = ("description", "placeholders")
    return {
        key: v for key, v in messages.items() if not (key[1:] and key[1] in notes and (key[0], "message") in messages)
    }


class Locales(Twins):
    name = "JSON twins such as en.json and fr.json"

    def place(self, path: Path) -> tuple[str, str] | None:
        path = archives.plain(path)
        if path.suffix.lower() not in (".json", ".arb"):
            return None
        in_name = _IN_NAME.fullmatch(path.stem)
        if in_name and (code := common(in_name[2])):
            return str(path.parent / f"{in_name[1]}*"), code
        if re.fullmatch(_CODE, path.parent.name) and (code := common(path.parent.name)):
            return str(path.parent.parent / "*" / path.name), code
        return None

    def others(self, path: Path) -> Iterator[Path]:
        place = self.place(path)
        if place and place[0].endswith("*"):
            return iter(archives.beside(path))
        return filter(archives.is_file, (folder / path.name for folder in archives.beside(path.parent)))

    def declared(self, file: File) -> Declared | None:
        codes = list(self.family(file.path))
        if len(codes) < 2:
            return None
        declared = Declared.among(codes)
        return declared if declared.source == codes[0] else Declared(declared.source, (codes[0],))

    def pairs(self, file: File) -> Iterator[Pair]:
        sources, targets = map(_messages, self.sides(file))
        return (Pair(source, targets[key][0], line) for key, (source, line) in sources.items() if key in targets)
