-- Hover and completion in a buffer that the server is attached to.

local M = {}

--- The cursor, or the last visual selection, as the server's own requests take it.
---@param client vim.lsp.Client
---@param selected boolean
---@return table
function M.place(client, selected)
  if selected then
    return vim.lsp.util.make_given_range_params(nil, nil, 0, client.offset_encoding)
  end
  return vim.lsp.util.make_range_params(0, client.offset_encoding)
end

---@param client vim.lsp.Client
---@param selected boolean
local function hover(client, selected)
  local buffer = vim.api.nvim_get_current_buf()
  client:request("transpot/hover", M.place(client, selected), function(failure, result)
    if vim.api.nvim_get_current_buf() ~= buffer then
      return
    elseif not result then
      return vim.notify("Transpot: " .. (failure and failure.message or "there is no term here."))
    end
    local lines, marks = require("transpot.markdown").read(result.contents.value)
    local shown = vim.lsp.util.open_floating_preview(lines, "", { focus_id = "transpot", max_width = 110 })
    if vim.api.nvim_get_current_buf() == buffer then
      require("transpot.markdown").highlight(shown, marks)
    end
  end, buffer)
end

---@param client vim.lsp.Client
---@param buffer integer
local function complete_while_typing(client, buffer)
  vim.bo[buffer].completeopt = "menuone,noselect,popup"
  vim.lsp.completion.enable(true, client.id, buffer, {
    autotrigger = true,
    convert = function(item)
      -- The preview shows its text as it is.
      local documentation = type(item.documentation) == "table" and item.documentation.value or ""
      return { info = table.concat(require("transpot.markdown").read(documentation), "\n"), kind = "" }
    end,
  })
  -- By itself, Neovim opens the menu only after a trigger character.
  vim.api.nvim_create_autocmd("InsertCharPre", {
    group = vim.api.nvim_create_augroup("transpot.completion." .. buffer, {}),
    buffer = buffer,
    callback = function()
      if vim.fn.pumvisible() == 0 and vim.v.char ~= " " then
        vim.schedule(vim.lsp.completion.get)
      end
    end,
  })
end

---@param client vim.lsp.Client
---@param buffer integer
---@param min_score string empty for the usual one
local function pretranslate(client, buffer, min_score)
  local argument = {
    textDocument = vim.lsp.util.make_text_document_params(buffer),
    min_score = min_score ~= "" and (tonumber(min_score) or min_score) or nil,
  }
  client:request("workspace/executeCommand", { command = "transpot.pretranslate", arguments = { argument } }, function(failure)
    if failure then
      vim.notify("Transpot: " .. failure.message, vim.log.levels.ERROR)
    end
  end, buffer)
end

---@param client vim.lsp.Client
---@param buffer integer
---@param completion boolean?
function M.attach(client, buffer, completion)
  vim.keymap.set("n", "K", function()
    hover(client, false)
  end, { buffer = buffer, desc = "Transpot: how this term was translated" })
  vim.keymap.set("x", "K", function()
    vim.cmd.normal({ vim.keycode("<Esc>"), bang = true })
    hover(client, true)
  end, { buffer = buffer, desc = "Transpot: how the selection was translated" })
  vim.api.nvim_buf_create_user_command(buffer, "TranspotPretranslate", function(command)
    pretranslate(client, buffer, command.args)
  end, { nargs = "?", desc = "Fill the empty targets from matches" })
  -- The buffer that is in front decides the language pair.
  vim.api.nvim_create_autocmd("BufEnter", {
    group = vim.api.nvim_create_augroup("transpot.focus." .. buffer, {}),
    buffer = buffer,
    callback = function()
      client:request("transpot/status", { textDocument = vim.lsp.util.make_text_document_params(buffer) }, function() end)
    end,
  })
  if completion then
    complete_while_typing(client, buffer)
  end
end

return M
