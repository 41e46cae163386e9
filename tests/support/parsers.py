"""Reads the targets of each editable format with a parser that is not ours, in the file's order or by key."""

import csv
import gettext
import io
import json
import plistlib
import re
import shutil
import subprocess
from xml.etree import ElementTree

import javaproperties
import openstep_plist
import yaml
from fluent.syntax import FluentParser, ast

from support import require


def compiled(text):
    """What `msgfmt -c` makes of a catalogue, drafts included."""
    require(shutil.which("msgfmt"), "gettext")
    done = subprocess.run(["msgfmt", "-c", "--use-fuzzy", "-o", "-", "-"], input=text.encode(), capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return gettext.GNUTranslations(io.BytesIO(done.stdout))._catalog


def po(text):
    return {source: target for source, target in compiled(text).items() if source}


def by_source(unit, source, target):
    def parse(text):
        units = ElementTree.fromstring(text.encode()).iter(unit)
        return {unit.findtext(source): unit.findtext(target) for unit in units}

    return parse


def table(separator):
    def parse(text):
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))[1:]
        return {source: re.sub(r"^'(?='*[-=+@])", "", target) for source, target in rows}

    return parse


def android(text):
    def unescaped(written):
        assert not re.search(r"""^[@?]|(?<!\\)(\\\\)*['"]""", written), written
        written = re.sub(r"[ \t\n]+", " ", written).strip(" ")
        return re.sub(
            r"\\(u....|.)",
            lambda sign: (
                chr(int(sign[1][1:], 16)) if sign[1][0] == "u" else sign[1].replace("n", "\n").replace("t", "\t")
            ),
            written,
        )

    return {string.get("name"): unescaped(string.text or "") for string in ElementTree.fromstring(text.encode())}


def fluent(text):
    def value(element):
        return element.value if isinstance(element, ast.TextElement) else element.expression.parse()["value"]

    entries = [entry for entry in FluentParser().parse(text).body if not isinstance(entry, ast.BaseComment)]
    # A message with no text yet is not valid Fluent.
    assert all(re.fullmatch(r"(\w+ = *\n+)+", entry.content) for entry in entries if isinstance(entry, ast.Junk))
    return {
        entry.id.name: "".join(map(value, entry.value.elements)) for entry in entries if isinstance(entry, ast.Message)
    }


def xcstrings(text):
    strings = json.loads(text)["strings"].items()
    return {key: message["localizations"].get("fr", {}).get("stringUnit", {}).get("value") for key, message in strings}


def symfony(text):
    return {
        key.removeprefix("app."): target for key, target in by_source("trans-unit", "source", "target")(text).items()
    }


# By the names of `writers.EDITABLE`.
BILINGUAL = {
    "a.po": po,
    "a.tmx": by_source("tu", "tuv[1]/seg", "tuv[2]/seg"),
    "a.xlf": by_source("trans-unit", "source", "target"),
    "a2.xliff": by_source("segment", "source", "target"),
    "a.ts": by_source("message", "source", "translation"),
    "a.tsv": table("\t"),
    "a.csv": table(";"),
}
# By the names of `keyed.FORMATS`.
KEYED = {
    "android": android,
    "strings": lambda text: openstep_plist.loads("{" + text + "}"),
    "stringsdict": lambda text: {key: entry["n"]["other"] for key, entry in plistlib.loads(text.encode()).items()},
    "xcstrings": xcstrings,
    "properties": javaproperties.loads,
    "resx": lambda text: {data.get("name"): data.findtext("value") for data in ElementTree.fromstring(text)},
    "fluent": fluent,
    "rails": lambda text: yaml.safe_load(text)["fr"]["app"],
    "json": lambda text: json.loads(text)["app"],
    "extension": lambda text: {key: entry["message"] for key, entry in json.loads(text).items()},
    "arb": lambda text: {key: message for key, message in json.loads(text).items() if key[0] != "@"},
    "symfony": symfony,
}
