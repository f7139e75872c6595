-- Starts `polyc lsp` for the languages that polyc knows. It works from Neovim 0.7 on.
local polyc = {}

---@class PolycOptions
---@field cmd? string[] The server's command line. The default is {'polyc', 'lsp'}.
---@field on_attach? fun(client: table, buffer: integer) Replaces the default keys.

--- Newer versions of Neovim bind most of these keys by themselves.
---@param buffer integer
local function bind_keys(_, buffer)
  local keys = {
    K = vim.lsp.buf.hover,
    gd = vim.lsp.buf.definition,
    grr = vim.lsp.buf.references,
    grn = vim.lsp.buf.rename,
    gra = vim.lsp.buf.code_action,
    gO = vim.lsp.buf.document_symbol,
  }
  for key, action in pairs(keys) do
    vim.keymap.set('n', key, action, { buffer = buffer })
  end
  vim.keymap.set('i', '<C-s>', vim.lsp.buf.signature_help, { buffer = buffer })
  vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
end

---@param options? PolycOptions
function polyc.setup(options)
  local defaults = { name = 'polyc', cmd = { 'polyc', 'lsp' }, on_attach = bind_keys }
  local config = vim.tbl_extend('force', defaults, options or {})
  local client -- One server has all the buffers.

  ---@param event {buf: integer, match: string}
  local function attach(event)
    -- The list comes with the syntax files, which are made from polyc's own list of languages.
    if not vim.tbl_contains(vim.g.polyc_filetypes or {}, event.match) then
      return
    end
    if client and vim.lsp.get_client_by_id(client) then
      vim.lsp.buf_attach_client(event.buf, client)
    elseif vim.lsp.start then
      client = vim.lsp.start(config, { bufnr = event.buf })
    else
      client = vim.lsp.start_client(config)
      if client then
        vim.lsp.buf_attach_client(event.buf, client)
      end
    end
  end

  local group = vim.api.nvim_create_augroup('polyc', {})
  vim.api.nvim_create_autocmd('FileType', { group = group, callback = attach })
end

return polyc
