// Opens the extension on examples/: in VS Code if `code` is on PATH, else in code-server on loopback.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { cacheFolder, findOrInstallCodeServer } from './lib/code-server.mjs';
import { findOnPath, root, run } from './lib/project.mjs';

const examples = join(root, 'examples');
const firstFile = join(examples, '01-addresses/main.go');

if (findOnPath('code')) {
  run(process.execPath, ['scripts/build.mjs']);
  run('code', ['--new-window', `--extensionDevelopmentPath=${root}`, examples, firstFile]);
} else {
  openInBrowser(findOrInstallCodeServer());
}

function openInBrowser(codeServer) {
  const profile = join(cacheFolder, 'profile');
  const vsix = join(profile, 'pointee.vsix');
  const config = join(profile, 'config.yaml');
  const password = randomBytes(12).toString('hex');
  mkdirSync(profile, { recursive: true, mode: 0o700 });
  writeFileSync(config, `auth: password\npassword: "${password}"\n`, { mode: 0o600 });

  // code-server would let these override the password, the port and the host.
  const overrides = ['PASSWORD', 'HASHED_PASSWORD', 'PORT', 'CODE_SERVER_HOST'];
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !overrides.includes(name)));
  const args = [
    '--config',
    config,
    '--user-data-dir',
    profile,
    '--extensions-dir',
    join(profile, 'extensions'),
  ];
  run(process.execPath, ['scripts/package.mjs', vsix]);
  run(codeServer, [...args, '--install-extension', vsix, '--force'], { env });

  const serving = ['--bind-addr', '127.0.0.1:0', '--disable-proxy', '--disable-workspace-trust'];
  const server = spawn(codeServer, [...args, ...serving], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  createInterface({ input: server.stdout }).on('line', (line) => {
    const address = /listening on (http:\S+)/.exec(line)?.[1];
    if (address) announce(new URL(address), password);
  });
  server.on('exit', (code) => process.exit(code ?? 0));
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill(signal));
}

function announce(url, password) {
  const payload = [['openFile', `vscode-remote://${url.host}${firstFile}`]];
  url.search = new URLSearchParams({ folder: examples, payload: JSON.stringify(payload) }).toString();
  console.log(`\nOpen      ${url}\nPassword  ${password}\n\nPress Ctrl+C to stop.`);
}
