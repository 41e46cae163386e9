-- Shows the server's inline completion at the cursor. Neovim 0.11 has no way of its own.

local M = {}

local namespace = vim.api.nvim_create_namespace("transpot.ghost")
local asked = 0

---@param buffer integer
function M.clear(buffer)
  asked = asked + 1
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

---@return boolean
function M.is_shown()
  return #vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, {}) > 0
end

---@param client vim.lsp.Client
---@param item table
local function show(client, item)
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local line = vim.api.nvim_get_current_line()
  local start = vim.str_byteindex(line, client.offset_encoding, item.range.start.character, false)
  local typed = line:sub(start + 1, column)
  -- One that corrects what is typed cannot be shown as what follows it.
  if vim.startswith(item.insertText, typed) then
    vim.api.nvim_set_hl(0, "TranspotGhost", { link = "Comment", default = true })
    local text = item.insertText:sub(#typed + 1):gsub("%c", " ")
    local options = { virt_text = { { text, "TranspotGhost" } }, virt_text_pos = "inline" }
    vim.api.nvim_buf_set_extmark(0, namespace, row - 1, column, options)
  end
end

--- The last one stays until the answer comes, so that it does not flicker.
---@param client vim.lsp.Client
function M.refresh(client)
  local buffer = vim.api.nvim_get_current_buf()
  if not client:supports_method("textDocument/inlineCompletion") or vim.fn.complete_info({ "selected" }).selected >= 0 then
    return M.clear(buffer)
  end
  asked = asked + 1
  local number = asked
  local cursor = vim.api.nvim_win_get_cursor(0)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, client.offset_encoding), {
    context = { triggerKind = 2 },
  })
  client:request("textDocument/inlineCompletion", params, function(_, list)
    if number ~= asked or not vim.api.nvim_buf_is_loaded(buffer) then
      return
    end
    M.clear(buffer)
    local is_there = buffer == vim.api.nvim_get_current_buf() and vim.deep_equal(cursor, vim.api.nvim_win_get_cursor(0))
    if is_there and list and list.items[1] then
      show(client, list.items[1])
    end
  end, buffer)
end

return M
