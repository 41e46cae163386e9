-- Follows the cursor: it keeps the ghost text, the counts and the panel current.

local M = {}

local ghost = require("transpot.ghost")
local steps = require("transpot.steps")

-- While typing, completion has more need of the server.
local milliseconds_of_rest = { moving = 20, typing = 200 }
local timer = assert(vim.uv.new_timer())
local is_asking = false
local is_stale = false
local milliseconds_of_a_remark = 5000
local remark_timer = assert(vim.uv.new_timer())
local remark = ""

--- The first answer says whether the buffer is a translation.
---@param buffer integer
---@param answer table
local function adopt(buffer, answer)
  local options = require("transpot").options
  local has_entries = type(answer.counts) == "table"
  local kind = answer.kind .. (has_entries and ", counted" or "")
  if answer.kind == "" or vim.b[buffer].transpot_kind == kind then
    return
  end
  vim.b[buffer].transpot_kind = kind
  if options.keys then
    require("transpot.keys").attach(buffer, has_entries, options.keys == true and {} or options.keys)
  end
  if answer.kind == "entries" then
    -- A line that Neovim broke would break its string.
    vim.bo[buffer].textwidth = 0
    vim.bo[buffer].wrapmargin = 0
  end
  if has_entries and options.wrap then
    vim.cmd("setlocal wrap linebreak breakindent")
    -- An entry that is reached by a key shows whole, and not on the last line.
    vim.wo[0][0].scrolloff = math.max(vim.wo.scrolloff, 5)
  end
  if has_entries and vim.go.statusline == vim.api.nvim_get_option_info2("statusline", {}).default then
    vim.wo[0][0].statusline = "%<%f %h%w%m%r%=%{get(b:, 'transpot_status', '')}   %l,%c"
  end
end

---@param client vim.lsp.Client
---@param buffer integer
---@param answer table
local function show(client, buffer, answer)
  adopt(buffer, answer)
  local counts = type(answer.counts) == "table" and answer.counts
  local status = counts and ("%d done · %d draft · %d empty"):format(counts.done, counts.draft, counts.empty)
  vim.b[buffer].transpot_status = vim.trim(remark .. "  " .. (status or ""))
  vim.cmd.redrawstatus()
  require("transpot.panel").show(client, answer.sections, counts ~= false or #answer.sections > 0)
  if answer.is_empty_target and not ghost.is_shown() then
    ghost.refresh(client)
  end
end

--- One question at a time.
local function ask()
  local client = steps.client()
  is_stale = is_asking
  if not client or is_asking then
    return
  end
  local buffer = vim.api.nvim_get_current_buf()
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  is_asking = client:request("transpot/panel", params, function(_, answer)
    is_asking = false
    if answer and buffer == vim.api.nvim_get_current_buf() then
      show(client, buffer, answer)
    end
    if is_stale then
      ask()
    end
  end, buffer)
end

---@param is_typing? boolean
function M.refresh(is_typing)
  timer:start(milliseconds_of_rest[is_typing and "typing" or "moving"], 0, vim.schedule_wrap(ask))
end

--- What the last step has to say stands in the status line for a while, since "-- INSERT --" hides a message.
---@param text string
function M.remark(text)
  remark = text
  remark_timer:start(milliseconds_of_a_remark, 0, function()
    remark = ""
    M.refresh()
  end)
  if text ~= "" and not vim.o.statusline:find("transpot") then
    vim.api.nvim_echo({ { text } }, false, {})
  end
  M.refresh()
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  local group = vim.api.nvim_create_augroup("transpot.follower." .. buffer, {})
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = callback })
  end
  on({ "BufEnter", "CursorMoved", "TextChanged", "InsertLeave" }, function()
    ghost.clear(buffer)
    M.refresh()
  end)
  on({ "InsertEnter", "CursorMovedI", "TextChangedP" }, function()
    vim.schedule(function()
      if buffer == vim.api.nvim_get_current_buf() and not client:is_stopped() then
        ghost.refresh(client)
      end
    end)
    M.refresh(true)
  end)
  on("BufLeave", function()
    ghost.clear(buffer)
  end)
  -- A server that has stopped owes no answer.
  is_asking = false
  M.refresh()
end

return M
