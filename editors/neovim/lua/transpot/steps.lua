-- The steps of the loop. The server works each out, and this carries it out.

local M = {}

local milliseconds_to_wait = 5000

---@return vim.lsp.Client?
function M.client()
  return vim.lsp.get_clients({ name = "transpot", bufnr = 0 })[1]
end

--- As `client`, but it waits for one that is starting, as after a crash.
---@param buffer integer
---@return vim.lsp.Client?
function M.started(buffer)
  local function find(is_any)
    return vim.lsp.get_clients({ name = "transpot", bufnr = buffer, _uninitialized = is_any })[1]
  end
  vim.wait(milliseconds_to_wait, function()
    return find(false) ~= nil or not find(true)
  end, 10)
  return find(false)
end

--- The cursor, or the last visual selection, as the server's own requests take it.
---@param client vim.lsp.Client
---@param selected? boolean
---@return table
function M.place(client, selected)
  if selected then
    return vim.lsp.util.make_given_range_params(nil, nil, 0, client.offset_encoding)
  end
  return vim.lsp.util.make_range_params(0, client.offset_encoding)
end

--- Waits for the answer. Given 0 for the buffer, Neovim would not send its last changes first.
---@param client vim.lsp.Client
---@param method string
---@param params table
---@param buffer? integer
---@return table?
function M.ask(client, method, params, buffer)
  local answer = client:request_sync(method, params, milliseconds_to_wait, buffer or vim.api.nvim_get_current_buf())
  if not answer or answer.err then
    vim.notify("Transpot: " .. (answer and answer.err.message or "the server does not answer."), vim.log.levels.WARN)
  end
  return answer and answer.result
end

---@param client vim.lsp.Client
---@param position lsp.Position
local function go_to(client, position)
  local row = math.min(position.line + 1, vim.api.nvim_buf_line_count(0))
  local line = vim.fn.getline(row)
  local column = vim.str_byteindex(line, client.offset_encoding, position.character, false)
  vim.api.nvim_win_set_cursor(0, { row, column })
  vim.cmd.foldopen({ bang = true, mods = { emsg_silent = true } })
  -- Only in Insert mode can the cursor stand at the end of a line.
  if column == #line and vim.fn.mode() == "n" then
    vim.cmd.startinsert({ bang = true })
  end
end

--- Neovim ends each buffer with a line end of its own, so lines that are added after the last must not bring one.
---@param edits lsp.TextEdit[]
---@param buffer integer
---@return lsp.TextEdit[]
function M.fitted(edits, buffer)
  local last = edits[#edits]
  if last and last.range.start.line >= vim.api.nvim_buf_line_count(buffer) then
    last.newText = last.newText:gsub("\r?\n$", "")
  end
  return edits
end

--- It waits for the server, so that keys which are typed ahead land in the right entry.
---@param step { action: string, number?: integer, text?: string }
---@param selected? boolean
---@return table? outcome nil where the key is the editor's own
function M.take(step, selected)
  local client = M.started(vim.api.nvim_get_current_buf())
  if not client then
    return nil
  end
  local outcome = M.ask(client, "transpot/step", vim.tbl_extend("force", M.place(client, selected), step))
  if outcome then
    -- A completion may have started during the wait. Once the cursor has moved, it would delete all from its start to there.
    if vim.api.nvim_get_mode().mode == "ic" then
      vim.api.nvim_feedkeys(vim.keycode("<C-x><C-z>"), "in", false)
    end
    local buffer = vim.api.nvim_get_current_buf()
    vim.lsp.util.apply_text_edits(M.fitted(outcome.edits, buffer), buffer, client.offset_encoding)
    require("transpot.saving").prepare(buffer, outcome.on_save, client.offset_encoding)
    go_to(client, outcome.position)
    require("transpot.follower").remark(outcome.remark)
  end
  return outcome
end

return M
