"""A small file for each parser, with as many of its format's features as fit. They are the seeds of mutation."""

import bz2
import gzip
import io
import json
import lzma
import tarfile
from dataclasses import dataclass, field

from support import writers

PAIRS = [("Check the hard disk.", "Vérifiez le disque dur."), ("Open %s & go", "Ouvrez %s & partez")]

PO = r"""# A comment
msgid ""
msgstr ""
"Language: fr\n"
"Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=2; plural=(n%10==1 && n!=11 ? 0 : n > 1);\n"
"PO-Revision-Date: 2026-03-01 10:00+0100\n"

#. At most 20 characters
#: a.c:12
#, c-format, range: 0..9
#| msgid "Old"
msgctxt "menu"
msgid "Open \"%1$s\"\n"
"now"
msgstr "Ouvrez \303\251 \x41 %1$s\n"

#, fuzzy, python-brace-format
msgid "{n} file"
msgid_plural "{n} files"
msgstr[0] "{n} fichier"
msgstr[1] ""

#, icu-message-format
msgid "{n, plural, =0 {none} other {# disks}}"
msgstr "{n, plural, one {# disque} other {# disques}}"

#~ msgid "Gone"
#~ msgstr "Parti"

msgid "Empty"
msgstr ""
"""
TMX = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE tmx [<!ENTITY us "Acme"><!ENTITY two "&us; &us;">]>
<tmx version="1.4"><header srclang="en"/><body>
<tu tuid="1" changedate="20260301T100000Z" changeid="me"><prop type="x-context">a</prop><note>A note</note>
<tuv xml:lang="en"><seg>Open <bpt i="1">&lt;b&gt;</bpt>&two;<ept i="1">&lt;/b&gt;</ept><ph type="lb"/>&#233;</seg></tuv>
<tuv xml:lang="fr"><seg><![CDATA[Ouvrez]]> <hi>le</hi> <it pos="begin"><sub>x</sub></it>&#xE9;</seg></tuv></tu>
<!-- A comment --><tu><tuv lang="en"><seg>Empty</seg></tuv><tuv lang="fr"><seg/></tuv></tu>
</body></tmx>
"""
XLIFF = """<?xml version="1.0"?>
<xliff version="1.2" xmlns:sdl="s"><file source-language="en" target-language="fr" original="a"><body><group id="g">
<trans-unit id="1" resname="open" approved="yes" maxwidth="20" size-unit="char"><source>Open <g id="1">it</g><x id="2" ctype="lb"/></source>
<target state="needs-review-translation">Ouvrez <g id="1">le</g><x id="2"/></target><note>A note</note>
<alt-trans><target>Autre</target></alt-trans></trans-unit></group>
<trans-unit id="2"><source>One. Two.</source><seg-source><mrk mtype="seg" mid="1">One.</mrk> <mrk mtype="seg" mid="2">Two.</mrk></seg-source>
<target><mrk mtype="seg" mid="1">Un<mrk mtype="x-sdl-deleted">e</mrk>.</mrk> <mrk mtype="seg" mid="2"/></target>
<sdl:seg-defs><sdl:seg id="1" conf="Translated"/></sdl:seg-defs></trans-unit>
<group restype="x-gettext-plurals"><trans-unit id="3[0]"><source>%d file</source><target>%d fichier</target></trans-unit></group>
<trans-unit id="4" translate="no"><source>Locked</source></trans-unit><trans-unit id="5"><source>Empty</source></trans-unit>
</body></file></xliff>
"""
XLIFF2 = """<xliff version="2.0" srcLang="en" trgLang="fr"><file id="f">
<unit id="1" name="open"><notes><note>A note</note></notes><originalData><data id="d">&lt;br/&gt;</data></originalData>
<segment state="translated"><source>Open <pc id="1">it</pc><ph id="2" dataRef="d"/><cp hex="0041"/></source>
<target>Ouvrez <sc id="1"/>le<ec startRef="1"/><sm id="m"/></target></segment><ignorable><source> </source></ignorable>
<segment id="s"><source>Empty</source></segment></unit></file></xliff>
"""
QT = """<!DOCTYPE TS><TS version="2.1" language="fr" sourcelanguage="en"><context><name>Main</name>
<message><location filename="a.cpp" line="3"/><source>&amp;Open %1<byte value="x9"/></source><comment>menu</comment>
<translation variants="yes"><lengthvariant>&amp;Ouvrir %1</lengthvariant></translation></message>
<message numerus="yes"><source>%n file(s)</source><translation type="unfinished"><numerusform>%n fichier</numerusform><numerusform/></translation></message>
<message><source>Gone</source><translation type="vanished">Parti</translation></message></context></TS>
"""
TBX = """<martif type="TBX" xml:lang="en"><text><body><termEntry id="1"><descrip type="definition">A <hi>drive</hi></descrip>
<langSet xml:lang="en"><tig><term>hard disk</term></tig><ntig><termGrp><term>hard drive</term></termGrp></ntig></langSet>
<langSet xml:lang="fr"><tig><term>disque dur</term><termNote type="administrativeStatus">deprecatedTerm</termNote><note>Old</note></tig></langSet>
</termEntry></body></text></martif>
"""
GLOSSARY = 'sep=;\nOur terms\nID;English;French (France);Synonym;Status;Note\n1;hard disk (n.);"disque dur; DD";disque;ok;"A ""drive""\nfor data"\n2;\'=sum;somme;;deprecated;\n3;empty;;;;\n'
ANDROID = r"""<resources xmlns:xliff="x"><!-- A note --><string name="open" formatted="false">"Open  it" \'now\' \u00e9 <b>%1$s</b> <xliff:g id="n">%2$d</xliff:g></string>
<plurals name="files"><item quantity="one">%d file</item><item quantity="other"><![CDATA[%d <i>files</i>]]></item></plurals>
<string-array name="days"><item>First day</item><item>@string/open</item></string-array><string name="no" translatable="false">No</string>
<string name="empty"/></resources>
"""
STRINGS = '/* A note */\n"open" = "Open \\"%@\\"\\n\\U00e9 now";\n// More\nbare = "Two words %1$d";\n"Alone";\n"empty" = "";\n'
STRINGSDICT = """<plist version="1.0"><dict><key>files</key><dict><key>NSStringLocalizedFormatKey</key><string>Found %#@n@</string>
<key>n</key><dict><key>NSStringFormatSpecTypeKey</key><string>NSStringPluralRuleType</string><key>NSStringFormatValueTypeKey</key><string>d</string>
<key>one</key><string>%d file</string><key>other</key><string>%d files</string></dict></dict></dict></plist>
"""
XCSTRINGS = """{"sourceLanguage": "en", "strings": {"Open %@": {"comment": "A note", "localizations": {"fr": {"stringUnit": {"state": "needs_review", "value": "Ouvrez %@"}}}},
"files": {"localizations": {"en": {"variations": {"plural": {"one": {"stringUnit": {"state": "translated", "value": "%lld file"}}, "other": {"stringUnit": {"state": "translated", "value": "%lld files"}}}}},
"fr": {"stringUnit": {"state": "translated", "value": "%#@n@"}, "substitutions": {"n": {"argNum": 1, "formatSpecifier": "lld", "variations": {"device": {"mac": {"stringUnit": {"state": "new", "value": "%arg fichiers"}}}}}}}}},
"Empty": {}, "No": {"shouldTranslate": false}}, "version": "1.0"}
"""
PROPERTIES = "# A note\n! More\nopen = Open {0} it''s \\u00e9 \\\n    now\nkey\\ two:Two words {0,choice,0#no|1<many}\nbare Three words\nempty=\n"
RESX = """<root><resheader name="version"><value>2.0</value></resheader><data name="open" xml:space="preserve"><value>Open {0:N2} &amp;now</value><comment>A note</comment></data>
<data name="icon" type="System.Drawing"><value>a.ico</value></data><data name="empty"><value/></data></root>
"""
FLUENT = """# A note
-brand = The Acme
open = Open { -brand } { $name } {"{"}
    now
    .title = Two words { NUMBER($n, style: "percent") }
files = { $n ->
    [one] One file
   *[other] { $n } files
}
empty =
"""
YAML = """LANG:
  base: &base
    open: "Open %{name}\\n \\u00e9 now" # A note
    single: 'It''s two'
  more:
    <<: *base
    files: {one: One file, other: "%{count} files"}
    days: [First day, *base]
    block: |-
      Two lines
      of text
    folded: >
      Two more
      lines
    list:
      - !!str Plain text
        goes on
    empty:
"""
JSON = r"""{"app": {"open": "Open {{name}} \"now\" \u00e9\ud83d\ude00", "file_one": "One file", "file_other": "{{count}} files", // A note
"days": ["First day", {"id": "x", "message": "Second day"}], "icu": "{n, plural, one {# disk} other {<b>#</b> disks}}", "n": 1, "empty": ""},
"Some words": {"message": "Hello $NAME$", "description": "A note", "placeholders": {"name": {"content": "$1"}}}, "@app": {"description": "More"},}
"""
MARKDOWN = """---
title: The guide
---
# Check the *hard* disk {#id}

Open [the `file`](a.md "Title") now. Then wait <b>10</b> seconds. ![A picture](a.png) [More][1]

- First item
  1. Second &amp; item

> A quotation

| Name | Size |
|---|---|
| The disk | 10 MB |

```sh
ls
```
<div>Some markup</div>

[1]: https://example.org
"""
SRT = "1\n00:00:01,000 --> 00:00:03,500\n<i>Check the</i> {\\an8}hard\ndisk. It is\n\n2\n00:00:04,000 --> 00:00:06,000\n- very old.\n- Yes! [door]\n\n"
VTT = "WEBVTT\n\nNOTE A note\n\none\n00:01.000 --> 00:03.500 line:0\n<v Ann>Check the &amp; hard disk.\n\n01:00:04.000 --> 01:00:06.000\nIt is old.\n"
HTML = "<!DOCTYPE html><html><head><script>a<b</script></head><body><![if x]><p class='a'>Check the <b>hard</b><br>disk &amp; go.<!-- A note --><nav>Menu</nav></body></html>"
CONLLU = "# text = du disque\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n1\tde\tde\tADP\t_\t_\t3\tcase\t_\t_\n2\tle\tle\tDET\t_\t_\t3\tdet\t_\t_\n3\tdisque\tdisque\tNOUN\t_\t_\t0\troot\t_\tSpaceAfter=No\n\n"
TEXT = (
    "Page 1\nCheck the hard disk. It is very old, e.g. no. 5, and\nmay fail at any mo-\nment.\n\n\f1. Open the file.\n"
)
WORD_TABLE = """<w:document><w:body><w:tbl><w:tr><w:tc><w:p><w:r><w:t>en</w:t></w:r></w:p></w:tc><w:tc><w:p><w:r><w:t>fr</w:t></w:r></w:p></w:tc></w:tr>
<w:tr><w:tc><w:gridSpan w:val="1"/><w:p><w:r><w:t>hard</w:t><w:tab/><w:t>disk</w:t></w:r></w:p></w:tc><w:tc><w:p><w:r><w:t>disque &#100;ur</w:t><mc:Fallback>x</mc:Fallback></w:r></w:p></w:tc></w:tr></w:tbl></w:body></w:document>"""
WRITER_TABLE = """<table:table><table:table-row><table:table-cell><text:p>en</text:p></table:table-cell><table:table-cell><text:p>fr</text:p></table:table-cell></table:table-row>
<table:table-row><table:table-cell><text:p>hard<text:s/>disk<text:note>x</text:note></text:p></table:table-cell><table:table-cell><text:p>disque dur</text:p><office:annotation>y</office:annotation></table:table-cell></table:table-row></table:table>"""
OMEGAT = "<omegat><tm_dir>old</tm_dir><glossary_dir>__DEFAULT__</glossary_dir><source_lang>EN-GB</source_lang><target_lang>FR</target_lang></omegat>"
SETTINGS = 'memory = ["a.po", "~/old/*.tmx"]\nglossary = "terms.csv"\nfrom = "en"\nto = "fr-CA"\nignore = ["numbers"]\nencoder = "a/b"\n'
LINKED_CASE = {"query": "disk", "source": "a disk", "target": "un disque", "words": [[0, 2], [3, 9]], "sure": [1], "possible": []}  # fmt: skip
SET = json.dumps({"langs": ["en", "fr"], "memory": {"extra": PAIRS, "without": ["x"]}, "cases": [LINKED_CASE]})


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return data.getvalue().rstrip(b"\0") + bytes(512)


@dataclass(frozen=True)
class Specimen:
    name: str
    content: str | bytes
    # Files that lie beside it, unchanged.
    others: dict = field(default_factory=dict)
    # If it is a part of a zip file: its name there.
    member: str = ""

    def seed(self):
        return self.content if isinstance(self.content, bytes) else self.content.encode()

    def write(self, folder, data):
        for name, content in self.others.items():
            if not (folder / name).exists():
                writers.write(folder / name, content)
        return writers.write(folder / self.name, writers.zipped({self.member: data}) if self.member else data)


def _twins(kind, pattern, text):
    """Either side may be the damaged one."""
    source = pattern.replace("LANG", "en").replace("values-en", "values")
    target = pattern.replace("LANG", "fr")
    english = text.replace("LANG", "en")
    french = text.replace("LANG", "fr")
    for word, translation in (("Open", "Ouvrez"), ("Check the", "Vérifiez le"), ("file<", "fichier<"), ("Two", "Deux")):
        french = french.replace(word, translation)
    return {
        kind: Specimen(target, french, {source: english}),
        f"{kind} source": Specimen(source, english, {target: french}),
    }


_PO = writers.po(PAIRS).encode()
BILINGUAL = {
    "po": Specimen("fr.po", PO),
    "po in UTF-16": Specimen("fr.po", writers.po(PAIRS).encode("utf-16")),
    "mo": Specimen("fr.mo", writers.mo([*PAIRS, ("menu\x04%d file\0%d files", "%d fichier\0%d fichiers")])),
    "tmx": Specimen("a.tmx", TMX),
    "xliff 1": Specimen("a.xlf", XLIFF),
    "xliff 2": Specimen("a.xlf", XLIFF2),
    "qt": Specimen("a.ts", QT),
    "tbx": Specimen("a.tbx", TBX),
    "csv": Specimen("glossary.csv", GLOSSARY),
    "tsv": Specimen("a.tsv", writers.table([*PAIRS, ('A "quoted"\nline', "Une ligne"), ("Empty", "")])),
    "wordfast": Specimen("a.txt", writers.wordfast(PAIRS)),
    "sdltm": Specimen("a.sdltm", writers.sdltm(PAIRS)),
    "xlsx": Specimen("a.xlsx", writers.xlsx(PAIRS)),
    "docx table": Specimen("glossary.docx", WORD_TABLE, member="word/document.xml"),
    "odt table": Specimen("glossary.odt", WRITER_TABLE, member="content.xml"),
    "xcstrings": Specimen("a.xcstrings", XCSTRINGS),
    "zip": Specimen("a.zip", writers.zipped({"po/fr.po": _PO})),
    "tar": Specimen("a.tar", tarred({"po/fr.po": _PO})),
    "gz": Specimen("fr.po.gz", gzip.compress(_PO, mtime=0)),
    "xz": Specimen("fr.po.xz", lzma.compress(_PO)),
    "bz2": Specimen("fr.po.bz2", bz2.compress(_PO)),
    "omegat": Specimen("omegat.project", OMEGAT, {"old/a.tmx": writers.tmx(PAIRS)}),
    **_twins("android", "res/values-LANG/strings.xml", ANDROID),
    **_twins("strings", "LANG.lproj/a.strings", STRINGS),
    **_twins("stringsdict", "LANG.lproj/a.stringsdict", STRINGSDICT),
    **_twins("properties", "a_LANG.properties", PROPERTIES),
    **_twins("resx", "a.LANG.resx", RESX),
    **_twins("fluent", "LANG/a.ftl", FLUENT),
    **_twins("yaml", "LANG.yml", YAML),
    **_twins("json", "LANG.json", JSON),
    **_twins(
        "symfony", "messages.LANG.xlf", writers.xliff([("app.open", "Open it"), ("app.two", "Two")], "en", "LANG")
    ),
    **_twins("markdown", "LANG/a.md", MARKDOWN),
    **_twins("srt", "a.LANG.srt", SRT),
    **_twins("vtt", "a.LANG.vtt", VTT),
    **_twins("lines", "a.LANG", "Check the hard disk.\n\nOpen the file.\n"),
}
PROSE = {
    "text": Specimen("a.txt", TEXT),
    "markdown page": Specimen("a.md", MARKDOWN),
    "html": Specimen("a.html", HTML),
    "conllu": Specimen("a.conllu", CONLLU),
    "docx": Specimen("a.docx", writers.docx(["Check the hard disk."])),
    "pdf": Specimen("a.pdf", writers.pdf([["Check the hard disk. It is", "very old."]])),
}
OTHERS = {
    "settings": Specimen("transpot.toml", SETTINGS),
    "gitignore": Specimen(".gitignore", "# A note\n/build/\n*.[om]o\n!keep/**\n\\#a\n", {"fr.po": _PO}),
    "set": Specimen("a.json", SET),
    "cql": Specimen("query", '[lemma="tak(e|en)" & !(tag="N.*" | word!="a")] []{0,3} ("in"|"into")? [word="b\\"c"]+'),
}
SPECIMENS = BILINGUAL | PROSE | OTHERS
