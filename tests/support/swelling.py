"""Small files that would swell without end if they were read as they ask. Each function gives a folder's files."""

import gzip
import io
import lzma
import sqlite3
import struct
import zipfile
import zlib

import xlwt

from support import writers

LONG = "word " * 18_000
MANY = range(30_000)
PO_HEAD = writers.po([])
MB = 2**20


def twins(pattern, source, target=None):
    return {pattern.replace("LANG", "fr"): target or source, pattern.replace("LANG", "en"): source}


def entities():
    declared = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    return f'<!DOCTYPE a [<!ENTITY e0 "ha">{declared}]>'


def tmx_entities():
    return {"a.tmx": writers.tmx([("X", "b")]).replace(">X<", ">&e12;<").replace("<tmx", f"{entities()}<tmx")}


def tmx_entity_uses():
    text = writers.tmx([("X", "b")] * 12_000).replace(">X<", f">{'&e;' * 99}<")
    return {
        "a.tmx.gz": gzip.compress(text.replace("<tmx", f'<!DOCTYPE tmx [<!ENTITY e "{LONG[:1000]}">]><tmx').encode())
    }


def po_forms():
    forms = "".join(f'msgstr[{n}] "mot"\n' for n in MANY)
    return {"fr.po": f'{PO_HEAD}\nmsgid "{LONG}"\nmsgid_plural "{LONG}"\n{forms}'}


def mo_forms():
    return {"fr.mo": writers.mo([(f"{LONG}\0{LONG}", "mot\0" * len(MANY))])}


def qt_forms():
    message = (
        f'<message numerus="yes"><source>{LONG}</source><translation>{"<numerusform>mot</numerusform>" * len(MANY)}'
    )
    return {"a.ts": f'<TS language="fr"><context>{message}</translation></message></context></TS>'}


def xliff_names():
    segments = "<segment><source>a word</source><target>un mot</target></segment>" * len(MANY)
    unit = f'<unit id="1" name="{LONG}">{segments}</unit>'
    return {"a.xlf": f'<xliff version="2.0" srcLang="en" trgLang="fr"><file id="f">{unit}</file></xliff>'}


def tbx_synonyms():
    terms = "<tig><term>word</term></tig>" * 200
    sides = "".join(f'<langSet xml:lang="{code}">{terms}</langSet>' * 50 for code in ("en", "fr"))
    return {"a.tbx": f"<martif><termEntry>{sides}</termEntry></martif>"}


def csv_synonyms():
    return {"glossary.csv": "en,fr\n" + f"{'a|' * 149}a,{'b|' * 149}b\n" * 30}


def json_keys():
    return twins("LANG.json", f'{{"a": "A word", "{LONG}": [' + '"A word",' * len(MANY) + "]}")


def json_depth():
    return twins("LANG.json", '{"a": "A word", "b":' + "[" * 250 + '"A word",' * 300_000 + "]" * 250 + "}")


def json_forms():
    return twins(
        "LANG.json", f'{{"a": "A word", "b": "{LONG}"}}', "{" + "".join(f'"b[{n}]": "mot",' for n in MANY) + "}"
    )


def yaml_keys():
    return twins("LANG.yml", f"a: A word\n? {LONG}\n:\n" + "  - A word\n" * len(MANY))


def yaml_aliases():
    levels = "".join(f"l{n + 1}: &l{n + 1}\n" + "".join(f"  k{k}: *l{n}\n" for k in range(10)) for n in range(12))
    return twins("LANG.yml", f"l0: &l0 A word\nb: Two words\n{levels}", f"l0: &l0 Un mot\n{levels}")


def yaml_depth():
    return twins("LANG.yml", "a: A word\nc: Two words\n", "a: Un mot\nb: " + "[" * 200_000 + "]" * 200_000)


def android_keys():
    array = f'<string-array name="{LONG}">{"<item>A word</item>" * len(MANY)}</string-array>'
    return twins("values-LANG/strings.xml", f'<resources><string name="a">A word</string>{array}</resources>')


def stringsdict_keys():
    forms = "<key>one</key><string>A word</string>" * len(MANY)
    head = "<key>a</key><string>A word</string>"
    return twins("LANG.lproj/a.stringsdict", f"<plist><dict>{head}<key>{LONG}</key><dict>{forms}</dict></dict></plist>")


def fluent_keys():
    return twins("LANG/a.ftl", f"a = A word\n{'k' * len(LONG)} = A word\n" + "  .b = A word\n" * len(MANY))


def xcstrings_keys():
    forms = "".join(f'"f{n}": {{"stringUnit": {{"value": "mot"}}}},' for n in MANY)
    message = f'{{"localizations": {{"fr": {{"variations": {{"plural": {{{forms}}}}}}}}}}}'
    head = '"a": {"localizations": {"fr": {"stringUnit": {"value": "mot"}}}}'
    return {"a.xcstrings": f'{{"sourceLanguage": "en", "strings": {{{head}, "{LONG}": {message}}}}}'}


def _xlsx(strings, rows, doctype=""):
    with zipfile.ZipFile(io.BytesIO(writers.xlsx([]))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    items = "".join(f"<si><t>{text}</t></si>" for text in ("en", "fr", *strings))
    cells = "".join(f'<row><c t="s"><v>{a}</v></c><c t="s"><v>{b}</v></c></row>' for a, b in [(0, 1), *rows])
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    listed = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].decode().replace("</Types>", listed)
    parts["xl/sharedStrings.xml"] = f"{doctype}<sst {space}>{items}</sst>"
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet {space}><sheetData>{cells}</sheetData></worksheet>"
    return {"a.xlsx": writers.zipped(parts)}


def xlsx_strings():
    return _xlsx([LONG, "un mot", "a word"], [(4, 3)] * 300 + [(2, 3)] * len(MANY))


def xlsx_entities():
    return _xlsx(["&e12;", "un mot"], [(2, 3)], entities())


def xlsx_false_size():
    data = io.BytesIO(writers.xlsx([("a", "b")]))
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("docProps/custom.xml", bytes(MB))
        book.filelist[-1].file_size = 100
    return {"a.xlsx": data.getvalue()}


def ods_repeats():
    cell = '<table:table-cell office:value-type="string" table:number-columns-repeated="90"><text:p>a word</text:p></table:table-cell>'
    table = f'<table:table table:name="a"><table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row></table:table>'
    content = f"<office:document-content><office:body><office:spreadsheet>{table}</office:spreadsheet></office:body></office:document-content>"
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return {"a.ods": writers.zipped({"mimetype": kind, "META-INF/manifest.xml": "<a/>", "content.xml": content})}


def xls_far_cells():
    book, data = xlwt.Workbook(), io.BytesIO()
    for number in range(20):
        sheet = book.add_sheet(str(number))
        sheet.write(0, 0, "en")
        sheet.write(65535, 255, "far")
    book.save(data)
    return {"a.xls": data.getvalue()}


def sdltm_computed():
    database = sqlite3.connect(":memory:")
    database.execute("CREATE TABLE translation_memories AS SELECT 'en' AS source_language, 'fr' AS target_language")
    database.execute("CREATE TABLE translation_units (target_segment)")
    database.execute("INSERT INTO translation_units VALUES ('mot')")
    database.execute("ALTER TABLE translation_units ADD source_segment AS (zeroblob(900000000))")
    return {"a.sdltm": database.serialize()}


def zip_false_size():
    """Its one member says that it has 100 bytes. Python unpacks bzip2 before it looks."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_BZIP2) as archive:
        with archive.open("a.tmx", "w") as member:
            for _ in range(700):
                member.write(bytes(MB))
        archive.filelist[0].file_size = 100
    return {"a.zip": data.getvalue()}


def xz_dictionary():
    data = bytearray(lzma.compress(writers.tmx([("a", "b")]).encode()))
    data[16] = 40
    data[20:24] = struct.pack("<I", zlib.crc32(data[12:20]))
    return {"a.tmx.xz": bytes(data)}


def docx_paragraphs():
    return {"a.docx": writers.zipped({"word/document.xml": "<w:t>a</w:t></w:p>" * 10_000_000})}


def odt_notes():
    return {"glossary.odt": writers.zipped({"content.xml": "<text:note>" * 200_000})}


def pdf_stream():
    packer = zlib.compressobj(1)
    packed = b"".join(packer.compress(b"BT /F 9 Tf (a word) Tj ET " * 40_000) for _ in range(100)) + packer.flush()
    head, _, rest = writers.pdf([["a"]]).partition(b"<</Length")
    stream = b"<</Filter/FlateDecode/Length %d>>\nstream\n%s\n" % (len(packed), packed)
    return {"a.pdf": head + stream + rest[rest.index(b"endstream") :]}


def html_tags():
    return {"a.html": "<p>A word</p>" + "<a " * 200_000}


def html_comments():
    return {"a.html": "<p>A word</p>" + "<!--" * 200_000}


def markdown_nesting():
    return {"a.md": "A word\n\n" + ">" * 200_000 + "\n\n" + "[" * 200_000 + "\n\n" + "*a " * 100_000}


def markdown_cells():
    return {"a.md": ("|a" * 250 + "\n" + "|-" * 250 + "\n" + "a\n" * 250 + "\n") * 200}


def toml_depth():
    return {"transpot.toml": "memory = " + "[" * 100_000, "a.po": writers.po([("a", "b")])}


def toml_keys():
    return {"transpot.toml": "a." * 30_000 + "a = 1", "a.po": writers.po([("a", "b")])}


def gitignore_stars():
    return {".gitignore": "*a" * 40 + "b\n", "a" * 100 + ".po": writers.po([("a", "b")])}


def set_packed():
    return {"a.json.xz": lzma.compress(b" " * MB * 20, preset=0) * 100}


def set_depth():
    return {"a.json": "[" * 100_000}
