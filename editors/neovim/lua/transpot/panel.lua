-- The split that shows the entry at the cursor.

local M = {}

local groups = {
  strong = "TranspotStrong",
  faint = "TranspotFaint",
  added = "TranspotAdded",
  removed = "TranspotRemoved",
  code = "TranspotCode",
  term = "TranspotTerm",
}
local hint = "Alt-N goes to the next unfinished entry, Tab takes the suggestion, and CTRL-Enter confirms."
  .. " See :help transpot-keys."
-- In a narrower screen it goes below.
local least_columns = 120
local buffer = -1
local was_opened = false
local last = { sections = {} }

---@return integer?
local function window()
  return vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(id)
    return vim.api.nvim_win_get_buf(id) == buffer
  end)
end

--- So that :quit in the last file quits.
local function close_if_alone()
  local others = vim.tbl_filter(function(id)
    return id ~= window() and vim.api.nvim_win_get_config(id).relative == ""
  end, vim.api.nvim_tabpage_list_wins(0))
  if window() and #others == 1 and others[1] == vim.api.nvim_get_current_win() then
    vim.api.nvim_win_close(window(), true)
  end
end

local function open()
  if not vim.api.nvim_buf_is_loaded(buffer) then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.bo[buffer].filetype = "transpotpanel"
    vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer })
    local group = vim.api.nvim_create_augroup("transpot.panel", {})
    vim.api.nvim_create_autocmd("QuitPre", { group = group, callback = close_if_alone })
  end
  local beside = { win = -1, split = "right", width = math.floor(vim.o.columns * 0.42) }
  local below = { win = -1, split = "below", height = math.floor(vim.o.lines * 0.4) }
  vim.api.nvim_win_call(vim.api.nvim_open_win(buffer, false, vim.o.columns >= least_columns and beside or below), function()
    vim.cmd("setlocal wrap linebreak breakindent nonumber norelativenumber nolist nospell signcolumn=no")
    vim.cmd("setlocal winfixwidth winfixheight winfixbuf statusline=Transpot fillchars+=eob:\\ ")
  end)
end

---@return string[], transpot.Mark[]
local function page()
  local lines, marks = {}, {}
  local function add(row, indent)
    local text = indent
    for _, piece in ipairs(row) do
      local mark = { line = #lines, first = #text, last = #text + #piece.text, group = piece.group or groups[piece.style] }
      mark.step = type(piece.step) == "table" and piece.step or nil
      mark.place = type(piece.place) == "table" and piece.place or nil
      table.insert(marks, mark)
      text = text .. piece.text
    end
    table.insert(lines, text)
  end
  for number, section in ipairs(last.sections) do
    if number > 1 then
      add({}, "")
    end
    add({ { text = section.title, group = "TranspotHeading" } }, "")
    for _, item in ipairs(section.items) do
      for place, row in ipairs(item) do
        add(row, place > 1 and section.name ~= "source" and "   " or "")
      end
    end
  end
  if #lines == 0 then
    add({ { text = hint, group = "TranspotFaint" } }, "")
  end
  return lines, marks
end

local function draw()
  local lines, marks = page()
  if not vim.deep_equal(lines, vim.api.nvim_buf_get_lines(buffer, 0, -1, false)) then
    vim.bo[buffer].modifiable = true
    vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
    vim.bo[buffer].modifiable = false
    require("transpot.markdown").highlight(buffer, marks)
    vim.api.nvim_win_set_cursor(assert(window()), { 1, 0 })
  end
  require("transpot.links").attach(buffer, marks, last.root, last.window)
end

--- It opens by itself once, and stays closed if the user closes it.
---@param client vim.lsp.Client
---@param sections table[]
---@param is_translation boolean
function M.show(client, sections, is_translation)
  last = { sections = sections, root = client.root_dir, window = vim.api.nvim_get_current_win() }
  if is_translation and not was_opened and require("transpot").options.panel then
    was_opened = true
    open()
  end
  if window() then
    draw()
  end
end

function M.toggle()
  was_opened = true
  if window() then
    return vim.api.nvim_win_close(window(), true)
  end
  open()
  draw()
end

--- Offers what can be inserted, or what can be opened.
---@param wanted "step"|"place"
function M.pick(wanted)
  local lines, marks = page()
  local choices = vim.tbl_filter(function(mark)
    return mark[wanted] ~= nil
  end, marks)
  if #choices == 0 then
    return vim.notify("Transpot: this entry has no match and no known term.")
  end
  local function label(mark)
    local line = lines[mark.line + 1]
    return mark.step and line:sub(mark.first + 1, mark.last) or vim.trim(line:sub(1, mark.last))
  end
  vim.ui.select(choices, { prompt = wanted == "step" and "Insert" or "Open", format_item = label }, function(mark)
    if mark then
      require("transpot.links").follow(last.root, mark)
    end
  end)
end

return M
