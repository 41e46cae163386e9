-- The concordance window: each translation with its pairs, or a word sketch.
-- Enter opens a pair's file, and q closes the window.

local M = {}

---@class transpot.Page
---@field lines string[]
---@field marks transpot.Mark[]
---@field examples table<integer, table> by line

--- Adds a line. Spans count code points.
---@param page transpot.Page
---@param indent string
---@param text string
---@param spans integer[][]
---@param group string
local function add(page, indent, text, spans, group)
  text = text:gsub("%c", " ")
  for _, span in ipairs(spans) do
    local first = #indent + vim.str_byteindex(text, "utf-32", span[1], false)
    local last = #indent + vim.str_byteindex(text, "utf-32", span[2], false)
    table.insert(page.marks, { line = #page.lines, first = first, last = last, group = group })
  end
  table.insert(page.lines, indent .. text)
end

local whole = { { 0, 2 ^ 30 } }
local remarks = { approved = "  ✓ glossary", deprecated = "  ✗ deprecated", comparable = "  ≈ from comparable texts" }

---@param page transpot.Page
---@param examples table[]
local function add_examples(page, examples)
  for _, example in ipairs(examples) do
    local first = #page.lines + 1
    for _, side in ipairs({ "source", "target" }) do
      if example[side] ~= "" then
        add(page, "    ", example[side], example[side .. "_spans"], "TranspotSpot")
      end
    end
    add(page, "      ", example.file .. ":" .. example.line, whole, "TranspotFaint")
    for line = first, #page.lines do
      page.examples[line] = example
    end
  end
end

---@param page transpot.Page
---@param result table
local function add_lookup(page, result)
  local found = result.occurrences == 0 and "not in the memory" or result.occurrences .. " found"
  add(page, "", result.query .. ": " .. found, whole, "TranspotHeading")
  for _, translation in ipairs(result.translations) do
    if translation.count > 0 or translation.origin ~= "memory" then
      local count = translation.count > 0 and ("  %d×"):format(translation.count) or ""
      local remark = remarks[translation.status or ""] or remarks[translation.origin]
      remark = remark or translation.doubtful and "  ? doubtful"
      add(page, "", "", {}, "")
      add(page, "  ", translation.text .. count .. (remark or ""), whole, "TranspotHeading")
      add_examples(page, translation.examples)
    end
  end
  if #result.unspotted > 0 then
    add(page, "", "", {}, "")
    add(page, "  ", "(no translation spotted)", whole, "TranspotHeading")
    add_examples(page, result.unspotted)
  end
  for _, part in ipairs(result.parts) do
    add(page, "", "", {}, "")
    add_lookup(page, part)
  end
end

---@param page transpot.Page
---@param result table
local function add_sketch(page, result)
  add(page, "", ("%s: %d found. %s"):format(result.word, result.count, result.note), whole, "TranspotHeading")
  for _, relation in ipairs(result.relations) do
    add(page, "", "", {}, "")
    add(page, "", relation.name, whole, "TranspotHeading")
    for _, found in ipairs(relation.collocates) do
      local usage = found.phrase .. (type(found.translation) == "string" and " → " .. found.translation or "")
      add(page, "  ", ("%s  %d×  %.1f  %s"):format(found.word, found.count, found.salience, usage), {}, "")
      add_examples(page, found.examples)
    end
  end
  if #result.similar > 0 then
    local words = vim.tbl_map(function(found)
      return found.word
    end, result.similar)
    add(page, "", "", {}, "")
    add(page, "", "similar words: " .. table.concat(words, ", "), {}, "")
  end
end

---@param page transpot.Page
---@param root string
local function show(page, root)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, page.lines)
  require("transpot.markdown").highlight(buffer, page.marks)
  local window = vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(id)
    return vim.bo[vim.api.nvim_win_get_buf(id)].filetype == "transpot"
  end) or vim.api.nvim_open_win(buffer, false, { split = "below" })
  vim.api.nvim_win_set_buf(window, buffer)
  vim.api.nvim_set_current_win(window)
  vim.cmd("setlocal filetype=transpot bufhidden=wipe nomodifiable wrap linebreak breakindent nonumber")
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer })
  vim.keymap.set("n", "<CR>", function()
    local example = page.examples[vim.fn.line(".")]
    if example then
      local absolute = vim.fn.isabsolutepath(example.file) == 1
      vim.cmd.wincmd("p")
      local file = vim.fn.bufadd(absolute and example.file or vim.fs.joinpath(root, example.file))
      vim.bo[file].buflisted = true
      vim.api.nvim_set_current_buf(file)
      vim.fn.cursor(example.line, 1)
    end
  end, { buffer = buffer })
end

---@param client vim.lsp.Client
---@param method string
---@param params table
---@param fill fun(page: transpot.Page, result: table)
local function ask(client, method, params, fill)
  client:request(method, params, function(failure, result)
    if failure then
      return vim.notify("Transpot: " .. failure.message, vim.log.levels.ERROR)
    end
    local page = { lines = {}, marks = {}, examples = {} }
    fill(page, result)
    show(page, client.root_dir or "")
  end)
end

---@param client vim.lsp.Client
---@param search any the parameters of transpot/lookup
function M.open(client, search)
  ask(client, "transpot/lookup", vim.tbl_extend("force", search, { limit = 20, examples = 10 }), add_lookup)
end

---@param client vim.lsp.Client
---@param search any the parameters of transpot/sketch
function M.sketch(client, search)
  ask(client, "transpot/sketch", search, add_sketch)
end

return M
