-- Keeps the empty keys that steps have made off the disk. They leave the buffer only while it is written.

local M = {}

local steps = require("transpot.steps")

--- By buffer: the last step's edits for saving, and the lines that they are for.
---@type table<integer, { lines: string[], edits: lsp.TextEdit[], encoding: string }?>
local prepared = {}

--- Keeps the edits, so that a save needs no server. They are for the buffer as it now is.
---@param buffer integer
---@param edits lsp.TextEdit[]
---@param encoding string
function M.prepare(buffer, edits, encoding)
  prepared[buffer] = nil
  if #edits > 0 then
    prepared[buffer] = { lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, true), edits = edits, encoding = encoding }
  end
end

--- The lines come back, so no mark should move meanwhile. One of them is where `gi` goes on.
---@param change function
local function with_marks_locked(change, ...)
  local arguments = { ... }
  function M.pending()
    change(unpack(arguments))
  end
  vim.cmd("lockmarks lua require('transpot.saving').pending()")
end

--- Changes only the lines that differ.
---@param buffer integer
---@param lines string[]
local function restore(buffer, lines)
  local current = vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
  local shorter = math.min(#lines, #current)
  local head, tail = 0, 0
  while head < shorter and lines[head + 1] == current[head + 1] do
    head = head + 1
  end
  while head + tail < shorter and lines[#lines - tail] == current[#current - tail] do
    tail = tail + 1
  end
  vim.api.nvim_buf_set_lines(buffer, head, #current - tail, true, vim.list_slice(lines, head + 1, #lines - tail))
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  local function document()
    return vim.lsp.util.make_text_document_params(buffer)
  end
  local group = vim.api.nvim_create_augroup("transpot.saving." .. buffer, {})
  local before

  vim.api.nvim_create_autocmd("BufWritePre", {
    group = group,
    buffer = buffer,
    callback = function()
      before = nil
      local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
      local known = prepared[buffer]
      if not (known and vim.deep_equal(known.lines, lines)) then
        local current = steps.started(buffer)
        local params = { textDocument = document(), reason = vim.lsp.protocol.TextDocumentSaveReason.Manual }
        local edits = current and steps.ask(current, "textDocument/willSaveWaitUntil", params, buffer)
        known = current and edits and { edits = edits, encoding = current.offset_encoding }
      end
      if known and #known.edits > 0 then
        before = { lines = lines, view = vim.api.nvim_buf_call(buffer, vim.fn.winsaveview) }
        with_marks_locked(vim.lsp.util.apply_text_edits, vim.deepcopy(known.edits), buffer, known.encoding)
        before.tick = vim.b[buffer].changedtick
      end
    end,
  })
  vim.api.nvim_create_autocmd("BufWritePost", {
    group = group,
    buffer = buffer,
    callback = function()
      -- Writing counts as one change. After any more, such as a formatter's, the old lines are out of date.
      if before and vim.b[buffer].changedtick <= before.tick + 1 then
        local is_modified = vim.bo[buffer].modified
        with_marks_locked(restore, buffer, before.lines)
        vim.bo[buffer].modified = is_modified
        vim.api.nvim_buf_call(buffer, function()
          vim.fn.winrestview(before.view)
        end)
      end
    end,
  })

  -- The buffer has had a server before, which knew what is not saved.
  if vim.b[buffer].transpot_kind then
    client:request("transpot/recover", { textDocument = document() }, function() end, buffer)
  end
end

return M
