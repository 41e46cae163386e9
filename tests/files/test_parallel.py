"""Markdown pages and subtitles as memory."""

from itertools import combinations, pairwise

import numpy as np
import pytest

from support import specimens
from support.reading import folder_of, read, texts_in
from transpot.files.formats.markdown import blocks
from transpot.files.formats.markdown.parse import MarkdownTwins
from transpot.files.parallel import pairing

PAGE = """---
title: Not text
---

# Backups

A backup keeps your files safe. Run `save.sh --all` every day, as [the guide](a.md?x=1) says.

::: tip
Keep one copy in another building.
:::

```sh
# A comment
save.sh
```

## Restore a file

- Choose the date.
- Press **Restore** and wait
  until the bar is full.

| Key | Action |
|---|---|
| `r` | Restores the selected file |

This last paragraph is one that nobody has translated.
"""
TRANSLATION = """---
title: Pas du texte
---

# Sauvegardes {#backups}

Une sauvegarde protège vos fichiers. Lancez `save.sh --all` chaque jour, comme le dit [le guide](a.md?x=1).

::: tip
Gardez une copie dans un autre bâtiment.
:::

```sh
# Un commentaire
save.sh
```

## Restaurer un fichier {#restore-a-file}

- Choisissez la date.
- Appuyez sur **Restaurer** et attendez que la barre soit pleine.

| Touche | Effet |
|---|---|
| `r` | Restaure le fichier choisi |

This last paragraph is one that nobody has translated.
"""
PAIRS = [
    ("Backups", "Sauvegardes"),
    ("A backup keeps your files safe.", "Une sauvegarde protège vos fichiers."),
    (
        "Run `save.sh --all` every day, as [the guide](a.md?x=1) says.",
        "Lancez `save.sh --all` chaque jour, comme le dit [le guide](a.md?x=1).",
    ),
    ("Keep one copy in another building.", "Gardez une copie dans un autre bâtiment."),
    ("Restore a file", "Restaurer un fichier"),
    ("Choose the date.", "Choisissez la date."),
    (
        "Press **Restore** and wait until the bar is full.",
        "Appuyez sur **Restaurer** et attendez que la barre soit pleine.",
    ),
    ("Key", "Touche"),
    ("Action", "Effet"),
    ("Restores the selected file", "Restaure le fichier choisi"),
]


@pytest.mark.parametrize(
    "names",
    [
        ("docs/en/a/b.md", "docs/fr/a/b.md"),
        ("docs/a/b.md", "docs/fr/a/b.md"),
        ("README.md", "README.fr-FR.md"),
        ("docs/b.mdx", "i18n/fr/docusaurus-plugin-content-docs/current/b.mdx"),
    ],
)
def test_a_page_and_its_twin(tmp_path, names):
    pairs, warnings = read(folder_of(tmp_path, dict(zip(names, (PAGE, TRANSLATION), strict=True))), None, None)
    assert ([(pair.source, pair.target) for pair in pairs], warnings) == (PAIRS, [])
    assert all(pair.target in TRANSLATION.split("\n")[pair.line - 1] for pair in pairs)


def test_what_an_admonition_indents_is_text(tmp_path):
    pages = {
        "a.md": "!!! note\n    Keep the key safe.\n",
        "a.fr.md": '!!! note "Remarque"\n\n    Gardez bien la clé.\n',
    }
    assert texts_in(folder_of(tmp_path, pages)) == [("Keep the key safe.", "Gardez bien la clé.")]


def test_a_page_that_lags_gives_only_sure_pairs(tmp_path):
    newer = (
        PAGE.replace("## Restore a file", "## Schedules\n\nPlan a backup for each night.\n\n## Restore a file")
        .replace("- Choose the date.", "- Choose the disk.\n- Choose the date.")
        .replace(
            "another building.",
            "another building. A fire or a flood would otherwise take the copy along with the files themselves.",
        )
    )
    pairs = texts_in(folder_of(tmp_path, {"en/a.md": newer, "fr/a.md": TRANSLATION}))
    assert set(pairs) <= set(PAIRS) and {PAIRS[1], PAIRS[2], PAIRS[4], PAIRS[6], PAIRS[9]} <= set(pairs)


def test_a_page_of_the_same_name_on_another_subject_gives_nothing(tmp_path):
    other = (
        "## Équipe\n\n> Nous sommes trois.\n\n"
        + "Écrivez-nous quand vous voulez, nous répondons vite et avec plaisir. " * 6
    )
    assert texts_in(folder_of(tmp_path, {"en/a.md": PAGE, "fr/a.md": other})) == []


ODD_LINES = """
## Closed ##

import A from './a';

import taxes are due

<!-- A comment
that ends here -->
A line
    that goes on | with a bar

| a \\| b | `c` |
|---|---|

!!! note "A title"
    An admonition
"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_the_block_at_an_offset_is_that_of_the_whole_page(line_end):
    text = (specimens.MARKDOWN + ODD_LINES).replace("\n", line_end)
    places = [(one.kind, one.start, one.end, one.anchor) for one in blocks.blocks(text)]
    for offset in range(len(text)):
        holders = (one for one in places if one[0] != blocks.CODE and text.rfind("\n", 0, one[1]) < offset <= one[2])
        block, _, number = blocks.block_at(text, offset) or (None, "", 0)
        assert (block and (block.kind, block.start, block.end, block.anchor)) == next(holders, None)
        assert block is None or places[number][1] == block.start


def test_a_page_is_aligned_once_for_all_the_keys_of_a_paragraph(monkeypatch):
    twin = "".join(f"Step {number} is next.\n\n" for number in range(10, 30))
    before = "".join(f"Puis l'étape {number}.\n\n" for number in range(10, 15))
    assert MarkdownTwins().passage_at(before, len(before), twin)[2] == "Step 15 is next."
    monkeypatch.delattr(pairing, "totals")
    typed = "Puis, `enfin`, l'étape **15**."
    for text in (before + typed[:length] for length in range(len(typed) + 1)):
        assert MarkdownTwins().passage_at(text, len(text), twin) == (len(before), len(text), "Step 15 is next.")


def test_the_best_chains_are_those_of_brute_force():
    draw = np.random.default_rng(0)
    for _ in range(20):
        scores = draw.normal(0, 2, (4, 5)).astype(np.float32)
        best = np.full(scores.shape, -np.inf)
        for size in range(1, 5):
            for rows in combinations(range(4), size):
                for columns in combinations(range(5), size):
                    chain = list(zip(rows, columns, strict=True))
                    unbroken = sum(
                        (b[0] - a[0], b[1] - a[1]) == (1, 1) for a, b in pairwise([(-1, -1), *chain, (4, 5)])
                    )
                    total = scores[rows, columns].sum() + pairing.UNBROKEN * unbroken
                    best[rows, columns] = np.maximum(best[rows, columns], total)
        assert pairing.totals(scores) == pytest.approx(best, abs=1e-4)


def srt(cues, delay=0):
    def time(seconds):
        return f"00:00:{seconds + delay:06.3f}".replace(".", ",")

    return "".join(f"{n}\r\n{time(a)} --> {time(b)}\r\n{text}\r\n\r\n" for n, (a, b, text) in enumerate(cues, 1))


def vtt(cues):
    return "WEBVTT\n\nNOTE a note\n\n" + "".join(
        f"00:{a:06.3f} --> 00:{b:06.3f} align:start\n<v Ann>{text}\n\n" for a, b, text in cues
    )


SPOKEN = [
    (0, 1, "(music)"),
    (1, 3, "- Welcome to the\n<i>workshop</i>."),
    (3.5, 5, "Today we repair"),
    (5, 7.2, "an old bicycle. It is red."),
    (12, 13, "Nobody translated this."),
    (17, 19, "Take the big spanner."),
]
SAID = [
    ("Welcome to the workshop.", "Bienvenue à l'atelier."),
    ("Today we repair an old bicycle.", "Aujourd'hui, nous réparons un vieux vélo."),
    ("It is red.", "Il est rouge."),
    ("Take the big spanner.", "Prenez la grande clé."),
]
SAME_TIMES = [
    (1, 3, SAID[0][1]),
    (3.5, 5, "Aujourd'hui, nous réparons"),
    (5, 7.2, "un vieux vélo. Il est rouge."),
    (17, 19, SAID[3][1]),
]
OWN_TIMES = [(1.1, 3.1, SAID[0][1]), (3.4, 6.2, SAID[1][1]), (6.3, 7.4, SAID[2][1]), (16.8, 19.2, SAID[3][1])]
ORIGINALS = ["Welcome to the workshop.", "Today we repair", "an old bicycle. It is red.", "Take the big spanner."]
BOTH_LANGUAGES = [(a, b, f"{text}\n{original}") for (a, b, text), original in zip(SAME_TIMES, ORIGINALS, strict=True)]


@pytest.mark.parametrize(
    "files",
    [
        {"en/a.srt": srt(SPOKEN), "fr/a.srt": srt(SAME_TIMES)},
        {"a.srt": srt(SPOKEN), "a.French.srt": srt(OWN_TIMES)},
        {"a.eng.srt": srt(SPOKEN), "a.fre.srt": srt(SAME_TIMES, delay=6)},
        {"a.en.vtt": vtt(SPOKEN), "a.fr.vtt": vtt(OWN_TIMES)},
        {"en/a.srt": srt(SPOKEN), "fr/a.srt": srt(BOTH_LANGUAGES)},
    ],
)
def test_subtitles_are_paired_by_time_and_sentence(tmp_path, files):
    assert texts_in(folder_of(tmp_path, files)) == SAID
