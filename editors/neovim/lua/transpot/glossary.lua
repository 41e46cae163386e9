-- Asks for a new term's translation and note.

local M = {}

local steps = require("transpot.steps")

---@param client vim.lsp.Client
---@param term { source: string, target: string, reverse?: boolean, note?: string }
function M.complete(client, term)
  local given = term.reverse and "target" or "source"
  local asked = term.reverse and "source" or "target"
  local prompt = ("%s “%s”: "):format(term.reverse and "Source of" or "Translation of", term[given])
  vim.ui.input({ prompt = prompt, default = term[asked] }, function(other)
    if not other or vim.trim(other) == "" then
      return
    end
    vim.ui.input({ prompt = "Note: " }, function(note)
      if note then
        local arguments = { vim.tbl_extend("force", term, { [asked] = other, note = note }) }
        require("transpot.buffer").execute(client, "transpot.addTerm", arguments)
      end
    end)
  end)
end

--- For the selection, or the term at the cursor.
---@param selected boolean
function M.add(selected)
  local client = steps.client()
  local term = client and steps.ask(client, "transpot/newTerm", steps.place(client, selected))
  if client and term then
    M.complete(client, term)
  else
    vim.notify("Transpot: select the term to add.")
  end
end

return M
