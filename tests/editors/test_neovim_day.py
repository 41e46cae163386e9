"""A cold start beside a real project, and the keys of the loop."""

import keyed_loop
import pytest
from day import work_with_a_reference

from support import SAMPLE, eventually, parsers, writers
from support import neovim as driver

pytestmark = pytest.mark.editor

KEYS = {
    "next": "<M-n>i",
    "next_at_line_end": "<M-n>",
    "confirm": "<C-CR>",
    "accept": "<Tab>",
    "first_row": "<C-n><C-y>",
    "word": "<C-Right>",
    "match": "<M-1>",
    "markup": "<M-m>",
    "copy_source": "<M-c>",
    "enter": "<CR>",
    "save": "<Esc>:w<CR>",
}
HOLD_THE_NEXT_STEP_UNTIL_THE_MENU_OPENS = """
local client = vim.lsp.get_clients({ bufnr = 0 })[1]
function client.request_sync(...)
  client.request_sync = nil
  vim.g.menu_has_opened = vim.wait(30000, function() return vim.fn.pumvisible() == 1 end)
  return client.request_sync(...)
end
"""


class Neovim:
    def __init__(self, nvim, shoot=None):
        self.nvim = nvim
        self.shoot = lambda name: shoot(f"neovim-{name}")

    def press(self, key):
        self.nvim.input(KEYS[key])

    def type(self, text):
        self.nvim.input(text)

    def resume(self, is_dirty=False):
        """After saving, it goes back to Insert mode where that was left."""
        self.nvim.input("gi")

    def status(self):
        return self.nvim.api.eval_statusline(self.nvim.eval("&statusline"), {"maxwidth": 200})["str"]

    def wait_for_the_index(self):
        eventually(lambda: driver.is_ready(self.nvim), 300)

    def panel(self):
        return driver.panel(self.nvim)

    def ghost(self):
        return driver.ghost(self.nvim)

    def menu(self):
        return driver.menu(self.nvim)

    def has(self, text):
        eventually(lambda: text in self.nvim.current.line)

    def has_said(self, words):
        eventually(lambda: words in self.status())

    def mend(self, fix, shoot):
        def is_shown():
            marks = self.nvim.api.buf_get_extmarks(0, -1, 0, -1, {"details": True, "type": "virt_text"})
            return f"the number {fix}; this has" in str(marks)

        # It shows without leaving Insert mode.
        eventually(is_shown)
        shoot()
        self.nvim.input("<Esc>gra")
        driver.answer(self.nvim, "1<CR>a")

    def open(self, name):
        self.nvim.input(f"<Esc>:edit {name}<CR>")
        eventually(lambda: self.nvim.current.buffer.name.endswith(name) and driver.has_keys(self.nvim))


@pytest.fixture(scope="module")
def editor(days, tmp_path_factory):
    with (
        driver.neovim(tmp_path_factory.mktemp("neovim"), days.folder) as nvim,
        driver.camera(nvim) as shoot,
    ):
        yield Neovim(nvim, shoot)


@pytest.mark.parametrize("name", ["guide.po", "guide.xlf"])
def test_ten_entries(editor, days, name):
    editor.open(name)
    (days.po if name.endswith(".po") else days.xliff).work(editor)


def test_android(editor, days):
    keyed_loop.work_in_android(editor, days.folder)


def test_fluent(editor, days):
    keyed_loop.work_in_fluent(editor, days.folder)


def test_a_menu_that_opens_while_a_step_waits_deletes_nothing(editor, days):
    path = writers.write(days.folder / "slow.po", writers.po([("Tapirs swim", ""), ("Okapis graze", "")]))
    editor.open("slow.po")
    editor.has_said("2 empty")
    editor.press("next")
    eventually(editor.ghost)
    editor.nvim.exec_lua(HOLD_THE_NEXT_STEP_UNTIL_THE_MENU_OPENS)
    editor.type("Nagent" + KEYS["confirm"])
    editor.has_said("1 done · 0 draft · 1 empty")
    eventually(lambda: editor.nvim.current.line == 'msgstr ""')
    assert editor.nvim.vars["menu_has_opened"]
    editor.type("Broutent")
    editor.has('Broutent"')
    assert parsers.po(keyed_loop.saved(editor, path)) == {"Tapirs swim": "Nagent", "Okapis graze": "Broutent"}


def test_a_match_from_a_reference_is_a_draft_as_ghost_text_and_from_the_list(editor):
    work_with_a_reference(editor)


def test_in_markdown_enter_starts_a_line_and_accepts_nothing(editor):
    editor.open("notes.fr.md")
    editor.type("iOuvrir le ")
    eventually(editor.menu)
    editor.press("enter")
    eventually(lambda: editor.nvim.current.buffer[:] == ["Ouvrir le ", ""])
    assert editor.nvim.eval("&formatexpr") == ""


def test_what_the_panel_and_a_hover_show_is_inserted_and_opened(editor):
    nvim = editor.nvim
    editor.open("more.po")
    nvim.input("<M-n>")
    eventually(lambda: "file → fichier" in editor.panel())
    nvim.input("<C-w>w/file → <CR><CR>")
    editor.has('msgstr "Fichier"')
    nvim.input("k$hK")
    eventually(lambda: any(nvim.api.win_get_config(window)["relative"] for window in nvim.windows))
    editor.shoot("hover")
    nvim.input("K")
    eventually(lambda: nvim.api.win_get_config(0)["relative"])
    nvim.input("3G<CR>")
    editor.has('msgstr "Fichier fichier"')
    nvim.input("<M-o>")
    driver.answer(nvim, "1<CR>")
    eventually(lambda: not nvim.current.buffer.name.endswith("more.po"))
    assert "file" in " ".join(nvim.funcs.getline(nvim.funcs.line("."), nvim.funcs.line(".") + 9)).lower()


def test_a_term_is_added_with_a_typed_translation_and_a_note(editor):
    editor.open("more.po")
    editor.nvim.input("gg/quokka<CR><M-a>")
    driver.answer(editor.nvim, "kangourou nain<CR>Not a wallaby<CR>")
    eventually(lambda: "quokka → kangourou nain ✓ glossary\n   Not a wallaby" in editor.panel())


def test_typing_breaks_no_line_and_gq_rewraps(editor):
    editor.open("more.po")
    target = "Un quokka sourit" + " et sourit" * 12
    editor.nvim.input(f"G$i{target}<Esc>")
    editor.has(target)
    editor.nvim.input("gqq")
    lines = eventually(lambda: target not in str(editor.nvim.current.buffer[:]) and editor.nvim.current.buffer[:])
    assert max(map(len, lines)) <= 79 and parsers.po("\n".join(lines))["A quokka smiles"] == target


def test_in_a_software_repository_nothing_starts_until_a_translation_is_opened(tmp_path):
    others = {"main.ts": "function first<TS>(list: TS[]) {}\n", "README.md": "# App\n", "users.tsv": "id\tname\n"}
    folder = tmp_path / "app"
    for name, text in (others | {"package.json": "{}", "fr.po": writers.po([("A cat", "Un chat")])}).items():
        writers.write(folder / name, text)
    with driver.neovim(tmp_path, folder, '{ settings = { to = "fr" } }') as nvim:
        for name in others:
            nvim.command(f"edit {name}")
        assert nvim.exec_lua("return #vim.lsp.get_clients({ _uninitialized = true })") == 0
        editor = Neovim(nvim)
        editor.open("fr.po")
        eventually(lambda: "1 done" in editor.status())
        assert nvim.command_output("messages") == ""


@pytest.mark.parametrize("module", ["blink.cmp", "cmp"])
def test_beside_another_menu_ours_stays_shut_and_other_keys_go_on_working(tmp_path, module):
    """A stand-in is loaded as those plug-ins often are, on entering Insert mode."""
    folder = tmp_path / "work"
    writers.write(folder / "memory.tsv", (SAMPLE / "memory.tsv").read_bytes())
    writers.write(folder / "a.po", 'msgid "Check the hard disk."\nmsgstr ""\n#')
    before = f"""
    local function take() vim.g.was_taken = vim.g.is_selected return vim.g.is_selected end
    local function shut() return true end
    local stand_in = {{ accept = take, confirm = take, visible = shut, hide = shut, close = shut }}
    vim.api.nvim_create_autocmd("InsertEnter", {{ callback = function() package.loaded["{module}"] = stand_in end }})
    vim.keymap.set("i", "<Tab>", function() return "<Space>mine" end, {{ expr = true }})
    """
    with driver.neovim(tmp_path, folder, '{ keys = { next = "<F2>" } }', before) as nvim:
        editor = Neovim(nvim)
        editor.open("a.po")
        editor.wait_for_the_index()
        nvim.input("<F2>iVérifiez le d")
        eventually(lambda: editor.ghost() == "isque dur.")
        assert not editor.menu()
        nvim.input("<Tab><Esc>GA<Tab>")
        eventually(lambda: nvim.current.buffer[1:] == ['msgstr "Vérifiez le disque dur."', "# mine"])
        nvim.vars["is_selected"] = True
        nvim.input("<Tab>")
        eventually(lambda: nvim.vars.get("was_taken"))
        assert nvim.current.line == "# mine"
