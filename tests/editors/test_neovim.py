"""Hovers, completion and the concordance in Neovim."""

import pytest

from support import eventually
from support.neovim import has_keys, is_ready, menu, neovim

pytestmark = pytest.mark.editor


@pytest.fixture(scope="module")
def editor(project, tmp_path_factory):
    with neovim(tmp_path_factory.mktemp("neovim"), project, "{ panel = false }") as nvim:
        nvim.command("edit new.po")
        eventually(lambda: is_ready(nvim))
        yield nvim


@pytest.fixture
def nvim(editor):
    editor.input("<Esc>")
    for command in ("fclose!", "only!", "buffer! new.po"):
        editor.command(f"silent {command}")
    return editor


def start(nvim, source, keys):
    nvim.current.buffer[:] = [f'msgid "{source}"', 'msgstr ""']
    nvim.input(keys)


def accept(nvim, label):
    def place():
        labels = menu(nvim)
        return label in labels and labels.index(label) + 1

    nvim.input("<C-n>" * eventually(place) + "<C-y>")


def floating(nvim):
    return eventually(
        lambda: [window.buffer[:] for window in nvim.windows if nvim.api.win_get_config(window)["relative"]]
    )[0]


def test_typing_opens_completion_and_a_phrase_is_accepted_whole(nvim):
    start(nvim, "Export the encryption key", "G$iExporter la cle")
    accept(nvim, "clé de chiffrement")
    eventually(lambda: nvim.current.line == 'msgstr "Exporter la clé de chiffrement"')


def test_pretranslation_is_undone_in_one_step(nvim):
    before = ['msgid "Check the hard disk."', 'msgstr ""', "", 'msgid "CHECK THE HARD DISK."', 'msgstr ""']
    nvim.current.buffer[:] = before
    nvim.input(":TranspotPretranslate<CR>")
    eventually(lambda: nvim.current.buffer[:] != before)
    assert nvim.current.buffer[:][1::2] == [
        'msgstr "Vérifiez le disque dur."',
        "#, fuzzy",
        'msgstr "VÉRIFIEZ LE DISQUE DUR."',
    ]
    nvim.input("u")
    eventually(lambda: nvim.current.buffer[:] == before)


def test_enter_keeps_what_was_typed(nvim):
    start(nvim, "The hard disk", "G$")
    eventually(lambda: has_keys(nvim))
    nvim.input("iLe disque")
    eventually(nvim.funcs.pumvisible)
    nvim.input("<CR>!<Esc>")
    eventually(lambda: nvim.current.buffer[1:] == ['msgstr "Le disque!"'])


def test_k_hovers_a_term_or_a_selection(nvim):
    start(nvim, "é An external hard disk", "gg$hK")
    assert floating(nvim)[:3] == ["hard disk · 17 occurrences", "", "disque dur 16×"]
    nvim.command("fclose!")
    nvim.input("0fxhveeK")
    assert floating(nvim)[0] == "external hard · 1 occurrence"


def test_the_concordance_highlights_and_opens_pairs(nvim):
    nvim.command("Transpot encryption key")
    eventually(lambda: nvim.current.buffer.options["filetype"] == "transpot")
    lines, marks = nvim.current.buffer[:], nvim.api.buf_get_extmarks(0, -1, 0, -1, {"details": True})
    spots = {
        lines[row].encode()[at : mark["end_col"]].decode()
        for _, row, at, mark in marks
        if mark["hl_group"] == "TranspotSpot"
    }
    assert spots == {"encryption key", "clé de chiffrement", "clé de cryptage"}
    nvim.input("4G<CR>")
    eventually(lambda: nvim.current.buffer.name.endswith("memory.tsv") and lines[3].strip() in nvim.current.line)


def test_other_occurrences_are_a_fold_that_enter_opens(nvim):
    nvim.command("Transpot file")
    eventually(lambda: nvim.current.buffer.options["filetype"] == "transpot")
    lines = nvim.current.buffer[:]
    first = next(n for n, line in enumerate(lines, 1) if line.endswith(" other occurrences"))
    assert (nvim.funcs.foldclosed(first), nvim.funcs.foldclosedend(first)) == (first, len(lines))
    assert "file" in lines[first].lower()
    nvim.input("G<CR>")
    eventually(lambda: nvim.funcs.foldclosed(first) == -1)


def test_memory_text_stays_text(nvim, hostile):
    start(nvim, "Zebra crossing", "gg0fZK")
    assert any(hostile in line for line in floating(nvim))
    nvim.input("G$i<C-x><C-o>")
    accept(nvim, f"Zèbre {hostile}")
    eventually(lambda: nvim.current.line == 'msgstr "Zèbre {}"'.format(hostile.replace("\\", "\\\\")))


def test_a_translation_is_completed_in_a_keyed_file(nvim, translation):
    name, text = translation
    nvim.command(f"edit! {name}")
    eventually(lambda: nvim.exec_lua("return #vim.lsp.get_clients({ name = 'transpot', bufnr = 0 })"))
    *above, before = text.partition("‸")[0].split("\n")
    nvim.current.window.cursor = len(above) + 1, len(before)
    nvim.input("iExporter la cle")
    accept(nvim, "clé de chiffrement")
    eventually(lambda: nvim.current.buffer[:] == text.replace("‸", "Exporter la clé de chiffrement").splitlines())


def test_other_json_is_left_alone(nvim):
    nvim.command("edit! src/db/package.json")
    assert nvim.exec_lua("return #vim.lsp.get_clients({ bufnr = 0, _uninitialized = true })") == 0


def test_health_and_help(nvim):
    nvim.command("checkhealth transpot")
    report = "\n".join(nvim.current.buffer[:])
    assert "319 pairs, en → fr" in report and "ERROR" not in report
    assert "Read: PO (2)" in report and "since it gives no finished pair" in report and "common.json" in report
    nvim.command("tabclose | help :Transpot")
    assert nvim.current.buffer.name.endswith("transpot.txt")


def test_a_code_action_opens_a_sketch(nvim):
    nvim.exec_lua("""vim.ui.select = function(items, _, choose)
        choose(vim.iter(items):find(function(item) return item.action.title == "Show how “Create” is used" end))
    end""")
    start(nvim, "Create a snapshot", "gg0fCgra")
    eventually(lambda: nvim.current.buffer.options["filetype"] == "transpot", 120)
    lines = nvim.current.buffer[:]
    assert lines[0].startswith("create: ") and any(line.startswith("  image") and "→" in line for line in lines)
