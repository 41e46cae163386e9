-- Turns the server's Markdown into plain lines and highlights. Neovim's own rendering shows every backslash.

local M = {}

---@alias transpot.Mark { line: integer, first: integer, last: integer, group?: string, step?: table, place?: table }

local namespace = vim.api.nvim_create_namespace("transpot")
local groups = { ["**"] = "TranspotSpot", ["*"] = "TranspotFaint", ["~~"] = "TranspotRemoved" }
local looks = {
  TranspotSpot = "Search",
  TranspotHeading = "Title",
  TranspotFaint = "Comment",
  TranspotRemoved = "DiffDelete",
  TranspotAdded = "DiffAdd",
  TranspotStrong = "String",
  TranspotCode = "Special",
  TranspotTerm = "Identifier",
}

---@param markdown string
---@return string[] lines
---@return transpot.Mark[] marks
function M.read(markdown)
  local lines, marks = {}, {}
  for number, line in ipairs(vim.split(markdown, "\n")) do
    line = line:gsub("^> ", "│ "):gsub("  $", "")
    local text, open, at = "", {}, 1
    while at <= #line do
      local two, one = line:sub(at, at + 1), line:sub(at, at)
      local sign = groups[two] and two or groups[one] and one
      local kind, argument, after = line:match("^%]%(command:(%a+)%?([^)]*)%)()", at)
      if one == "\\" then
        text, at = text .. two:sub(2), at + 2
      elseif one == "[" then
        open.link, at = #text, at + 1
      elseif kind then
        local given = vim.json.decode(vim.uri_decode(vim.uri_decode(argument)))[1]
        table.insert(marks, { line = number - 1, first = open.link or 0, last = #text, [kind] = given })
        at = after
      elseif not sign then
        text, at = text .. one, at + 1
      else
        if open[sign] then
          table.insert(marks, { line = number - 1, first = open[sign], last = #text, group = groups[sign] })
        end
        open[sign], at = not open[sign] and #text or nil, at + #sign
      end
    end
    lines[number] = text
  end
  return lines, marks
end

---@param buffer integer
---@param marks transpot.Mark[]
function M.highlight(buffer, marks)
  for name, link in pairs(looks) do
    vim.api.nvim_set_hl(0, name, { link = link, default = true })
  end
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for _, mark in ipairs(marks) do
    local options = { end_col = mark.last, hl_group = mark.group, strict = false }
    vim.api.nvim_buf_set_extmark(buffer, namespace, mark.line, mark.first, options)
  end
end

return M
