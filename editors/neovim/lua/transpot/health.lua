-- :checkhealth transpot

local M = {}

---@param status table
local function report_files(status)
  for _, count in ipairs(status.formats) do
    vim.health.info(("Read: %s (%d)"):format(count.format, count.files))
  end
  local reason
  for _, passed in ipairs(status.passed_over) do
    if passed.reason ~= reason then
      reason = passed.reason
      vim.health.info("Passed over, since " .. reason .. ":")
    end
    vim.health.info("  " .. passed.file)
  end
end

--- Whether there is one that runs.
---@return boolean
local function report_program()
  local program = require("transpot.program")
  local wanted = require("transpot").options.cmd
  local cmd = program.command(wanted)
  if not cmd and wanted[1] ~= "transpot" then
    vim.health.error(wanted[1] .. " was not found.", "Mend the option `cmd`, or leave it out and run :TranspotInstall.")
    return false
  elseif not cmd then
    vim.health.error("The server is not installed.", "Run :TranspotInstall.")
    local tool, missing = program.installer()
    if tool then
      vim.health.ok(":TranspotInstall will use " .. vim.fn.exepath(tool))
    else
      vim.health.error(missing)
    end
    return false
  end
  local path = vim.fn.exepath(cmd[1])
  local has_started, process = pcall(vim.system, { cmd[1], "--version" }, { text = true })
  local done = has_started and process:wait() or { code = 1, stderr = tostring(process) }
  if done.code ~= 0 then
    local cause = vim.trim(done.stderr):match("[^\n]*$")
    vim.health.error(path .. " does not run: " .. cause, "Install it again, as with :TranspotInstall.")
    return false
  end
  vim.health.ok(vim.trim(done.stdout) .. " at " .. path)
  return true
end

function M.check()
  local health = vim.health
  health.start("Transpot")
  if vim.fn.has("nvim-0.11") == 0 then
    return health.error("Neovim 0.11 or later is needed.")
  end
  if vim.fn.exists(":Transpot") == 0 then
    health.warn("The plug-in is not set up.", 'Add require("transpot").setup() to init.lua.')
  end
  if not report_program() then
    return
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "transpot" })) do
    local status = (client:request_sync("transpot/status", vim.empty_dict(), 5000) or {}).result
    if not status then
      health.error(client.root_dir .. ": the server does not answer.", "See " .. vim.lsp.log.get_filename())
    elseif type(status.message) == "string" then
      health.warn(client.root_dir .. ": " .. status.message)
    else
      health.ok(("%s: %d pairs, %s → %s"):format(client.root_dir, status.pairs, status.source, status.target))
    end
    if status then
      report_files(status)
    end
  end
end

return M
