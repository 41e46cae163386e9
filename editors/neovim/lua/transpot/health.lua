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

function M.check()
  local health = vim.health
  health.start("Transpot")
  if vim.fn.has("nvim-0.11") == 0 then
    return health.error("Neovim 0.11 or later is needed.")
  end
  if vim.fn.exists(":Transpot") == 0 then
    health.warn("The plug-in is not set up.", 'Add require("transpot").setup() to init.lua.')
  end
  local program = require("transpot").options.cmd[1]
  if vim.fn.executable(program) == 0 then
    return health.error(program .. " was not found.", {
      "Install Python 3.11 or later, and run `pipx install .` in the Transpot folder.",
      'Or name the program: require("transpot").setup({ cmd = { "/path/to/transpot", "lsp" } })',
    })
  end
  health.ok(vim.trim(vim.system({ program, "--version" }):wait().stdout or "") .. " at " .. vim.fn.exepath(program))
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
