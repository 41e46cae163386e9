"""Writes pairs as each format has them, without using the product."""

import io
import re
import sqlite3
import struct
import zipfile
from xml.sax.saxutils import escape
from zlib import crc32

import openpyxl


def po(pairs, source="en", target="fr"):
    def quoted(text):
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", '\\n"\n"').replace("\t", "\\t") + '"'

    header = f'msgid ""\nmsgstr ""\n"Language: {target}\\n"\n"X-Source-Language: {source}\\n"\n'
    return header + "".join(f"\nmsgid {quoted(a)}\nmsgstr {quoted(b)}\n" for a, b in pairs)


def tmx(pairs, source="en", target="fr"):
    units = "".join(
        f'<tu><tuv xml:lang="{source}"><seg>{escape(a)}</seg></tuv><tuv xml:lang="{target}"><seg>{escape(b)}</seg></tuv></tu>\n'
        for a, b in pairs
    )
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4"><header srclang="{source}"/><body>\n'
    return f"{head}{units}</body></tmx>\n"


def xliff(pairs, source="en", target="fr"):
    units = "".join(
        f'<trans-unit id="{crc32(ascii(a).encode())}" xml:space="preserve"><source>{escape(a)}</source><target>{escape(b)}</target></trans-unit>\n'
        for a, b in pairs
    )
    return f'<xliff version="1.2"><file source-language="{source}" target-language="{target}"><body>\n{units}</body></file></xliff>\n'


def xliff2(pairs, source="en", target="fr"):
    units = "".join(
        f'<unit id="u{n}" xml:space="preserve"><segment><source>{escape(a)}</source><target>{escape(b)}</target></segment></unit>\n'
        for n, (a, b) in enumerate(pairs)
    )
    return f'<xliff version="2.0" srcLang="{source}" trgLang="{target}"><file id="f">\n{units}</file></xliff>\n'


def qt(pairs, source="en", target="fr"):
    messages = "".join(
        f"<message><source>{escape(a)}</source><translation>{escape(b)}</translation></message>\n" for a, b in pairs
    )
    return f'<TS version="2.1" language="{target}" sourcelanguage="{source}"><context>\n{messages}</context></TS>\n'


def table(pairs, source="en", target="fr", separator="\t"):
    def cell(text):
        return '"' + text.replace('"', '""') + '"' if set(text) & {separator, '"', "\n"} or text[:1] == "#" else text

    return "".join(separator.join(map(cell, row)) + "\n" for row in [(source, target), *pairs])


def csv(pairs, source="en", target="fr"):
    return table(
        [["'" * bool(re.match(r"'*[-=+@]", text)) + text for text in pair] for pair in pairs], source, target, ";"
    )


def tbx(pairs, source="en", target="fr"):
    def section(code, term):
        return f'<langSet xml:lang="{code}"><tig><term>{escape(term)}</term></tig></langSet>'

    entries = "".join(f"<termEntry>{section(source, a)}{section(target, b)}</termEntry>\n" for a, b in pairs)
    return f'<martif type="TBX" xml:lang="{source}"><text><body>\n{entries}</body></text></martif>\n'


def wordfast(pairs, source="en", target="fr"):
    def cell(text):
        return re.sub("[&\t\n]", lambda sign: f"&'{ord(sign[0]):02X};", text)

    rows = "".join(f"20260102~100000\tme\t0\t{source}\t{cell(a)}\t{target}\t{cell(b)}\n" for a, b in pairs)
    return f"%20260101~090000\t%User ID\t%TU=1\t%{source}\t%Wordfast TM\t%{target}\t%---\n{rows}"


def mo(pairs, source="en", target="fr", order="<", encoding="utf-8"):
    header = f"Content-Type: text/plain; charset={encoding}\nLanguage: {target}\nX-Source-Language: {source}\n"
    strings = [text.encode(encoding) for side in zip(("", header), *pairs, strict=True) for text in side]
    at, places = 28 + 8 * len(strings), b""
    for string in strings:
        places, at = places + struct.pack(f"{order}2I", len(string), at), at + len(string) + 1
    head = struct.pack(f"{order}7I", 0x950412DE, 0, len(strings) // 2, 28, 28 + 4 * len(strings), 0, 0)
    return head + places + b"\0".join(strings) + b"\0"


def sdltm(pairs, source="en", target="fr"):
    def segment(text):
        halves = (f"<Text><Value>{escape(half)}</Value></Text>" for half in (text[:2], text[2:]))
        return f"<Segment><Elements>{'<Tag><TagID>7</TagID></Tag>'.join(halves)}</Elements></Segment>"

    database = sqlite3.connect(":memory:")
    database.execute(
        "CREATE TABLE translation_memories AS SELECT ? AS source_language, ? AS target_language", [source, target]
    )
    database.execute("CREATE TABLE translation_units (id INTEGER PRIMARY KEY, source_segment, target_segment)")
    database.executemany(
        "INSERT INTO translation_units VALUES (NULL, ?, ?)", [tuple(map(segment, pair)) for pair in pairs]
    )
    return database.serialize()


def xlsx(pairs, source="en", target="fr"):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [["Our terms"], [], ["No.", target, source], *([n, b, a] for n, (a, b) in enumerate(pairs))]:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


# By file name.
EDITABLE = {"a.po": po, "a.tmx": tmx, "a.xlf": xliff, "a2.xliff": xliff2, "a.ts": qt, "a.tsv": table, "a.csv": csv}
TEXTUAL = EDITABLE | {"a.tbx": tbx, "a.txt": wordfast}
EVERY = TEXTUAL | {"a.mo": mo, "a.sdltm": sdltm, "a.xlsx": xlsx}


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def docx(paragraphs):
    body = "".join(
        f"<w:p><w:r><w:t>{escape(a[:3])}</w:t></w:r><w:r><w:t xml:space='preserve'>{escape(a[3:])}</w:t></w:r></w:p>"
        for a in paragraphs
    )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as package:
        package.writestr("word/document.xml", f'<w:document xmlns:w="w"><w:body>{body}</w:body></w:document>')
    return data.getvalue()


def pdf(pages):
    """Each page is a list of lines."""
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>"]
    objects.append("<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>")
    for n, lines in enumerate(pages):
        stream = "BT /F 9 Tf 12 TL 40 760 Td " + "".join(f"({line}) Tj T* " for line in lines) + "ET"
        objects.append(
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources<</Font<</F 3 0 R>>>>/Contents {5 + 2 * n} 0 R>>"
        )
        objects.append(f"<</Length {len(stream)}>>\nstream\n{stream}\nendstream")
    body = "".join(f"{n} 0 obj\n{text}\nendobj\n" for n, text in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<</Root 1 0 R>>\n%%EOF\n".encode("cp1252")
