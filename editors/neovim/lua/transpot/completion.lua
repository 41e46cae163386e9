-- Neovim's own menu, opened at each key.

local M = {}

--- blink.cmp and nvim-cmp ask the server themselves.
---@return boolean
local function has_another_menu()
  return package.loaded["blink.cmp"] ~= nil or package.loaded["cmp"] ~= nil
end

--- Takes the row that is selected in their menu, if the key is one for that. Otherwise it closes the menu.
---@param key "accept"|"enter"|string
---@return boolean was_taken
function M.settle_other_menu(key)
  local blink = package.loaded["blink.cmp"]
  local cmp = package.loaded["cmp"]
  if blink then
    -- It selects its first row unasked, so Enter must not take that.
    if key == "accept" and blink.accept() then
      return true
    end
    blink.hide()
  elseif cmp and cmp.visible() then
    if (key == "accept" or key == "enter") and cmp.confirm({ select = false }) then
      return true
    end
    cmp.close()
  end
  return false
end

---@param item lsp.CompletionItem
local function convert(item)
  -- The preview shows its text as it is.
  local documentation = type(item.documentation) == "table" and item.documentation.value or ""
  return { info = table.concat(require("transpot.markdown").read(documentation), "\n"), kind = "" }
end

--- Those plug-ins are often loaded only once Insert mode is entered, so the choice waits for the first key.
---@param client vim.lsp.Client
---@param buffer integer
---@param wanted true|"auto"
function M.attach(client, buffer, wanted)
  local is_enabled = false
  local function enable()
    if not is_enabled and (wanted == true or not has_another_menu()) then
      is_enabled = true
      vim.bo[buffer].completeopt = "menuone,noselect,popup"
      vim.lsp.completion.enable(true, client.id, buffer, { autotrigger = true, convert = convert })
    end
    return is_enabled
  end
  local group = vim.api.nvim_create_augroup("transpot.completion." .. buffer, {})
  vim.api.nvim_create_autocmd("InsertEnter", {
    group = group,
    buffer = buffer,
    callback = function()
      vim.schedule(enable)
    end,
  })
  -- By itself, Neovim opens the menu only after a trigger character.
  vim.api.nvim_create_autocmd("InsertCharPre", {
    group = group,
    buffer = buffer,
    callback = function()
      if enable() and vim.fn.pumvisible() == 0 and vim.v.char ~= " " then
        vim.schedule(vim.lsp.completion.get)
      end
    end,
  })
end

return M
