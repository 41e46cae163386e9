-- The keys of a buffer that holds a translation.

local M = {}

local steps = require("transpot.steps")

--- By name. Many terminals send CTRL-J for CTRL-Enter.
M.defaults = {
  confirm = { "<C-CR>", "<C-j>" },
  next = "<M-n>",
  previous = "<M-p>",
  next_entry = "<C-Down>",
  previous_entry = "<C-Up>",
  draft = "<M-d>",
  copy_source = "<M-c>",
  match = { "<M-1>", "<M-2>", "<M-3>", "<M-4>", "<M-5>" },
  markup = "<M-m>",
  insert = "<M-i>",
  example = "<M-o>",
  glossary = "<M-a>",
  accept = "<Tab>",
  word = "<C-Right>",
  enter = "<CR>",
  line_break = "<S-CR>",
}

local needs_entries = { confirm = true, next = true, previous = true, next_entry = true, previous_entry = true, draft = true }
-- Outside a target, these do what they did before.
local shared = { accept = "suggestion", word = "word", enter = "enter", line_break = "line_break" }

---@param keys string
---@param remap? boolean
local function feed(keys, remap)
  vim.api.nvim_feedkeys(keys, remap and "i" or "in", false)
end

--- Does what the key does in other buffers.
---@param key string
local function fall_back(key)
  local map = vim.iter(vim.api.nvim_get_keymap("i")):find(function(other)
    return vim.keycode(other.lhs) == vim.keycode(key)
  end)
  if not map then
    return feed(vim.keycode(key))
  end
  local keys = map.rhs
  if map.callback then
    keys = map.callback()
  elseif map.expr == 1 then
    keys = vim.fn.eval(map.rhs)
  end
  if type(keys) == "string" and (map.expr == 1 or not map.callback) then
    local is_written_out = map.expr == 0 or map.replace_keycodes == 1
    keys = is_written_out and vim.keycode(keys) or keys
    feed(keys, map.noremap == 0 and not vim.startswith(keys, vim.keycode(key)))
  end
end

---@param name string
---@param key string
---@param number integer
---@param selected boolean
local function act(name, key, number, selected)
  if require("transpot.completion").settle_other_menu(name) then
    return
  elseif name == "insert" or name == "example" then
    require("transpot.panel").pick(name == "insert" and "step" or "place")
  elseif name == "glossary" then
    require("transpot.glossary").add(selected)
  elseif not shared[name] then
    steps.take({ action = name, number = number }, selected)
  elseif not steps.take({ action = shared[name] }) then
    fall_back(key)
  end
end

--- The keys that deal with Neovim's own menu, and whether that is all that this key does.
---@param name string
---@return string, boolean
local function for_the_menu(name)
  if vim.fn.pumvisible() == 0 then
    return "", false
  elseif vim.fn.complete_info({ "selected" }).selected >= 0 then
    return "<C-y>", name == "accept" or name == "enter"
  elseif name == "accept" and not require("transpot.ghost").is_shown() then
    return "<C-n><C-y>", true
  end
  return "<C-e>", false
end

---@param buffer integer
---@param name string
---@param key string
---@param number integer
local function map(buffer, name, key, number)
  local options = { buffer = buffer, desc = "Transpot: " .. name:gsub("_", " ") }
  local plug = ("<Plug>(transpot-%s-%d)"):format(name, number)
  local function action()
    act(name, key, number, false)
  end
  vim.keymap.set("i", plug, action, options)
  vim.keymap.set("i", key, function()
    local keys, is_all = for_the_menu(name)
    return is_all and keys or keys .. "<C-g>u" .. plug
  end, vim.tbl_extend("force", options, { expr = true }))
  -- Many users move between windows with CTRL-J.
  local is_taken = key == "<C-j>" and vim.fn.maparg(key, "n", false, true).buffer == 0
  if not (shared[name] or is_taken) then
    vim.keymap.set("n", key, action, options)
  end
  if name == "markup" or name == "glossary" then
    vim.keymap.set("x", key, function()
      vim.cmd.normal({ vim.keycode("<Esc>"), bang = true })
      act(name, key, number, true)
    end, options)
  end
end

---@param buffer integer
---@param has_entries boolean
---@param chosen table<string, string|string[]|false>
function M.attach(buffer, has_entries, chosen)
  for name, keys in pairs(vim.tbl_extend("force", M.defaults, chosen)) do
    if keys and M.defaults[name] and (has_entries or not needs_entries[name]) then
      for number, key in ipairs(type(keys) == "table" and keys or { keys }) do
        map(buffer, name, key, number)
      end
    end
  end
end

return M
