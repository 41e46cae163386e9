-- Which buffers are translation work.

local M = {}

local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

local bilingual = set_of("po xlf xliff sdlxliff mqxliff mxliff tmx tsv tab arb strings stringsdict xcstrings")
-- One file for each language. These extensions have other uses too, so a path must name a language.
local twins = set_of("json jsonc xml properties resx resw ftl yml yaml md markdown mdx srt vtt sbv")
local prose = set_of("csv txt md markdown")
local languages = set_of([[
  af am an ar as ast az be bg bn bo br bs ca ckb co cs cy da de el en eo es et eu fa fi fil fo fr fy ga gd gl gn gu ha he
  hi hr ht hu hy ia id ig is it iw ja jv ka kab kk km kn ko ku ky lb lo lt lv mg mi mk ml mn mr ms mt my nb ne nl nn no
  oc om or pa pl ps pt ro ru rw sc sd si sk sl so sq sr sv sw ta te tg th ti tk tl tr tt ug uk ur uz vi wo xh yi yo yue zh zu
]])
local folders_up = 4

---@param buffer integer
---@return string
local function extension_of(buffer)
  return vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e"):lower()
end

--- As in fr, app_pt_BR, values-pt-rBR or fr.lproj.
---@param name string
---@return boolean
local function names_a_language(name)
  local words = vim.split((name:gsub("%.lproj$", "")), "[-_.@+]")
  for number = #words, math.max(#words - 2, 1), -1 do
    if languages[words[number]] then
      return true
    elseif not (words[number]:find("^r?[%u%d]") or #words[number] == 2 or words[number] == "latin") then
      return false
    end
  end
  return false
end

---@param buffer integer
---@param root string
---@return boolean
function M.is_translation(buffer, root)
  local extension = extension_of(buffer)
  if extension == "ts" then
    return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, 5, false)):find("<TS[%s>]") ~= nil
  elseif not twins[extension] then
    return bilingual[extension] == true
  end
  local path = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":r")
  local names = vim.split(vim.fs.relpath(vim.fs.dirname(root), path) or path, "[/\\]")
  return vim.iter(names):rev():take(folders_up + 1):any(names_a_language)
end

---@param buffer integer
---@return boolean
function M.is_prose(buffer)
  return prose[extension_of(buffer)] == true
end

return M
