-- Sets up a buffer that the server is attached to.

local M = {}

local steps = require("transpot.steps")

---@param client vim.lsp.Client
---@param selected boolean
local function hover(client, selected)
  local buffer = vim.api.nvim_get_current_buf()
  local window = vim.api.nvim_get_current_win()
  client:request("transpot/hover", steps.place(client, selected), function(failure, result)
    if vim.api.nvim_get_current_buf() ~= buffer then
      return
    elseif not result then
      return vim.notify("Transpot: " .. (failure and failure.message or "there is no term here."))
    end
    local lines, marks = require("transpot.markdown").read(result.contents.value)
    local shown = vim.lsp.util.open_floating_preview(lines, "", { focus_id = "transpot", max_width = 110 })
    if vim.api.nvim_get_current_buf() == buffer then
      require("transpot.markdown").highlight(shown, marks)
      require("transpot.links").attach(shown, marks, client.root_dir, window)
    end
  end, buffer)
end

---@param client vim.lsp.Client
---@param command string
---@param arguments table[]
function M.execute(client, command, arguments)
  client:request("workspace/executeCommand", { command = command, arguments = arguments }, function(failure)
    if failure then
      vim.notify("Transpot: " .. failure.message, vim.log.levels.ERROR)
    end
  end, vim.api.nvim_get_current_buf())
end

---@param client vim.lsp.Client
---@param min_score string empty for the usual one
local function pretranslate(client, min_score)
  local argument = {
    textDocument = vim.lsp.util.make_text_document_params(0),
    min_score = min_score ~= "" and (tonumber(min_score) or min_score) or nil,
  }
  M.execute(client, "transpot.pretranslate", { argument })
end

---@param client vim.lsp.Client
---@param buffer integer
---@param completion boolean|"auto"
function M.attach(client, buffer, completion)
  vim.keymap.set("n", "K", function()
    hover(client, false)
  end, { buffer = buffer, desc = "Transpot: how this term was translated" })
  vim.keymap.set("x", "K", function()
    vim.cmd.normal({ vim.keycode("<Esc>"), bang = true })
    hover(client, true)
  end, { buffer = buffer, desc = "Transpot: how the selection was translated" })
  vim.api.nvim_buf_create_user_command(buffer, "TranspotPretranslate", function(command)
    pretranslate(client, command.args)
  end, { nargs = "?", desc = "Fill the empty targets from matches" })
  vim.api.nvim_buf_create_user_command(buffer, "TranspotPanel", require("transpot.panel").toggle, {
    desc = "Open or close the panel",
  })
  -- The server formats only PO, so in other files gq stays Neovim's own.
  local is_po = vim.api.nvim_buf_get_name(buffer):lower():find("%.po$")
  if not is_po and vim.bo[buffer].formatexpr == "v:lua.vim.lsp.formatexpr()" then
    vim.bo[buffer].formatexpr = ""
  end
  require("transpot.saving").attach(client, buffer)
  require("transpot.follower").attach(client, buffer)
  if completion then
    require("transpot.completion").attach(client, buffer, completion)
  end
end

return M
