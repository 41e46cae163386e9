-- Which buffers are translation work.

local M = {}

local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

-- The server's formats write this list.
local editors = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h")
local formats = vim.json.decode(table.concat(vim.fn.readfile(editors .. "/extensions.json")))
local bilingual = set_of(table.concat(formats.bilingual, " "))
-- Most tables are data, so a name or a heading must show languages.
local tables = set_of(table.concat(formats.tables, " "))
local side_headings = set_of("source target translation")
local signs_of_software = set_of(".git package.json pyproject.toml Cargo.toml go.mod pom.xml Makefile")
-- One file for each language. These extensions have other uses too, so a path must name a language.
local twins = set_of(table.concat(formats.twins, " "))
local prose = set_of("tsv tab csv txt md markdown")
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
---@return boolean
local function is_a_bilingual_table(buffer)
  local name = vim.fs.basename(vim.api.nvim_buf_get_name(buffer)):lower()
  local sides = 0
  for heading in vim.fn.getbufoneline(buffer, 1):lower():gmatch('[^\t,;"]+') do
    local code = heading:match("^%s*(%a%a%a?)%s*$") or heading:match("^%s*(%a%a%a?)[-_]%w%w%w?%w?%s*$")
    if side_headings[heading] or (languages[code] and code ~= "id") then
      sides = sides + 1
    end
  end
  return sides > 1 or vim.fn.match(name, [[\vmemory|glossar|translat|<(tm|terms)>]]) >= 0
end

---@param buffer integer
---@param root string
---@return boolean
function M.is_translation(buffer, root)
  local extension = extension_of(buffer)
  if extension == "ts" then
    -- TypeScript has the same extension.
    local head = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, 9, false), " "):gsub("<[?!][^<>]*>", "")
    return (head:find("^%s*<TS%s[^<>]*=") or head:find("^%s*<TS>%s*<")) ~= nil
  elseif tables[extension] and is_a_bilingual_table(buffer) then
    return true
  elseif not (twins[extension] or tables[extension]) then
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

---@param root string
---@return boolean
function M.holds_bilingual_files(root)
  local pattern = "*.{" .. table.concat(formats.bilingual, ",") .. "}"
  return #vim.fn.globpath(vim.fn.escape(root, ",[*?"), pattern, true, true) > 0
end

---@param root string
---@return boolean
function M.holds_software(root)
  return vim.iter(signs_of_software):any(function(name)
    return vim.uv.fs_stat(vim.fs.joinpath(root, name)) ~= nil
  end)
end

return M
