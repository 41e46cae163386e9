"""Everyday slips are warnings, and a language's customs are none."""

import pytest

from support import writers
from support.checking import catalogue, findings, message, of_message, told


@pytest.mark.parametrize(
    ("language", "source", "target", "check", "words"),
    [
        ("de", "The disk is full.", "Die Platte ist voll", "punctuation", "a full stop, and this does not"),
        ("de", "Save changes", "Änderungen speichern.", "punctuation", "a full stop, and the source does not"),
        ("de", "Loading…", "Wird geladen.", "punctuation", "an ellipsis, and this with a full stop"),
        ("zh", "Is it saved?", "已保存。", "punctuation", "a question mark, and this with a full stop"),
        ("de", "The disk is full", "Die Platte  ist voll", "spacing", "doubled"),
        ("de", "Is it saved?", "Ist es gespeichert ?", "spacing", "German has no space before “?”"),
        ("fr", "Is it saved?", "Est-ce enregistré?", "spacing", "French has a space before “?”"),
        ("fr", "Yes, it is", "Oui , il l'est", "spacing", "French has no space before “,”"),
        ("de", "The disk is full", "Die Platte ist ist voll", "repeats", "“ist” is written twice"),
        ("de", "The end of the tape", "Das Ende der der Kassette", "repeats", "“der” is written twice"),
        ("ja", "The HTTP key", "その HTTP HTTP キー", "repeats", "“HTTP” is written twice"),
        ("de", "As in e.g. https://wombat.org/a", "Wie in https://wombta.org/a", "addresses", "wombta.org"),
        ("de", "The disk is full", "The disk is full", "unchanged", "the same as its source"),
        ("ja", "weekly", "weekly", "unchanged", "the same as its source"),
        ("de", "See https://example.org/help", "Siehe https://example.org/hlep", "addresses", "example.org/hlep"),
        ("de", "Write to help@example.org", "Schreiben Sie uns", "addresses", "help@example.org is missing"),
        ("de", "&Open", "Öffnen", "accelerators", "marks a key with &"),
        ("de", "_Save As", "_Speichern _unter", "accelerators", "marks 2 keys with _"),
        ("de", "Wait 30 minutes", "20 Minuten warten", "numbers", "the number 30; this has 20"),
    ],
)
def test_a_slip(tmp_path, language, source, target, check, words):
    (finding,) = of_message(tmp_path, language, source, target)
    assert (finding.check, finding.severity) == (check, "warning") and words in finding.message


@pytest.mark.parametrize(
    ("language", "source", "target"),
    [
        ("ja", "The disk is full.", "ディスクがいっぱいです。"),
        ("ja", "Is it saved?", "保存しましたか。"),
        ("hi", "The disk is full.", "डिस्क भर गई है।"),
        ("el", "Is it saved?", "Αποθηκεύτηκε;"),
        ("ar", "Is it saved?", "هل تم الحفظ؟"),
        ("th", "The disk is full.", "ดิสก์เต็ม"),
        ("de", "Loading...", "Wird geladen …"),
        ("de", "Minutes", "Min."),
        ("de", 'Type "yes."', "Geben Sie „ja“ ein."),
        ("fr", "Is it saved?", "Est-ce enregistré\u202f?"),
        ("fr-CA", "Is it saved?", "Est-ce enregistré?"),
        ("fr", "Open at 10:30", "Ouvrir à 10:30"),
        ("de", "Name:  %s", "Name:  %s ist es"),
        ("fr", "You are wrong", "Vous vous trompez"),
        ("de", "Files that the user has", "Dateien, die die Person hat"),
        ("de", "Those who can and bear the cost", "Alle, die es können und die die Kosten tragen"),
        ("tr", "How to add a rule", "Kural nasıl eklenir?"),
        ("vi", "Slowly now", "Hãy từ từ"),
        ("ja", "12 px", "12 px"),
        ("de", "As in e.g. https://example.org/name", "Wie in https://example.de/Name"),
        ("de", "Firefox", "Firefox"),
        ("de", "Status", "Status"),
        ("ja", "Firefox", "Firefox"),
        ("de", "%s: %d", "%s: %d"),
        ("en-GB", "The disk is full", "The disk is full"),
        ("de", "See https://example.org/en/help", "Siehe https://example.org/de/help"),
        ("de", "Such as me@example.org", "Etwa ich@example.de"),
        ("ja", "&Open...", "開く(&O)..."),
        ("de", "Drag & drop", "Ziehen und ablegen"),
        ("de", "The R&D team", "Die Forschung"),
        ("de", "Set user_name", "Den Namen setzen"),
        ("fr", "1,000.5 MB", "1 000,5 Mo"),
        ("ar", "page 25", "صفحة ٢٥"),
        ("fr", "3 days", "trois jours"),
        ("zh", "1.2 million users", "120万用户"),
        ("de", "At 3 pm", "Um 15 Uhr"),
    ],
)
def test_a_custom(tmp_path, language, source, target):
    assert told(of_message(tmp_path, language, source, target)) == []


def test_what_a_file_does_throughout_is_its_style(tmp_path):
    def count(with_a_stop):
        messages = [message(f"Tape {n} is full.", f"Band {n} ist voll{'.' * (n < with_a_stop)}") for n in range(50)]
        return len(findings(tmp_path, {"de.po": catalogue("de", *messages)}))

    assert (count(with_a_stop=38), count(with_a_stop=5)) == (12, 0)


def test_one_copied_word_counts_if_the_file_translates_it(tmp_path):
    pairs = [("Folder", "Folder"), ("Open the folder", "Den Ordner öffnen"), ("Server", "Server")]
    pairs.append(("Start the server", "Den Server starten"))
    pairs.append(("OpenDisk Folder", "OpenDisk Folder"))
    (finding,) = findings(tmp_path, {"de.po": writers.po(pairs, target="de")})
    assert (finding.check, finding.line) == ("unchanged", 7)


XLIFF = writers.xliff([("Save", "Speichern")], target="de")
ANDROID = '<resources>{}<string name="a">{}</string></resources>'


@pytest.mark.parametrize(
    "files",
    [
        {"de.po": catalogue("de", message("Save", "Speichern", "max-length:LIMIT"))},
        {"de.po": catalogue("de", "#. At most LIMIT characters\n" + message("Save", "Speichern"))},
        {"a.xlf": XLIFF.replace("<trans-unit", '<trans-unit maxwidth="LIMIT" size-unit="char"')},
        {
            "res/values/strings.xml": ANDROID.format("<!-- [CHAR LIMIT=LIMIT] -->\n", "Save"),
            "res/values-de/strings.xml": ANDROID.format("", "Speichern"),
        },
    ],
    ids=["flag", "comment", "xliff", "android"],
)
def test_a_limit_that_the_file_states(tmp_path, files):
    def with_limit(limit):
        texts = {name: limit.join(text.rsplit("LIMIT", 1)) for name, text in files.items()}
        return told(findings(tmp_path, texts))

    assert with_limit("9") == []
    assert with_limit("8") == ["length: This has 9 characters, and the limit is 8."]
