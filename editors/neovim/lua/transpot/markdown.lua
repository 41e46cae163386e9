-- Turns the server's Markdown into plain lines and highlights. Neovim's own rendering shows every backslash.

local M = {}

---@alias transpot.Mark { line: integer, first: integer, last: integer, group: string }

local namespace = vim.api.nvim_create_namespace("transpot")
local groups = { ["**"] = "TranspotSpot", ["*"] = "TranspotFaint", ["~~"] = "TranspotRemoved" }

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
      if one == "\\" then
        text, at = text .. two:sub(2), at + 2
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
  vim.api.nvim_set_hl(0, "TranspotSpot", { link = "Search", default = true })
  vim.api.nvim_set_hl(0, "TranspotHeading", { link = "Title", default = true })
  vim.api.nvim_set_hl(0, "TranspotFaint", { link = "Comment", default = true })
  vim.api.nvim_set_hl(0, "TranspotRemoved", { link = "DiffDelete", default = true })
  for _, mark in ipairs(marks) do
    local options = { end_col = mark.last, hl_group = mark.group, strict = false }
    vim.api.nvim_buf_set_extmark(buffer, namespace, mark.line, mark.first, options)
  end
end

return M
