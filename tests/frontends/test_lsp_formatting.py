"""PO entries are rewrapped as gettext does it."""

import random
import shutil
import subprocess

from support import require, sample_pairs, writers
from support.typist import Typist

OPTIONS = {"tabSize": 4, "insertSpaces": True}
HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n'
ODD = [
    "Voir :func:`os.path.join` et https://example.org/a/long-address/of-a-page?x=1",
    '\\"Cité\\" (entre guillemets)\\tpuis\\nune ligne\\n',
    "硬盘已满，请删除一些不再需要的文件（例如旧的备份），然后再试一次。",
    "Жёсткий диск заполнен на 100 % — удалите «лишние» файлы.",
    "x" * 90,
]


def msgcat(text, *options):
    require(shutil.which("msgcat"), "gettext")
    return subprocess.run(
        ["msgcat", *options, "-"], input=text.encode(), capture_output=True, check=True
    ).stdout.decode()


def formatted(typist, method="textDocument/formatting"):
    typist.apply(typist.ask(method, options=OPTIONS) or [])
    return typist.text


def test_as_msgcat(client):
    chance = random.Random(1)
    sentences = [target for _, target in sample_pairs() if '"' not in target] + 20 * ODD
    text = HEADER
    for number in range(200):
        flag = chance.choice(["", "", "#, no-wrap\n", "#, fuzzy\n"])
        context, source, target = (" ".join(chance.sample(sentences, chance.randint(1, 4))) for _ in range(3))
        text += f'\n{flag}msgctxt "{number} {context}"\nmsgid "{source}"\nmsgstr "{target}"\n'
    # The first entries show which version of gettext the file comes from.
    wrapped = msgcat(text).split("\n\n")
    mixed = "\n\n".join([*wrapped[:40], *text.split("\n\n")[40:]])
    assert formatted(Typist(client, "a.po", mixed)) == msgcat(text)


def test_a_range_rewraps_only_its_entries_and_keeps_the_line_ends(client):
    text = HEADER + '\nmsgid ""\n"A"\nmsgstr "B"\n\nmsgid "C"\nmsgstr ""\n"D‸"\n"E"\n\nmsgid ""\n"F"\nmsgstr "G"\n'
    typist = Typist(client, "a.po", text.replace("\n", "\r\n"))
    expected = text.replace('""\n"D‸"\n"E"', '"DE"').replace("\n", "\r\n")
    assert formatted(typist, "textDocument/rangeFormatting") == expected


def test_a_damaged_entry_and_other_formats_stay_as_they_are(client):
    for name, text in (("a.po", 'msgid "A"\nmsgstr ""\n"B"\n"C\n'), ("a.xlf", writers.xliff([("A", "B " * 90)]))):
        assert formatted(Typist(client, name, text)) == text
