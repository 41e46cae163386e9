"""Whatever `msgfmt -c` rejects is an error of ours."""

import random
import re
import shutil
import subprocess

import pytest

from support import require
from support.checking import catalogue, findings, message

PRINTF = ["%s", "%d", "%u", "%ld", "%5.2f", "%x", "%c", "%1$s", "%2$s", "%1$d", "%2$d", "%%", "%", "%*d", "%y", "%i"]
BRACES = ["{0}", "{1}", "{2}", "{0:N}", "{0,5}", "{{", "}}", "{", "}", "{name}"]
NUMBERED = ["%1", "%2", "%3", "%L1", "%n", "%%", "%"]
# By flag: the pieces that its texts are made of.
PIECES = {
    **dict.fromkeys(["c", "awk", "javascript", "lua", "perl", "php", "ruby", "tcl", "java-printf", "elisp"], PRINTF),
    "objc": [*PRINTF, "%@", "%1$@"],
    "boost": [*PRINTF, "%1%", "%2%"],
    "python": [*PRINTF, "%(a)s", "%(b)s", "%(a)d", "%(a)", "%r"],
    "python-brace": [*BRACES, "{other}", "{name.part}", "{name:>3}", "{name!r}"],
    "perl-brace": ["{name}", "{other}", "{", "}"],
    "csharp": BRACES,
    "java": [*BRACES, "{0,number}", "{1,date}", "{0,numero}", "'", "''"],
    **dict.fromkeys(["qt", "qt-plural", "kde"], NUMBERED),
    "sh": ["$name", "${name}", "$other", "$", "${", "$1", "${name:-x}"],
    **dict.fromkeys(["lisp", "scheme"], ("~A", "~D", "~S", "~%", "~")),
}
# Only translations get these: gettext's tools flag no source that has one.
BROKEN = ["%", "%y", "%(a)", "{", "}", "'", "{0,numero}"]


def rejected_lines(path):
    require(shutil.which("msgfmt"), "gettext")
    errors = subprocess.run(["msgfmt", "-c", "-o", "-", path], capture_output=True).stderr.decode()
    return [int(line) for line in re.findall(r"\.po:(\d+)(?::\d+)?: (?!warning)", errors)]


def text_of(draw, word, pieces):
    return " ".join([word, *pieces, draw.choice(["end"] * 20 + ["end\n"])])


def mutated(draw, pieces, choices):
    pieces = list(pieces)
    for _ in range(draw.choice([0, 1, 1, 2])):
        place = draw.randint(0, len(pieces))
        pieces[place : place + draw.randint(0, 1)] = draw.sample(choices, draw.randint(0, 1))
    return draw.sample(pieces, len(pieces)) if draw.random() < 0.2 else pieces


def random_message(draw, number, flag):
    pieces = draw.choices([piece for piece in PIECES[flag] if piece not in BROKEN], k=draw.randint(0, 3))
    source = text_of(draw, f"word{number}", pieces)
    targets = [text_of(draw, "Wort", mutated(draw, pieces, PIECES[flag])) for _ in range(2)]
    if draw.random() < 0.3:
        return message((source, source.replace("word", "words")), targets, f"{flag}-format")
    return message(source, targets[0], f"{flag}-format")


@pytest.mark.parametrize("flag", PIECES)
@pytest.mark.slow
def test_random_format_strings(tmp_path, flag):
    draw = random.Random(flag)
    text = catalogue("de", *(random_message(draw, number, flag) for number in range(400)))
    found = findings(tmp_path, {"de.po": text})
    by_line = [block for block in text.split("\n\n") for _ in range(block.count("\n") + 2)]
    rejected = {by_line[line - 1] for line in rejected_lines(tmp_path / "de.po")}
    assert len(rejected) > 30
    assert sorted(rejected - {by_line[one.line - 1] for one in found if one.severity == "error"}, key=len) == []


FILES = ("%d file", "%d files")


@pytest.mark.parametrize(
    "text",
    [
        catalogue("de", message("A", "B"), message("A", "C")),
        catalogue("de", message("A", ""), message("A", "")),
        catalogue("de", message(FILES, ["%d Datei"])),
        catalogue("de", message(FILES, ["%d Datei", "%d Dateien", "%d Dateien"])),
        catalogue("de", message(FILES, ["%d Datei", "%d Dateien"]), rule="nplurals=2; plural=n;"),
        catalogue("de", message(FILES, ["%d Datei", "%d Dateien"]), rule="nplurals=2; plural=1/n;"),
        catalogue("de", message(FILES, ["%d Datei", "%d Dateien"]), rule="nplurals=INTEGER; plural=EXPRESSION;"),
        catalogue("de", message(FILES, ["%d Datei", "%d Dateien"]).replace("[1]", "[2]")),
        catalogue("de", message(FILES, ["%d Datei"]).replace("[0]", "")),
        catalogue("de", message(("%d file\n", "%d files"), ["%d Datei\n", "%d Dateien"])),
        catalogue("de", 'msgid "A"\nmsgstr[0] "B"\n'),
        catalogue("de", 'msgid "A"\nmsgstr "B"\nmsgstr "C"\n'),
        catalogue("de", 'msgid "A"\n\nmsgid "B"\nmsgstr "C"\n'),
        catalogue("de", 'msgid "A"\nmsgstr "B \\q"\n'),
        catalogue("de", 'msgid "A \\q"\nmsgstr "B"\n'),
        catalogue("de", 'msgid "A"\nmsgstr "B\n'),
        catalogue("de", 'msgid "A"\nmsgstr "Ein "B""\n'),
        catalogue("de", 'msgid "A"\nmsgstr B\n'),
        catalogue("de", 'msgid "A"\nmsgstr "B"\n<<<<<<< ours\n'),
        catalogue("de", message("\nA", "B")),
        catalogue("de", message("A", "\nB")),
        catalogue("de", message("A %s", " ", "c-format")),
        catalogue("de", message("%s", "B", "possible-c-format")),
    ],
    ids=lambda text: text.partition("Plural-Forms")[2][-70:],
)
def test_faults_of_structure(tmp_path, text):
    found = findings(tmp_path, {"de.po": text})
    assert rejected_lines(tmp_path / "de.po")
    assert any(finding.severity == "error" for finding in found)
