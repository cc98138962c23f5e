// The server under a client that is not ours, started as docs/other-editors.md says.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { findOnPath } from '../../scripts/lib/programs.mjs';
import { cliPath } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';
import { needs } from '../support/needs';
import { lostWrite, lostWriteFixed } from '../support/samples';

const needsNeovim = needs(findOnPath('nvim'), 'Neovim was not found: install it (apt-get install neovim)');

const session = `
vim.cmd('edit main.go')
local client = vim.lsp.start_client({
  name = 'pointee',
  cmd = { vim.env.NODE, vim.env.POINTEE, 'lsp' },
  root_dir = vim.fn.getcwd(),
  settings = { pointee = { rules = { ['large-copy'] = 'off' } } },
})
vim.lsp.buf_attach_client(0, client)
assert(vim.wait(50000, function() return #vim.diagnostic.get(0) > 0 end), 'no warning')
local warning = vim.diagnostic.get(0)[1]

local function ask(method)
  local at = { line = warning.lnum, character = warning.col }
  local params = {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = at,
    range = { start = at, ['end'] = at },
    context = { diagnostics = {} },
  }
  return vim.lsp.buf_request_sync(0, method, params, 50000)[client].result
end

local hover = ask('textDocument/hover').contents.value
vim.lsp.util.apply_workspace_edit(ask('textDocument/codeAction')[1].edit, 'utf-16')
assert(vim.wait(50000, function() return #vim.diagnostic.get(0) == 0 end), 'the warning stayed')
vim.cmd('silent write')
io.stdout:write(vim.fn.json_encode({ line = warning.lnum + 1, message = warning.message, hover = hover }))
`;

test('Neovim shows a warning and a hover without links or pictures, and applies the fix', needsNeovim, () => {
  const folder = makeFolder({ 'go.mod': goMod, 'main.go': lostWrite, 'session.lua': session });
  const output = execFileSync(
    'nvim',
    ['--clean', '--headless', '-n', '-c', 'luafile session.lua', '-c', 'quitall!'],
    {
      cwd: folder,
      env: { PATH: process.env.PATH, HOME: folder, NODE: process.execPath, POINTEE: cliPath },
      encoding: 'utf8',
    },
  );
  const { line, message, hover } = JSON.parse(output);
  assert.equal(line, 7);
  assert.match(message, /`item\.Price`/);
  assert.match(hover, /is a copy of/);
  assert.doesNotMatch(hover, /\]\(|data:|command:/);
  assert.equal(readFileSync(join(folder, 'main.go'), 'utf8'), lostWriteFixed);
});
