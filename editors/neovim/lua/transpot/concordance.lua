-- The concordance window: each translation with its pairs, or a word sketch.
-- Enter opens a pair's file or the fold of other occurrences, and q closes the window.

local M = {}

---@class transpot.Page
---@field lines string[]
---@field marks transpot.Mark[]
---@field examples table<integer, table> by line
---@field folds integer[][] the first and the last line of each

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

--- The occurrences with no sure translation, as one closed fold.
---@param page transpot.Page
---@param result table
---@param listed integer how many have one
local function add_others(page, result, listed)
  local count = result.examined - listed
  local doubtful = vim.tbl_filter(function(translation)
    return translation.doubtful and #translation.examples > 0
  end, result.translations)
  if count <= 0 and #doubtful == 0 then
    return
  end
  local noun = count == 1 and "occurrence" or "occurrences"
  local text = (listed > 0 and "%d other %s" or "%d %s with no sure translation"):format(count, noun)
  if count <= 0 then
    text = "unlikely guesses from comparable texts"
  end
  add(page, "", "", {}, "")
  add(page, "  ", text, whole, "TranspotFaint")
  local first = #page.lines
  for _, translation in ipairs(doubtful) do
    add_examples(page, translation.examples)
  end
  add_examples(page, result.unspotted)
  -- With no line above it, the pairs are all that there is to read.
  if listed > 0 or count <= 0 then
    table.insert(page.folds, { first, #page.lines })
  end
end

---@param page transpot.Page
---@param result table
local function add_lookup(page, result)
  local found = result.occurrences == 0 and "not in the memory" or result.occurrences .. " found"
  if result.other_side > 0 then
    found = ("%s; the other side has %d"):format(found, result.other_side)
  end
  add(page, "", result.query .. ": " .. found, whole, "TranspotHeading")
  local listed = 0
  for _, translation in ipairs(result.translations) do
    if not translation.doubtful then
      local count = translation.count > 0 and ("  %d×"):format(translation.count) or ""
      local remark = remarks[translation.status or ""] or remarks[translation.origin]
      add(page, "", "", {}, "")
      add(page, "  ", translation.text .. count .. (remark or ""), whole, "TranspotHeading")
      add_examples(page, translation.examples)
      listed = listed + translation.count
    end
  end
  add_others(page, result, listed)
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
  vim.cmd("setlocal foldmethod=manual foldenable foldtext= foldlevel=0")
  for _, fold in ipairs(page.folds) do
    vim.cmd.fold({ range = fold })
  end
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer })
  vim.keymap.set("n", "<CR>", function()
    local example = page.examples[vim.fn.line(".")]
    if vim.fn.foldclosed(".") > 0 then
      vim.cmd.foldopen()
    elseif example then
      vim.cmd.wincmd("p")
      require("transpot.links").open(root, example)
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
    local page = { lines = {}, marks = {}, examples = {}, folds = {} }
    fill(page, result)
    show(page, client.root_dir or "")
  end)
end

---@param client vim.lsp.Client
---@param search any the parameters of transpot/lookup
function M.open(client, search)
  ask(client, "transpot/lookup", vim.tbl_extend("force", search, { limit = 1000, examples = 10 }), add_lookup)
end

---@param client vim.lsp.Client
---@param search any the parameters of transpot/sketch
function M.sketch(client, search)
  ask(client, "transpot/sketch", search, add_sketch)
end

return M
