-- What can be inserted or opened from a hover or from the panel.

local M = {}

---@param root string?
---@param place { file: string, line: integer }
function M.open(root, place)
  local is_absolute = vim.fn.isabsolutepath(place.file) == 1
  local buffer = vim.fn.bufadd(is_absolute and place.file or vim.fs.joinpath(root or "", place.file))
  vim.bo[buffer].buflisted = true
  vim.cmd("normal! m'")
  vim.api.nvim_set_current_buf(buffer)
  vim.fn.cursor(place.line, 1)
end

--- In the window of the translation.
---@param root string?
---@param mark transpot.Mark
function M.follow(root, mark)
  if mark.step then
    require("transpot.steps").take(mark.step)
  else
    vim.cmd.stopinsert()
    M.open(root, mark.place)
  end
end

--- Enter follows the link at the cursor, or else the first of its line.
---@param buffer integer
---@param marks transpot.Mark[]
---@param root string?
---@param window integer that of the translation
function M.attach(buffer, marks, root, window)
  vim.keymap.set("n", "<CR>", function()
    local row, column = unpack(vim.api.nvim_win_get_cursor(0))
    local links = vim.tbl_filter(function(mark)
      return mark.line == row - 1 and (mark.step or mark.place) ~= nil
    end, marks)
    local link = vim.iter(links):find(function(mark)
      return mark.first <= column and column < mark.last
    end) or links[1]
    if link and vim.api.nvim_win_is_valid(window) then
      vim.api.nvim_set_current_win(window)
      M.follow(root, link)
    end
  end, { buffer = buffer, desc = "Transpot: insert or open" })
end

return M
