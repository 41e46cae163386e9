"""Glossaries as people keep them."""

import io

import openpyxl
import pytest
import xlwt

from support import run, writers
from support.reading import read, texts_in
from support.writers import write

TERMS = [
    ("hard disk", "Festplatte"),
    ("printer", "Drucker"),
    ("window", "Fenster"),
    ("power supply", "Netzteil"),
    ("folder", "Ordner"),
]
NOTES = [
    "The part that keeps the files",
    "A device that puts text on paper",
    "An area of the screen",
    "It feeds the machine with current",
    "A place for other files",
]
FRENCH = ["disque dur", "imprimante", "fenêtre", "alimentation", "dossier"]


def rows(heading, shape):
    """`shape` has a letter for each column."""
    cells = [
        {
            "s": a,
            "t": b,
            "n": str(n + 1),
            "k": f"ui.term_{n}",
            "d": NOTES[n],
            "f": FRENCH[n],
            "p": "noun",
            "-": "",
            "E": "EN",
            "D": "DE",
        }
        for n, (a, b) in enumerate(TERMS)
    ]
    return [*([heading.split(";")] if heading else []), *([row[letter] for letter in shape] for row in cells)]


def csv(table):
    return "".join(";".join(row) + "\n" for row in table)


def xlsx(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        for row in table:
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    book.save(data)
    return data.getvalue()


def xls(table):
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Terms")
    for y, row in enumerate(table):
        for x, cell in enumerate(row):
            sheet.write(y, x, int(cell) if cell.isdigit() else cell)
    book.save(data)
    return data.getvalue()


def open_document(table, kind):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in table)
    content = f'<office:document-content><office:body><office:{kind}><table:table table:name="A">{body}</table:table></office:{kind}></office:body></office:document-content>'
    return writers.zipped(
        {
            "mimetype": f"application/vnd.oasis.opendocument.{kind}",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": content,
        }
    )


def docx(table):
    cell = "<w:tc><w:tcPr/><w:p><w:r><w:t>{}</w:t></w:r></w:p></w:tc>".format
    body = "".join(f'<w:tr w:rsidR="1">{"".join(map(cell, row))}</w:tr>' for row in table)
    return writers.zipped(
        {
            "word/document.xml": f"<w:body><w:p><w:r><w:t>Our terms</w:t></w:r></w:p><w:tbl><w:tblPr/>{body}</w:tbl></w:body>"
        }
    )


WRITERS = {
    "csv": csv,
    "xlsx": lambda table: xlsx(Terms=table),
    "xls": xls,
    "ods": lambda table: open_document(table, "spreadsheet"),
    "odt": lambda table: open_document(table, "text"),
    "docx": docx,
}
LAYOUTS = [
    ("", "stED"),
    ("Nr.;Ausgangstext;Zieltext", "nst"),
    ("ID;English;Translation", "nst"),
    ("Englisch;Deutsch;Anmerkung", "std"),
    ("Allemand;Anglais", "ts"),
    ("序号;英文;德文", "nst"),
    ("Ключ;Английский;Немецкий", "kst"),
    ("Nambari;Chanzo;Tafsiri", "nst"),
    ("Term (EN);Definition (EN);Part of speech;Term (DE)", "sdpt"),
    ("source_term;target_term;source_lang;target_lang", "stED"),
    ("English (US);French;German (Germany)", "sft"),
    ("Source;Target", "ts"),
    ("Terme anglais;Terme allemand", "st"),
    (">>L<<English;German*", "st"),
    ("Engl.;Dt.", "st"),
    ("SL;TL", "st"),
    ("Column 1;Column 2", "st"),
    ("", "nst"),
    ("", "-st"),
    ("", "kst"),
    ("", "spt"),
    ("", "sdt"),
    ("", "std"),
    ("", "ts"),
    ("", "sft"),
]


@pytest.mark.parametrize(("heading", "shape"), LAYOUTS)
def test_layouts(tmp_path, heading, shape):
    assert texts_in(write(tmp_path / "glossary.csv", csv(rows(heading, shape))), "en", "de") == TERMS


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize(("heading", "shape"), [("No.;English;German", "nst"), ("", "nst"), ("", "-st")])
def test_every_kind_of_file(tmp_path, suffix, heading, shape):
    write(tmp_path / f"Glossar.{suffix}", WRITERS[suffix](rows(heading, shape)))
    assert texts_in(tmp_path, "en", "de") == TERMS


@pytest.mark.parametrize("suffix", ["xls", "ods", "odt", "docx"])
def test_a_damaged_file_is_named(tmp_path, suffix):
    done = run("read", write(tmp_path / f"glossary.{suffix}", WRITERS[suffix](rows("", "st"))[:300]))
    assert done.returncode == 2 and f"glossary.{suffix}: " in done.stderr and "save it again" in done.stderr.lower()


@pytest.mark.parametrize("value", ["n/a", "NaN", "#REF!", "about 1", ""])
def test_a_faulty_number_does_not_make_its_row_a_header(tmp_path, value):
    assert texts_in(write(tmp_path / "glossary.csv", value + csv(rows("", "nst"))[1:]), "en", "de") == TERMS


def test_a_country_s_code_heads_a_language(tmp_path):
    path = write(tmp_path / "glossary.csv", "No;EN;CN;KR;UK\n1;window;窗口;창;вікно\n2;folder;文件夹;폴더;тека\n")
    assert [texts_in(path, "en", code)[0][1] for code in ("zh", "ko", "uk")] == ["窗口", "창", "вікно"]


def test_every_sheet_counts_with_its_own_languages(tmp_path):
    sheets = {
        "About": [["Client", "Example company"], ["Owner", "The documentation team"]],
        "FR": rows("Source;Target", "sf"),
        "First": rows("English;German", "st")[:3],
        "Second": rows("", "st")[2:],
    }
    path = write(tmp_path / "glossary.xlsx", xlsx(**sheets))
    assert texts_in(path, "en", "de") == TERMS
    assert [target for _, target in texts_in(path, "en", "fr")] == FRENCH


@pytest.mark.parametrize(
    "text",
    [
        "en;de;Forbidden\nscreen;Bildschirm;false\nscreen;Screen;true\n",
        "en;de;Verboten\nscreen;Bildschirm;\nscreen;Screen;x\n",
        "en;de;Do not use\nscreen;Bildschirm;Screen\n",
        "en;Status;de;Status\nscreen;ok;Bildschirm;bevorzugt\nscreen;ok;Screen;veraltet\n",
        "screen;Bildschirm;;preferred\nscreen;Screen;;deprecated\n",
    ],
)
def test_forbidden_terms(tmp_path, text):
    pairs, _ = read(write(tmp_path / "glossary.csv", text), "en", "de")
    assert [(pair.source, pair.target, pair.deprecated) for pair in pairs] == [
        ("screen", "Bildschirm", (False, False)),
        ("screen", "Screen", (False, True)),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "en\tde\nscreen\tBildschirm; Monitor\n",
        "en\tde\nscreen (n.)\tBildschirm (m) / Monitor (m)\n",
        "en\tde\tde\nscreen\tBildschirm\tMonitor\n",
        "English\tSynonyms\tGerman\tSynonyms\nscreen\t\tBildschirm\tMonitor\n",
    ],
)
def test_either_synonym_satisfies_the_check(tmp_path, text):
    assert texts_in(write(tmp_path / "glossary.tsv", text)) == [("screen", "Bildschirm"), ("screen", "Monitor")]
    pairs = [
        (f"The screen is {n}", f"Der {word} ist {n}") for n, word in enumerate(["Bildschirm", "Monitor", "Schirm"])
    ]
    write(tmp_path / "de.po", writers.po(pairs, target="de"))
    (finding,) = run("check", "de.po", cwd=tmp_path).stdout.splitlines()
    assert finding.startswith("de.po:13:") and "“Bildschirm” or “Monitor”" in finding


def test_signs_that_are_a_part_of_a_term_or_a_sentence_stay(tmp_path):
    terms = [
        ("on / off", "ein / aus"),
        ("file(s)", "Datei(en)"),
        ("Save (all)", "Speichern (alle)"),
        ("R&amp;D", "F&amp;E"),
    ]
    assert texts_in(write(tmp_path / "glossary.tsv", writers.table(terms, target="de"))) == terms
    sentences = [("Stop; then go (fast)", "Halt; dann los")]
    assert texts_in(write(tmp_path / "memory.tsv", writers.table(sentences, target="de"))) == sentences


def test_a_table_whose_first_rows_are_untranslated(tmp_path):
    assert texts_in(write(tmp_path / "a.tsv", "a word\t\n" * 100 + "cat\tchat\n")) == [("cat", "chat")]


def test_columns_in_doubt_are_named_with_the_remedy(tmp_path):
    pairs, (warning,) = read(write(tmp_path / "glossary.csv", csv(rows("", "nsft"))), None, None)
    assert [pair.target for pair in pairs] == FRENCH
    assert "column 2 (“hard disk”) is taken as the source and column 3 (“disque dur”) as the target" in warning
    assert "head the right columns with their languages" in warning


def test_a_glossary_with_no_heading_serves_only_the_language_of_its_text(tmp_path):
    write(tmp_path / "glossary.csv", csv(rows("", "sf")))
    for language in ("de", "fr"):
        write(tmp_path / f"{language}.po", writers.po([("a", "b")], target=language))
    assert [len(texts_in(tmp_path, "en", language)) for language in ("de", "fr")] == [1, 6]


def test_so_does_a_reference_with_no_heading(tmp_path):
    write(tmp_path / "old.csv", csv(rows("", "sf")))
    write(tmp_path / "project" / "de.po", writers.po([("a", "b")], target="de"))
    done = run("status", "--reference", "../old.csv", cwd=tmp_path / "project")
    assert "None of its columns is in German:" in done.stdout and "as reference" not in done.stdout


@pytest.mark.parametrize("encoding", ["koi8_r", "cp1251", "cp866"])
def test_cyrillic_code_pages(tmp_path, encoding):
    pairs, _ = read(
        write(tmp_path / "glossary.csv", "en,ru\nscreen,экран\nprinter,принтер\nmouse,мышь\n".encode(encoding)),
        None,
        None,
    )
    assert [pair.target for pair in pairs] == ["экран", "принтер", "мышь"]


def test_a_table_is_read_in_the_direction_of_its_header(tmp_path):
    write(tmp_path / "glossary.csv", "de,en\nSchraube,screw\n")
    write(
        tmp_path / "m.tsv",
        "de\ten\nDie Schraube ist lose.\tThe bolt is loose.\nDie Spindel ist fest.\tThe screw is tight.\n",
    )
    (finding,) = run("check", "m.tsv", cwd=tmp_path).stdout.splitlines()
    assert finding.startswith("m.tsv:2:") and "“Schraube” as “screw”" in finding
