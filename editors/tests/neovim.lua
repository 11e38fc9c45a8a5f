-- What neovim.test.ts does in the editor. It writes down what it has seen.

local patience = 300000

local function wait_for(what, condition)
  assert(vim.wait(patience, condition, 20), 'there is no ' .. what)
end

local function ask(feature, line, column, more)
  local params = vim.tbl_extend('error', more or {}, {
    textDocument = vim.lsp.util.make_text_document_params(),
    position = { line = line, character = column },
  })
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. feature, params, patience)))
  return assert(reply.result, vim.inspect(reply))
end

local function session()
  local seen = {}
  wait_for('error', function() return #vim.diagnostic.get(0) > 0 end)
  local first = vim.diagnostic.get(0)[1]
  seen.error = { lnum = first.lnum, col = first.col, message = first.message }

  local place = { line = first.lnum, character = first.col }
  local range = { start = place, ['end'] = place }
  local actions = ask('codeAction', 0, 0, { range = range, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, 'utf-16')
  wait_for('end to the error', function() return #vim.diagnostic.get(0) == 0 end)
  seen.hover = ask('hover', 4, 15).contents.value

  vim.api.nvim_buf_set_lines(0, 5, 5, true, { '    origin.acr' })
  local labels = vim.tbl_map(function(item) return item.label end, ask('completion', 5, 14).items)
  seen.completions = table.concat(labels, ' ')
  vim.api.nvim_buf_set_lines(0, 5, 6, true, {})

  vim.lsp.util.apply_workspace_edit(ask('rename', 4, 15, { newName = 'start' }), 'utf-16')
  vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
end

local succeeded, failure = pcall(session)
if not succeeded then io.stderr:write(failure) end
vim.cmd(succeeded and 'wqall' or 'cquit')
