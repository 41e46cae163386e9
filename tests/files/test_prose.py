import random
import textwrap

import pytest

from support import writers
from transpot import TranspotError
from transpot.files.core.file import File
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import sentences
from transpot.text.languages import Languages

TEXT = [
    "Le rotor de l'éolienne entraîne un multiplicateur, puis la génératrice produit du courant pour le réseau & les voisins.",
    "Il tourne lentement.",
]
WRAPPED = [line for paragraph in TEXT for line in (*textwrap.wrap(paragraph, 50), "")]
DOCUMENTS = {
    "a.txt": "\r\n".join(WRAPPED).replace("la\r\ngénératrice", "la géné-\r\nratrice").encode("cp1252"),
    "b.TXT": "\n".join(TEXT).encode("utf-16"),
    "c.md": f"---\ntitle: x\n---\n{TEXT[0].replace('rotor', '[**rotor**](a.html)')}\n\n```\ncode\n```\n\n- {TEXT[1]}\n",
    "d.html": f"<script>x()</script><nav><p>Accueil</p></nav><p>{TEXT[0].replace('é', '&eacute;').replace('rotor', '<b>rotor</b>')}<li>{TEXT[1]}",
    "e.docx": writers.docx(TEXT),
    "f.pdf": writers.pdf(
        [["Rapport, page 1", *WRAPPED[:2]], ["Rapport, page 2", WRAPPED[2]], ["Rapport, page 3", TEXT[1]]]
    ),
}


def read(path, warnings=None):
    return [
        found.text
        for found in readers.paragraphs(
            File(path, Languages("fr", "fr"), ([] if warnings is None else warnings).append)
        )
    ]


@pytest.mark.parametrize("name", DOCUMENTS)
def test_each_kind_of_document_gives_the_same_paragraphs(tmp_path, name):
    assert read(writers.write(tmp_path / name, DOCUMENTS[name])) == TEXT


@pytest.mark.parametrize("name", DOCUMENTS)
def test_damaged_documents_are_read_or_refused(tmp_path, name):
    whole, draw = writers.write(tmp_path / name, DOCUMENTS[name]).read_bytes(), random.Random(1)
    for _ in range(60):
        at = draw.randrange(len(whole))
        path = writers.write(
            tmp_path / name, whole[:at] + draw.randbytes(draw.randrange(3)) + whole[at + draw.choice([0, 1, 9, 9999]) :]
        )
        try:
            assert all(read(path))
        except TranspotError as error:
            assert name in str(error)


def test_a_scan_is_told(tmp_path):
    warnings = []
    assert read(writers.write(tmp_path / "scan.pdf", writers.pdf([[], []])), warnings) == []
    assert "2 of its 2 pages have no text" in warnings[0]


@pytest.mark.parametrize(
    ("language", "expected"),
    [("en", ["Dr. Ames saw J. Smith.", "It cost 3.5 dollars!"]), ("zh", ["硬盘已满。", "请删除文件！"])],
)
def test_sentences(language, expected):
    assert sentences((" " * (language == "en")).join(expected), language) == expected
