"""Which filled targets are done, and which are drafts."""

import json

import pytest

import transpot
from support import run, writers
from support.checking import catalogue, message
from support.filling import pretranslated
from support.reading import folder_of, read
from transpot.segment import Provenance

SOURCE, TARGET = "Open the door", "Ouvrez la porte"
PAIR = [(SOURCE, TARGET)]
OMEGAT = {
    "omegat.project": "<omegat><project><source_lang>EN</source_lang><target_lang>FR</target_lang></project></omegat>"
}


def unit(attributes="", properties="", header=""):
    return writers.tmx(PAIR).replace("<tu>", f"<tu{attributes}>{properties}").replace("<header", f"<header{header}")


def xliff(target="", trans_unit="", after=""):
    text = (
        writers.xliff(PAIR).replace("<target>", f"<target{target}>").replace("<trans-unit", f"<trans-unit{trans_unit}")
    )
    return text.replace("</target>", f"</target>{after}")


def trados(record):
    mark = '<mrk mtype="seg" mid="1">{}</mrk>'
    text = xliff(after=f'<sdl:seg-defs><sdl:seg id="1"{record}/></sdl:seg-defs>').replace(TARGET, mark.format(TARGET))
    return text.replace("</source>", f"</source><seg-source>{mark.format(SOURCE)}</seg-source>")


def in_context(context, source, target):
    return f'msgctxt "{context}"\n' + message(source, target)


MACHINE = Provenance.MACHINE | Provenance.UNCONFIRMED
DOUBTFUL = Provenance.ALIGNED | Provenance.UNCONFIRMED


@pytest.mark.parametrize(
    ("files", "provenance"),
    [
        ({"a.tmx": unit()}, 0),
        (OMEGAT | {"tm/auto/a.tmx": unit()}, 0),
        (OMEGAT | {"tm/penalty-000/a.tmx": unit()}, 0),
        ({"mt/a.tmx": unit()}, 0),
        (OMEGAT | {"tm/mt/one/two/three/a.tmx": unit()}, MACHINE),
        (OMEGAT | {"tm/old/penalty-010/a.tmx": unit()}, Provenance.UNCONFIRMED),
        ({"a.tmx": unit(' creationid="MT!"')}, MACHINE),
        ({"a.tmx": unit(' creationid="MT!" changeid="editor"')}, 0),
        ({"a.tmx": unit(' creationid="ALIGN!"')}, Provenance.ALIGNED),
        ({"a.tmx": unit(properties='<prop type="x-Origin">MachineTranslation</prop>')}, MACHINE),
        ({"a.tmx": unit(properties='<prop type="x-doubtful">true</prop>')}, DOUBTFUL),
        ({"a.tmx": unit("", '<prop type="x-document">a</prop>', ' creationtool="Transpot"')}, Provenance.ALIGNED),
        ({"a.tmx": unit("", '<prop type="x-document">a</prop>', ' creationtool="MemoQ"')}, 0),
        ({"a.tsv": f"en\tfr\tnote\n{SOURCE}\t{TARGET}\tguide.md, doubtful\n"}, DOUBTFUL),
        ({"a.tsv": f"en\tfr\tnote\n{SOURCE}\t{TARGET}\tguide.md\n"}, 0),
        ({"a.en.md": SOURCE, "a.fr.md": TARGET}, Provenance.ALIGNED),
        ({"a.xlf": xliff(' state="translated" state-qualifier="leveraged-mt"')}, MACHINE),
        ({"a.xlf": xliff(' state="signed-off" state-qualifier="mt-suggestion"')}, 0),
        ({"a.sdlxliff": trados(' origin="nmt"')}, MACHINE),
        ({"a.sdlxliff": trados(' origin="source"')}, Provenance.UNCONFIRMED),
        ({"a.sdlxliff": trados(' conf="Translated" origin="mt"')}, 0),
        ({"a.mqxliff": xliff(trans_unit=' mq:status="MachineTranslated"')}, MACHINE),
    ],
)
def test_a_pair_carries_where_it_came_from(tmp_path, files, provenance):
    pairs, _ = read(folder_of(tmp_path, files))
    assert [pair.provenance for pair in pairs] == [provenance]


@pytest.mark.parametrize("output", ["out.tmx", "out.csv", "out.xlsx"])
def test_what_align_writes_is_read_back_as_aligned(tmp_path, output):
    folder_of(tmp_path, {"a.txt": f"{SOURCE}.", "b.txt": f"{TARGET}."})
    run("align", "a.txt", "b.txt", "--from", "en", "--to", "fr", "-o", output, cwd=tmp_path)
    pairs, _ = read(tmp_path / output)
    assert [Provenance.ALIGNED in pair.provenance for pair in pairs] == [True]


@pytest.mark.parametrize(
    ("files", "settings", "is_done"),
    [
        ({"a.tmx": unit()}, {}, True),
        ({"a.tmx": writers.tmx(PAIR, target="fr-FR")}, {"memory": "a.tmx"}, True),
        ({"a.tmx": writers.tmx(PAIR, target="fr-CA")}, {"memory": "a.tmx"}, False),
        ({"other/a.tmx": unit()}, {"reference": "other"}, False),
        ({"other/a.tmx": unit(), "b.tmx": unit()}, {"reference": "other"}, True),
        ({"other/a.tmx": writers.tmx([(SOURCE, "Ouvre la porte")]), "b.tmx": unit()}, {"reference": "other"}, True),
        ({"a.tmx": writers.tmx([(SOURCE, "Ouvre la porte"), *PAIR, *PAIR])}, {}, False),
        ({"a.tmx": unit(' creationid="MT!"')}, {}, False),
        ({"a.tmx": unit(' creationid="ALIGN!"')}, {}, False),
        ({"a.tmx": unit(), "glossary.tsv": "en\tfr\ndoor\tportière\n"}, {}, False),
        ({"a.tmx": unit(), "glossary.tsv": "en\tfr\ndoor\tportière\n"}, {"ignore": "glossary"}, True),
    ],
)
def test_a_draft_is_marked_or_left_out(tmp_path, files, settings, is_done):
    new = {"new/fr.po": catalogue("fr", message(SOURCE, ""))}
    text, report = pretranslated(tmp_path, files | new, **settings)
    assert text.endswith("\n" + message(SOURCE, TARGET, "" if is_done else "fuzzy")) and "fuzzy" not in text * is_done
    assert (report.filled, report.drafts) == (1, not is_done)
    text, report = pretranslated(tmp_path, {"new/en.json": json.dumps({"a": SOURCE}), "new/fr.json": "{}"}, **settings)
    assert (json.loads(text), report.withheld) == (({"a": TARGET}, 0) if is_done else ({}, 1))


def test_the_locale_is_the_files_whatever_is_asked_for(tmp_path):
    files = {"a.tmx": writers.tmx([("Save the file", "Guardar o ficheiro")], target="pt-PT")}
    files["pt_BR.po"] = catalogue("pt_BR", message("Save the file", ""))
    assert pretranslated(tmp_path, files, memory="a.tmx", to="pt-PT")[1].drafts == 1


def test_what_the_checks_would_report_is_a_draft(tmp_path):
    faulty = {
        message("Take 5 tablets a day.", "{}"): "Prenez 50 comprimés par jour.",
        message("Click <b>here</b> now", "{}"): "Cliquez <b>ici maintenant",
        message("Delete @", "{}", "java-format"): "Supprimer l'élément @",
        "#. At most 10 characters\n" + message("Save all", "{}"): "Tout enregistrer",
        **{message(f"Please read all of the part {n}.", "{}"): f"Please read all of the part {n}." for n in range(12)},
    }
    done = message(SOURCE, "{}").format

    def written(targets):
        entries = [entry.format(target).replace("@", "{0}") for entry, target in zip(faulty, targets, strict=True)]
        return catalogue("fr", *entries, done(targets[0] and TARGET))

    files = {"old.po": written(list(faulty.values())), "new.po": written([""] * len(faulty))}
    text, report = pretranslated(tmp_path, files)
    assert (report.filled, report.drafts, text.count("fuzzy")) == (17, 16, 16)
    assert text.endswith("\n\n" + done(TARGET))
    with transpot.load(tmp_path / "old.po") as engine:
        assert [engine.match(source).matches[0].sure for source in ("Take 5 tablets a day.", SOURCE)] == [False, True]


def test_only_a_context_picks_among_rivals(tmp_path):
    old = [in_context("verb", "Open", "Ouvrir"), in_context("price", "Free", "Gratuit")]
    old += [in_context("state", "Open", "Ouvert"), in_context("space", "Free", "Libre")]
    new = [in_context("state", "Open", ""), in_context("seat", "Free", "")]
    text, _ = pretranslated(tmp_path, {"old.po": catalogue("fr", *old), "new.po": catalogue("fr", *new)})
    assert text == catalogue("fr", old[2], "#, fuzzy\n" + in_context("seat", "Free", "Libre"))


@pytest.mark.parametrize(
    ("key", "written"), [("2", "Gratuit"), ("u2", "Gratuit"), ("N1-tu2", "Gratuit"), ("room", "Libre")]
)
def test_a_serial_id_is_no_context(tmp_path, key, written):
    def units(*rows):
        body = "".join(f'<trans-unit id="{a}"><source>Free</source><target>{b}</target></trans-unit>' for a, b in rows)
        return writers.xliff([]).replace("</body>", body + "</body>")

    files = {
        "a.xlf": units((key, "Libre")),
        "b.xlf": units(("8", "Gratuit"), ("9", "Gratuit")),
        "c.xlf": units((key, "")),
    }
    text, report = pretranslated(tmp_path, files)
    assert f">{written}<" in text and report.drafts == (written == "Gratuit")


def test_a_source_with_no_word_is_copied_as_a_draft(tmp_path):
    text, report = pretranslated(tmp_path, {"fr.po": catalogue("fr", message("48-02", "48-02"), message("%d/73", ""))})
    assert text.endswith(message("%d/73", "%d/73", "fuzzy")) and (report.copied, report.shares) == (1, ())


def test_references_are_named_in_the_summary_and_stay_out_of_a_term_list(tmp_path):
    secrets = [
        (f"{verb} the falcon prototype.", f"{verb}ez le prototype faucon.") for verb in ("Test", "Inspect", "Film")
    ]
    own = [message(f"{verb} the door.", f"{verb}ez la porte.") for verb in ("Test", "Inspect", "Film")]
    files = {"clients/a.tmx": writers.tmx(secrets), "clients/glossary.tsv": "en\tfr\ndoor\tfaucon\n"}
    files |= {"transpot.toml": 'reference = "clients"', "old.po": catalogue("fr", *own)}
    folder_of(tmp_path, files | {"new.po": catalogue("fr", message(secrets[0][0], ""), message("Test the door.", ""))})
    summary = run("pretranslate", "new.po", cwd=tmp_path).stderr.replace("\\", "/")
    assert summary.endswith("\n  1 from the reference clients/a.tmx.\n  1 from old.po.\n")
    listed = run("terms", cwd=tmp_path).stdout
    assert "door,porte" in listed and "faucon" not in listed
