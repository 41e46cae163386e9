"""Ten entries translated by keys alone, in any editor. Three sources come from the memory, and the rest are made up."""

import re
from collections import Counter
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import xmlschema

from support import TOOLS, eventually, parsers, require, writers

SCHEMAS = TOOLS / "xliff-schemas"
HEADER = 'msgid ""\nmsgstr ""\n"Language: fr\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n'
XLIFF = """\
<?xml version="1.0" encoding="UTF-8"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
  <file original="guide.html" datatype="html" source-language="en" target-language="fr">
    <body>
{}    </body>
  </file>
</xliff>
"""
PLAIN = re.compile(r"[A-Z][a-zé]{3,}( [a-zéèêàç]+){5,8}\.?")
DRAFT = 7


class Day:
    def __init__(self, folder, pairs, name):
        self.path = folder / name
        self.is_po = name.endswith(".po")
        sources = Counter(source for source, _ in pairs)
        plain = [pair for pair in pairs if sources[pair[0]] == 1 and all(map(PLAIN.fullmatch, pair))]
        # The made-up memory has two sentences in a pair.
        plain = plain or [
            pair for pair in pairs if sources[pair[0]] == 1 and all(re.fullmatch(r"[\w .]+", side) for side in pair)
        ]
        first, second, third, fourth = sorted(plain)[self.is_po :: 2][:4]
        animal, french = ("zebra", "zèbre") if self.is_po else ("wombat", "wombat")
        self.entries = [
            first,
            second,
            (third[0].replace(" ", " really ", 1), third[1]),
            fourth,
            (f"The {animal} waits at gate 30", f"Le {french} attend à la porte 30"),
            (f"Feed {{count}} {animal}s", f"Nourrir {{count}} {french}s"),
            (f"{animal.title()} & Co",) * 2,
            (f"Wash the {animal}", f"Laver le {french}"),
            (f"A sleepy {animal} yawns", f"Un {french} somnolent bâille"),
            (f"A sleepy {animal} yawns", f"Un {french} somnolent bâille"),
        ]
        writers.write(self.path, self._catalogue() if self.is_po else self._xliff())

    def _catalogue(self):
        text = HEADER
        for number, (source, target) in enumerate(self.entries):
            draft = '#, fuzzy\n#| msgid "Wash the horse"\n' if number == DRAFT else ""
            context = 'msgctxt "caption"\n' if number == 9 else ""
            text += (
                f'\n#. Paragraph {number + 1}\n{draft}{context}msgid "{source}"\nmsgstr "{target if draft else ""}"\n'
            )
        return text

    def _xliff(self):
        units = ""
        for number, (source, target) in enumerate(self.entries):
            draft = f'\n        <target state="needs-review-translation">{target}</target>' if number == DRAFT else ""
            units += f'      <trans-unit id="p{number + 1}">\n        <source>{escape(source)}</source>{draft}\n'
            units += f"        <note>Paragraph {number + 1}</note>\n      </trans-unit>\n"
        return XLIFF.format(units)

    def work(self, editor):
        targets = [target for _, target in self.entries]
        done = 0

        def shoot(step):
            editor.shoot(f"{'po' if self.is_po else 'xliff'}-{step}")

        def shows(text):
            eventually(lambda: text in editor.panel())

        def confirm():
            nonlocal done
            done += 1
            editor.press("confirm")
            shows(f"{min(done + 1, 10)} of 10")

        eventually(lambda: "0 done · 1 draft · 9 empty" in editor.status())
        editor.press("next")
        editor.wait_for_the_index()
        eventually(lambda: editor.ghost() == targets[0])
        shows("Paragraph 1")
        shoot("1-arrival")
        editor.press("accept")
        editor.has(targets[0])
        confirm()

        eventually(lambda: editor.ghost() == targets[1])
        editor.press("word")
        eventually(lambda: editor.ghost().strip() == targets[1].partition(" ")[2])
        shoot("2-word")
        editor.press("accept")
        editor.has(targets[1])
        confirm()

        shows(targets[2])
        shoot("3-match")
        editor.press("match")
        editor.has(targets[2])
        confirm()

        # With the menu open, Enter neither accepts nor breaks the line.
        first_word, _, rest = targets[3].partition(" ")
        editor.type(first_word + " ")
        eventually(editor.menu)
        editor.press("enter")
        eventually(lambda: not editor.menu())
        editor.type(rest[: rest.rindex(" ") + 1])
        eventually(lambda: editor.menu()[:1] and targets[3].endswith(" " + editor.menu()[0]))
        shoot("4-completion")
        editor.press("accept")
        editor.has(targets[3])
        confirm()

        editor.type(targets[4].replace("30", "40"))
        editor.mend("30", lambda: shoot("5-finding"))
        editor.has(targets[4])
        confirm()

        before, after = targets[5].split("{count}")
        editor.type(before)
        shows("Missing: {count}")
        shoot("6-placeholder")
        editor.press("markup")
        editor.has(before + "{count}")
        editor.type(after)
        confirm()

        editor.press("copy_source")
        eventually(lambda: "7 done" in editor.status())
        confirm()

        shows("draft")
        shoot("7-draft")
        confirm()

        editor.type(targets[8])
        confirm()

        # The file is not saved yet.
        eventually(lambda: editor.ghost() == targets[9])
        shoot("8-learnt")
        editor.press("accept")
        eventually(lambda: "10 done · 0 draft · 0 empty" in editor.status())
        editor.press("confirm")
        editor.has_said("Every entry is done.")
        shoot("9-done")
        before = self.path.read_bytes()
        editor.press("save")
        eventually(lambda: self.path.read_bytes() not in (before, b""))
        self._check(self.path.read_text("utf-8"))

    def _check(self, text):
        if self.is_po:
            assert "fuzzy" not in text and "#|" not in text
            assert parsers.po(text) == dict(self.entries) | {f"caption\x04{self.entries[9][0]}": self.entries[9][1]}
            return
        require(SCHEMAS.is_dir(), "The XLIFF schema")
        xmlschema.XMLSchema(SCHEMAS / "xliff-core-1.2-strict.xsd", allow="local").validate(text)
        targets = ElementTree.fromstring(text).findall(".//{*}target")
        assert [(target.text, target.get("state")) for target in targets] == [
            (one, "translated") for _, one in self.entries
        ]


def work_with_a_reference(editor):
    editor.open("secret.po")
    editor.has_said("0 done · 0 draft · 2 empty")
    editor.press("next")
    eventually(lambda: editor.ghost() == "Le bilby se cache")
    editor.press("accept")
    editor.has_said("0 done · 1 draft · 1 empty")
    editor.press("confirm")
    editor.has_said("1 done · 0 draft · 1 empty")
    editor.type("Les")
    eventually(lambda: editor.menu()[:1] == ["Les numbats creusent des terriers"])
    editor.press("first_row")
    editor.has('msgstr "Les numbats creusent des terriers"')
    editor.has_said("1 done · 1 draft · 0 empty")
