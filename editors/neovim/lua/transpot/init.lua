-- Starts the Transpot language server for translators' files. See :help transpot.

local M = {}

---@class transpot.Options
---@field cmd? string[]
---@field settings? table<string, string|string[]>
---@field completion? boolean|"auto"
---@field keys? boolean|table<string, string|string[]|false>
---@field panel? boolean
---@field wrap? boolean

---@type transpot.Options
M.options = { cmd = { "transpot", "lsp" }, settings = {}, completion = "auto", keys = true, panel = true, wrap = true }

---@param buffer integer
---@return string
local function root_of(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  local cwd = vim.fn.getcwd()
  local inside = name == "" or vim.fs.relpath(cwd, name) and cwd ~= vim.uv.os_homedir()
  return vim.fs.root(buffer, "transpot.toml") or vim.fs.root(buffer, ".git") or inside and cwd or vim.fs.dirname(name)
end

--- Running text is served only where something shows that it is translation work.
---@param buffer integer
---@return boolean
local function is_served(buffer)
  local files = require("transpot.files")
  local root = root_of(buffer)
  if files.is_translation(buffer, root) then
    return true
  elseif not files.is_prose(buffer) then
    return false
  end
  local is_running = vim.iter(vim.lsp.get_clients({ name = "transpot" })):any(function(client)
    return client.root_dir == root
  end)
  if is_running or vim.fs.root(buffer, "transpot.toml") then
    return true
  elseif files.holds_software(root) then
    return false
  end
  return next(M.options.settings) ~= nil or files.holds_bilingual_files(root)
end

-- A server that dies this often in so short a time stays off.
local most_deaths, seconds_of_deaths = 5, 180
local deaths = {}

--- Records a death.
---@return boolean
local function may_restart()
  table.insert(deaths, os.time())
  local earlier = deaths[#deaths - most_deaths + 1]
  return not earlier or os.time() - earlier > seconds_of_deaths
end

---@param buffer integer
---@param attach boolean
---@return vim.lsp.Client?
local function start(buffer, attach)
  local cmd = require("transpot.program").command(M.options.cmd)
  if not cmd then
    local remedy = M.options.cmd[1] == "transpot" and ":TranspotInstall" or ":checkhealth transpot"
    vim.notify_once(("Transpot: the program was not found. Run %s."):format(remedy), vim.log.levels.WARN)
    return nil
  end
  local running
  local served = {}
  local id = vim.lsp.start({
    name = "transpot",
    cmd = cmd,
    root_dir = root_of(buffer),
    init_options = next(M.options.settings) and M.options.settings or nil,
    capabilities = vim.tbl_deep_extend("force", vim.lsp.protocol.make_client_capabilities(), {
      -- transpot.saving asks for those edits itself, so that it can take them back.
      textDocument = { synchronization = { willSaveWaitUntil = false } },
      experimental = { transpot = { stepCommand = "step", openCommand = "place" } },
    }),
    handlers = {
      ["workspace/applyEdit"] = function(failure, params, context)
        for uri, edits in pairs(params.edit.changes or {}) do
          require("transpot.steps").fitted(edits, vim.uri_to_bufnr(uri))
        end
        return vim.lsp.handlers["workspace/applyEdit"](failure, params, context)
      end,
      ["$/transpot/status"] = function()
        require("transpot.follower").refresh()
      end,
    },
    commands = {
      ["transpot.addTerm"] = function(command, context)
        require("transpot.glossary").complete(assert(vim.lsp.get_client_by_id(context.client_id)), command.arguments[1])
      end,
      ["transpot.showLookup"] = function(command, context)
        local client = assert(vim.lsp.get_client_by_id(context.client_id))
        require("transpot.concordance").open(client, command.arguments[1])
      end,
      ["transpot.showSketch"] = function(command, context)
        local client = assert(vim.lsp.get_client_by_id(context.client_id))
        require("transpot.concordance").sketch(client, command.arguments[1])
      end,
    },
    on_exit = function(code, signal)
      if not running or running._is_stopping or (code == 0 and signal == 0) then
        return
      end
      vim.schedule(function()
        if vim.v.exiting ~= vim.NIL then
          return
        elseif not may_restart() then
          return vim.notify("Transpot: the server keeps stopping. Run :checkhealth transpot.", vim.log.levels.ERROR)
        end
        for _, other in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.tbl_keys(served))) do
          start(other, true)
        end
      end)
    end,
    on_init = function(client)
      running = client
      -- A translator stays in Insert mode, where Neovim would show no new finding.
      vim.diagnostic.config({ update_in_insert = true, virtual_text = true }, vim.lsp.diagnostic.get_namespace(client.id))
    end,
    on_attach = function(client, attached)
      served[attached] = true
      require("transpot.buffer").attach(client, attached, M.options.completion)
    end,
  }, { bufnr = buffer, attach = attach })
  return id and vim.lsp.get_client_by_id(id) or nil
end

---@param command { args: string, bang: boolean, range: integer }
local function look_up(command)
  local buffer = vim.api.nvim_get_current_buf()
  local attached = vim.lsp.get_clients({ name = "transpot", bufnr = buffer })[1]
  local client = attached or vim.lsp.get_clients({ name = "transpot" })[1] or start(buffer, false)
  if not client then
    return
  end
  local open = require("transpot.concordance").open
  if command.args ~= "" or not attached then
    vim.wait(10000, function()
      return client.initialized == true
    end)
    local query = command.args ~= "" and command.args or vim.fn.expand("<cword>")
    return open(client, { query = query, reverse = command.bang })
  end
  client:request("transpot/term", require("transpot.steps").place(client, command.range > 0), function(_, term)
    if term then
      open(client, term)
    else
      vim.notify("Transpot: there is no term here. Try :Transpot QUERY.")
    end
  end, buffer)
end

--- For a status line: how many of the current buffer's entries are done, drafts and empty.
---@return string
function M.status()
  return vim.b.transpot_status or ""
end

---@param options? transpot.Options
function M.setup(options)
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.notify("Transpot needs Neovim 0.11 or later.", vim.log.levels.ERROR)
  end
  M.options = vim.tbl_extend("force", M.options, options or {})
  local function serve(buffer)
    if vim.bo[buffer].buftype == "" and is_served(buffer) then
      start(buffer, true)
    end
  end
  vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
    group = vim.api.nvim_create_augroup("transpot", {}),
    callback = function(event)
      serve(event.buf)
    end,
  })
  local function serve_all()
    vim.iter(vim.api.nvim_list_bufs()):filter(vim.api.nvim_buf_is_loaded):each(serve)
  end
  serve_all()
  vim.api.nvim_create_user_command("TranspotInstall", function(command)
    require("transpot.program").install(command.bang, serve_all)
  end, { bang = true, desc = "Install Transpot's server; with !, its extras too" })
  vim.api.nvim_create_user_command("Transpot", look_up, {
    nargs = "*",
    bang = true,
    range = true,
    desc = "Show how a term was translated",
  })
end

return M
