-- Uses one open file as a person would, and writes what Neovim then shows to $REPORT as JSON.
-- $NAME is a name in the file. Its last occurrence is a use.
local report = {}

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 5), 'waited in vain for ' .. what)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'mx', false)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

local function go_to_last_use()
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  vim.fn.search('\\<' .. vim.env.NAME .. '\\>', 'bw')
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function note_colours()
  report.colours = {}
  for line, text in ipairs(vim.api.nvim_buf_get_lines(0, 0, -1, false)) do
    for column, word in text:gmatch('()([%w-]+)') do
      report.colours[word] = vim.fn.synIDattr(vim.fn.synID(line, column, true), 'name')
    end
  end
end

local function make_a_mistake_and_undo_it()
  go_to_last_use()
  press('ix<Esc>')
  wait_for('a diagnostic', function() return #errors() > 0 end)
  local found = errors()[1]
  report.message = found.message
  report.underlined = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
  press('u')
  wait_for('the diagnostic to go', function() return #errors() == 0 end)
end

local function hover()
  go_to_last_use()
  press('K')
  wait_for('a floating window', function() return #vim.api.nvim_list_wins() > 1 end)
  local window = vim.api.nvim_list_wins()[2]
  report.hover = text_of(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
end

local function go_to_definition()
  local use = vim.fn.line('.')
  press('gd')
  wait_for('a jump', function() return vim.fn.line('.') ~= use end)
  report.definition = vim.fn.getline('.'):sub(vim.fn.col('.'))
end

local function rename()
  vim.lsp.buf.rename('renamed')
  wait_for('the new name', function() return text_of(0):find('renamed') ~= nil end)
  vim.cmd('write')
end

local succeeded, problem = pcall(function()
  report.filetype = vim.bo.filetype
  note_colours()
  wait_for('the server', function() return vim.fn.maparg('gd', 'n') ~= '' end)
  make_a_mistake_and_undo_it()
  hover()
  go_to_definition()
  rename()
end)
report.problem = not succeeded and problem or nil
vim.fn.writefile({ vim.json.encode(report) }, vim.env.REPORT)
vim.cmd('qall!')
