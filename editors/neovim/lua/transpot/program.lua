-- Finds the server's program, and installs one from the checkout that holds this plug-in.

local M = {}

local IS_WINDOWS = vim.fn.has("win32") == 1
local CHECKOUT = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h:h")
local ENVIRONMENT = vim.fs.joinpath(vim.fn.stdpath("data"), "transpot", "server")
local SCRIPTS = vim.fs.joinpath(ENVIRONMENT, IS_WINDOWS and "Scripts" or "bin")
local PYTHON = vim.fs.joinpath(SCRIPTS, IS_WINDOWS and "python.exe" or "python")
local INSTALLED = vim.fs.joinpath(SCRIPTS, IS_WINDOWS and "transpot.exe" or "transpot")
-- These have wheels of all dependencies on every system.
local PYTHONS_FOR_UV = ">=3.11,<3.14"
local PYTHONS = { "python3.13", "python3.12", "python3.11", "python3", "python", "py" }
local IS_FIT = "import ensurepip, sys; sys.exit(sys.version_info < (3, 11))"

local is_installing = false

--- The user's own program wins. Nothing if there is none to run.
---@param cmd string[]
---@return string[]?
function M.command(cmd)
  if vim.fn.executable(cmd[1]) == 1 then
    return cmd
  elseif cmd[1] == "transpot" and vim.fn.executable(INSTALLED) == 1 then
    return { INSTALLED, unpack(cmd, 2) }
  end
end

--- uv, or else a Python that will do. Failing that, what is missing.
---@return string? tool
---@return string? missing
function M.installer()
  if not vim.uv.fs_stat(vim.fs.joinpath(CHECKOUT, "server", "transpot")) then
    return nil, "This plug-in was copied out of Transpot's repository, which holds the server. Load the repository."
  elseif vim.fn.executable("uv") == 1 then
    return "uv"
  end
  for _, python in ipairs(PYTHONS) do
    if vim.fn.executable(python) == 1 and vim.system({ python, "-I", "-c", IS_FIT }):wait().code == 0 then
      return python
    end
  end
  return nil, "Neither uv nor Python 3.11 or later with venv was found. Install one of them."
end

--- It is installed in place, so that an update of the plug-in updates the server too.
---@param tool string
---@param extras string
---@return string[][]
local function steps(tool, extras)
  local package = { "--only-binary", ":all:", "--editable", "." .. extras }
  if tool == "uv" then
    return {
      { "uv", "venv", "--clear", "--no-project", "--python", PYTHONS_FOR_UV, ENVIRONMENT },
      { "uv", "pip", "install", "--python", PYTHON, unpack(package) },
    }
  end
  return {
    { tool, "-m", "venv", "--clear", ENVIRONMENT },
    { PYTHON, "-m", "pip", "install", "--no-compile", unpack(package) },
  }
end

---@param commands string[][]
---@param on_end fun(failure: string?)
local function run(commands, on_end)
  if #commands == 0 then
    return on_end(nil)
  end
  local on_exit = vim.schedule_wrap(function(done)
    if done.code == 0 then
      run(vim.list_slice(commands, 2), on_end)
    else
      local lines = vim.split(vim.trim(done.stderr ~= "" and done.stderr or done.stdout), "\n")
      on_end(table.concat(vim.list_slice(lines, math.max(1, #lines - 5)), "\n"))
    end
  end)
  local has_started, failure = pcall(vim.system, commands[1], { cwd = CHECKOUT, text = true }, on_exit)
  if not has_started then
    on_end(tostring(failure))
  end
end

---@param with_extras boolean
---@param on_installed fun()
function M.install(with_extras, on_installed)
  local tool, missing = M.installer()
  if is_installing or not tool then
    return vim.notify("Transpot: " .. (missing or "The server is being installed."), vim.log.levels.WARN)
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "transpot" })) do
    client:stop(true)
  end
  is_installing = true
  vim.notify("Transpot: installing the server. This downloads about 200 MB from PyPI.")
  run(steps(tool, with_extras and "[all]" or ""), function(failure)
    is_installing = false
    if failure then
      local remedy = "It needs the internet once. Run :TranspotInstall to try again."
      return vim.notify(("Transpot: the server is not installed.\n%s\n%s"):format(failure, remedy), vim.log.levels.ERROR)
    end
    vim.notify("Transpot: the server is installed.")
    on_installed()
  end)
end

return M
