-- Lets a plug-in manager load the repository as it is. Neovim's plug-in is in editors/neovim.

local here = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
local plugin = here .. "/editors/neovim"
vim.opt.runtimepath:append(plugin)
if vim.fn.getftime(plugin .. "/doc/tags") < vim.fn.getftime(plugin .. "/doc/transpot.txt") then
  pcall(vim.cmd.helptags, vim.fn.fnameescape(plugin .. "/doc"))
end
if vim.fn.exists(":Transpot") == 0 then
  require("transpot").setup(vim.g.transpot)
end
