vim.cmd("autocmd BufRead,BufNewFile *.b,*.bcpl set filetype=bcpl")
vim.api.nvim_create_autocmd("FileType", {
  pattern = "bcpl",
  callback = function()
    vim.bo.commentstring = "// %s"
    local server = { name = "bcplc", cmd = { "bcplc", "--lsp" }, root_dir = vim.fn.getcwd() }
    -- Neovim 0.7 has only start_client.
    local client = (vim.lsp.start or vim.lsp.start_client)(server)
    if client then vim.lsp.buf_attach_client(0, client) end
  end,
})
